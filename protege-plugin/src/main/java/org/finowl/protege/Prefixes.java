package org.finowl.protege;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.semanticweb.owlapi.model.IRI;
import org.semanticweb.owlapi.model.OWLDocumentFormat;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.vocab.Namespaces;

/** The prefixes that a query may use without declaring them. */
final class Prefixes {
  private static final Pattern LOCAL =
      Pattern.compile("[\\p{L}\\d_]([\\p{L}\\d_.-]*[\\p{L}\\d_-])?");

  /** By prefix name, which has no colon. */
  final Map<String, String> namespaces = new TreeMap<>();

  Prefixes(OWLOntology ontology) {
    for (Namespaces standard :
        List.of(Namespaces.OWL, Namespaces.RDF, Namespaces.RDFS, Namespaces.XSD)) {
      namespaces.put(standard.getPrefixName(), standard.getPrefixIRI());
    }
    IRI iri = ontology.getOntologyID().getOntologyIRI().orNull();
    if (iri != null) {
      namespaces.put("", iri + (iri.toString().matches(".*[#/]") ? "" : "#"));
    }
    OWLDocumentFormat format = ontology.getOWLOntologyManager().getOntologyFormat(ontology);
    if (format != null && format.isPrefixOWLOntologyFormat()) {
      format
          .asPrefixOWLOntologyFormat()
          .getPrefixName2PrefixMap()
          .forEach((name, namespace) -> namespaces.put(name.replaceFirst(":$", ""), namespace));
    }
  }

  /** The shortest way to write the IRI in a query. */
  String write(IRI iri) {
    String full = iri.toString();
    String best = "<" + full + ">";
    for (Map.Entry<String, String> prefix : namespaces.entrySet()) {
      if (full.startsWith(prefix.getValue())) {
        String local = full.substring(prefix.getValue().length());
        if (prefix.getKey().length() + local.length() < best.length() - 1
            && LOCAL.matcher(local).matches()) {
          best = prefix.getKey() + ":" + local;
        }
      }
    }
    return best;
  }
}
