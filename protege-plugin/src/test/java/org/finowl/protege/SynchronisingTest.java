package org.finowl.protege;

import static org.finowl.protege.Desktop.*;
import static org.finowl.protege.Screen.*;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;

import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.swing.JDialog;
import javax.swing.SwingUtilities;
import org.junit.Test;

/** Edits, and work that the user cancels. */
public class SynchronisingTest extends WindowCase {
  /** A large random 3-SAT problem, which no reasoner can solve. */
  private static Stream<String> hardClauses() {
    Random random = new Random(1);
    return Stream.generate(
            () ->
                random
                    .ints(0, 1000)
                    .distinct()
                    .limit(3)
                    .mapToObj(
                        n -> random.nextBoolean() ? ":V" + n : "ObjectComplementOf(:V" + n + ")")
                    .collect(Collectors.joining(" ", "ObjectUnionOf(", ")")))
        .limit(4400);
  }

  @Test
  public void aSlowQuestionOnTheSwingThreadCanBeCancelled() {
    String axiom =
        hardClauses()
            .collect(Collectors.joining(" ", "SubClassOf(ObjectIntersectionOf(", ") :Person)"));
    Object hard = call(parse(axiom).iterator().next(), "getSubClass");
    CompletableFuture<Object> answer =
        CompletableFuture.supplyAsync(
            () -> call(reasoner(), "isSatisfiable", hard), SwingUtilities::invokeLater);
    JDialog waiting = dialog("finite-model reasoner");
    see(waiting, "The reasoner is working on this question.");
    photograph("slow-question", null);
    press(waiting, "Cancel");
    await("the end of the question", answer::isDone);
    Throwable fault = assertThrows(CompletionException.class, answer::join).getCause();
    assertEquals(
        "ReasonerInterruptedException", fault.getCause().getCause().getClass().getSimpleName());
    see(query(MENTORS), "3 certain rows");
  }

  @Test
  public void cancelReturnsToNoReasoner() {
    String hard =
        hardClauses()
            .map(clause -> "SubClassOf(:Hard " + clause + ")")
            .collect(Collectors.joining("\n"));
    add(hard);
    try {
      press(null, "Synchronize reasoner");
      JDialog progress = dialog("Reasoner progress");
      see(progress, "Computing the class hierarchy");
      photograph("progress", progress);
      press(progress, "Cancel");
      see(named("QueryView"), "The finite-model reasoner is not running.");
      await("no dialog", () -> !progress.isShowing());
    } finally {
      remove(hard);
    }
    press(named("QueryView"), "Start");
    awaitStatus("INITIALIZED");
  }

  @Test
  public void editsAreSynchronised() {
    String edit = "ClassAssertion(:Employee :dan)";
    add(edit);
    try {
      see(named("QueryView"), "The ontology has changed");
      photograph("stale", null);
      press(named("QueryView"), "Synchronize");
      awaitStatus("INITIALIZED");
      see(query(MENTORS), "dan | certain in finite models only");
    } finally {
      remove(edit);
      synchronise("INITIALIZED");
    }
    see(query(MENTORS), "3 certain rows");
  }
}
