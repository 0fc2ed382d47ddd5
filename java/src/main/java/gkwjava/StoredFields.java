package gkwjava;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;

/**
 * The stored form of a model or a fit: named fields in one array of bytes, with no class name.
 *
 * <p>The bytes are the kind of object, its format version, its fields, and a CRC-32 of all those. A
 * field is a name and a list of items. An item is UTF-8 text, a vector of doubles, or the stored
 * form of another object. Every name, list and item begins with its length, as a big-endian int.
 *
 * <p>A later release may add a field, and reads it only if the object {@link #has} it. A reader
 * skips the fields that it does not know, so one that changes any result also needs a new version.
 *
 * <p>A public class keeps these bytes as its only field that is not transient, and decodes them on
 * first use. It then travels under Kryo too, which copies fields and calls no {@code readObject}.
 */
final class StoredFields {
  private final String kind;
  private final Map<String, List<byte[]>> fields = new HashMap<>();

  /**
   * Reads a stored form.
   *
   * @param kind what it must hold, such as "fit"
   * @param newest the latest version of that kind which this release knows
   * @throws IllegalStateException if it is damaged or newer
   */
  StoredFields(byte[] bytes, String kind, int newest) {
    this.kind = kind;
    require(bytes != null && bytes.length >= Integer.BYTES, "it is cut short");
    int end = bytes.length - Integer.BYTES;
    ByteBuffer in = ByteBuffer.wrap(bytes);
    require(in.getInt(end) == checksum(bytes, end), "its checksum does not match");
    in.limit(end);
    try {
      String found = toText(item(in));
      require(found.equals(kind), "it holds a " + found);
      int version = in.getInt();
      require(version >= 1, "its version is wrong");
      if (version > newest) {
        throw new IllegalStateException(
            "the " + kind + " has a newer format (version " + version + "): upgrade gkwjava");
      }
      while (in.hasRemaining()) {
        readField(in);
      }
    } catch (BufferUnderflowException e) {
      throw damaged("it is cut short");
    }
  }

  private void readField(ByteBuffer in) {
    String name = toText(item(in));
    List<byte[]> items = new ArrayList<>();
    for (int left = in.getInt(); left > 0; left--) {
      items.add(item(in));
    }
    require(fields.put(name, items) == null, "it has " + name + " twice");
  }

  private byte[] item(ByteBuffer in) {
    int length = in.getInt();
    require(length >= 0 && length <= in.remaining(), "it is cut short");
    byte[] item = new byte[length];
    in.get(item);
    return item;
  }

  /**
   * Does the work of a public class's {@code readObject}: reads its bytes, and decodes them at
   * once, so that a bad stream fails there and not at the object's first use.
   */
  static void readObject(ObjectInputStream in, String kind, Runnable decode)
      throws IOException, ClassNotFoundException {
    try {
      in.defaultReadObject();
      decode.run();
    } catch (IllegalStateException e) {
      throw new InvalidObjectException(e.getMessage());
    } catch (IllegalArgumentException | ClassCastException | NegativeArraySizeException e) {
      throw new InvalidObjectException("the " + kind + " is damaged: " + e.getMessage());
    } catch (OutOfMemoryError e) {
      // The stream makes an array of the stated length before this class can see that length.
      throw new InvalidObjectException("the " + kind + " is damaged, or the heap is full: " + e);
    }
  }

  /** Returns whether there is a field, which there may not be if an earlier release wrote it. */
  boolean has(String name) {
    return fields.containsKey(name);
  }

  /** Returns the stored forms of other objects. */
  List<byte[]> objects(String name) {
    require(has(name), "it has no " + name);
    return fields.get(name);
  }

  byte[] object(String name) {
    require(objects(name).size() == 1, "its " + name + " is not one item");
    return objects(name).get(0);
  }

  String text(String name) {
    return toText(object(name));
  }

  /** Returns the constant that a text names. */
  <E extends Enum<E>> E choice(String name, Class<E> type) {
    String chosen = text(name);
    return Arrays.stream(type.getEnumConstants())
        .filter(constant -> constant.name().equals(chosen))
        .findAny()
        .orElseThrow(() -> damaged("its " + name + " is " + chosen));
  }

