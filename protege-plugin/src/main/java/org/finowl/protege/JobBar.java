package org.finowl.protege;

import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.Dimension;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.Function;
import javax.swing.JPanel;
import javax.swing.JProgressBar;
import javax.swing.JTextArea;
import javax.swing.SwingUtilities;
import org.finowl.UndecidedException;
import org.finowl.internal.Insights;
import org.finowl.internal.InvalidInputException;
import org.finowl.internal.Progress;
import org.protege.editor.owl.OWLEditorKit;
import org.semanticweb.owlapi.reasoner.InconsistentOntologyException;
import org.semanticweb.owlapi.reasoner.ReasonerInterruptedException;
import org.semanticweb.owlapi.reasoner.TimeOutException;
import org.slf4j.LoggerFactory;

/**
 * Runs one piece of work off the Swing thread, with progress and Cancel, and then says how it went.
 * Starting another drops the first, whose result is never shown.
 */
@SuppressWarnings("serial")
final class JobBar extends JPanel {
  static final ExecutorService THREADS =
      Executors.newCachedThreadPool(
          work -> {
            Thread thread = new Thread(work, "finowl view");
            thread.setDaemon(true);
            return thread;
          });

  private final OWLEditorKit kit;
  private final JTextArea message = Widgets.paragraph("");
  private final JProgressBar bar = new JProgressBar();
  private final JPanel controls =
      Widgets.row(bar, Widgets.button("Cancel", "Stop this work", this::cancel));
  private Job running;

  JobBar(OWLEditorKit kit) {
    super(new BorderLayout());
    this.kit = kit;
    bar.setPreferredSize(new Dimension(90, 14));
    controls.setOpaque(false);
    message.setOpaque(false);
    add(message, BorderLayout.CENTER);
    add(controls, BorderLayout.EAST);
    say("", Widgets.NEUTRAL);
  }

  /** Shows the text, or hides the bar if there is none. */
  void say(String text, Color colour) {
    message.setText(text.length() > 600 ? text.substring(0, 600) + "…" : text);
    setBackground(colour);
    controls.setVisible(running != null);
    setVisible(!text.isEmpty());
    // A wrapped text knows its height only once it has its width.
    SwingUtilities.invokeLater(message::revalidate);
  }

  <T> void start(String doing, Function<Insights, T> work, Consumer<T> done) {
    start(doing, work, done, fault -> {});
  }

  <T> void start(
      String doing,
      Function<Insights, T> work,
      Consumer<T> done,
      Consumer<InvalidInputException> invalid) {
    drop();
    Optional<Insights> insights = WorkspaceReasoner.of(kit).map(WorkspaceReasoner::insights);
    if (insights.isEmpty()) {
      say("Start the finite-model reasoner first.", Widgets.WARNING);
      return;
    }
    Job job = new Job(doing);
    running = job;
    bar.setIndeterminate(true);
    say(doing + "…", Widgets.NEUTRAL);
    job.future =
        THREADS.submit(
            () -> {
              try {
                T result = insights.get().observed(job, work);
                job.finish(() -> done.accept(result));
              } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
                job.finish(
                    () -> {
                      report(e);
                      if (e instanceof InvalidInputException) {
                        invalid.accept((InvalidInputException) e);
                      }
                    });
              }
            });
  }

  private void report(Throwable fault) {
    if (fault instanceof ReasonerInterruptedException) {
      say("Cancelled.", Widgets.NEUTRAL);
    } else if (fault instanceof InconsistentOntologyException) {
      say(
          "The ontology is inconsistent, so everything follows from it. Repair it, and synchronize"
              + " the reasoner.",
          Widgets.ERROR);
    } else if (fault instanceof TimeOutException || fault instanceof UndecidedException) {
      say("Undecided: " + fault.getMessage() + ".", Widgets.WARNING);
    } else if (fault instanceof InvalidInputException) {
      InvalidInputException input = (InvalidInputException) fault;
      say(
          (input.line > 0 ? "Line " + input.line + ", column " + input.column + ": " : "")
              + input.getMessage(),
          Widgets.ERROR);
    } else {
      LoggerFactory.getLogger(JobBar.class).error("The work of a finowl view failed", fault);
      say(
          "The work failed: " + Objects.requireNonNullElse(fault.getMessage(), fault.toString()),
          Widgets.ERROR);
    }
  }

  void cancel() {
    if (running != null) {
      drop();
      say("Cancelled.", Widgets.NEUTRAL);
    }
  }

  /** Ends the work, if there is any, and hides the bar. */
  void drop() {
    if (running != null) {
      running.future.cancel(true);
      running = null;
    }
    bar.setIndeterminate(false);
    say("", Widgets.NEUTRAL);
  }

  private final class Job implements Progress {
    private final String doing;
    private Future<?> future;

    Job(String doing) {
      this.doing = doing;
    }

    @Override
    public void report(String stage, int done, int total) {
      whileRunning(
          () -> {
            String count = Widgets.showProgress(bar, stage, done, total);
            message.setText(doing + (count.isEmpty() ? "" : ": " + count) + "…");
          });
    }

    void finish(Runnable show) {
      whileRunning(
          () -> {
            drop();
            show.run();
          });
    }

    private void whileRunning(Runnable action) {
      SwingUtilities.invokeLater(
          () -> {
            if (running == this) {
              action.run();
            }
          });
    }
  }
}
