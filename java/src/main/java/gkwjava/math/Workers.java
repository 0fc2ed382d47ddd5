package gkwjava.math;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Runs numbered tasks on a few threads. Callers cut their work into pieces that do not depend on
 * the thread count, so neither do their results.
 */
public final class Workers {
  /** Daemon threads, which end a minute after their last task. */
  private static final ExecutorService POOL =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task, "gkwjava-worker");
            thread.setDaemon(true);
            return thread;
          });

  private static final ThreadLocal<AtomicInteger> PROGRESS =
      ThreadLocal.withInitial(AtomicInteger::new);

  private Workers() {}

  /** Starts work on another thread, where {@link #progress} returns this counter. */
  public static <T> Future<T> submit(Callable<T> work, AtomicInteger progress) {
    return POOL.submit(
        () -> {
          PROGRESS.set(progress);
          return work.call();
        });
  }

  /** Returns the counter of the work that this thread is part of. */
  public static AtomicInteger progress() {
    return PROGRESS.get();
  }

  /** Returns the system property gkwjava.threads, or else at most two. */
  public static int defaultThreads() {
    int fallback = Math.min(2, Runtime.getRuntime().availableProcessors());
    return Math.max(1, Integer.getInteger("gkwjava.threads", fallback));
  }

  /** Throws {@link CancellationException} if this thread has been interrupted. */
  public static void checkCancelled() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("the thread was interrupted");
    }
  }

  /** Returns the results of tasks 0 to count - 1, in that order. */
  public static <T> List<T> map(int count, int threads, IntFunction<T> task) {
    AtomicReferenceArray<T> results = new AtomicReferenceArray<>(count);
    run(count, threads, i -> results.set(i, task.apply(i)));
    return IntStream.range(0, count).mapToObj(results::get).toList();
  }

  /** Runs tasks 0 to count - 1, using the calling thread as one of the threads. */
  public static void run(int count, int threads, IntConsumer task) {
    AtomicInteger next = new AtomicInteger();
    Runnable loop =
        () -> {
          for (int i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
            checkCancelled();
            task.accept(i);
          }
        };
    List<Future<?>> helpers = new ArrayList<>();
    try {
      for (int i = 1; i < Math.min(threads, count); i++) {
        helpers.add(submit(Executors.callable(loop), progress()));
      }
      loop.run();
      for (Future<?> helper : helpers) {
        helper.get();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      checkCancelled();
    } catch (ExecutionException e) {
      throw unwrap(e);
    } finally {
      helpers.forEach(helper -> helper.cancel(true));
    }
  }

  /** Returns what a task threw, for the caller to throw; an Error is thrown at once. */
  public static RuntimeException unwrap(ExecutionException failure) {
    if (failure.getCause() instanceof Error error) {
      throw error;
    }
    return failure.getCause() instanceof RuntimeException unchecked
        ? unchecked
        : new IllegalStateException(failure.getCause());
  }
}
