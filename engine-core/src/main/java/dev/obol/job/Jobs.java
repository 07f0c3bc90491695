package dev.obol.job;

import dev.obol.engine.Engine;
import dev.obol.engine.Part;
import dev.obol.error.ObolException;
import dev.obol.job.internal.JobStore;
import dev.obol.job.internal.Scheduler;
import dev.obol.tool.ToolCall;
import java.util.List;

/**
 * Finds one caller's jobs, from every process that shares this {@code OBOL_HOME} or queue.
 * Thread-safe.
 */
public final class Jobs {
  /** The jobs of the local caller. */
  public static final Part<Jobs> PART = Part.of(engine -> new Jobs(engine, ToolCall.LOCAL_CALLER));

  private final Engine engine;
  private final String caller;
  private final JobStore store;
  private final Scheduler scheduler;

  private Jobs(Engine engine, String caller) {
    this.engine = engine;
    this.caller = caller;
    this.store = engine.get(JobStore.PART);
    this.scheduler = engine.get(Scheduler.PART);
  }

  /** Returns the jobs of another {@link ToolCall#caller}. */
  public Jobs of(String otherCaller) {
    return new Jobs(engine, otherCaller);
  }

  /** Returns the job, or throws {@code not_found}. */
  public Job get(String id) {
    if (!store.spec(id).submitter().caller().equals(caller)) {
      throw JobStore.unknown(id);
    }
    return new Job(id, scheduler, store);
  }

  /** Returns at most {@code limit} jobs, the newest first. */
  public List<JobStatus> list(int limit) {
    requirePage(0, limit);
    return store.newest(caller, limit).stream().map(scheduler::status).toList();
  }

  /** SQLite and Redis would each give a negative number a meaning of its own. */
  static void requirePage(long offset, int limit) {
    if (offset < 0 || limit < 0) {
      throw ObolException.invalid("An offset or limit cannot be negative.", "Give 0 or more.");
    }
  }
}
