package org.finowl.protege;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import javax.swing.JDialog;
import javax.swing.JOptionPane;
import javax.swing.JProgressBar;
import javax.swing.SwingUtilities;
import org.finowl.internal.FiniteReasoner;
import org.finowl.internal.Progress;
import org.finowl.internal.Waiting;
import org.semanticweb.owlapi.reasoner.ReasonerInterruptedException;

/**
 * Protégé asks some questions on the Swing thread, those of the DL Query tab among them. The work
 * moves to another thread; if it is not over at once, a modal dialog keeps the window painting and
 * offers Cancel.
 */
final class SwingWaiting implements Waiting {
  private static final long PATIENCE_MILLIS = 200;

  /** That of the open dialog, or null. It belongs to the Swing thread. */
  private JProgressBar bar;

  @Override
  public <T> T await(Function<Progress, T> work) {
    if (!SwingUtilities.isEventDispatchThread()) {
      return work.apply(Progress.NONE);
    }
    Progress progress =
        (stage, done, total) -> SwingUtilities.invokeLater(() -> show(stage, done, total));
    CompletableFuture<T> result = new CompletableFuture<>();
    Future<?> running =
        JobBar.THREADS.submit(
            () -> {
              try {
                result.complete(work.apply(progress));
              } catch (RuntimeException | Error e) {
                result.completeExceptionally(e);
              }
            });
    try {
      try {
        return result.get(PATIENCE_MILLIS, TimeUnit.MILLISECONDS);
      } catch (TimeoutException slow) {
        showUntilDone(result);
        result.completeExceptionally(new ReasonerInterruptedException("the work was cancelled"));
        return result.get();
      }
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error) {
        throw (Error) e.getCause();
      }
      throw (RuntimeException) e.getCause();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new ReasonerInterruptedException(e);
    } finally {
      running.cancel(true);
    }
  }

  private void show(String stage, int done, int total) {
    if (bar != null) {
      bar.setString(Widgets.showProgress(bar, stage, done, total));
    }
  }

  private void showUntilDone(CompletableFuture<?> result) {
    bar = new JProgressBar();
    bar.setStringPainted(true);
    show("", 0, 0);
    Object[] message = {"The reasoner is working on this question.", bar};
    JOptionPane pane =
        new JOptionPane(
            message,
            JOptionPane.PLAIN_MESSAGE,
            JOptionPane.DEFAULT_OPTION,
            null,
            new String[] {"Cancel"});
    JDialog dialog = pane.createDialog(Widgets.mainWindow(), FiniteReasoner.NAME);
    result.whenComplete((value, error) -> SwingUtilities.invokeLater(dialog::dispose));
    dialog.setVisible(true);
    dialog.dispose();
    bar = null;
  }
}
