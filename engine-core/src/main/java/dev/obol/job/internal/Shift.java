package dev.obol.job.internal;

import dev.obol.engine.Engine;
import dev.obol.error.ObolException;
import dev.obol.internal.Deadline;
import dev.obol.internal.Ids;
import dev.obol.internal.Threads;
import dev.obol.job.JobState;
import dev.obol.job.JobStatus;
import dev.obol.settings.Setting;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Works on the running jobs of a cluster, and steers those whose own process has gone. */
public final class Shift implements AutoCloseable {
  private static final Setting<Duration> DRAIN = Setting.seconds("OBOL_DRAIN_SECS", 30);
  private static final Duration GLANCE = Duration.ofMillis(100);
  private static final Duration AFTER_FAULT = Duration.ofSeconds(1);
  private static final Duration BETWEEN_SWEEPS = Duration.ofMinutes(1);
  private static final Logger LOG = LoggerFactory.getLogger(Shift.class);

  private record Opened(JobContext job, Workload workload) {}

  private final Engine engine;
  private final SharedStore store;
  private final Scheduler scheduler;
  private final Cluster cluster;
  private final Duration drain;
  private final Duration keep;
  private final String id = hostName() + ":" + ProcessHandle.current().pid() + ":" + Ids.random(4);
  private final ExecutorService threads = Threads.perTask("worker");
  private final Set<String> serving = ConcurrentHashMap.newKeySet();
  private final Set<String> refused = ConcurrentHashMap.newKeySet();
  private volatile boolean draining;

  public Shift(Engine engine) {
    if (!(engine.get(JobStore.PART) instanceof SharedStore shared)) {
      throw ObolException.invalid(
          "A worker needs a queue, and OBOL_QUEUE is not set.",
          "Set it, as in OBOL_QUEUE=redis://HOST:6379.");
    }
    this.engine = engine;
    this.store = shared;
    this.scheduler = engine.get(Scheduler.PART);
    this.cluster = engine.get(Cluster.PART);
    this.drain = engine.settings().get(DRAIN);
    this.keep = Duration.ofDays(engine.settings().get(JobStore.KEEP_DAYS));
    List<String> groups = engine.settings().get(ClusterOptions.GROUPS);
    String startedAt = Instant.now().toString();
    Slots slots = scheduler.slots();
    cluster.join(
        () ->
            new Member(
                Member.VERSION,
                id,
                groups,
                slots.limit(),
                slots.used(),
                startedAt,
                List.copyOf(refused)));
    threads.execute(this::watch);
  }

  public String id() {
    return id;
  }

  /** Takes no more tasks, waits for the running ones, and gives back those that take too long. */
  @Override
  public void close() {
    draining = true;
    threads.shutdown();
    try {
      if (!threads.awaitTermination(drain.toMillis(), TimeUnit.MILLISECONDS)) {
        threads.shutdownNow();
        boolean unused = threads.awaitTermination(AFTER_FAULT.toMillis(), TimeUnit.MILLISECONDS);
      }
      if (cluster.isInTouch()) {
        cluster.leave();
      }
    } catch (InterruptedException e) {
      threads.shutdownNow();
      Thread.currentThread().interrupt();
    } catch (ObolException unreachable) {
      LOG.warn("This worker stays listed until its lease ends: {}", unreachable.getMessage());
    }
  }

  private void watch() {
    Deadline nextSweep = Deadline.after(Duration.ZERO);
    while (!draining && !engine.isClosed()) {
      try {
        List<String> running = store.running();
        refused.retainAll(running);
        for (String job : running) {
          if (!draining && !refused.contains(job) && serving.add(job)) {
            threads.execute(() -> serve(job));
          }
        }
        if (cluster.leads() && nextSweep.hasPassed()) {
          nextSweep = Deadline.after(BETWEEN_SWEEPS);
          store.forgetOld(keep);
        }
        Threads.sleep(GLANCE);
      } catch (RuntimeException e) {
        restAfter(e);
      }
    }
  }

  private void serve(String job) {
    try {
      AtomicBoolean stopping = new AtomicBoolean();
      Optional<Opened> opened = open(job, stopping);
      if (opened.isPresent()) {
        work(opened.get().job(), opened.get().workload(), stopping);
      }
    } catch (InterruptedException drainedLongEnough) {
      Thread.currentThread().interrupt();
    } catch (RuntimeException e) {
      restAfter(e);
    } finally {
      serving.remove(job);
    }
  }

  private Optional<Opened> open(String job, AtomicBoolean stopping) {
    try {
      JobContext context = scheduler.contextOf(job, store.spec(job), stopping);
      Workload workload = scheduler.open(context);
      workload.requireMeans();
      return Optional.of(new Opened(context, workload));
    } catch (ObolException e) {
      if (SharedStore.isOutage(e)) {
        throw e;
      }
      LOG.warn("Job {} is left to others: {}", job, e.getMessage());
      refused.add(job);
      return Optional.empty();
    }
  }

  private void work(JobContext job, Workload workload, AtomicBoolean stopping)
      throws InterruptedException {
    Workers workers = scheduler.workersFor(job, workload);
    try {
      while (!engine.isClosed()) {
        JobStatus status = store.status(job.id());
        boolean orphaned = status.state() == JobState.INTERRUPTED;
        if (orphaned && !draining) {
          scheduler.adopt(job.id());
        }
        stopping.set(draining || !(orphaned || status.state() == JobState.RUNNING));
        if (stopping.get() && (workers.isIdle() || status.state() == JobState.CANCELLED)) {
          return;
        }
        int most = workload.reasonToStop(status).isPresent() ? 0 : job.spec().workers();
        Deadline nextGlance = Deadline.after(GLANCE);
        do {
          workers.fill(stopping.get() || draining ? 0 : most);
          workers.collect();
        } while (!nextGlance.hasPassed());
      }
    } finally {
      stopping.set(true);
      workers.close();
    }
  }

  private void restAfter(RuntimeException fault) {
    if (!draining && !engine.isClosed()) {
      LOG.warn("Trying again in a moment: {}", ObolException.from(fault).getMessage());
      Threads.sleep(AFTER_FAULT);
    }
  }

  private static String hostName() {
    try {
      return InetAddress.getLocalHost().getHostName();
    } catch (UnknownHostException e) {
      return "unnamed";
    }
  }
}
