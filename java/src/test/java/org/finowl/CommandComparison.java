package org.finowl;

import static org.finowl.Ontologies.FINOWL;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.formats.FunctionalSyntaxDocumentFormat;
import org.semanticweb.owlapi.formats.ManchesterSyntaxDocumentFormat;
import org.semanticweb.owlapi.formats.OBODocumentFormat;
import org.semanticweb.owlapi.formats.OWLXMLDocumentFormat;
import org.semanticweb.owlapi.formats.RDFXMLDocumentFormat;
import org.semanticweb.owlapi.formats.TurtleDocumentFormat;
import org.semanticweb.owlapi.model.IRI;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLClass;
import org.semanticweb.owlapi.model.OWLDocumentFormat;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.model.OWLOntologyCreationException;
import org.semanticweb.owlapi.model.OWLOntologyStorageException;
import org.semanticweb.owlapi.model.OWLRuntimeException;
import org.semanticweb.owlapi.model.parameters.Imports;
import org.semanticweb.owlapi.reasoner.InferenceType;
import org.semanticweb.owlapi.reasoner.OWLReasoner;
import org.semanticweb.owlapi.reasoner.OWLReasonerConfiguration;
import org.semanticweb.owlapi.reasoner.SimpleConfiguration;
import org.semanticweb.owlapi.vocab.OWLRDFVocabulary;

/**
 * Classifies files through the OWL API and JNI, and with the command, which has readers of its own.
 * Then it does so again for each syntax that the OWL API can save them in.
 */
public final class CommandComparison {
  /** The OWL API takes minutes to write and read the annotations of more axioms than this. */
  private static final int LARGE = 200_000;

  private CommandComparison() {}

  /** The ontology files in a folder, or the one file. */
  static List<Path> files(Path where) throws IOException {
    try (Stream<Path> all = Files.walk(where, 1)) {
      return all.filter(
              file -> file.toString().matches(".*\\.(ofn|omn|owl|owx|rdf|ttl|nt|obo)(\\.gz)?"))
          .sorted()
          .collect(Collectors.toList());
    }
  }

  /** As {@code finowl classify --format pairs} prints them. */
  static Set<String> pairs(OWLOntology ontology, OWLReasonerConfiguration configuration) {
    OWLReasoner reasoner = FINOWL.createReasoner(ontology, configuration);
    Set<String> pairs = new HashSet<>();
    String nothing = "\t" + OWLRDFVocabulary.OWL_NOTHING;
    try {
      if (!reasoner.isConsistent()) {
        return Set.of(OWLRDFVocabulary.OWL_THING + nothing);
      }
      reasoner.precomputeInferences(InferenceType.CLASS_HIERARCHY);
      for (OWLClass sub : ontology.getClassesInSignature(Imports.INCLUDED)) {
        if (sub.isBuiltIn()) {
          continue;
        }
        if (!reasoner.isSatisfiable(sub)) {
          pairs.add(sub.getIRI() + nothing);
          continue;
        }
        Stream.concat(
                reasoner.getSuperClasses(sub, false).getFlattened().stream(),
                reasoner.getEquivalentClasses(sub).getEntitiesMinus(sub).stream())
            .filter(sup -> !sup.isOWLThing())
            .forEach(sup -> pairs.add(sub.getIRI() + "\t" + sup.getIRI()));
      }
      return pairs;
    } finally {
      reasoner.dispose();
    }
  }

  static Set<String> commandPairs(Path file) throws IOException, InterruptedException {
    return Processes.finowl("classify", file.toString(), "--format", "pairs", "--timeout", "120")
        .lines()
        .collect(Collectors.toSet());
  }

  /** The syntaxes that can hold any ontology. */
  static List<OWLDocumentFormat> formats() {
    return List.of(
        new RDFXMLDocumentFormat(),
        new TurtleDocumentFormat(),
        new OWLXMLDocumentFormat(),
        new FunctionalSyntaxDocumentFormat(),
        new ManchesterSyntaxDocumentFormat());
  }

  private static Set<String> patientPairs(OWLOntology ontology) {
    return pairs(
        ontology,
        new FiniteReasonerConfiguration(new SimpleConfiguration(120_000))
            .withPartialAnswers(notice -> System.out.println("  partial: " + notice)));
  }

  private static OWLOntology withoutAnnotations(OWLOntology ontology)
      throws OWLOntologyCreationException {
    return OWLManager.createOWLOntologyManager()
        .createOntology(
            ontology.getAxioms().stream()
                .filter(axiom -> !axiom.isAnnotationAxiom())
                .map(OWLAxiom::getAxiomWithoutAnnotations)
                .collect(Collectors.<OWLAxiom>toSet()),
            ontology.getOntologyID().getOntologyIRI().or(IRI.create("urn:finowl:test")));
  }

  private static boolean agree(String what, Set<String> expected, Set<String> found) {
    boolean same = expected.equals(found);
    System.out.printf("  %-48s %s%n", what, same ? "same" : "DIFFERENT");
    expected.stream()
        .filter(pair -> !found.contains(pair))
        .limit(2)
        .forEach(pair -> System.out.println("    lost: " + pair));
    found.stream()
        .filter(pair -> !expected.contains(pair))
        .limit(2)
        .forEach(pair -> System.out.println("    gained: " + pair));
    return same;
  }

  /**
   * Saves the ontology, and classifies the file both ways. Where the OWL API does not read its own
   * file back to the same hierarchy, the command may agree with either.
   */
  private static boolean survives(OWLOntology ontology, OWLDocumentFormat format, Set<String> pairs)
      throws Exception {
    Path file = Files.createTempFile("finowl", ".owl");
    try {
      try {
        ontology.saveOntology(format, IRI.create(file.toFile()));
      } catch (OWLOntologyStorageException | RuntimeException e) {
        System.out.printf("  %-48s the OWL API cannot write it%n", format.getKey());
        return true;
      }
      Set<String> command = commandPairs(file);
      Set<String> again;
      try {
        // Its OBO reader puts the OBO namespace before an ontology IRI that is already absolute.
        again =
            patientPairs(Ontologies.load(file)).stream()
                .map(pair -> pair.replace("http://purl.obolibrary.org/obo/http", "http"))
                .collect(Collectors.toSet());
      } catch (OWLOntologyCreationException | OWLRuntimeException e) {
        return agree(format.getKey() + ", unreadable to the OWL API", pairs, command);
      }
      if (again.equals(pairs)) {
        return agree(format.getKey() + ", by the command and by JNI", pairs, command);
      }
      return agree(
          format.getKey() + ", changed by the OWL API",
          command.equals(pairs) ? pairs : again,
          command);
    } finally {
      Files.delete(file);
    }
  }

  public static void main(String[] args) throws Exception {
    boolean same = true;
    for (Path file : files(Path.of(args[0]))) {
      OWLOntology ontology = Ontologies.load(file);
      Set<String> pairs = patientPairs(ontology);
      System.out.printf("%s: %d pairs through JNI%n", file.getFileName(), pairs.size());
      same &= agree("as given, by the command", pairs, commandPairs(file));
      if (ontology.getAxiomCount() > LARGE) {
        ontology = withoutAnnotations(ontology);
      }
      for (OWLDocumentFormat format : formats()) {
        same &= survives(ontology, format, pairs);
      }
      OBODocumentFormat obo = new OBODocumentFormat();
      obo.setParameter(OBODocumentFormat.VALIDATION, false);
      same &= survives(ontology, obo, pairs);
    }
    System.exit(same ? 0 : 1);
  }
}
