package gkwjava.bridge;

import gkwjava.likelihood.SummaryFormat;
import gkwjava.model.InvalidDataException;
import gkwjava.regression.mixed.Heap;

/**
 * The one object that R calls. It is no part of the Java API.
 *
 * <p>A call returns nothing and throws nothing, which is rJava's cheapest kind. R then reads the
 * outcome from a buffer made once, and believes it only if it bears the request's sequence number.
 * Long work runs on another thread while R polls, so that R can notice an interrupt.
 */
public final class Bridge {
  private static final Operation[] OPERATIONS = Operation.values();
  private static final double[] NONE = {};
  private static final Reply OUT_OF_MEMORY = Reply.empty(Reply.OUT_OF_MEMORY);

  /** The system property under which src/channel.c looks for a bridge. */
  private static final String OFFERED = "gkwjava.bridge";

  private final ReplyBuffer replies = new ReplyBuffer();
  private final SampleCalls samples = new SampleCalls();
  private final Jobs jobs = new Jobs();

  /** Creates a bridge that holds no data. */
  public Bridge() {}

  /** Returns the jar's version. R asks before it relies on the protocol. */
  public String version() {
    return Facts.VERSION;
  }

  /** Leaves this bridge where C can take it, since JNI cannot see into rJava's class loader. */
  public void offer() {
    System.getProperties().put(OFFERED, this);
  }

  /** Undoes {@link #offer}, in case C has not: other code expects properties to be strings. */
  public void withdraw() {
    System.getProperties().remove(OFFERED);
  }

  /** Returns the buffer that each call fills. */
  public double[] buffer() {
    return replies.cells;
  }

  /** Returns the last call's values, if they did not fit in the buffer. */
  public double[] overflow() {
    return replies.overflow();
  }

  /** Makes a call with no body. */
  public void call(double[] head) {
    call(head, NONE);
  }

  /** Makes a call with a body of length one, which rJava passes as a scalar. */
  public void call(double[] head, double body) {
    call(head, new double[] {body});
  }

  /** Makes a call. The head begins with a sequence number and an operation. */
  public void call(double[] head, double[] body) {
    double sequence = head.length > 0 ? head[0] : 0;
    try {
      replies.publish(sequence, answerOrRefuse(new Request(head, body)));
    } catch (OutOfMemoryError e) {
      samples.forget();
      replies.forget();
      replies.publish(sequence, OUT_OF_MEMORY);
    }
  }

  private Reply answerOrRefuse(Request request) {
    try {
      return answer(request);
    } catch (SummaryFormat.DamagedException e) {
      return Reply.text(Reply.DAMAGED, e.getMessage());
    } catch (SummaryFormat.NewerFormatException e) {
      return Reply.text(Reply.NEWER_FORMAT, e.getMessage());
    } catch (InvalidDataException e) {
      return Reply.text(Reply.UNFIT_DATA, e.getMessage());
    } catch (Heap.TooSmallException e) {
      return new Reply(Reply.OUT_OF_MEMORY, e.enough, NONE);
    } catch (IllegalArgumentException e) {
      return Reply.text(Reply.ERROR, String.valueOf(e.getMessage()));
    } catch (OutOfMemoryError e) {
      throw e;
    } catch (RuntimeException | Error | InterruptedException e) {
      return Reply.text(Reply.ERROR, "internal error in gkwjava; please report it: " + e);
    }
  }

  private Reply answer(Request request) throws InterruptedException {
    double sequence = request.number();
    return switch (request.choice(OPERATIONS, "operation")) {
      case LIKELIHOOD -> samples.likelihood(request);
      case ELEMENTWISE -> elementwise(sequence, request);
      case SUMMARISE -> SampleCalls.summarise(request);
      case MERGE -> SampleCalls.merge(request);
      case DESCRIBE -> SampleCalls.describe(request);
      case FIT -> jobs.begin(sequence, () -> FitCalls.fit(request));
      case PROFILE -> jobs.begin(sequence, () -> FitCalls.profile(request));
      case SURFACE -> jobs.begin(sequence, () -> FitCalls.surface(request));
      case START -> jobs.begin(sequence, () -> FitCalls.start(request));
      case MOMENTS -> jobs.begin(sequence, () -> MomentCalls.answer(request));
      case REGRESSION -> jobs.begin(sequence, () -> RegressionCalls.answer(request));
      case INFO -> Facts.reply();
      case WAIT -> jobs.await(request.number());
      case CANCEL -> jobs.cancel(request.number());
    };
  }

  private Reply elementwise(double sequence, Request request) throws InterruptedException {
    ElementwiseCall call = new ElementwiseCall(request, replies.take(request.body.length));
    return call.mayBeSlow() ? jobs.begin(sequence, call::run) : call.run();
  }
}
