package dev.obol.job.internal;

import dev.obol.engine.Engine;
import dev.obol.engine.Part;
import dev.obol.error.ErrorCode;
import dev.obol.error.ObolException;
import dev.obol.internal.Deadline;
import dev.obol.internal.Threads;
import dev.obol.job.Failure;
import dev.obol.job.JobState;
import dev.obol.job.JobStatus;
import dev.obol.settings.Setting;
import dev.obol.telemetry.internal.Telemetry;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.slf4j.LoggerFactory;

/** Runs jobs of every kind in this process. Closing it leaves them interrupted. Thread-safe. */
public final class Scheduler implements AutoCloseable {
  public static final Part<Scheduler> PART = Part.of(Scheduler::new);

  /** The tasks that run at once in a job that names no number. */
  public static final Setting<Integer> WORKERS = Setting.integer("OBOL_WORKERS", 16, 1, 256);

  /** The tasks that run at once in all the jobs of a process. */
  public static final Setting<Integer> MAX_TASKS =
      Setting.integer("OBOL_MAX_TASKS", 256, 1, 10_000);

  private static final Setting<OwnTasks> OWN_TASKS =
      Setting.choice("OBOL_RUN_TASKS", OwnTasks.AUTO);
  private static final Duration GLANCE = Duration.ofMillis(100);
  private static final Set<JobState> ENDED =
      Set.of(JobState.DONE, JobState.FAILED, JobState.CANCELLED);
  private static final Duration SHUTDOWN_PATIENCE = Duration.ofSeconds(2);

  /** Whether the process that submits a job to a cluster runs its tasks too. */
  private enum OwnTasks {
    /** While no worker can. */
    AUTO,
    ALWAYS,
    NEVER
  }

  private record Local(JobRun run, CountDownLatch ended) {}

  private final Engine engine;
  private final JobStore store;

  private final TaskQueue queue;
  private final Cluster cluster;
  private final OwnTasks ownTasks;
  private final Slots slots;
  private final ExecutorService threads;
  private final Map<String, Workload.Kind> kinds = new HashMap<>();
  private final Map<String, Local> here = new ConcurrentHashMap<>();
  private final Map<String, Failure> unstored = new ConcurrentHashMap<>();

  private Scheduler(Engine engine) {
    this.engine = engine;
    this.threads = engine.get(Telemetry.PART).carrying(Threads.perTask("job"));
    this.store = engine.get(JobStore.PART);
    this.queue = engine.get(TaskQueue.PART);
    this.cluster = engine.get(Cluster.PART);
    this.ownTasks =
        store instanceof SharedStore ? engine.settings().get(OWN_TASKS) : OwnTasks.ALWAYS;
    this.slots = new Slots(engine.settings().get(MAX_TASKS), cluster);
    ServiceLoader.load(Workload.Kind.class).forEach(kind -> kinds.put(kind.name(), kind));
  }

  /** Stores a job, starts it and returns its id. A repeated idempotency key joins the first job. */
  public String submit(JobSpec spec) {
    String id = store.create(spec.sealed(engine.settings()));
    if (spec.idempotencyKey() == null || store.status(id).state() != JobState.PAUSED) {
      try {
        start(id, false);
      } catch (ObolException refused) {
        if (store.status(id).counters().isEmpty()) {
          store.requestStop(id, JobState.CANCELLED);
        }
        throw refused;
      }
    }
    return id;
  }

  /** Runs a stored job here, unless it is done or another process is running it. */
  public void start(String id, boolean retryDead) {
    JobSpec spec = store.spec(id);
    // A cluster's machines each have their own folders, but a tool still resumes no person's job.
    boolean moreRights = spec.submitter().personal() && engine.get(Engine.WORKSPACE).isConfined();
    if (kindOf(spec).usesFiles() && (moreRights || !(store instanceof SharedStore))) {
      spec.submitter().requireSameFiles(engine, id);
    }
    if (ownTasks != OwnTasks.ALWAYS && !cluster.hasWorkerFor(id)) {
      LoggerFactory.getLogger(Scheduler.class)
          .warn(
              "No worker is on the queue, so job {} {} until one joins.",
              id,
              ownTasks == OwnTasks.AUTO ? "runs in this process" : "waits");
    }
    if (cluster.live().paused()) {
      LoggerFactory.getLogger(Scheduler.class)
          .warn("The setting paused is on, so job {} waits until it is turned off.", id);
    }
    steer(
        id,
        spec,
        () -> store.start(id, retryDead),
        () ->
            ownTasks == OwnTasks.ALWAYS
                || (ownTasks == OwnTasks.AUTO && !cluster.hasWorkerFor(id)));
  }

