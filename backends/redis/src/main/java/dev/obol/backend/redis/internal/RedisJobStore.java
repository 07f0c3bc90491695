package dev.obol.backend.redis.internal;

import dev.obol.internal.Ids;
import dev.obol.internal.Spelling;
import dev.obol.internal.Threads;
import dev.obol.job.DeadLetter;
import dev.obol.job.Failure;
import dev.obol.job.JobState;
import dev.obol.job.JobStatus;
import dev.obol.job.internal.Backlog;
import dev.obol.job.internal.Completion;
import dev.obol.job.internal.Digest;
import dev.obol.job.internal.JobSpec;
import dev.obol.job.internal.JobStore;
import dev.obol.job.internal.Outcome;
import dev.obol.job.internal.SharedPace;
import dev.obol.job.internal.SharedStore;
import dev.obol.job.internal.Stored;
import dev.obol.pipeline.internal.OutputCache;
import dev.obol.sink.SinkRecord;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import redis.clients.jedis.Protocol.Command;
import tools.jackson.databind.JsonNode;

/** The store of a cluster. */
final class RedisJobStore implements SharedStore {
  private final Keyspace keys;
  private final Duration keyLifetime;
  private final Outcomes outcomes;

  RedisJobStore(Keyspace keys, Duration keyLifetime) {
    this.keys = keys;
    this.keyLifetime = keyLifetime;
    this.outcomes = new Outcomes(keys);
  }

  @Override
  public String create(JobSpec spec) {
    String caller = spec.submitter().caller();
    String series = Objects.requireNonNullElse(spec.series(), "");
    String once =
        spec.idempotencyKey() == null ? "" : Digest.of(List.of(caller, spec.idempotencyKey()));
    Arguments fields =
        Arguments.list(
            List.of(
                "kind",
                spec.kind(),
                "name",
                Spelling.shorten(spec.name(), 200),
                "limit",
                spec.pageLimit(),
                "spec",
                Stored.bytes(spec)));
    Reply reply =
        keys.run(
            "create",
            Ids.ulid(),
            caller,
            once,
            Math.max(1, keyLifetime.toMillis()),
            series,
            spec.exclusive(),
            fields);
    String answer = reply.at(0).text();
    String id = reply.at(1).text();
    if (answer.equals("rival")) {
      throw JobStore.notAlone(series, id);
    }
    if (answer.equals("earlier")) {
      requireSameWork(id, spec);
    }
    return id;
  }

  @Override
  public Optional<Claim> start(String job, boolean retryDead) {
    return claim("start", job, retryDead);
  }

  @Override
  public Optional<Claim> adopt(String job) {
    return claim("adopt", job, false);
  }

  @Override
  public void requestStop(String job, JobState state) {
    keys.run("requestStop", job, state);
  }

  @Override
  public JobSpec spec(String job) {
    return JobSpec.decode(field(job, "spec").bytes());
  }

  @Override
  public JobStatus status(String job) {
    Reply row = keys.run("status", job);
    Map<String, Long> counters = new HashMap<>();
    row.at(6).pairs().forEach((name, count) -> counters.put(name, Long.parseLong(count)));
    counters.values().removeIf(count -> count == 0);
    byte[] error = row.at(5).bytes();
    return new JobStatus(
        job,
        row.at(0).text(),
        row.at(1).text(),
        JobState.valueOf(row.at(2).text()),
        Instant.ofEpochMilli(row.at(3).number()),
        Instant.ofEpochMilli(row.at(4).number()),
        counters,
        error.length == 0 ? null : Stored.read(error, Failure.class));
  }

  @Override
  public List<String> newest(String caller, int limit) {
    return limit <= 0
        ? List.of()
        : keys.redis.send(Command.ZREVRANGE, keys.key("jobs:" + caller), 0, limit - 1).texts();
  }

  @Override
  public Optional<String> lastDoneIn(String series) {
    return keys.redis.send(Command.HGET, keys.key("last"), series).present().map(Reply::text);
  }

