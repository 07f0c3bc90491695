package dev.obol.backend.redis.internal;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.obol.internal.Ids;
import dev.obol.job.internal.Completion;
import dev.obol.job.internal.JobStore;
import dev.obol.job.internal.Outcome;
import dev.obol.job.internal.Stored;
import dev.obol.job.internal.Task;
import dev.obol.sink.SinkRecord;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import okio.Buffer;
import okio.ByteString;

/** Writes what tasks produce, in the order that {@code ledger.lua} reads it. Thread-safe. */
final class Outcomes {
  private static final int MOST_KNOWN_KEYS = 50_000;

  /**
   * @param breaks makes all that was known before a broken connection unknown, since Redis may have
   *     lost it
   */
  private record Key(long breaks, String job, String key) {}

  private final Keyspace keys;

  /**
   * Keys whose offers change nothing unless they beat this priority. Most links of a page are in
   * here, and are not sent.
   */
  private final Cache<Key, Long> known =
      Caffeine.newBuilder().maximumSize(MOST_KNOWN_KEYS).executor(Runnable::run).build();

  Outcomes(Keyspace keys) {
    this.keys = keys;
  }

  void complete(String job, List<Completion> completions) {
    long breaks = keys.redis.breaks();
    List<Completion> ended =
        completions.stream().filter(each -> !(each instanceof Completion.Abandoned)).toList();
    Arguments all = Arguments.of(job, ended.size());
    for (Completion completion : ended) {
      if (completion instanceof Completion.Dead dead) {
        all.add(dead.task().key(), "dead", 1, Stored.bytes(dead.failure()));
      } else if (completion instanceof Completion.Done done) {
        Arguments outcome = encode(breaks, job, done.outcome());
        all.add(
            done.task().key(),
            done.outcome().isPage() ? "page" : "done",
            outcome.all.size(),
            outcome);
      }
    }
    Reply applied = keys.run("complete", all);
    for (int i = 0; i < ended.size(); i++) {
      if (applied.at(i).number() == 1 && ended.get(i) instanceof Completion.Done done) {
        remember(breaks, job, done.outcome());
      }
    }
  }

  void apply(String job, Outcome outcome) {
    keys.run("apply", job, Ids.ulid(), encode(keys.redis.breaks(), job, outcome));
  }

  /**
   * Reads a record as the script stored it: the time, the source URL as JSON, a line break, data.
   */
  static SinkRecord recordOf(String job, String kind, long number, byte[] stored) {
    ByteString all = ByteString.of(stored);
    int space = all.indexOf(new byte[] {' '});
    int lineEnd = all.indexOf(new byte[] {'\n'});
    return JobStore.recordOf(
        job,
        kind,
        number,
        Stored.tree(Arrays.copyOfRange(stored, space + 1, lineEnd)).asString(),
        Long.parseLong(all.substring(0, space).utf8()),
        Arrays.copyOfRange(stored, lineEnd + 1, stored.length));
  }

  private Arguments encode(long breaks, String job, Outcome outcome) {
    Arguments all = Arguments.of(outcome.records().size());
    for (Outcome.Item record : outcome.records()) {
      Buffer line = new Buffer().write(Stored.bytes(record.sourceUrl)).writeByte('\n');
      all.all.add(line.write(record.data).readByteArray());
    }
    all.add(outcome.values().size());
    outcome.values().forEach((name, value) -> all.add(name, value));
    all.add(outcome.counts().size());
    outcome.counts().forEach((name, amount) -> all.add(name, amount));

    List<Task> offers =
        outcome.offers().stream()
            .filter(task -> isNews(new Key(breaks, job, task.key()), task))
            .toList();
    all.add(offers.size());
    for (Task task : offers) {
      all.add(
          task.key(),
          task.priority(),
          task.needs(),
          task.group(),
          keys.options.format().encode(task));
    }

    Map<String, String> skips = new LinkedHashMap<>(outcome.skips());
    skips.keySet().removeIf(key -> known.getIfPresent(new Key(breaks, job, key)) != null);
    all.add(skips.size());
    skips.forEach((key, reason) -> all.add(key, reason));
    return all;
  }

  private boolean isNews(Key key, Task task) {
    Long best = known.getIfPresent(key);
    return task.needs() > 1 || best == null || task.priority() < best;
  }

  private void remember(long breaks, String job, Outcome outcome) {
    for (Task task : outcome.offers()) {
      if (task.needs() == 1) {
        known.asMap().merge(new Key(breaks, job, task.key()), task.priority(), Math::min);
      }
    }
    outcome
        .skips()
        .keySet()
        .forEach(key -> known.asMap().putIfAbsent(new Key(breaks, job, key), Long.MAX_VALUE));
  }
}
