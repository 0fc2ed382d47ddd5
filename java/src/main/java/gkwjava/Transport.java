package gkwjava;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;

/**
 * Internal objects as bytes, for travel between JVMs that run the same release. Kryo cannot copy
 * their records and lambdas, but any serialiser can copy bytes.
 */
final class Transport {
  /**
   * The bytes are out of sight of any filter on the stream that brought them, so have their own.
   */
  private static final ObjectInputFilter OWN_CLASSES =
      ObjectInputFilter.Config.createFilter(
          Transport.class.getPackageName()
              + ".**;java.lang.*;java.lang.invoke.SerializedLambda;java.util.*;!*");

  private Transport() {}

  static byte[] pack(Serializable value) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  static <T> T unpack(byte[] bytes, Class<T> type) {
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
      in.setObjectInputFilter(OWN_CLASSES);
      return type.cast(in.readObject());
    } catch (IOException | ClassNotFoundException | ClassCastException e) {
      throw new IllegalStateException(
          "a task or its sums cannot be read: every JVM must run the same release of gkwjava", e);
    }
  }
}
