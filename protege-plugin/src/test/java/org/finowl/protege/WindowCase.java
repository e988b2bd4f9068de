package org.finowl.protege;

import static org.finowl.protege.Desktop.*;
import static org.finowl.protege.Screen.*;
import static org.junit.Assert.assertEquals;

import java.awt.Window;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import javax.swing.JDialog;
import org.junit.After;
import org.junit.Before;
import org.junit.BeforeClass;
import org.junit.FixMethodOrder;
import org.junit.Rule;
import org.junit.rules.TestWatcher;
import org.junit.runner.Description;
import org.junit.runners.MethodSorters;

/**
 * Tests of the plugin in the real Protégé. They all share one window, which takes long to open.
 * Each begins with the mentors example and the reasoner started, and must leave them so.
 */
@FixMethodOrder(MethodSorters.NAME_ASCENDING)
public abstract class WindowCase {
  static final String MENTORS =
      "SELECT ?mentor\nWHERE { ?mentor :mentors ?someone }\nORDER BY ?mentor";

  private static boolean isLaunched;

  @Rule
  public final TestWatcher evidence =
      new TestWatcher() {
        @Override
        protected void failed(Throwable fault, Description test) {
          photograph("failed-" + test.getMethodName(), null);
        }
      };

  @BeforeClass
  public static void startTheReasonerFromTheMenu() throws Exception {
    if (isLaunched) {
      return;
    }
    isLaunched = true;
    launch(Path.of(System.getProperty("finowl.examples"), "mentors.ofn"));
    openTab("Finite models");
    see(named("QueryView"), "The finite-model reasoner is not running.");
    photograph("not-started", null);
    assertEquals(
        1,
        onSwing(() -> text(null)).lines().filter(line -> line.contains("is not running")).count());
    press(null, "finite-model reasoner");
    press(null, "Start reasoner");
    see(null, "Reasoner active");
  }

  @Before
  public void closeDialogs() {
    act(
        () ->
            Arrays.stream(Window.getWindows())
                .filter(window -> window instanceof JDialog)
                .forEach(window -> window.setVisible(false)));
    openTab("Finite models");
    awaitStatus("INITIALIZED");
  }

  @After
  public void nothingWasThrown() {
    List<Throwable> thrown = List.copyOf(UNCAUGHT);
    UNCAUGHT.clear();
    if (!thrown.isEmpty()) {
      throw new AssertionError(thrown.get(0));
    }
  }
}