  @Override
  public void complete(String job, List<Completion> completions) {
    outcomes.complete(job, completions);
  }

  @Override
  public void apply(String job, Outcome outcome) {
    outcomes.apply(job, outcome);
  }

  @Override
  public void skipQueued(String job, String reason) {
    while (keys.run("skipQueued", job, reason).number() > 0) {
      Threads.checkCancelled();
    }
  }

  @Override
  public Optional<JsonNode> value(String job, String name) {
    return json(keys.redis.send(Command.HGET, keys.key(job, "values"), name));
  }

  @Override
  public Map<String, JsonNode> values(String job, String prefix, String after, int limit) {
    String from = "(" + (after.startsWith(prefix) || after.compareTo(prefix) > 0 ? after : prefix);
    String to = "(" + prefix + Character.toString(Character.MAX_CODE_POINT);
    Map<String, JsonNode> values = new LinkedHashMap<>();
    for (Reply entry : keys.run("values", job, from, to, limit).items()) {
      values.put(entry.at(0).text(), Stored.tree(entry.at(1).bytes()));
    }
    return values;
  }

  @Override
  public List<SinkRecord> records(String job, long offset, int limit) {
    String kind = field(job, "kind").text();
    List<SinkRecord> records = new ArrayList<>();
    if (limit > 0) {
      for (Reply stored :
          keys.redis
              .send(Command.LRANGE, keys.key(job, "records"), offset, offset + limit - 1)
              .items()) {
        records.add(Outcomes.recordOf(job, kind, offset + records.size(), stored.bytes()));
      }
    }
    return records;
  }

  @Override
  public List<DeadLetter> deadLetters(String job, long offset, int limit) {
    return keys.run("deadLetters", job, offset, offset + Math.max(1, limit) - 1).items().stream()
        .limit(Math.max(0, limit))
        .map(
            row ->
                new DeadLetter(
                    row.at(0).text(),
                    Stored.read(row.at(1).bytes(), Failure.class),
                    (int) row.at(2).number()))
        .toList();
  }

  @Override
  public Optional<JsonNode> cached(String key) {
    return cache().get(key);
  }

  @Override
  public void cache(String key, JsonNode value, Duration lifetime) {
    cache().put(key, value, lifetime);
  }

  @Override
  public List<String> running() {
    return keys.redis.send(Command.SMEMBERS, keys.key("running")).texts();
  }

  @Override
  public long depth() {
    return keys.run("depth").number();
  }

  @Override
  public void forgetOld(Duration age) {
    keys.run("forgetOld", age.toMillis());
  }

  @Override
  public SharedPace pace() {
    return new RedisPace(keys);
  }

  @Override
  public Backlog backlog() {
    return new RedisBacklog(keys);
  }

  private OutputCache cache() {
    return new RedisCaches.Prefixed(keys.redis, keys.key("cache:"));
  }

  private Optional<Claim> claim(String operation, String job, boolean retryDead) {
    String token = keys.enter();
    boolean claimed = false;
    try {
      Reply reply = keys.run(operation, job, token, retryDead);
      String answer = reply.at(0).text();
      if (answer.equals("cancelled")) {
        throw JobStore.cancelled(job);
      }
      if (answer.equals("rival")) {
        throw JobStore.notAlone(reply.at(2).text(), reply.at(1).text());
      }
      claimed = answer.equals("claimed");
      return claimed ? Optional.of(new RedisClaim(keys, job, token)) : Optional.empty();
    } finally {
      if (!claimed) {
        keys.leave(token);
      }
    }
  }

  private Reply field(String job, String name) {
    return keys.redis
        .send(Command.HGET, keys.key(job, "meta"), name)
        .present()
        .orElseThrow(() -> JobStore.unknown(job));
  }

  private static Optional<JsonNode> json(Reply reply) {
    return reply.present().map(found -> Stored.tree(found.bytes()));
  }
}
