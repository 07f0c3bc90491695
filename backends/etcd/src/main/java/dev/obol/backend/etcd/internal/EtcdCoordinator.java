package dev.obol.backend.etcd.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.obol.engine.Engine;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.FormatVersions;
import dev.obol.internal.Json;
import dev.obol.internal.Threads;
import dev.obol.job.internal.ClusterOptions;
import dev.obol.job.internal.Coordinator;
import java.time.Duration;
import java.util.Base64;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Keeps this process's keys on one lease, which etcd ends when the process stops renewing it. */
final class EtcdCoordinator implements Coordinator, AutoCloseable {
  private static final int VERSION = 1;
  private static final Logger LOG = LoggerFactory.getLogger(EtcdCoordinator.class);

  private final Gateway etcd;
  private final String held;
  private final String settings;
  private final Duration lifetime;
  private final ScheduledExecutorService heartbeat =
      Executors.newSingleThreadScheduledExecutor(Threads.daemons("etcd"));
  private volatile String lease;

  EtcdCoordinator(Engine engine) {
    ClusterOptions options = ClusterOptions.of(engine.settings());
    this.etcd = new Gateway(engine);
    this.held = options.name() + "/held/";
    this.settings = options.name() + "/settings/";
    requireKnownFormat(etcd, options.name());
    this.lifetime = options.lease();
    this.lease = grant(etcd, lifetime);
    long period = lifetime.toMillis() / 5;
    var unused =
        heartbeat.scheduleWithFixedDelay(this::renew, period, period, TimeUnit.MILLISECONDS);
  }

  @Override
  public boolean hold(String key, String value) {
    ObjectNode put = keyed(held + key).put("value", encode(value)).put("lease", lease);
    return doIf(etcd, isFree(held + key), "request_put", put)
        || doIf(etcd, isOwn(key), "request_put", put);
  }

  @Override
  public void release(String key) {
    doIf(etcd, isOwn(key), "request_delete_range", keyed(held + key));
  }

  @Override
  public Map<String, String> held(String prefix) {
    return range(held, prefix);
  }

  @Override
  public Map<String, String> settings() {
    return range(settings, "");
  }

  @Override
  public void set(String name, @Nullable String value) {
    if (value == null) {
      etcd.call("kv/deleterange", keyed(settings + name));
    } else {
      etcd.call("kv/put", keyed(settings + name).put("value", encode(value)));
    }
  }

  @Override
  public void close() {
    heartbeat.shutdownNow();
    try {
      etcd.call("lease/revoke", Json.object().put("ID", lease));
    } catch (ObolException e) {
      LOG.debug("The lease is left to expire: {}", e.getMessage());
    }
  }

  /** The first process of a cluster stores its version. */
  private static void requireKnownFormat(Gateway etcd, String cluster) {
    String key = cluster + "/version";
    doIf(
        etcd, isFree(key), "request_put", keyed(key).put("value", encode(String.valueOf(VERSION))));
    String stored = decode(etcd.call("kv/range", keyed(key)).at("/kvs/0/value"));
    if (!stored.matches("\\d{1,9}")) {
      throw new ObolException(
          ErrorCode.STORAGE,
          "The key " + key + " in etcd is not Obol's.",
          "Choose another OBOL_QUEUE_NAME.");
    }
    FormatVersions.requireKnown(
        "The cluster " + cluster + " in etcd", Long.parseLong(stored), VERSION);
  }

  private static ObjectNode isFree(String key) {
    return keyed(key).put("target", "CREATE").put("create_revision", "0");
  }

  private ObjectNode isOwn(String key) {
    return keyed(held + key).put("target", "LEASE").put("lease", lease);
  }

  private static boolean doIf(
      Gateway etcd, ObjectNode equality, String operation, ObjectNode request) {
    ObjectNode transaction = Json.object();
    transaction.putArray("compare").add(equality.put("result", "EQUAL"));
    transaction.putArray("success").addObject().set(operation, request);
    return etcd.call("kv/txn", transaction).path("succeeded").asBoolean(false);
  }

  private Map<String, String> range(String folder, String prefix) {
    String end = folder + prefix + Character.toString(Character.MAX_CODE_POINT);
    Map<String, String> found = new TreeMap<>();
    for (JsonNode entry :
        etcd.call("kv/range", keyed(folder + prefix).put("range_end", encode(end))).path("kvs")) {
      found.put(decode(entry.path("key")).substring(folder.length()), decode(entry.path("value")));
    }
    return found;
  }

  private void renew() {
    try {
      JsonNode renewed = etcd.call("lease/keepalive", Json.object().put("ID", lease));
      if (renewed.at("/result/TTL").asLong(0) <= 0) {
        LOG.warn("This process was cut off from etcd for too long, and has lost its locks.");
        lease = grant(etcd, lifetime);
      }
    } catch (ObolException e) {
      LOG.debug("The lease was not renewed: {}", e.getMessage());
    }
  }

  private static String grant(Gateway etcd, Duration lifetime) {
    return etcd.call("lease/grant", Json.object().put("TTL", lifetime.toSeconds()))
        .path("ID")
        .asString();
  }

  private static ObjectNode keyed(String key) {
    return Json.object().put("key", encode(key));
  }

  private static String encode(String text) {
    return Base64.getEncoder().encodeToString(text.getBytes(UTF_8));
  }

  private static String decode(JsonNode base64) {
    return new String(Base64.getDecoder().decode(base64.asString("")), UTF_8);
  }
}
