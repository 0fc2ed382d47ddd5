package gkwjava;

import gkwjava.model.Family;

/** Checks that every public method makes of its arguments. */
final class Arguments {
  private Arguments() {}

  /** Returns an argument, or throws IllegalArgumentException with its name if it is null. */
  static <T> T notNull(T value, String name) {
    if (value == null) {
      throw new IllegalArgumentException(name + " must not be null");
    }
    return value;
  }

  /** Returns the family that an argument called {@code family} names. */
  static Family family(String family) {
    return Family.named(notNull(family, "family"));
  }
}
