package org.finowl.protege;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.swing.JDialog;
import javax.swing.JTextArea;
import javax.swing.SwingUtilities;

/** What one run has left undecided. It opens one window, and lists the rest in the Notices view. */
final class Notices {
  private final Set<String> lines = new LinkedHashSet<>();
  private boolean gathering;
  private boolean announced;

  /** These two belong to the Swing thread. */
  private final Set<Runnable> listeners = new HashSet<>();

  private JDialog window;

  synchronized void add(String line) {
    if (lines.add(line) && !gathering) {
      SwingUtilities.invokeLater(this::announce);
    }
  }

  /** One cause often leaves every step open, so each is given once, with the steps in brackets. */
  synchronized List<String> lines() {
    Map<String, Set<String>> stepsByCause = new LinkedHashMap<>();
    for (String line : lines) {
      String[] stepAndCause = line.split(": (more may follow: )?", 2);
      stepsByCause
          .computeIfAbsent(stepAndCause[1], cause -> new LinkedHashSet<>())
          .add(stepAndCause[0]);
    }
    List<String> grouped = new ArrayList<>();
    stepsByCause.forEach(
        (cause, steps) -> grouped.add(cause + " (" + String.join(", ", steps) + ")"));
    return grouped;
  }

  synchronized void clear() {
    lines.clear();
    announced = false;
    SwingUtilities.invokeLater(
        () -> {
          if (window != null) {
            window.dispose();
          }
        });
  }

  /** Holds the window back until the work is over. */
  void gather(Runnable work) {
    synchronized (this) {
      gathering = true;
    }
    try {
      work.run();
    } finally {
      synchronized (this) {
        gathering = false;
      }
    }
    SwingUtilities.invokeLater(this::announce);
  }

  void listen(Runnable listener) {
    listeners.add(listener);
  }

  private void announce() {
    listeners.forEach(Runnable::run);
    synchronized (this) {
      if (announced || lines.isEmpty()) {
        return;
      }
      announced = true;
    }
    JTextArea text =
        Widgets.paragraph(
            "Every inference that Protégé shows is proved, but some may be missing:\n\n"
                + Widgets.bullets(lines())
                + "\n\n"
                + "The limits are under Preferences > Reasoner > Finite models. The Notices view of"
                + " the Finite models tab keeps this list.");
    window =
        Widgets.showDialog(
            Widgets.mainWindow(),
            "Some questions are undecided",
            Widgets.scrolling(text, 560, 240),
            () -> {});
  }
}
