package org.finowl.protege;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import javax.swing.SwingUtilities;
import org.finowl.internal.FiniteReasoner;
import org.finowl.internal.NativeLibrary;
import org.finowl.internal.Settings;
import org.protege.editor.owl.OWLEditorKit;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.reasoner.BufferingMode;
import org.semanticweb.owlapi.reasoner.InferenceType;
import org.semanticweb.owlapi.reasoner.OWLReasoner;
import org.semanticweb.owlapi.reasoner.ReasonerInternalException;
import org.semanticweb.owlapi.reasoner.ReasonerInterruptedException;

/**
 * The reasoner behind Protégé's window. Protégé hides most exceptions and dies of the others, so an
 * undecided answer becomes a notice here.
 */
final class WorkspaceReasoner extends FiniteReasoner {
  final Notices notices;

  WorkspaceReasoner(OWLOntology ontology, Settings settings, Notices notices) {
    super(
        ontology, settings.withNotices(notices::add), BufferingMode.BUFFERING, new SwingWaiting());
    this.notices = notices;
  }

  /** Ours, if it is the one that runs. */
  static Optional<WorkspaceReasoner> of(OWLEditorKit kit) {
    OWLReasoner current = kit.getOWLModelManager().getReasoner();
    return current instanceof WorkspaceReasoner
        ? Optional.of((WorkspaceReasoner) current)
        : Optional.empty();
  }

  @Override
  public void flush() {
    notices.clear();
    super.flush();
  }

  @Override
  public void precomputeInferences(InferenceType... types) {
    try {
      NativeLibrary.load();
    } catch (ReasonerInternalException e) {
      SwingUtilities.invokeLater(
          () ->
              Widgets.showError(Widgets.mainWindow(), "The reasoner cannot start", e.getMessage()));
      // The one exception after which Protégé returns to having no reasoner.
      throw new ReasonerInterruptedException(e);
    }
    // Protégé reads these two while it paints, whatever the preferences say.
    Set<InferenceType> wanted =
        EnumSet.of(InferenceType.CLASS_HIERARCHY, InferenceType.OBJECT_PROPERTY_HIERARCHY);
    wanted.addAll(Arrays.asList(types));
    notices.gather(() -> super.precomputeInferences(wanted.toArray(new InferenceType[0])));
  }

  @Override
  public void dispose() {
    notices.clear();
    super.dispose();
  }
}
