import java.io.File;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.formats.OWLXMLDocumentFormat;
import org.semanticweb.owlapi.io.FileDocumentSource;
import org.semanticweb.owlapi.model.*;
import org.semanticweb.owlapi.model.parameters.Imports;
import org.semanticweb.owlapi.reasoner.*;
import org.semanticweb.owlapi.util.AutoIRIMapper;

/**
 * Classifies with a Java reasoner: {@code Classify hermit|elk FILE OUTPUT}.
 *
 * <p>The output has a line "class, tab, class" for each direct superclass and each equivalent class.
 */
public final class Classify {
    public static void main(String[] arguments) throws Exception {
        OWLOntology ontology = load(new File(arguments[1]));
        OWLDataFactory factory = ontology.getOWLOntologyManager().getOWLDataFactory();
        OWLReasoner reasoner = arguments[0].equals("elk")
                ? new org.semanticweb.elk.owlapi.ElkReasonerFactory().createReasoner(ontology)
                : hermit(ontology);
        try (PrintWriter out = new PrintWriter(arguments[2], StandardCharsets.UTF_8)) {
            if (!reasoner.isConsistent()) {
                edge(out, factory.getOWLThing(), factory.getOWLNothing());
            } else {
                reasoner.precomputeInferences(InferenceType.CLASS_HIERARCHY);
                for (OWLClass sub : ontology.getClassesInSignature(Imports.INCLUDED)) {
                    Node<OWLClass> node = reasoner.getEquivalentClasses(sub);
                    if (node.isBottomNode()) {
                        edge(out, sub, factory.getOWLNothing());
                        continue;
                    }
                    node.forEach(same -> edge(out, sub, same));
                    reasoner.getSuperClasses(sub, true).getFlattened().forEach(c -> edge(out, sub, c));
                }
            }
        }
        System.exit(0);
    }

    /** Imports are looked for beside the file, and never downloaded. */
    static OWLOntology load(File file) throws OWLOntologyCreationException {
        OWLOntologyManager manager = OWLManager.createOWLOntologyManager();
        if (file.getName().endsWith(".owx")) {
            // Naming the format spares the peers the cost of trying other parsers first.
            return manager.loadOntologyFromOntologyDocument(
                    new FileDocumentSource(file, new OWLXMLDocumentFormat(), null));
        }
        AutoIRIMapper beside = new AutoIRIMapper(file.getAbsoluteFile().getParentFile(), false);
        manager.getIRIMappers().add((OWLOntologyIRIMapper) iri -> {
            IRI found = beside.getDocumentIRI(iri);
            if (found == null) {
                throw new OWLRuntimeException("the import " + iri + " is not beside the file");
            }
            return found;
        });
        return manager.loadOntologyFromOntologyDocument(file);
    }

    private static OWLReasoner hermit(OWLOntology ontology) {
        org.semanticweb.HermiT.Configuration configuration = new org.semanticweb.HermiT.Configuration();
        configuration.ignoreUnsupportedDatatypes = true;
        return new org.semanticweb.HermiT.Reasoner(configuration, ontology);
    }

    private static void edge(PrintWriter out, OWLClass sub, OWLClass sup) {
        out.print(sub.getIRI() + "\t" + sup.getIRI() + "\n");
    }
}
