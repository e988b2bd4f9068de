package org.finowl;

import static org.finowl.Ontologies.*;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.Test;
import org.semanticweb.HermiT.ReasonerFactory;
import org.semanticweb.owlapi.model.OWLClassAssertionAxiom;
import org.semanticweb.owlapi.model.OWLClassExpression;
import org.semanticweb.owlapi.model.OWLNamedIndividual;
import org.semanticweb.owlapi.model.OWLObjectProperty;
import org.semanticweb.owlapi.model.OWLObjectPropertyAssertionAxiom;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.model.OWLOntologyManager;
import org.semanticweb.owlapi.model.OWLSubClassOfAxiomShortCut;
import org.semanticweb.owlapi.reasoner.OWLReasoner;
import org.semanticweb.owlapi.reasoner.SimpleConfiguration;

/** Random SROIQ ontologies. {@code -Pseeds=N -PfirstSeed=M} chooses a longer or another run. */
public class DifferentialTest {
  private static final int SEEDS = Integer.getInteger("finowl.seeds", 150);
  private static final int FIRST = Integer.getInteger("finowl.firstSeed", 0);

  private static final Predicate<String> COMPARED =
      Set.of(
              "isConsistent",
              "isSatisfiable",
              "isEntailed",
              "getSuperClasses",
              "getSubClasses",
              "getEquivalentClasses",
              "getTypes",
              "getInstances",
              "getSameIndividuals",
              "getSuperObjectProperties",
              "getObjectPropertyValues")
          ::contains;

  private static Transcript questions(OWLOntology ontology, RandomAxioms random) {
    return new Transcript(
        ontology,
        List.of(random.expression(2)),
        Stream.generate(random::axiom)
            .limit(3)
            .map(
                axiom ->
                    axiom instanceof OWLClassAssertionAxiom
                            || axiom instanceof OWLObjectPropertyAssertionAxiom
                        ? ((OWLSubClassOfAxiomShortCut) axiom).asOWLSubClassOfAxiom()
                        : axiom)
            .collect(Collectors.toList()));
  }

  private static Map<String, String> answers(Transcript questions, OWLReasoner reasoner) {
    try {
      return reasoner.isConsistent()
          ? questions.of(reasoner, COMPARED)
          : Map.of("isConsistent()", "false");
    } finally {
      reasoner.dispose();
    }
  }

  /**
   * HermiT's realisation and property hierarchy are wrong on some of these ontologies, and its
   * tableau is not. So each fact is put to it as a satisfiability question, and read from our
   * lists.
   */
  private static Map<String, String> answers(
      Transcript questions, OWLReasoner reasoner, boolean fromLists) {
    try {
      if (!reasoner.isConsistent()) {
        return Map.of("isConsistent()", "false");
      }
      Map<String, String> answers =
          questions.of(reasoner, name -> COMPARED.test(name) && name.matches("is.*|get.*Classes"));
      OWLOntology ontology = reasoner.getRootOntology();
      for (OWLNamedIndividual a : ontology.getIndividualsInSignature()) {
        Predicate<OWLClassExpression> has =
            type ->
                !reasoner.isSatisfiable(
                    FACTORY.getOWLObjectIntersectionOf(
                        FACTORY.getOWLObjectOneOf(a), type.getObjectComplementOf()));
        answers.put(
            "types of " + show(a),
            show(
                fromLists
                    ? reasoner.getTypes(a, false).getFlattened().stream()
                        .filter(type -> !type.isOWLThing())
                        .collect(Collectors.toSet())
                    : those(ontology.getClassesInSignature(), has)));
        answers.put(
            "same as " + show(a),
            show(
                fromLists
                    ? reasoner.getSameIndividuals(a).getEntities()
                    : those(
                        ontology.getIndividualsInSignature(),
                        b -> has.test(FACTORY.getOWLObjectOneOf(b)))));
        for (OWLObjectProperty r : ontology.getObjectPropertiesInSignature()) {
          answers.put(
              show(r) + " of " + show(a),
              show(
                  fromLists
                      ? reasoner.getObjectPropertyValues(a, r).getFlattened()
                      : those(
                          ontology.getIndividualsInSignature(),
                          b -> has.test(FACTORY.getOWLObjectHasValue(r, b)))));
        }
      }
      for (OWLObjectProperty r : ontology.getObjectPropertiesInSignature()) {
        Predicate<OWLObjectProperty> above =
            s ->
                fromLists
                    ? reasoner.getEquivalentObjectProperties(r).contains(s)
                        || reasoner.getSuperObjectProperties(r, false).containsEntity(s)
                    : !reasoner.isSatisfiable(
                        FACTORY.getOWLObjectIntersectionOf(
                            FACTORY.getOWLObjectSomeValuesFrom(r, type("Fresh")),
                            FACTORY.getOWLObjectAllValuesFrom(
                                s, type("Fresh").getObjectComplementOf())));
        answers.put(
            "above " + show(r), show(those(ontology.getObjectPropertiesInSignature(), above)));
      }
      return answers;
    } finally {
      reasoner.dispose();
    }
  }

