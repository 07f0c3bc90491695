package dev.obol.pipeline;

import dev.obol.error.ObolException;
import dev.obol.job.Schedule;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * What checking a pipeline found.
 *
 * @param problems every fault that keeps it from running, by line
 * @param warnings what may make a node fail when it runs
 * @param waves the nodes by their distance from the start; those on a cycle are in none
 * @param mermaid the graph as a Mermaid flowchart
 * @param schedule from its {@code [schedule]} table
 */
public record Validation(
    List<Problem> problems,
    List<Problem> warnings,
    List<String> services,
    List<String> nodes,
    List<List<String>> waves,
    String mermaid,
    Optional<Schedule> schedule) {
  /** Returns whether it can run. Warnings do not count. */
  public boolean isValid() {
    return problems.isEmpty();
  }

  /** Returns the nodes, each after all that it depends on. */
  public List<String> executionOrder() {
    return waves.stream().flatMap(List::stream).toList();
  }

  /** Returns the problems, one a line. */
  public String summary() {
    return problems.stream().map(Problem::toString).collect(Collectors.joining("\n"));
  }

  /** Returns this if it is valid, or else throws {@code invalid_argument}. */
  public Validation orThrow() {
    if (!isValid()) {
      throw ObolException.invalid(
          "The pipeline is not valid: " + summary(), "Correct it and run it again.");
    }
    return this;
  }
}
