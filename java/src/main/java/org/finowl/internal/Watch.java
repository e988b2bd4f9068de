package org.finowl.internal;

import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.semanticweb.owlapi.reasoner.ReasonerInterruptedException;
import org.semanticweb.owlapi.reasoner.TimeOutException;

/** Tells one waiting call when to give up. */
final class Watch {
  /** The native side stops at the limit and sends what it knows. This is its time for that. */
  private static final long GRACE_MILLIS = 1000;

  final Progress progress;
  private final BooleanSupplier interrupted;
  private final long limit;
  private final long start = System.nanoTime();

  Watch(BooleanSupplier interrupted, Progress progress, long limitMillis) {
    this.interrupted = interrupted;
    this.progress = progress;
    limit = limitMillis;
  }

  /** The same watch with the whole time limit before it. */
  Watch restarted(Progress listener) {
    return new Watch(interrupted, listener, limit);
  }

  long millisLeft() {
    return Math.max(0, limit - elapsed());
  }

  private long elapsed() {
    return TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start);
  }

  /** For tight loops. */
  void checkEvery(int round) {
    if (round % 1024 == 0) {
      check();
    }
  }

  /** Interrupting the waiting thread stops its call alone, and leaves the thread's flag set. */
  void check() {
    if (interrupted.getAsBoolean() || Thread.currentThread().isInterrupted()) {
      throw new ReasonerInterruptedException("the work was cancelled");
    }
    if (elapsed() - GRACE_MILLIS > limit) {
      throw new TimeOutException("the time limit ran out");
    }
  }
}