  /** Steers a cluster's job whose own process has gone, unless another worker is quicker. */
  void adopt(String id) {
    steer(id, store.spec(id), () -> ((SharedStore) store).adopt(id), () -> false);
  }

  JobContext contextOf(String id, JobSpec spec, AtomicBoolean stopping) {
    Engine rights = store instanceof SharedStore ? spec.submitter().rightsOn(engine) : engine;
    return new JobContext(rights, store, id, spec, stopping::get);
  }

  Workload open(JobContext job) {
    job.spec().submitter().requireNoWiderNetwork(engine, job.id());
    return kindOf(job.spec()).open(job);
  }

  private Workload.Kind kindOf(JobSpec spec) {
    Workload.Kind kind = kinds.get(spec.kind());
    if (kind == null) {
      throw new ObolException(
          ErrorCode.UNSUPPORTED,
          "This Obol cannot run a job of the kind " + spec.kind() + ".",
          "Resume it with the program that started it.");
    }
    return kind;
  }

  Workers workersFor(JobContext job, Workload workload) {
    return new Workers(job, workload, threads, slots);
  }

  Slots slots() {
    return slots;
  }

  private void steer(
      String id,
      JobSpec spec,
      Supplier<Optional<JobStore.Claim>> claimer,
      BooleanSupplier runsTasks) {
    AtomicBoolean stopping = new AtomicBoolean();
    JobContext job = contextOf(id, spec, stopping);
    Workload workload = open(job);
    Optional<JobStore.Claim> claimed = claimer.get();
    if (claimed.isEmpty()) {
      wake(id);
      return;
    }
    JobStore.Claim claim = claimed.get();
    JobRun run = new JobRun(job, workload, workersFor(job, workload), claim, stopping, runsTasks);
    Local local = new Local(run, new CountDownLatch(1));
    unstored.remove(id);
    here.put(id, local);
    threads.execute(
        () -> {
          try (claim) {
            local.run().run().ifPresentOrElse(failure -> unstored.put(id, failure), () -> tidy(id));
          } finally {
            here.remove(id, local);
            local.ended().countDown();
          }
        });
  }

  public JobStatus status(String id) {
    JobStatus stored = store.status(id);
    if (stored.state() == JobState.INTERRUPTED && cluster.hasWorkerFor(id)) {
      // That worker is about to adopt it.
      return JobStore.restated(stored, JobState.RUNNING, null);
    }
    Failure failure = unstored.get(id);
    return failure != null && stored.state() == JobState.INTERRUPTED
        ? JobStore.restated(stored, JobState.FAILED, failure)
        : stored;
  }

  /** Returns the jobs that run in this process. */
  public List<JobStatus> running() {
    return here.keySet().stream().map(store::status).toList();
  }

  /** Waits until no worker runs a task of a job that was asked to stop. */
  public void awaitQuiet(String id, Deadline deadline) {
    while (store instanceof SharedStore && queue.leased(id) > 0 && !deadline.hasPassed()) {
      Threads.sleep(GLANCE);
    }
    tidy(id);
  }

  private void tidy(String id) {
    if (store instanceof SharedStore
        && !engine.isClosed()
        && ENDED.contains(store.status(id).state())) {
      queue.discard(id);
    }
  }

  public boolean runsHere(String id) {
    return here.containsKey(id);
  }

  /** Makes the job look at its state now, if it runs here. */
  public void wake(String id) {
    Local local = here.get(id);
    if (local != null) {
      local.run().wake();
    }
  }

  /** Waits a tenth of a second, or less if the job ends here first. */
  public void awaitBriefly(String id, Deadline deadline) {
    Duration wait = deadline.remaining().compareTo(GLANCE) < 0 ? deadline.remaining() : GLANCE;
    Local local = here.get(id);
    if (local != null) {
      await(local, wait);
    } else if (status(id).state() == JobState.RUNNING) {
      Threads.sleep(wait);
    }
  }

  @Override
  public void close() {
    boolean interrupted = Thread.interrupted();
    try {
      here.values().forEach(local -> local.run().wake());
      Deadline deadline = Deadline.after(SHUTDOWN_PATIENCE);
      here.values().forEach(local -> await(local, deadline.remaining()));
      threads.shutdownNow();
      here.values().forEach(local -> await(local, SHUTDOWN_PATIENCE));
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private static void await(Local local, Duration longest) {
    try {
      boolean unused = local.ended().await(longest.toNanos(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      throw ObolException.interrupted(e);
    }
  }
}
