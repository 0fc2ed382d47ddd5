package gkwjava.bridge;

import gkwjava.math.Workers;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Slow work, on other threads, which R polls. A job is known by its request's sequence number, so R
 * may make other calls, slow ones too, between two polls.
 */
final class Jobs {
  private static final int POLL_MILLISECONDS = 100;

  private final Map<Double, Job> pending = new HashMap<>();

  private record Job(Future<Reply> reply, AtomicInteger progress) {}

  Reply begin(double number, Callable<Reply> work) throws InterruptedException {
    AtomicInteger progress = new AtomicInteger();
    pending.put(number, new Job(Workers.submit(work, progress), progress));
    return await(number);
  }

  /** Returns the job's reply, or after a short wait a busy one whose detail is its progress. */
  Reply await(double number) throws InterruptedException {
    Job job = pending.get(number);
    if (job == null) {
      throw new IllegalArgumentException("the request waits for work that is not pending");
    }
    try {
      Reply reply = job.reply.get(POLL_MILLISECONDS, TimeUnit.MILLISECONDS);
      pending.remove(number);
      return reply;
    } catch (TimeoutException e) {
      return new Reply(Reply.BUSY, job.progress.get(), new double[0]);
    } catch (ExecutionException e) {
      pending.remove(number);
      throw Workers.unwrap(e);
    }
  }

  /** Stops the job, if it is pending. */
  Reply cancel(double number) {
    Job job = pending.remove(number);
    if (job != null) {
      job.reply.cancel(true);
    }
    return Reply.empty(Reply.OK);
  }
}
