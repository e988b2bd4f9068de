package org.finowl;

import static org.finowl.Ontologies.*;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.Timeout;
import org.semanticweb.HermiT.ReasonerFactory;
import org.semanticweb.owlapi.model.AxiomType;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLClassExpression;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.reasoner.FreshEntityPolicy;
import org.semanticweb.owlapi.reasoner.InconsistentOntologyException;
import org.semanticweb.owlapi.reasoner.IndividualNodeSetPolicy;
import org.semanticweb.owlapi.reasoner.InferenceType;
import org.semanticweb.owlapi.reasoner.NullReasonerProgressMonitor;
import org.semanticweb.owlapi.reasoner.OWLReasoner;
import org.semanticweb.owlapi.reasoner.SimpleConfiguration;
import org.semanticweb.owlapi.reasoner.UnsupportedEntailmentTypeException;

/**
 * Every question of {@code OWLReasoner} against HermiT, on ontologies where the semantics agree.
 */
public class ContractTest {
  @Rule public final Timeout timeout = Timeout.seconds(120);

  /** These describe the reasoner and not the ontology. */
  private static final Set<String> OWN =
      Set.of(
          "getReasonerName",
          "getReasonerVersion",
          "getPrecomputableInferenceTypes",
          "isPrecomputed");

  private static final Map<String, String> CORRECTIONS =
      Map.of(
          // The property is equivalent to square.
          "getDataPropertyValues(castle, place)",
          "\"a8\"",
          "getDataPropertyValues(rook, place)",
          "\"a8\"",
          // Each instance is in a named class strictly below the expression, so none is direct.
          "getInstances(DataMaxCardinality(2 square rdfs:Literal), true)",
          "",
          "getInstances(ObjectComplementOf(Black), true)",
          "",
          "getInstances(ObjectExactCardinality(1 colour Colour), true)",
          "",
          "getInstances(ObjectUnionOf(Black Forking), true)",
          "",
          // The rook is an instance.
          "isSatisfiable(DataMinCardinality(1 square DataUnionOf(xsd:string"
              + " DataOneOf(\"0\"^^xsd:integer))))",
          "true");

  @Test
  public void horn() throws IOException {
    compare(resource("contract-horn.ofn"), IndividualNodeSetPolicy.BY_NAME);
  }

  @Test
  public void hornWithIndividualsGrouped() throws IOException {
    compare(resource("contract-horn.ofn"), IndividualNodeSetPolicy.BY_SAME_AS);
  }

  @Test
  public void everyKindOfAxiom() throws IOException {
    OWLOntology ontology = resource("contract-full.ofn");
    Set<AxiomType<?>> missing = new HashSet<>(AxiomType.AXIOM_TYPES);
    missing.removeIf(
        type ->
            !type.isLogical()
                || type.equals(AxiomType.SWRL_RULE)
                || ontology.getAxiomCount(type) > 0);
    OWLOntology horn = resource("contract-horn.ofn");
    missing.removeIf(type -> horn.getAxiomCount(type) > 0);
    assertEquals(Set.of(), missing);
    compare(ontology, IndividualNodeSetPolicy.BY_NAME);
  }

  private static void compare(OWLOntology ontology, IndividualNodeSetPolicy policy) {
    Set<OWLClassExpression> expressions = new TreeSet<>(ontology.getNestedClassExpressions());
    ontology.getClassesInSignature().stream()
        .sorted()
        .limit(4)
        .forEach(type -> expressions.add(type.getObjectComplementOf()));
    List<OWLAxiom> axioms =
        ontology.getLogicalAxioms().stream()
            .filter(axiom -> axiom.getAnonymousIndividuals().isEmpty())
            .collect(Collectors.toList());
    Transcript transcript = new Transcript(ontology, expressions, axioms);
    var configuration =
        new SimpleConfiguration(
            new NullReasonerProgressMonitor(), FreshEntityPolicy.ALLOW, Long.MAX_VALUE, policy);
    Map<String, String> expected =
        transcript.of(
            ready(new ReasonerFactory().createReasoner(ontology, configuration)),
            name -> !OWN.contains(name));
    expected.replaceAll(ContractTest::corrected);
    for (boolean finite : new boolean[] {true, false}) {
      OWLReasoner reasoner =
          FINOWL.createReasoner(
              ontology, new FiniteReasonerConfiguration(configuration).withFiniteModels(finite));
      // One run reads what is precomputed, and the other computes on demand.
      assertEquals(
          "",
          Transcript.differences(
              expected, transcript.of(finite ? ready(reasoner) : reasoner, name -> true)));
      reasoner.dispose();
    }
  }

  /**
   * Where HermiT 1.4.5 departs from the interface's Javadoc or from the semantics, the right
   * answer.
   */
  private static String corrected(String call, String answer) {
    if (call.matches("getDisjointObjectProperties.*haunts.*")) {
      // An empty property is disjoint even from the top one.
      return answer.replace("{docksAt}", "{docksAt} {owl:topObjectProperty}");
    }
    return CORRECTIONS.getOrDefault(call, answer);
  }

