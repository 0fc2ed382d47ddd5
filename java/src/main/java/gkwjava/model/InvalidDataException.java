package gkwjava.model;

/** Says that the observations cannot be fitted, as opposed to a mistake in another argument. */
public final class InvalidDataException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  /** The message says what is wrong with the data, and is shown to the user as it is. */
  public InvalidDataException(String message) {
    super(message);
  }
}
