package org.finowl;

import static org.junit.Assert.assertEquals;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.semanticweb.owlapi.model.IRI;
import org.semanticweb.owlapi.model.OWLDocumentFormat;
import org.semanticweb.owlapi.model.OWLOntology;

/** What the OWL API saves, in any syntax, gives the command the hierarchy that JNI gives. */
public class SyntaxesTest {
  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  @Test
  public void theCommandAndJniAgree() throws Exception {
    List<OWLOntology> ontologies =
        new ArrayList<>(
            List.of(
                Ontologies.resource("contract-horn.ofn"),
                Ontologies.resource("contract-full.ofn")));
    for (Path example : CommandComparison.files(Ontologies.example(""))) {
      ontologies.add(Ontologies.load(example));
    }
    for (OWLOntology ontology : ontologies) {
      Set<String> expected = CommandComparison.pairs(ontology, new FiniteReasonerConfiguration());
      for (OWLDocumentFormat format : CommandComparison.formats()) {
        File file = folder.newFile();
        ontology.saveOntology(format, IRI.create(file));
        assertEquals(
            format + " of " + ontology.getOntologyID(),
            new TreeSet<>(expected),
            new TreeSet<>(CommandComparison.commandPairs(file.toPath())));
      }
    }
  }
}
