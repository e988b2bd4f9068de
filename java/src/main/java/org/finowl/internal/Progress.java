package org.finowl.internal;

/** Hears how far native work has come, on the thread that waits for it. */
public interface Progress {
  Progress NONE = (stage, done, total) -> {};

  /** The stage may be empty, and the total is zero if it is not known. */
  void report(String stage, int done, int total);
}
