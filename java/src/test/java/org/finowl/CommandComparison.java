package org.finowl;

import static org.finowl.Ontologies.FINOWL;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.semanticweb.owlapi.model.OWLClass;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.model.parameters.Imports;
import org.semanticweb.owlapi.reasoner.InferenceType;
import org.semanticweb.owlapi.reasoner.OWLReasoner;
import org.semanticweb.owlapi.reasoner.OWLReasonerConfiguration;
import org.semanticweb.owlapi.reasoner.SimpleConfiguration;
import org.semanticweb.owlapi.vocab.OWLRDFVocabulary;

/**
 * Classifies files through the OWL API and JNI, and with the command, which has readers of its own.
 */
public final class CommandComparison {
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

  public static void main(String[] args) throws Exception {
    int differing = 0;
    for (Path file : files(Path.of(args[0]))) {
      List<String> notices = new ArrayList<>();
      Set<String> ours =
          pairs(
              Ontologies.load(file),
              new FiniteReasonerConfiguration(new SimpleConfiguration(120_000))
                  .withPartialAnswers(notices::add));
      Set<String> command = commandPairs(file);
      boolean same = ours.equals(command);
      System.out.printf(
          "%-32s %9d pairs  %s%s%n",
          file.getFileName(),
          ours.size(),
          same ? "same" : "DIFFERENT",
          notices.isEmpty() ? "" : " (partial: " + notices.get(0) + ")");
      if (!same) {
        differing++;
        ours.stream()
            .filter(pair -> !command.contains(pair))
            .limit(3)
            .forEach(pair -> System.out.println("  only through JNI: " + pair));
        command.stream()
            .filter(pair -> !ours.contains(pair))
            .limit(3)
            .forEach(pair -> System.out.println("  only from the command: " + pair));
      }
    }
    System.exit(differing == 0 ? 0 : 1);
  }
}