  private static <T> List<T> those(Set<T> all, Predicate<? super T> test) {
    return all.stream().filter(test).collect(Collectors.toList());
  }

  private static String listing(OWLOntology ontology) {
    return ontology.getLogicalAxioms().stream()
        .map(Ontologies::show)
        .sorted()
        .collect(Collectors.joining("\n", "\n", "\n"));
  }

  @Test
  public void agreesWithHermitOverAllModels() {
    var unrestricted =
        new FiniteReasonerConfiguration(new SimpleConfiguration(20_000)).withFiniteModels(false);
    StringBuilder faults = new StringBuilder();
    int compared = 0;
    for (int seed = FIRST; seed < FIRST + SEEDS; seed++) {
      RandomAxioms random = new RandomAxioms(seed);
      OWLOntology ontology = random.ontology();
      Transcript questions = questions(ontology, random);
      Map<String, String> expected;
      try {
        expected =
            answers(
                questions,
                new ReasonerFactory().createReasoner(ontology, new SimpleConfiguration(1000)),
                false);
      } catch (RuntimeException hermitGaveUp) {
        continue;
      }
      compared++;
      String differences =
          Transcript.differences(
              expected, answers(questions, FINOWL.createReasoner(ontology, unrestricted), true));
      if (!differences.isEmpty()) {
        faults.append("seed ").append(seed).append(listing(ontology)).append(differences);
      }
    }
    assertEquals("", faults.toString());
    assertTrue("HermiT answered " + compared, compared > SEEDS * 0.8);
  }

  @Test
  public void synchronisingGivesWhatANewReasonerGives() {
    for (int seed = FIRST; seed < FIRST + SEEDS / 10; seed++) {
      RandomAxioms random = new RandomAxioms(seed);
      OWLOntology ontology = random.ontology();
      OWLOntologyManager manager = ontology.getOWLOntologyManager();
      Transcript questions = questions(ontology, random);
      var configuration =
          new FiniteReasonerConfiguration(new SimpleConfiguration(20_000))
              .withFiniteModels(seed % 2 == 0);
      OWLReasoner kept = FINOWL.createNonBufferingReasoner(ontology, configuration);
      for (int edit = 0; edit < 8; edit++) {
        if (edit % 3 == 1 || !kept.isConsistent()) {
          manager.removeAxiom(
              ontology, random.pick(List.copyOf(new TreeSet<>(ontology.getLogicalAxioms()))));
        } else {
          manager.addAxiom(ontology, random.axiom());
        }
        Map<String, String> expected =
            answers(questions, FINOWL.createReasoner(ontology, configuration));
        assertEquals(
            "seed " + seed + ", edit " + edit + listing(ontology),
            "",
            Transcript.differences(expected, questions.of(kept, COMPARED)));
      }
      kept.dispose();
    }
  }
}
