package org.finowl;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.StreamSupport;
import java.util.zip.GZIPInputStream;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.formats.FunctionalSyntaxDocumentFormat;
import org.semanticweb.owlapi.formats.OBODocumentFormat;
import org.semanticweb.owlapi.io.StreamDocumentSource;
import org.semanticweb.owlapi.io.StringDocumentSource;
import org.semanticweb.owlapi.model.IRI;
import org.semanticweb.owlapi.model.MissingImportHandlingStrategy;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLClass;
import org.semanticweb.owlapi.model.OWLClassExpression;
import org.semanticweb.owlapi.model.OWLDataFactory;
import org.semanticweb.owlapi.model.OWLDocumentFormat;
import org.semanticweb.owlapi.model.OWLNamedIndividual;
import org.semanticweb.owlapi.model.OWLObjectProperty;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.model.OWLOntologyCreationException;
import org.semanticweb.owlapi.model.OWLOntologyIRIMapper;
import org.semanticweb.owlapi.model.OWLOntologyLoaderConfiguration;
import org.semanticweb.owlapi.model.OWLOntologyManager;
import org.semanticweb.owlapi.model.OWLSubClassOfAxiom;
import org.semanticweb.owlapi.reasoner.Node;
import org.semanticweb.owlapi.reasoner.OWLReasonerFactory;

/** Ontologies and names for the tests. */
final class Ontologies {
  static final String NAMESPACE = "http://example.org/test#";
  static final OWLDataFactory FACTORY = OWLManager.getOWLDataFactory();
  static final OWLReasonerFactory FINOWL = new FiniteReasonerFactory();

  private Ontologies() {}

  /** From axioms in functional syntax. */
  static OWLOntology parse(String axioms) {
    String text = "Prefix(:=<" + NAMESPACE + ">) Ontology(" + axioms + ")";
    try {
      return OWLManager.createOWLOntologyManager()
          .loadOntologyFromOntologyDocument(
              new StringDocumentSource(
                  text, IRI.create("urn:test"), new FunctionalSyntaxDocumentFormat(), null));
    } catch (OWLOntologyCreationException e) {
      throw new AssertionError(e);
    }
  }

  static OWLOntology of(Collection<? extends OWLAxiom> axioms) {
    try {
      return OWLManager.createOWLOntologyManager().createOntology(new HashSet<>(axioms));
    } catch (OWLOntologyCreationException e) {
      throw new AssertionError(e);
    }
  }

  static OWLAxiom axiom(String text) {
    return parse(text).getAxioms().iterator().next();
  }

  static OWLClassExpression expression(String text) {
    return ((OWLSubClassOfAxiom) axiom("SubClassOf(" + text + " owl:Thing)")).getSubClass();
  }

  static OWLOntology resource(String name) throws IOException {
    try (InputStream text = Ontologies.class.getResourceAsStream("/" + name)) {
      return parse(new String(text.readAllBytes(), StandardCharsets.UTF_8));
    }
  }

  static Path example(String name) {
    return Path.of(System.getProperty("finowl.examples"), name);
  }

  /** Follows no import. */
  static OWLOntology load(Path file) throws IOException, OWLOntologyCreationException {
    OWLOntologyManager manager = OWLManager.createOWLOntologyManager();
    manager
        .getIRIMappers()
        .add(
            (OWLOntologyIRIMapper)
                iri -> IRI.create(file.resolveSibling("no-such-import").toUri()));
    try (InputStream raw = Files.newInputStream(file);
        InputStream text = file.toString().endsWith(".gz") ? new GZIPInputStream(raw) : raw) {
      OWLDocumentFormat format =
          file.toString().matches(".*\\.obo(\\.gz)?") ? new OBODocumentFormat() : null;
      return manager.loadOntologyFromOntologyDocument(
          new StreamDocumentSource(text, IRI.create(file.toUri()), format, null),
          new OWLOntologyLoaderConfiguration()
              .setMissingImportHandlingStrategy(MissingImportHandlingStrategy.SILENT));
    }
  }

  static OWLClass type(String name) {
    return FACTORY.getOWLClass(IRI.create(NAMESPACE + name));
  }

  static OWLNamedIndividual individual(String name) {
    return FACTORY.getOWLNamedIndividual(IRI.create(NAMESPACE + name));
  }

  static OWLObjectProperty property(String name) {
    return FACTORY.getOWLObjectProperty(IRI.create(NAMESPACE + name));
  }

  /**
   * Consistent at a glance, but no reasoner can tell whether Hard is empty: it is a large random
   * 3-SAT problem.
   */
  static OWLOntology hard() {
    Random random = new Random(1);
    List<OWLAxiom> axioms =
        new ArrayList<>(List.of(FACTORY.getOWLSubClassOfAxiom(type("Easy"), type("Plain"))));
    for (int clause = 0; clause < 4400; clause++) {
      Set<OWLClassExpression> literals = new HashSet<>();
      while (literals.size() < 3) {
        OWLClass variable = type("V" + random.nextInt(1000));
        literals.add(random.nextBoolean() ? variable : variable.getObjectComplementOf());
      }
      axioms.add(
          FACTORY.getOWLSubClassOfAxiom(type("Hard"), FACTORY.getOWLObjectUnionOf(literals)));
    }
    return of(axioms);
  }

  /** An answer as short sorted text: nodes in braces, names without their namespace. */
  static String show(Object answer) {
    if (answer instanceof Iterable) {
      String items =
          StreamSupport.stream(((Iterable<?>) answer).spliterator(), false)
              .map(Ontologies::show)
              .sorted()
              .collect(Collectors.joining(" "));
      return answer instanceof Node ? "{" + items + "}" : items;
    }
    return String.valueOf(answer).replaceAll("<[^<>]*#([^<>]*)>", "$1").replace("^^xsd:string", "");
  }
}
