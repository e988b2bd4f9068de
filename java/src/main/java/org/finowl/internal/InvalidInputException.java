package org.finowl.internal;

/** A fault in what the user wrote. */
public final class InvalidInputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Counted from 1, and 0 if the place is not known. */
  public final int line, column;

  InvalidInputException(String message, int line, int column) {
    super(message);
    this.line = line;
    this.column = column;
  }
}
