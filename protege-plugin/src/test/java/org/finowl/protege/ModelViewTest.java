package org.finowl.protege;

import static org.finowl.protege.Desktop.*;
import static org.finowl.protege.Screen.*;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.awt.KeyboardFocusManager;
import java.awt.event.KeyEvent;
import java.nio.file.Path;
import javax.swing.JComponent;
import javax.swing.JTextPane;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.Test;
import org.w3c.dom.Element;

/** The pictures of models. */
public class ModelViewTest extends WindowCase {
  @Test
  public void enterDrawsAndThePictureIsSaved() throws Exception {
    JComponent view = named("ModelView");
    JTextPane editor = find(view, JTextPane.class);
    draw("Newcomer");
    see(view, "No finite model");
    act(
        () -> {
          editor.setText("Visitor");
          KeyboardFocusManager.getCurrentKeyboardFocusManager()
              .redispatchEvent(
                  editor,
                  new KeyEvent(editor, KeyEvent.KEY_PRESSED, 0, 0, KeyEvent.VK_ENTER, '\n'));
        });
    see(view, "A checked model");
    assertEquals("Visitor", onSwing(editor::getText));
    press(view, "SVG…");
    Path file = Path.of(chooseFile("Save the picture", "picture") + ".svg");
    see(view, "Saved " + file);
    Element svg =
        DocumentBuilderFactory.newDefaultInstance()
            .newDocumentBuilder()
            .parse(file.toFile())
            .getDocumentElement();
    assertEquals("http://www.w3.org/2000/svg", svg.getAttribute("xmlns"));
    assertTrue(svg.getTextContent().contains("Visitor"));
  }

  @Test
  public void largeModelsAreDrawnAsBlueprints() {
    String edit =
        "DisjointClasses(:Team :Player) SubClassOf(:Team ObjectExactCardinality(1000 :has :Player))"
            + " SubClassOf(:Player ObjectMaxCardinality(1 ObjectInverseOf(:has) :Team))";
    add(edit);
    try {
      synchronise("INITIALIZED");
      draw("Team");
      see(named("ModelView"), "The checked blueprint of a finite model");
      photograph("blueprint", null);
    } finally {
      remove(edit);
      synchronise("INITIALIZED");
    }
  }
}
