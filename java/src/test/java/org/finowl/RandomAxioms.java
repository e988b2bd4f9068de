package org.finowl;

import static org.finowl.Ontologies.FACTORY;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLClass;
import org.semanticweb.owlapi.model.OWLClassExpression;
import org.semanticweb.owlapi.model.OWLNamedIndividual;
import org.semanticweb.owlapi.model.OWLObjectProperty;
import org.semanticweb.owlapi.model.OWLObjectPropertyExpression;
import org.semanticweb.owlapi.model.OWLOntology;

/**
 * Seeded SROIQ axioms over a few names. The properties s0 and s1 stay simple, and chains lead only
 * from lower properties to t0 and t1, so every set of these axioms is in OWL 2 DL.
 */
final class RandomAxioms {
  private final Random random;

  RandomAxioms(long seed) {
    random = new Random(new SplittableRandom(seed).nextLong());
  }

  /** It declares every name, so that any later axiom fits. */
  OWLOntology ontology() {
    List<OWLAxiom> axioms = new ArrayList<>();
    Stream.of("A0 A1 A2 A3 A4 s0 s1 t0 t1 i0 i1 i2".split(" "))
        .forEach(
            name ->
                axioms.add(
                    FACTORY.getOWLDeclarationAxiom(
                        name.startsWith("A")
                            ? Ontologies.type(name)
                            : name.startsWith("i")
                                ? Ontologies.individual(name)
                                : Ontologies.property(name))));
    Stream.generate(this::axiom).limit(5 + random.nextInt(10)).forEach(axioms::add);
    return Ontologies.of(axioms);
  }

  <T> T pick(List<T> items) {
    return items.get(random.nextInt(items.size()));
  }

  private OWLClass type() {
    return Ontologies.type("A" + random.nextInt(5));
  }

  private OWLNamedIndividual individual() {
    return Ontologies.individual("i" + random.nextInt(3));
  }

  private OWLObjectPropertyExpression role(String... names) {
    OWLObjectProperty property = Ontologies.property(pick(List.of(names)));
    return random.nextInt(3) == 0 ? property.getInverseProperty() : property;
  }

  private OWLObjectPropertyExpression simple() {
    return role("s0", "s1");
  }

  private OWLObjectPropertyExpression any() {
    return role("s0", "s1", "s0", "t0", "t1");
  }

  OWLClassExpression expression(int depth) {
    switch (depth == 0 ? 0 : random.nextInt(15)) {
      case 1:
        return FACTORY.getOWLObjectIntersectionOf(
            type().getObjectComplementOf(), expression(depth - 1), type());
      case 2:
        return FACTORY.getOWLObjectUnionOf(expression(depth - 1), type().getObjectComplementOf());
      case 3:
        return expression(depth - 1).getObjectComplementOf();
      case 4:
      case 5:
        return FACTORY.getOWLObjectSomeValuesFrom(any(), expression(depth - 1));
      case 6:
      case 7:
        return FACTORY.getOWLObjectAllValuesFrom(any(), expression(depth - 1));
      case 8:
        return FACTORY.getOWLObjectMinCardinality(2, simple(), expression(depth - 1));
      case 9:
        return FACTORY.getOWLObjectMaxCardinality(
            1 + random.nextInt(2), simple(), expression(depth - 1));
      case 10:
        return FACTORY.getOWLObjectOneOf(individual(), individual());
      case 11:
        return random.nextBoolean()
            ? FACTORY.getOWLObjectHasValue(any(), individual())
            : FACTORY.getOWLObjectHasSelf(simple());
      case 12:
        return FACTORY.getOWLObjectUnionOf(
            FACTORY.getOWLObjectSomeValuesFrom(any(), type()), expression(depth - 1));
      default:
        return type();
    }
  }

  OWLAxiom axiom() {
    OWLObjectProperty t0 = Ontologies.property("t0");
    OWLObjectProperty t1 = Ontologies.property("t1");
    switch (random.nextInt(24)) {
      case 0:
      case 1:
        return FACTORY.getOWLEquivalentClassesAxiom(
            type(), FACTORY.getOWLObjectSomeValuesFrom(any(), expression(1)));
      case 2:
      case 3:
        return FACTORY.getOWLSubClassOfAxiom(expression(2), expression(1));
      case 4:
      case 5:
        return FACTORY.getOWLClassAssertionAxiom(expression(2), individual());
      case 6:
      case 7:
        return FACTORY.getOWLObjectPropertyAssertionAxiom(any(), individual(), individual());
      case 8:
        return FACTORY.getOWLNegativeObjectPropertyAssertionAxiom(
            simple(), individual(), individual());
      case 9:
        return FACTORY.getOWLSubObjectPropertyOfAxiom(simple(), any());
      case 10:
        return FACTORY.getOWLTransitiveObjectPropertyAxiom(pick(List.of(t0, t1)));
      case 11:
        return FACTORY.getOWLSubPropertyChainOfAxiom(
            pick(
                List.of(List.of(simple(), simple()), List.of(t0, simple()), List.of(simple(), t0))),
            pick(List.of(t0, t1)));
      case 12:
        return FACTORY.getOWLFunctionalObjectPropertyAxiom(simple());
      case 13:
        return FACTORY.getOWLObjectPropertyDomainAxiom(any(), expression(1));
      case 14:
        return pick(
            List.of(
                FACTORY.getOWLIrreflexiveObjectPropertyAxiom(simple()),
                FACTORY.getOWLAsymmetricObjectPropertyAxiom(simple()),
                FACTORY.getOWLReflexiveObjectPropertyAxiom(simple()),
                FACTORY.getOWLSymmetricObjectPropertyAxiom(simple()),
                FACTORY.getOWLDisjointObjectPropertiesAxiom(role("s0"), role("s1"))));
      case 15:
        return FACTORY.getOWLDifferentIndividualsAxiom(
            Ontologies.individual("i0"), Ontologies.individual("i" + (1 + random.nextInt(2))));
      default:
        return FACTORY.getOWLSubClassOfAxiom(type(), expression(2));
    }
  }
}
