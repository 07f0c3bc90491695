package dev.obol.job.internal;

import dev.obol.engine.Engine;
import dev.obol.engine.Part;
import dev.obol.error.ObolException;
import dev.obol.internal.Deadline;
import dev.obol.internal.Json;
import dev.obol.internal.Threads;
import dev.obol.job.JobStatus;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * The workers, leader, locks and live settings of the cluster that this process is in. On the
 * embedded queue that is this process alone. Thread-safe.
 */
public final class Cluster implements AutoCloseable {
  public static final Part<Cluster> PART = Part.of(Cluster::new);

  private static final String MEMBERS = "members/";
  private static final String LOCKS = "locks/";
  private static final String LEADER = "leader";
  private static final long REFRESH_MILLIS = 500;
  private static final Duration LONGEST_SILENCE = Duration.ofSeconds(3);

  private final Engine engine;
  private final Optional<QueueAddress> queue;
  private final String coordinatorName;
  private final Coordinator coordinator;
  private final Set<String> locked = ConcurrentHashMap.newKeySet();
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(Threads.daemons("cluster"));
  private volatile List<Member> members = List.of();
  private volatile LiveSettings live = LiveSettings.USUAL;
  private volatile boolean leads;
  private volatile Deadline touchLostAt = Deadline.after(LONGEST_SILENCE);
  private @Nullable Supplier<Member> self;
  private @Nullable Member announced;
  private boolean cutOff;

  private Cluster(Engine engine) {
    this.engine = engine;
    this.queue = QueueAddress.of(engine.settings());
    if (queue.isEmpty()) {
      this.coordinatorName = "local";
      this.coordinator = new LocalCoordinator();
      return;
    }
    this.coordinatorName = engine.settings().isSet(ClusterOptions.ETCD) ? "etcd" : "redis";
    this.coordinator = Backend.named(coordinatorName).coordinator(engine);
    refresh();
    var unused =
        timer.scheduleWithFixedDelay(
            this::refreshQuietly, REFRESH_MILLIS, REFRESH_MILLIS, TimeUnit.MILLISECONDS);
  }

  public ClusterState state() {
    return new ClusterState(
        queue.map(QueueAddress::kind).orElse("embedded"),
        coordinatorName,
        readMembers(),
        coordinator.held(LEADER).get(LEADER),
        queue.isPresent()
            ? ((SharedStore) engine.get(JobStore.PART)).depth()
            : engine.ifStarted(Scheduler.PART).map(Scheduler::running).orElse(List.of()).stream()
                .mapToLong(job -> job.count(JobStatus.QUEUED))
                .sum(),
        settings());
  }

  /** Returns the settings that have been given a value. */
  public Map<String, String> settings() {
    return coordinator.settings();
  }

  /** Changes a setting for every process, or throws {@code invalid_argument}. Null unsets it. */
  public synchronized void set(String name, @Nullable String value) {
    coordinator.set(name, LiveSettings.checked(name, value));
    live = LiveSettings.of(settings());
  }

  /** Returns the settings as they were at most a moment ago. */
  public LiveSettings live() {
    return live;
  }

  /** Returns whether the coordinator has answered lately. It does not wait. */
  public boolean isInTouch() {
    return queue.isEmpty() || !touchLostAt.hasPassed();
  }

  /** Returns the rate limits of the cluster, or nothing on the embedded queue. */
  public Optional<SharedPace> pace() {
    return queue.map(address -> ((SharedStore) engine.get(JobStore.PART)).pace());
  }

  public boolean tryLock(String name) {
    if (!locked.add(name)) {
      return false;
    }
    boolean taken = false;
    try {
      taken = coordinator.hold(LOCKS + name, "");
      return taken;
    } finally {
      if (!taken) {
        locked.remove(name);
      }
    }
  }

  public void unlock(String name) {
    try {
      coordinator.release(LOCKS + name);
    } finally {
      locked.remove(name);
    }
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }

  boolean hasWorkerFor(String job) {
    return members.stream().anyMatch(member -> !member.refused().contains(job));
  }

  boolean leads() {
    return leads;
  }

  /** Makes this process a member, and a candidate for leader. */
  synchronized void join(Supplier<Member> description) {
    if (self != null) {
      throw ObolException.invalid("This engine has a worker already.", "Close that one first.");
    }
    self = description;
    try {
      refresh();
    } catch (ObolException e) {
      self = null;
      throw e;
    }
  }

  synchronized void leave() {
    Member last = announced;
    self = null;
    announced = null;
    leads = false;
    if (last != null) {
      coordinator.release(LEADER);
      coordinator.release(MEMBERS + last.id());
    }
  }

  private synchronized void refresh() {
    Member now = self == null ? null : self.get();
    // It is missing from the members if its lease ran out while it was cut off.
    if (now != null && !members.contains(now)) {
      coordinator.hold(MEMBERS + now.id(), Json.write(now));
      announced = now;
    }
    if (now != null) {
      String leader = coordinator.held(LEADER).get(LEADER);
      leads = leader == null ? coordinator.hold(LEADER, now.id()) : leader.equals(now.id());
    }
    members = readMembers();
    live = LiveSettings.of(settings());
    touchLostAt = Deadline.after(LONGEST_SILENCE);
  }

  private void refreshQuietly() {
    try {
      refresh();
      cutOff = false;
    } catch (RuntimeException e) {
      leads = false;
      if (!cutOff && !engine.isClosed()) {
        LoggerFactory.getLogger(Cluster.class)
            .warn("The members and settings stay as they were: {}", e.getMessage());
      }
      cutOff = true;
    }
  }

  private List<Member> readMembers() {
    return coordinator.held(MEMBERS).values().stream().map(Member::decode).toList();
  }
}
