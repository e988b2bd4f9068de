package org.finowl.protege;

import java.awt.event.ActionEvent;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.swing.JCheckBox;
import javax.swing.JFileChooser;
import javax.swing.JOptionPane;
import org.finowl.internal.Diagram;
import org.protege.editor.owl.ui.action.ProtegeOWLAction;
import org.semanticweb.owlapi.formats.FunctionalSyntaxDocumentFormat;
import org.semanticweb.owlapi.io.StringDocumentSource;
import org.semanticweb.owlapi.model.IRI;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.model.OWLOntologyCreationException;
import org.semanticweb.owlapi.reasoner.ReasonerInterruptedException;

/**
 * Opens a class diagram as a new ontology in this window. Nothing is written until the user saves,
 * and then to a new file beside the diagram.
 */
public final class OpenDiagramAction extends ProtegeOWLAction {
  private static final long serialVersionUID = 1;
  private static final String TITLE = "Open a class diagram";

  private final JCheckBox strict = new JCheckBox("Strict");
  private JFileChooser chooser;

  @Override
  public void initialise() {
    strict.setToolTipText(
        "Abstract classes are covered by their subclasses, and unrelated classes are disjoint");
  }

  @Override
  public void dispose() {}

  @Override
  public void actionPerformed(ActionEvent event) {
    if (chooser == null) {
      chooser = new JFileChooser();
      chooser.setDialogTitle(TITLE);
      chooser.setAccessory(strict);
    }
    if (chooser.showOpenDialog(getOWLWorkspace()) != JFileChooser.APPROVE_OPTION) {
      return;
    }
    try {
      open(chooser.getSelectedFile().toPath().toAbsolutePath(), strict.isSelected());
    } catch (ReasonerInterruptedException cancelled) {
      // The user knows.
    } catch (OWLOntologyCreationException | RuntimeException e) {
      Widgets.showError(getOWLWorkspace(), "The diagram cannot be opened", e.getMessage());
    }
  }

  private void open(Path file, boolean isStrict) throws OWLOntologyCreationException {
    Diagram diagram =
        new SwingWaiting().await(progress -> Diagram.read(file, isStrict, getOWLDataFactory()));
    if (!isAccepted(diagram)) {
      return;
    }
    IRI document = IRI.create(freeFileBeside(file).toUri());
    var source =
        new StringDocumentSource(
            diagram.text, document, new FunctionalSyntaxDocumentFormat(), null);
    OWLOntology ontology =
        getOWLModelManager().getOWLOntologyManager().loadOntologyFromOntologyDocument(source);
    getOWLModelManager().setActiveOntology(ontology);
    getOWLModelManager().setDirty(ontology);
  }

  private boolean isAccepted(Diagram diagram) {
    String text = "";
    if (!diagram.unread.isEmpty()) {
      text += "These parts become no axioms. The reasoner will answer about the rest.\n";
      text += Widgets.bullets(diagram.unread) + "\n\n";
    }
    if (!diagram.warnings.isEmpty()) {
      text += "Warnings:\n" + Widgets.bullets(diagram.warnings);
    }
    return text.isEmpty()
        || JOptionPane.showConfirmDialog(
                getOWLWorkspace(),
                Widgets.scrolling(Widgets.paragraph(text.strip()), 560, 220),
                "Open the diagram as it was read?",
                JOptionPane.OK_CANCEL_OPTION,
                JOptionPane.WARNING_MESSAGE)
            == JOptionPane.OK_OPTION;
  }

  /** A name that neither a file nor an open ontology has. */
  private Path freeFileBeside(Path diagram) {
    String stem = diagram.getFileName().toString().replaceFirst("(?<=.)\\.[^.]*(\\.gz)?$", "");
    var manager = getOWLModelManager().getOWLOntologyManager();
    for (int number = 1; ; number++) {
      Path file = diagram.resolveSibling(stem + (number == 1 ? "" : "-" + number) + ".ofn");
      IRI iri = IRI.create(file.toUri());
      if (!Files.exists(file)
          && manager.getOntologies().stream()
              .noneMatch(open -> iri.equals(manager.getOntologyDocumentIRI(open)))) {
        return file;
      }
    }
  }
}
