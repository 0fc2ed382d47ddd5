package gkwjava.bridge;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gkwjava.math.Workers;
import java.io.IOException;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class JobsTest {
  private final Jobs jobs = new Jobs();

  private Reply finish(double number, Callable<Reply> work) throws InterruptedException {
    Reply reply = jobs.begin(number, work);
    while (reply.status == Reply.BUSY) {
      reply = jobs.await(number);
    }
    return reply;
  }

  @Test
  void aJobKeepsItsProgressWhileAnotherRuns() throws InterruptedException {
    CountDownLatch reported = new CountDownLatch(1);
    jobs.begin(
        1,
        () -> {
          Workers.run(1000, 2, Progress::report);
          reported.countDown();
          new CountDownLatch(1).await();
          return Reply.empty(Reply.OK);
        });
    reported.await();
    Callable<Reply> other =
        () -> {
          Progress.report(5000);
          return Reply.empty(Reply.OK);
        };
    assertEquals(Reply.OK, finish(2, other).status);
    Reply busy = jobs.await(1);
    assertEquals(Reply.BUSY, busy.status);
    assertEquals(999, busy.detail);
    jobs.cancel(1);
    assertThrows(IllegalArgumentException.class, () -> jobs.await(1));
  }

  @Test
  void aCheckedExceptionKeepsItsMessage() {
    Callable<Reply> failing =
        () -> {
          throw new IOException("disk full");
        };
    String message = assertThrows(RuntimeException.class, () -> finish(1, failing)).getMessage();
    assertTrue(message.contains("disk full"), message);
  }
}
