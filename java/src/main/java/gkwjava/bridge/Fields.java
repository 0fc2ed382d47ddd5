package gkwjava.bridge;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/**
 * Named vectors in one array of doubles, so that neither side counts positions.
 *
 * <p>Each is the length and code points of its name, then the length and values of the vector.
 */
final class Fields {
  private final Map<String, double[]> vectors = new HashMap<>();

  /** Reads the rest of a request's head. */
  Fields(Request request) {
    while (request.hasMore()) {
      String name = toText(request.vector());
      if (vectors.put(name, request.vector()) != null) {
        throw new IllegalArgumentException("the request has " + name + " twice");
      }
    }
  }

  private static String toText(double[] codePoints) {
    int[] characters = Arrays.stream(codePoints).mapToInt(Request::whole).toArray();
    if (!Arrays.stream(characters).allMatch(Character::isValidCodePoint)) {
      throw new IllegalArgumentException("the request has numbers where text should be");
    }
    return new String(characters, 0, characters.length);
  }

  boolean has(String name) {
    return vectors.containsKey(name);
  }

  double[] numbers(String name) {
    double[] values = vectors.get(name);
    if (values == null) {
      throw new IllegalArgumentException("the request has no " + name);
    }
    return values;
  }

  /** Returns a vector that a request may leave out, which is then empty. */
  double[] optional(String name) {
    return has(name) ? numbers(name) : new double[0];
  }

  double number(String name) {
    double[] values = numbers(name);
    if (values.length != 1) {
      throw new IllegalArgumentException("the request's " + name + " is not one number");
    }
    return values[0];
  }

  int integer(String name) {
    return Request.whole(number(name));
  }

  boolean flag(String name) {
    return number(name) != 0;
  }

  String text(String name) {
    return toText(numbers(name));
  }

  /** Returns the constant that a text names, in any case. */
  <E extends Enum<E>> E choice(String name, Class<E> type) {
    String chosen = text(name);
    for (E constant : type.getEnumConstants()) {
      if (constant.name().equalsIgnoreCase(chosen)) {
        return constant;
      }
    }
    throw new IllegalArgumentException("the request has an unknown " + name + ", " + chosen);
  }

  /** Builds a reply, which R reads as a named list. Streams here would slow start-up. */
  static final class Writer {
    private double[] out = new double[0];
    private int length;

    Writer put(String name, double... values) {
      return append(name, values.length, values);
    }

    /** Puts flags, as 0 and 1. */
    Writer put(String name, boolean[] flags) {
      double[] values = new double[flags.length];
      Arrays.setAll(values, i -> flags[i] ? 1 : 0);
      return put(name, values);
    }

    /** Puts a text, which a negative length marks. */
    Writer put(String name, String text) {
      double[] codePoints = Reply.codePoints(text);
      return append(name, -1 - codePoints.length, codePoints);
    }

    /** Puts a constant's name, in lower case. */
    Writer put(String name, Enum<?> constant) {
      return put(name, constant.name().toLowerCase(Locale.ROOT));
    }

    private Writer append(String name, int size, double[] values) {
      add(name.length());
      add(Reply.codePoints(name));
      add(size);
      add(values);
      return this;
    }

    private void add(double... values) {
      if (length + values.length > out.length) {
        out = Arrays.copyOf(out, Math.max(length + values.length, length + length / 2));
      }
      System.arraycopy(values, 0, out, length, values.length);
      length += values.length;
    }

    /** Returns the fields as one vector, which other fields can hold. */
    double[] toArray() {
      return Arrays.copyOf(out, length);
    }

    Reply toReply() {
      return Reply.of(toArray());
    }
  }
}
