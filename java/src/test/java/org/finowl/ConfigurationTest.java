package org.finowl;

import static org.finowl.Ontologies.*;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import java.util.ArrayList;
import java.util.List;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.Timeout;
import org.semanticweb.owlapi.model.AxiomType;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.reasoner.FreshEntitiesException;
import org.semanticweb.owlapi.reasoner.FreshEntityPolicy;
import org.semanticweb.owlapi.reasoner.InferenceType;
import org.semanticweb.owlapi.reasoner.NullReasonerProgressMonitor;
import org.semanticweb.owlapi.reasoner.OWLReasoner;
import org.semanticweb.owlapi.reasoner.SimpleConfiguration;
import org.semanticweb.owlapi.reasoner.TimeOutException;

/** Policies, limits, progress, and what becomes of an undecided answer. */
public class ConfigurationTest {
  @Rule public final Timeout timeout = Timeout.seconds(120);

  private static final String UNREADABLE =
      "AnnotationAssertion(<urn:finowl:path> :r \"((\") SubClassOf(:A :B)";

  @Test
  public void freshEntitiesAreAllowedOrRefused() {
    OWLOntology ontology = parse("SubClassOf(:A :B) ReflexiveObjectProperty(:r)");
    OWLReasoner allowing = FINOWL.createReasoner(ontology);
    allowing.precomputeInferences(InferenceType.values());
    assertEquals("{New}", show(allowing.getEquivalentClasses(type("New"))));
    assertEquals("{owl:Thing}", show(allowing.getSuperClasses(type("New"), false)));
    assertEquals("{owl:Nothing}", show(allowing.getSubClasses(type("New"), true)));
    assertEquals(
        "{A}", show(allowing.getSuperClasses(expression("ObjectIntersectionOf(:A :New)"), true)));
    assertEquals("{owl:Thing}", show(allowing.getTypes(individual("new"), true)));
    assertEquals(
        "{owl:topObjectProperty}", show(allowing.getSuperObjectProperties(property("new"), true)));
    assertTrue(allowing.isEntailed(axiom("ObjectPropertyAssertion(:r :new :new)")));
    assertFalse(allowing.isEntailed(axiom("SubClassOf(:New :B)")));

    OWLReasoner refusing =
        FINOWL.createReasoner(
            ontology, new SimpleConfiguration(FreshEntityPolicy.DISALLOW, Long.MAX_VALUE));
    assertTrue(refusing.isSatisfiable(expression("ObjectIntersectionOf(:A owl:Thing)")));
    var refusal =
        assertThrows(
            FreshEntitiesException.class, () -> refusing.isEntailed(axiom("SubClassOf(:New :B)")));
    assertEquals("New", show(refusal.getEntities()));
  }

  @Test
  public void uniqueNames() {
    OWLOntology ontology =
        parse(
            "FunctionalObjectProperty(:r) ObjectPropertyAssertion(:r :a :b)"
                + " ObjectPropertyAssertion(:r :a :c)");
    assertEquals(
        "{b c}", show(FINOWL.createReasoner(ontology).getSameIndividuals(individual("b"))));
    assertFalse(
        FINOWL
            .createReasoner(ontology, new FiniteReasonerConfiguration().withUniqueNames(true))
            .isConsistent());
  }

  @Test
  public void runningOutOfTimeLeavesTheReasonerUsable() {
    OWLReasoner reasoner = FINOWL.createReasoner(hard(), new SimpleConfiguration(2000));
    assertThrows(TimeOutException.class, () -> reasoner.isSatisfiable(type("Hard")));
    assertTrue(reasoner.isEntailed(axiom("SubClassOf(:Easy :Plain)")));
    reasoner.dispose();
  }

  @Test
  public void runningOutOfMemoryIsUndecided() {
    OWLReasoner reasoner =
        FINOWL.createReasoner(hard(), new FiniteReasonerConfiguration().withMemoryLimit(1));
    String reason =
        assertThrows(UndecidedException.class, () -> reasoner.isSatisfiable(type("Hard")))
            .getMessage();
    assertTrue(reason, reason.contains("memory"));
    reasoner.dispose();
  }

  @Test
  public void anUnreadAxiomMakesNoUndecidedUntilItIsRemoved() {
    OWLOntology ontology = parse(UNREADABLE);
    OWLReasoner reasoner = FINOWL.createNonBufferingReasoner(ontology);
    assertThrows(UndecidedException.class, reasoner::isConsistent);
    assertTrue(reasoner.isEntailed(axiom("SubClassOf(:A :B)")));
    assertThrows(UndecidedException.class, () -> reasoner.isEntailed(axiom("SubClassOf(:B :A)")));
    assertThrows(UndecidedException.class, () -> reasoner.getSuperClasses(type("A"), true));
    ontology
        .getOWLOntologyManager()
        .removeAxioms(ontology, ontology.getAxioms(AxiomType.ANNOTATION_ASSERTION));
    assertFalse(reasoner.isEntailed(axiom("SubClassOf(:B :A)")));
  }

  @Test
  public void partialAnswersComeWithANotice() {
    List<String> notices = new ArrayList<>();
    OWLReasoner reasoner =
        FINOWL.createReasoner(
            parse(UNREADABLE), new FiniteReasonerConfiguration().withPartialAnswers(notices::add));
    assertEquals("{B}", show(reasoner.getSuperClasses(type("A"), true)));
    assertTrue(
        notices.toString(),
        notices.stream().anyMatch(notice -> notice.startsWith("class hierarchy: ")));
    assertThrows(UndecidedException.class, () -> reasoner.isEntailed(axiom("SubClassOf(:B :A)")));
  }

  @Test
  public void everyProgressTaskIsClosedEvenOnAnException() {
    StringBuilder events = new StringBuilder();
    @SuppressWarnings("serial")
    var monitor =
        new NullReasonerProgressMonitor() {
          @Override
          public void reasonerTaskStarted(String name) {
            events.append('(');
          }

          @Override
          public void reasonerTaskStopped() {
            events.append(')');
          }
        };
    FINOWL
        .createReasoner(parse("SubClassOf(:A :B)"), new SimpleConfiguration(monitor))
        .precomputeInferences(InferenceType.CLASS_HIERARCHY);
    assertEquals("()()", events.toString());
    OWLReasoner failing =
        FINOWL.createReasoner(parse(UNREADABLE), new SimpleConfiguration(monitor));
    assertThrows(
        UndecidedException.class,
        () -> failing.precomputeInferences(InferenceType.CLASS_HIERARCHY));
    assertTrue(events.toString(), events.toString().matches("(\\(\\)){3,}"));
  }
}
