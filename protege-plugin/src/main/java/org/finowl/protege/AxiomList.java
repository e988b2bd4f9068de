package org.finowl.protege;

import javax.swing.JList;
import javax.swing.ListSelectionModel;
import org.protege.editor.owl.OWLEditorKit;
import org.protege.editor.owl.ui.renderer.OWLCellRenderer;
import org.protege.editor.owl.ui.renderer.OWLRendererPreferences;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLObject;
import org.semanticweb.owlapi.util.AxiomSubjectProvider;

/** Axioms as Protégé draws them. A double click goes to the entity that the axiom is about. */
@SuppressWarnings("serial")
final class AxiomList extends JList<OWLAxiom> {
  /** Measuring a wrapped row is slow, so the rows of a longer list take one line each. */
  private static final int WRAPPED_ROWS = 100;

  AxiomList(OWLEditorKit kit) {
    OWLCellRenderer renderer = new OWLCellRenderer(kit, true, false);
    renderer.setHighlightKeywords(true);
    setCellRenderer(
        (list, axiom, index, selected, focused) -> {
          renderer.setWrap(getModel().getSize() <= WRAPPED_ROWS);
          return renderer.getListCellRendererComponent(
              list, axiom.getAxiomWithoutAnnotations(), index, selected, focused);
        });
    setSelectionMode(ListSelectionModel.SINGLE_SELECTION);
    setFixedCellWidth(100);
    addPropertyChangeListener("model", event -> measureRows());
    Widgets.onDoubleClick(
        this,
        point -> {
          if (getSelectedValue() != null) {
            OWLObject subject = new AxiomSubjectProvider().getSubject(getSelectedValue());
            (subject == null ? getSelectedValue() : subject)
                .getSignature().stream()
                    .findFirst()
                    .ifPresent(entity -> Widgets.navigate(kit, entity));
          }
        });
  }

  @Override
  public void setBounds(int x, int y, int width, int height) {
    boolean resized = width != getWidth();
    super.setBounds(x, y, width, height);
    if (resized) {
      measureRows();
    }
  }

  /** A change of the fixed height makes Swing forget the heights that it has measured. */
  private void measureRows() {
    setFixedCellHeight(OWLRendererPreferences.getInstance().getFontSize() + 10);
    if (getModel().getSize() <= WRAPPED_ROWS) {
      setFixedCellHeight(-1);
    }
  }
}