  private static OWLReasoner ready(OWLReasoner reasoner) {
    reasoner.precomputeInferences(InferenceType.values());
    return reasoner;
  }

  @Test
  public void describesItself() {
    OWLReasoner reasoner = FINOWL.createReasoner(parse("SubClassOf(:A :B)"));
    assertEquals("finite-model reasoner", reasoner.getReasonerName());
    assertEquals(reasoner.getReasonerName(), FINOWL.getReasonerName());
    assertTrue(
        reasoner.getReasonerVersion().getMajor() + reasoner.getReasonerVersion().getMinor() > 0);
    for (InferenceType type : reasoner.getPrecomputableInferenceTypes()) {
      assertFalse(type.name(), reasoner.isPrecomputed(type));
      reasoner.precomputeInferences(type);
      assertTrue(type.name(), reasoner.isPrecomputed(type));
    }
  }

  @Test
  public void aLongListOfPropertyValuesIsDeferredUnlessItIsAskedForAlone() {
    InferenceType values = InferenceType.OBJECT_PROPERTY_ASSERTIONS;
    assertTrue(
        ready(FINOWL.createReasoner(parse("ObjectPropertyAssertion(:r :a :b)")))
            .isPrecomputed(values));
    StringBuilder chain = new StringBuilder("TransitiveObjectProperty(:r)");
    for (int i = 0; i < 300; i++) {
      chain.append(" ObjectPropertyAssertion(:r :i" + i + " :i" + (i + 1) + ")");
    }
    OWLReasoner reasoner = ready(FINOWL.createReasoner(parse(chain.toString())));
    for (boolean isListed : new boolean[] {false, true}) {
      assertEquals(isListed, reasoner.isPrecomputed(values));
      assertEquals(
          "{i299} {i300}",
          show(reasoner.getObjectPropertyValues(individual("i298"), property("r"))));
      reasoner.precomputeInferences(values);
    }
  }

  @Test
  public void anInconsistentOntologyAnswersOnlyIsConsistent() throws IOException {
    OWLOntology ontology = resource("contract-full.ofn");
    ontology.getOWLOntologyManager().addAxiom(ontology, axiom("ClassAssertion(:White :rook)"));
    OWLReasoner reasoner = FINOWL.createReasoner(ontology);
    assertFalse(reasoner.isConsistent());
    assertThrows(InconsistentOntologyException.class, () -> ready(reasoner));
    Transcript transcript =
        new Transcript(ontology, List.of(), List.of(axiom("SubClassOf(:Black :Piece)")));
    assertEquals(
        Set.of("throws inconsistent"),
        Set.copyOf(
            transcript
                .of(
                    reasoner,
                    name ->
                        name.matches(
                                "isSatisfiable|isEntailed|get.*(Classes|Properties|Node|Domains|Ranges|Types|Instances|Values|Individuals)")
                            && !name.contains("Precomputable"))
                .values()));
  }

  @Test
  public void appliesRules() {
    OWLOntology ontology =
        parse(
            "DLSafeRule(Body(ClassAtom(:A Variable(:x)) ObjectPropertyAtom(:r Variable(:x)"
                + " Variable(:y)) DifferentIndividualsAtom(Variable(:y) :c) DataPropertyAtom(:age"
                + " Variable(:y) Variable(:n)) DataRangeAtom(xsd:integer Variable(:n))"
                + " BuiltInAtom(<http://www.w3.org/2003/11/swrlb#greaterThan> Variable(:n)"
                + " \"17\"^^xsd:integer)) Head(ClassAtom(:B Variable(:y))"
                + " SameIndividualAtom(Variable(:y) :d))) ClassAssertion(:A :a)"
                + " ObjectPropertyAssertion(:r :a :b) DifferentIndividuals(:b :c)"
                + " DataPropertyAssertion(:age :b \"18\"^^xsd:integer)");
    OWLReasoner reasoner = FINOWL.createReasoner(ontology);
    assertEquals("{b} {d}", show(reasoner.getInstances(type("B"), false)));
    assertThrows(
        UnsupportedEntailmentTypeException.class,
        () -> reasoner.isEntailed(ontology.getAxioms(AxiomType.SWRL_RULE)));
  }

  @Test
  public void anAnonymousIndividualInAConclusionIsExistential() {
    OWLReasoner reasoner =
        FINOWL.createReasoner(
            parse("ClassAssertion(ObjectSomeValuesFrom(:r :B) :a) Declaration(Class(:C))"));
    assertTrue(
        reasoner.isEntailed(
            parse("ObjectPropertyAssertion(:r :a _:x) ClassAssertion(:B _:x)").getAxioms()));
    assertFalse(
        reasoner.isEntailed(
            parse("ObjectPropertyAssertion(:r :a _:x) ClassAssertion(:C _:x)").getAxioms()));
  }
}
