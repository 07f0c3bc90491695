package dev.obol.job.internal;

import dev.obol.internal.Json;
import tools.jackson.databind.JsonNode;

/**
 * The envelope of one piece of work. With its job's definition it is all that a worker needs, and
 * it holds no expanded secret.
 *
 * @param key names it within its job, which runs each key once: the keys are the seen set
 * @param priority the lowest goes first, and equals go in the order they came
 * @param needs how often the key must be offered before it is ready; more than 1 makes a join
 * @param group the workers that may run it, or an empty string for any
 */
public record Task(
    int version, String key, long priority, int needs, String group, JsonNode payload) {
  private static final int VERSION = 1;

  public static Task of(String key, long priority, Object payload) {
    return new Task(VERSION, key, priority, 1, "", Json.tree(payload));
  }

  /** Reads JSON or MessagePack, in which no object starts with a brace. */
  public static Task decode(byte[] envelope) {
    JsonNode tree =
        envelope.length == 0 || envelope[0] == '{' ? Stored.tree(envelope) : Packed.tree(envelope);
    return Stored.readVersioned(tree, Task.class, "A task", VERSION);
  }

  public Task needing(int offers) {
    return new Task(version, key, priority, offers, group, payload);
  }

  public Task inGroup(String workers) {
    return new Task(version, key, priority, needs, workers, payload);
  }

  public byte[] encode() {
    return Stored.bytes(this);
  }

  public <T> T payload(Class<T> type) {
    return Stored.read(payload, type);
  }
}
