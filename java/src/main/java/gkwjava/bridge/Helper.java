package gkwjava.bridge;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.FileOutputStream;
import java.io.IOException;

/**
 * Serves a {@link Bridge} to an R process that cannot use its own JVM: a forked child, or a call
 * too deep for that JVM's stack.
 *
 * <p>Everything is big-endian doubles. A request on standard input is two lengths, the head and the
 * body. A reply is the bridge's buffer, then any values that did not fit in it. The helper ends
 * when its input does, so it never outlives R.
 */
public final class Helper {
  private Helper() {}

  /** Serves requests, writing replies to the named pipe that is the one argument. */
  public static void main(String[] arguments) throws IOException {
    DataInputStream in = new DataInputStream(new BufferedInputStream(System.in, 1 << 16));
    try (DataOutputStream out =
        new DataOutputStream(
            new BufferedOutputStream(new FileOutputStream(arguments[0]), 1 << 16))) {
      Bridge bridge = new Bridge();
      while (true) {
        serve(bridge, in, out);
      }
    } catch (IOException e) {
      // R has closed one pipe or the other, so there is nobody to tell.
      System.exit(e instanceof EOFException ? 0 : 1);
    }
  }

  private static void serve(Bridge bridge, DataInputStream in, DataOutputStream out)
      throws IOException {
    double[] lengths = read(in, 2);
    try {
      bridge.call(read(in, (int) lengths[0]), read(in, (int) lengths[1]));
    } catch (OutOfMemoryError e) {
      // R is still writing, and learns of this from the broken pipe.
      throw new IOException(e);
    }
    write(out, bridge.buffer());
    write(out, bridge.overflow());
    out.flush();
  }

  private static double[] read(DataInputStream in, int length) throws IOException {
    double[] values = new double[length];
    for (int i = 0; i < length; i++) {
      values[i] = in.readDouble();
    }
    return values;
  }

  // Unlike writeDouble, this keeps the payload that tells R's NA from NaN.
  private static void write(DataOutputStream out, double[] values) throws IOException {
    for (double value : values) {
      out.writeLong(Double.doubleToRawLongBits(value));
    }
  }
}
