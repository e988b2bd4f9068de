package org.finowl.internal;

import java.util.function.Supplier;

/** Decides on which thread a caller waits for the native side. */
public interface Waiting {
  Waiting IN_PLACE = Supplier::get;

  /** Gives the result of the work, or throws what it throws. */
  <T> T await(Supplier<T> work);
}
