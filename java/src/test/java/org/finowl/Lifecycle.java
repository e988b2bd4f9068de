package org.finowl;

import static org.finowl.Ontologies.*;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;
import static org.junit.Assume.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Predicate;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.Timeout;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.model.AddAxiom;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLClassExpression;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.model.RemoveAxiom;
import org.semanticweb.owlapi.reasoner.InferenceType;
import org.semanticweb.owlapi.reasoner.NullReasonerProgressMonitor;
import org.semanticweb.owlapi.reasoner.OWLReasoner;
import org.semanticweb.owlapi.reasoner.ReasonerInterruptedException;
import org.semanticweb.owlapi.reasoner.SimpleConfiguration;

/** Whatever a host may do to a reasoner, in any order. {@link JvmSafetyTest} runs it. */
public class Lifecycle {
  private static final ExecutorService THREADS = Executors.newCachedThreadPool();

  @Rule public final Timeout timeout = Timeout.seconds(240);

  @Test
  public void useAfterDisposeIsAnException() {
    OWLOntology ontology = parse("SubClassOf(:A :B)");
    OWLReasoner reasoner = FINOWL.createReasoner(ontology);
    reasoner.precomputeInferences(InferenceType.values());
    reasoner.dispose();
    reasoner.dispose();
    reasoner.interrupt();
    assertThrows(IllegalStateException.class, reasoner::isConsistent);
    assertThrows(IllegalStateException.class, () -> reasoner.getSubClasses(type("B"), true));
    ontology.getOWLOntologyManager().addAxiom(ontology, axiom("SubClassOf(:B :C)"));
    assertEquals(List.of(), reasoner.getPendingChanges());
  }

  /** Returns once the native side is at work on a classification that will not end. */
  private static OWLReasoner busy(List<Future<?>> calls) throws InterruptedException {
    CountDownLatch working = new CountDownLatch(10);
    @SuppressWarnings("serial")
    var monitor =
        new NullReasonerProgressMonitor() {
          @Override
          public void reasonerTaskBusy() {
            working.countDown();
          }

          @Override
          public void reasonerTaskProgressChanged(int done, int total) {
            working.countDown();
          }
        };
    OWLReasoner reasoner = FINOWL.createReasoner(hard(), new SimpleConfiguration(monitor));
    assertTrue(reasoner.isConsistent());
    calls.add(THREADS.submit(() -> reasoner.precomputeInferences(InferenceType.CLASS_HIERARCHY)));
    working.await();
    return reasoner;
  }

  private static void assertInterrupted(Future<?> call) {
    assertEquals(
        ReasonerInterruptedException.class,
        assertThrows(ExecutionException.class, call::get).getCause().getClass());
  }

  @Test
  public void interruptEndsTheWorkAndKeepsTheReasoner() throws Exception {
    List<Future<?>> calls = new ArrayList<>();
    OWLReasoner reasoner = busy(calls);
    assertTrue("what is known needs no turn", reasoner.isConsistent());
    reasoner.interrupt();
    assertInterrupted(calls.get(0));
    assertTrue(reasoner.isEntailed(axiom("SubClassOf(:Easy :Plain)")));
    reasoner.dispose();
  }

  @Test
  public void disposeEndsTheWork() throws Exception {
    List<Future<?>> calls = new ArrayList<>();
    busy(calls).dispose();
    assertInterrupted(calls.get(0));
  }

  @Test
  public void interruptingAThreadEndsItsCallAlone() throws Exception {
    List<Future<?>> calls = new ArrayList<>();
    OWLReasoner reasoner = busy(calls);
    Thread.currentThread().interrupt();
    assertThrows(ReasonerInterruptedException.class, () -> reasoner.isSatisfiable(type("Easy")));
    assertTrue(Thread.interrupted());
    assertFalse(calls.get(0).isDone());
    reasoner.dispose();
  }

  @Test
  public void manyThreadsGetTheAnswersOfOneWhileAnotherEdits() throws Exception {
    OWLOntology ontology =
        OWLManager.createConcurrentOWLOntologyManager()
            .createOntology(resource("contract-horn.ofn").getAxioms());
    Transcript questions =
        new Transcript(
            ontology,
            ontology.getNestedClassExpressions(),
            List.copyOf(ontology.getLogicalAxioms()));
    Predicate<String> methods = name -> !name.matches("isPrecomputed|getRootOntology");
    OWLReasoner reasoner = FINOWL.createNonBufferingReasoner(ontology);
    Map<String, String> expected =
        questions.of(FINOWL.createNonBufferingReasoner(ontology), methods);
    List<Future<Map<String, String>>> readers = new ArrayList<>();
    for (int thread = 0; thread < 8; thread++) {
      readers.add(THREADS.submit(() -> questions.of(reasoner, methods)));
    }
    OWLAxiom redundant = axiom("SubClassOf(:Ferry :Vessel)");
    for (int edit = 0; edit < 50; edit++) {
      ontology
          .getOWLOntologyManager()
          .applyChange(
              edit % 2 == 0
                  ? new AddAxiom(ontology, redundant)
                  : new RemoveAxiom(ontology, redundant));
      Thread.sleep(5);
    }
    for (Future<Map<String, String>> reader : readers) {
      assertEquals("", Transcript.differences(expected, reader.get()));
    }
  }

  @Test
  public void deepNestingIsAnsweredOrRefused() {
    OWLClassExpression deep = type("A");
    for (int depth = 1; depth <= 1200; depth++) {
      deep = FACTORY.getOWLObjectSomeValuesFrom(property("r"), deep);
      deep.hashCode();
      if (depth == 990) {
        assertTrue(FINOWL.createReasoner(parse("SubClassOf(:A :B)")).isSatisfiable(deep));
      }
    }
    OWLClassExpression tooDeep = deep;
    String reason =
        assertThrows(
                UndecidedException.class,
                () -> FINOWL.createReasoner(parse("")).isSatisfiable(tooDeep))
            .getMessage();
    assertTrue(reason, reason.contains("nested more than 1000"));
  }

  @Test
  public void tenThousandReasonersLeaveNoMemoryBehind() throws IOException {
    assumeTrue(Files.exists(Path.of("/proc/self/status")));
    OWLOntology ontology =
        parse(
            "SubClassOf(:A ObjectSomeValuesFrom(:r :B)) SubClassOf(ObjectSomeValuesFrom(:r :B) :C)"
                + " ClassAssertion(:A :a)");
    long warm = 0;
    for (int round = 0; round < 10_000; round++) {
      OWLReasoner reasoner = FINOWL.createReasoner(ontology);
      assertTrue(reasoner.getTypes(individual("a"), false).containsEntity(type("C")));
      reasoner.dispose();
      if (round == 2000) {
        warm = residentKilobytes();
      }
    }
    long growth = residentKilobytes() - warm;
    assertTrue("8,000 rounds took " + growth + " KiB", growth < 8000);
  }

  private static long residentKilobytes() throws IOException {
    String line =
        Files.readAllLines(Path.of("/proc/self/status")).stream()
            .filter(next -> next.startsWith("VmRSS"))
            .findAny()
            .orElseThrow();
    return Long.parseLong(line.replaceAll("\\D", ""));
  }
}
