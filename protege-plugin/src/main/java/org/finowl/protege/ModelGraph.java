package org.finowl.protege;

import com.mxgraph.layout.hierarchical.mxHierarchicalLayout;
import com.mxgraph.swing.mxGraphComponent;
import com.mxgraph.util.mxCellRenderer;
import com.mxgraph.util.mxPoint;
import com.mxgraph.util.mxRectangle;
import com.mxgraph.util.mxXmlUtils;
import com.mxgraph.view.mxGraph;
import java.awt.Color;
import java.util.ArrayList;
import java.util.List;
import javax.swing.JButton;
import javax.swing.SwingConstants;
import javax.swing.SwingUtilities;
import org.finowl.internal.Model;
import org.protege.editor.owl.model.OWLModelManager;

/** A model as a graph. Drag an element to move it, and turn the wheel with Ctrl to zoom. */
@SuppressWarnings("serial")
final class ModelGraph extends mxGraphComponent {
  private static final String ELEMENT =
      "rounded=1;arcSize=12;fontSize=12;fontColor=#000000;spacing=5;strokeColor=#777777;";
  private static final String EDGE =
      "rounded=1;fontSize=11;fontColor=#0B5394;strokeColor=#666666;labelBackgroundColor=#FFFFFF";

  private final JButton save = new JButton("SVG…");

  ModelGraph() {
    super(new mxGraph());
    setConnectable(false);
    setDragEnabled(false);
    getViewport().setOpaque(true);
    getViewport().setBackground(Color.WHITE);
    getVerticalScrollBar().setUnitIncrement(16);
    addMouseWheelListener(
        event -> {
          if (event.isControlDown()) {
            zoom(Math.pow(1.15, -event.getWheelRotation()));
          }
        });
  }

  void clear() {
    setGraph(new mxGraph());
    save.setEnabled(false);
  }

  /** Makes the button that saves the picture as the user has arranged it. Call it once. */
  JButton saveButton(OWLModelManager manager, JobBar job) {
    save.setToolTipText("Save the picture as SVG");
    save.setEnabled(false);
    save.addActionListener(
        event -> {
          // Now, since the picture may be cleared while the dialog is open.
          String svg =
              mxXmlUtils.getXml(
                  mxCellRenderer.createSvgDocument(getGraph(), null, 1, Color.WHITE, null));
          SaveDialog.ask(this, manager, "Save the picture", SaveDialog.format("Picture", "svg"))
              .ifPresent(file -> SaveDialog.writeNow(file, svg, job));
        });
    return save;
  }

  /** The layout can be slow, so it is a job of its own. */
  void display(Model model, JobBar job, String preface) {
    mxGraph drawing = new mxGraph();
    drawing.setHtmlLabels(false);
    drawing.setCellsEditable(false);
    drawing.setCellsResizable(false);
    drawing.setCellsDisconnectable(false);
    drawing.setAllowDanglingEdges(false);
    drawing.setDropEnabled(false);
    drawing.setAllowLoops(true);
    Object root = drawing.getDefaultParent();
    List<Object> cells = new ArrayList<>();
    for (String text : model.elements) {
      String fill = cells.size() < model.focus ? "#FFE9A8" : "#F4F4F4";
      Object cell =
          drawing.insertVertex(root, null, text, 0, 0, 1, 1, ELEMENT + "fillColor=" + fill);
      drawing.updateCellSize(cell);
      drawing.getCellGeometry(cell).grow(3);
      cells.add(cell);
    }
    for (Model.Edge edge : model.edges) {
      // A label in the middle of a loop would cover it.
      String style = edge.from == edge.to ? EDGE + ";align=left;spacingLeft=4" : EDGE;
      drawing.insertEdge(root, null, edge.text, cells.get(edge.from), cells.get(edge.to), style);
    }
    boolean wide = getWidth() > getHeight();
    job.start(
        "Arranging the model",
        insights -> arrange(drawing, wide),
        arranged -> {
          setGraph(arranged);
          save.setEnabled(true);
          mxRectangle bounds = arranged.getGraphBounds();
          double fit =
              Math.min(
                  getWidth() / (bounds.getX() + bounds.getWidth() + 30),
                  getHeight() / (bounds.getY() + bounds.getHeight() + 30));
          arranged.getView().setScale(Math.max(0.7, Math.min(1, fit)));
          if (model.focus > 0) {
            SwingUtilities.invokeLater(() -> scrollCellToVisible(cells.get(0), true));
          }
          job.say(preface + caption(model), Widgets.NEUTRAL);
        });
  }

  private static mxGraph arrange(mxGraph drawing, boolean wide) {
    mxHierarchicalLayout layout =
        new mxHierarchicalLayout(drawing, wide ? SwingConstants.WEST : SwingConstants.NORTH);
    layout.setInterRankCellSpacing(wide ? 110 : 55);
    layout.setIntraCellSpacing(wide ? 35 : 80);
    layout.setInterHierarchySpacing(wide ? 35 : 90);
    layout.setParallelEdgeSpacing(wide ? 25 : 50);
    layout.execute(drawing.getDefaultParent());
    mxRectangle bounds = drawing.getGraphBounds();
    drawing.getView().setTranslate(new mxPoint(12 - bounds.getX(), 12 - bounds.getY()));
    return drawing;
  }

  private static String caption(Model model) {
    String whole =
        model.blueprint
            ? "The checked blueprint of a finite model, with "
                + Widgets.count(model.size, "type")
                + " of element."
            : "A checked model with " + Widgets.count(model.size, "element") + ".";
    return whole
        + (model.elements.size() < model.size
            ? " The picture has the " + model.elements.size() + " nearest to your question."
            : "")
        + (model.edgesLeftOut ? " Some edges are left out." : "")
        + (model.focus > 0 ? " Yellow is what you asked about." : "");
  }
}
