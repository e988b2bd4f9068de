import java.io.File;
import java.util.Map;
import java.util.function.Supplier;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.formats.*;
import org.semanticweb.owlapi.model.*;

/**
 * Rewrites ontologies with the OWL API: {@code Rewrite all|logic EXTENSIONS FOLDER FILE...}.
 *
 * <p>Each file, merged with its imports, is saved as FOLDER/NAME.EXTENSION for each extension of the
 * comma-separated list. {@code logic} leaves out annotations and rules, which the peers do not use.
 */
public final class Rewrite {
    private static final Map<String, Supplier<OWLDocumentFormat>> FORMATS = Map.of(
            "ofn", FunctionalSyntaxDocumentFormat::new,
            "owx", OWLXMLDocumentFormat::new,
            "rdf", RDFXMLDocumentFormat::new,
            "ttl", TurtleDocumentFormat::new,
            "nt", NTriplesDocumentFormat::new,
            "omn", ManchesterSyntaxDocumentFormat::new,
            "obo", OBODocumentFormat::new);

    public static void main(String[] arguments) {
        for (int i = 3; i < arguments.length; i++) {
            File file = new File(arguments[i]);
            try {
                OWLOntology ontology = load(file, arguments[0].equals("logic"));
                for (String extension : arguments[1].split(",")) {
                    save(ontology, new File(arguments[2], file.getName() + "." + extension), extension);
                }
            } catch (OWLOntologyCreationException | RuntimeException failure) {
                report(file, failure);
            }
        }
    }

    private static OWLOntology load(File file, boolean logicOnly) throws OWLOntologyCreationException {
        OWLOntology source = Classify.load(file);
        OWLOntologyManager manager = OWLManager.createOWLOntologyManager();
        OWLOntology merged = manager.createOntology(source.getOntologyID());
        for (OWLOntology part : source.getImportsClosure()) {
            for (OWLAxiom axiom : part.getAxioms()) {
                if (!logicOnly) {
                    manager.addAxiom(merged, axiom);
                } else if (!axiom.isAnnotationAxiom() && !axiom.isOfType(AxiomType.SWRL_RULE)) {
                    manager.addAxiom(merged, axiom.getAxiomWithoutAnnotations());
                }
            }
        }
        return merged;
    }

    private static void save(OWLOntology ontology, File target, String extension) {
        try {
            ontology.saveOntology(FORMATS.get(extension).get(), IRI.create(target));
        } catch (OWLOntologyStorageException | RuntimeException failure) {
            target.delete();
            report(target, failure);
        }
    }

    private static void report(File file, Exception failure) {
        System.err.println(file + ": " + failure.toString().lines().findFirst().orElse(""));
    }
}
