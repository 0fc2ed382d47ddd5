package gkwjava.bridge;

import gkwjava.math.Workers;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * The one object that R calls. It is no part of the Java API.
 *
 * <p>A call returns nothing and throws nothing, which is rJava's cheapest kind. R then reads the
 * outcome from a buffer made once. Long work runs on another thread while R polls, so that R can
 * notice an interrupt.
 */
public final class Bridge {
  // R/bridge.R has the same codes.
  private static final int LIKELIHOOD = 0;
  private static final int ELEMENTWISE = 1;
  private static final int SUMMARISE = 2;
  private static final int MERGE = 3;
  private static final int DESCRIBE = 4;
  private static final int FIT = 5;
  private static final int PROFILE = 6;
  private static final int SURFACE = 7;
  private static final int START = 8;
  private static final int INFO = 9;
  private static final int WAIT = 10;
  private static final int CANCEL = 11;
  private static final int MOMENTS = 12;
  private static final int REGRESSION = 13;

  /** The buffer holds a status, a detail and a length, then the values if they fit. */
  static final int HEADER = 3;

  private static final int POLL_MILLISECONDS = 100;
  private static final double[] NONE = {};
  private static final Reply OUT_OF_MEMORY = Reply.empty(Reply.OUT_OF_MEMORY);
  private static final Future<Reply> IDLE = CompletableFuture.completedFuture(Reply.of(NONE));

  private final double[] buffer = new double[HEADER + 25];
  private final SampleCalls samples = new SampleCalls();
  private Future<Reply> job = IDLE;

  /**
   * The last long result. rJava pins every array it has read until R collects garbage, so results
   * of one length share one array.
   */
  private double[] overflow = NONE;

  /** Creates a bridge that holds no data. */
  public Bridge() {}

  /** Returns the buffer that each call fills. */
  public double[] buffer() {
    return buffer;
  }

  /** Returns the last call's values, if they did not fit in the buffer. */
  public double[] overflow() {
    return overflow;
  }

  /** Makes a call with no body. */
  public void call(double[] head) {
    call(head, NONE);
  }

  /** Makes a call with a body of length one, which rJava passes as a scalar. */
  public void call(double[] head, double body) {
    call(head, new double[] {body});
  }

  /** Makes a call, whose operation is the first number of the head. */
  public void call(double[] head, double[] body) {
    try {
      publish(answer(new Request(head, body)));
    } catch (OutOfMemoryError e) {
      samples.forget();
      overflow = NONE;
      publish(OUT_OF_MEMORY);
    } catch (IllegalArgumentException e) {
      publish(Reply.text(Reply.ERROR, String.valueOf(e.getMessage())));
    } catch (RuntimeException | LinkageError | InterruptedException e) {
      publish(Reply.text(Reply.ERROR, "internal error in gkwjava; please report it: " + e));
    }
  }

  private Reply answer(Request request) throws InterruptedException {
    int operation = request.integer();
    if (operation != WAIT && !job.isDone()) {
      job.cancel(true);
      overflow = NONE; // The cancelled job may still write to it.
    }
    return switch (operation) {
      case LIKELIHOOD -> samples.likelihood(request);
      case ELEMENTWISE -> elementwise(request);
      case SUMMARISE -> SampleCalls.summarise(request);
      case MERGE -> SampleCalls.merge(request);
      case DESCRIBE -> SampleCalls.describe(request);
      case FIT -> begin(() -> FitCalls.fit(request));
      case PROFILE -> begin(() -> FitCalls.profile(request));
      case SURFACE -> begin(() -> FitCalls.surface(request));
      case START -> begin(() -> FitCalls.start(request));
      case MOMENTS -> begin(() -> MomentCalls.answer(request));
      case REGRESSION -> begin(() -> RegressionCalls.answer(request));
      case INFO -> info();
      case WAIT -> await();
      case CANCEL -> Reply.of(NONE);
      default -> throw new IllegalStateException("no operation " + operation);
    };
  }

  private Reply elementwise(Request request) throws InterruptedException {
    int n = request.body.length;
    ElementwiseCall call =
        new ElementwiseCall(request, n == overflow.length ? overflow : new double[n]);
    return call.mayBeSlow() ? begin(call::run) : call.run();
  }

  private Reply begin(Callable<Reply> work) throws InterruptedException {
    job = Workers.POOL.submit(work);
    return await();
  }

  private Reply await() throws InterruptedException {
    try {
      return job.get(POLL_MILLISECONDS, TimeUnit.MILLISECONDS);
    } catch (TimeoutException e) {
      return Reply.empty(Reply.BUSY);
    } catch (ExecutionException e) {
      throw Workers.unwrap(e);
    }
  }

  private void publish(Reply reply) {
    double[] values = reply.values;
    buffer[0] = reply.status;
    buffer[1] = reply.detail;
    buffer[2] = values.length;
    if (values.length <= buffer.length - HEADER) {
      System.arraycopy(values, 0, buffer, HEADER, values.length);
    } else if (values.length == overflow.length) {
      System.arraycopy(values, 0, overflow, 0, values.length);
    } else {
      overflow = values;
    }
  }

  private static Reply info() {
    Runtime runtime = Runtime.getRuntime();
    return Reply.text(
        Reply.OK,
        String.join(
            "\n",
            System.getProperty("java.version"),
            System.getProperty("java.vm.name"),
            System.getProperty("java.home"),
            Long.toString(runtime.maxMemory()),
            Integer.toString(Workers.defaultThreads())));
  }
}
