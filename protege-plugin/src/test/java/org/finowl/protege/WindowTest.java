package org.finowl.protege;

import org.junit.runner.RunWith;
import org.junit.runners.Suite;

/**
 * Every {@link WindowCase}. The tutorial comes first, as it needs the window as a newcomer finds
 * it.
 */
@RunWith(Suite.class)
@Suite.SuiteClasses({
  TutorialTest.class,
  QueryViewTest.class,
  ModelViewTest.class,
  HostTest.class,
  SynchronisingTest.class,
  NoticesTest.class
})
public class WindowTest {}