  /** Returns a vector of any length. */
  double[] numbers(String name) {
    return toNumbers(name, object(name));
  }

  double[] numbers(String name, int length) {
    return sized(name, numbers(name), length);
  }

  double number(String name) {
    return numbers(name, 1)[0];
  }

  /** Returns any number of vectors, all of one length. */
  double[][] vectors(String name, int length) {
    return objects(name).stream()
        .map(item -> sized(name, toNumbers(name, item), length))
        .toArray(double[][]::new);
  }

  boolean flag(String name) {
    return number(name) != 0;
  }

  boolean[] flags(String name, int length) {
    double[] numbers = numbers(name, length);
    boolean[] flags = new boolean[length];
    for (int i = 0; i < length; i++) {
      flags[i] = numbers[i] != 0;
    }
    return flags;
  }

  /** Refuses the object as damaged unless a condition holds. */
  void require(boolean condition, String problem) {
    if (!condition) {
      throw damaged(problem);
    }
  }

  IllegalStateException damaged(String problem) {
    return new IllegalStateException("the " + kind + " is damaged: " + problem);
  }

  private double[] sized(String name, double[] numbers, int length) {
    require(numbers.length == length, "its " + name + " has the wrong length");
    return numbers;
  }

  private double[] toNumbers(String name, byte[] item) {
    require(item.length % Double.BYTES == 0, "its " + name + " is not numbers");
    double[] numbers = new double[item.length / Double.BYTES];
    ByteBuffer.wrap(item).asDoubleBuffer().get(numbers);
    return numbers;
  }

  private static String toText(byte[] item) {
    return new String(item, StandardCharsets.UTF_8);
  }

  /** Returns the CRC-32 of the first so many bytes. */
  static int checksum(byte[] bytes, int length) {
    CRC32 crc = new CRC32();
    crc.update(bytes, 0, length);
    return (int) crc.getValue();
  }

  /** Returns the bytes of a vector of doubles. */
  static byte[] toBytes(double[] numbers) {
    ByteBuffer bytes = ByteBuffer.allocate(numbers.length * Double.BYTES);
    bytes.asDoubleBuffer().put(numbers);
    return bytes.array();
  }

  /** Writes a stored form. Each method adds the field that its namesake above reads. */
  static final class Writer {
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();

    Writer(String kind, int version) {
      item(kind.getBytes(StandardCharsets.UTF_8));
      integer(version);
    }

    Writer objects(String name, List<byte[]> items) {
      item(name.getBytes(StandardCharsets.UTF_8));
      integer(items.size());
      items.forEach(this::item);
      return this;
    }

    Writer object(String name, byte[] stored) {
      return objects(name, List.of(stored));
    }

    Writer text(String name, String text) {
      return object(name, text.getBytes(StandardCharsets.UTF_8));
    }

    /** Stores a constant by its name, so it must be of a public enum, whose names never change. */
    Writer choice(String name, Enum<?> constant) {
      return text(name, constant.name());
    }

    Writer numbers(String name, double... numbers) {
      return object(name, toBytes(numbers));
    }

    Writer vectors(String name, double[][] vectors) {
      return objects(name, Arrays.stream(vectors).map(StoredFields::toBytes).toList());
    }

    Writer flags(String name, boolean... flags) {
      double[] numbers = new double[flags.length];
      Arrays.setAll(numbers, i -> flags[i] ? 1 : 0);
      return numbers(name, numbers);
    }

    byte[] finish() {
      byte[] bytes = Arrays.copyOf(out.toByteArray(), out.size() + Integer.BYTES);
      return ByteBuffer.wrap(bytes).putInt(out.size(), checksum(bytes, out.size())).array();
    }

    private void item(byte[] item) {
      integer(item.length);
      out.writeBytes(item);
    }

    private void integer(int value) {
      out.writeBytes(ByteBuffer.allocate(Integer.BYTES).putInt(value).array());
    }
  }
}
