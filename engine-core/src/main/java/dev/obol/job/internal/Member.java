package dev.obol.job.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;

/**
 * One live worker.
 *
 * @param id its host, its process and a random part
 * @param refused the running jobs that it cannot run, as for want of a module's code
 */
public record Member(
    int version,
    String id,
    List<String> groups,
    int concurrency,
    int running,
    String startedAt,
    List<String> refused) {
  static final int VERSION = 1;

  static Member decode(String json) {
    return Stored.readVersioned(
        Stored.tree(json.getBytes(UTF_8)), Member.class, "The entry of a worker", VERSION);
  }
}
