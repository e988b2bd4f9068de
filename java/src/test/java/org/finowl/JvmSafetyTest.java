package org.finowl;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.junit.runner.JUnitCore;

/**
 * Runs {@link Lifecycle} in a JVM of its own, whose JNI checks and temporary files it can watch.
 */
public class JvmSafetyTest {
  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  @Test
  public void theLifecyclePassesUnderJniChecksAndLeavesNoFile() throws Exception {
    // A heap of fixed size and no optimising compiler, so that growth of the process is ours.
    String output =
        Processes.java(
            folder.getRoot(),
            "-Xcheck:jni",
            "-Xms192m",
            "-Xmx192m",
            "-XX:+AlwaysPreTouch",
            "-XX:+UseSerialGC",
            "-Djava.io.tmpdir=" + folder.getRoot(),
            "-cp",
            System.getProperty("finowl.testPath"),
            JUnitCore.class.getName(),
            Lifecycle.class.getName());
    assertTrue(output, output.contains("OK ("));
    assertFalse(output, output.matches("(?s).*(in native method|WARNING: JNI|panicked).*"));
    assertArrayEquals(new String[0], folder.getRoot().list());
  }
}
