package org.finowl.internal;

import java.util.function.Function;

/** Decides on which thread a caller waits for the native side. */
public interface Waiting {
  Waiting IN_PLACE =
      new Waiting() {
        @Override
        public <T> T await(Function<Progress, T> work) {
          return work.apply(Progress.NONE);
        }
      };

  /** Gives the result of the work, or throws what it throws. The work is told where to report. */
  <T> T await(Function<Progress, T> work);
}
