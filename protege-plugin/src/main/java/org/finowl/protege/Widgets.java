package org.finowl.protege;

import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.Component;
import java.awt.Dimension;
import java.awt.FlowLayout;
import java.awt.Font;
import java.awt.Frame;
import java.awt.KeyboardFocusManager;
import java.awt.Point;
import java.awt.Window;
import java.awt.event.ActionEvent;
import java.awt.event.ComponentAdapter;
import java.awt.event.ComponentEvent;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import javax.swing.AbstractAction;
import javax.swing.Action;
import javax.swing.BorderFactory;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JDialog;
import javax.swing.JOptionPane;
import javax.swing.JPanel;
import javax.swing.JProgressBar;
import javax.swing.JScrollPane;
import javax.swing.JSplitPane;
import javax.swing.JTextArea;
import javax.swing.UIManager;
import javax.swing.text.DefaultCaret;
import org.protege.editor.owl.OWLEditorKit;
import org.semanticweb.owlapi.model.OWLEntity;

/**
 * Small parts of the screens. Swing reads a label that begins with an html tag as a web page, so
 * whatever may hold the user's words goes through {@link #plain} or {@link #paragraph}.
 */
final class Widgets {
  static final Color FINITE = new Color(0xDCEBFA);
  static final Color WARNING = new Color(0xFFF3CD);
  static final Color ERROR = new Color(0xFBE0DE);
  static final Color NEUTRAL = new Color(0xF2F2F2);

  private Widgets() {}

  /** Makes a label, or a renderer that is one, show its text as it stands. */
  static <C extends JComponent> C plain(C component) {
    component.putClientProperty("html.disable", true);
    return component;
  }

  static JTextArea paragraph(String text) {
    JTextArea area = new JTextArea();
    ((DefaultCaret) area.getCaret()).setUpdatePolicy(DefaultCaret.NEVER_UPDATE);
    area.setText(text);
    area.setEditable(false);
    area.setLineWrap(true);
    area.setWrapStyleWord(true);
    area.setFont(UIManager.getFont("Label.font").deriveFont(Font.PLAIN));
    area.setBackground(Color.WHITE);
    area.setBorder(BorderFactory.createEmptyBorder(5, 6, 5, 6));
    return area;
  }

  static String bullets(List<String> lines) {
    return lines.stream().map(line -> "• " + line).collect(Collectors.joining("\n"));
  }

  static String count(long number, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", number, noun, number == 1 ? "" : "s");
  }

  /** Moves the bar, and returns the same in words. The total is zero if it is not known. */
  static String showProgress(JProgressBar bar, String stage, int done, int total) {
    bar.setIndeterminate(total == 0);
    bar.setMaximum(total);
    bar.setValue(done);
    return total == 0 ? stage : String.format(Locale.ROOT, "%s, %,d of %,d", stage, done, total);
  }

  static JButton button(String label, String tip, Runnable action) {
    JButton button = new JButton(label);
    button.setToolTipText(tip);
    button.addActionListener(event -> action.run());
    return button;
  }

  @SuppressWarnings("serial")
  static Action action(Runnable work) {
    return new AbstractAction() {
      @Override
      public void actionPerformed(ActionEvent event) {
        work.run();
      }
    };
  }

  static JPanel row(Component... parts) {
    JPanel row = new JPanel(new FlowLayout(FlowLayout.LEFT, 4, 3));
    Arrays.stream(parts).forEach(row::add);
    return row;
  }

  /** Any of the three may be null. */
  static JPanel stack(Component top, Component middle, Component bottom) {
    JPanel panel = new JPanel(new BorderLayout());
    Optional.ofNullable(top).ifPresent(part -> panel.add(part, BorderLayout.NORTH));
    Optional.ofNullable(middle).ifPresent(part -> panel.add(part, BorderLayout.CENTER));
    Optional.ofNullable(bottom).ifPresent(part -> panel.add(part, BorderLayout.SOUTH));
    return panel;
  }

  static JSplitPane split(Component top, Component bottom, double share) {
    top.setPreferredSize(new Dimension(1, 1));
    bottom.setPreferredSize(new Dimension(1, 1));
    top.setMinimumSize(new Dimension(1, 1));
    bottom.setMinimumSize(new Dimension(1, 1));
    JSplitPane split = new JSplitPane(JSplitPane.VERTICAL_SPLIT, true, top, bottom);
    split.setResizeWeight(share);
    split.setBorder(null);
    return split;
  }

  static JScrollPane scrolling(Component content, int width, int height) {
    JScrollPane pane = new JScrollPane(content);
    pane.setPreferredSize(new Dimension(width, height));
    pane.getViewport().setBackground(Color.WHITE);
    return pane;
  }

  static void onDoubleClick(Component component, Consumer<Point> action) {
    component.addMouseListener(
        new MouseAdapter() {
          @Override
          public void mouseClicked(MouseEvent event) {
            if (event.getClickCount() == 2) {
              action.accept(event.getPoint());
            }
          }
        });
  }

  /** Selects the entity everywhere, and goes to a tab that shows it. */
  static void navigate(OWLEditorKit kit, OWLEntity entity) {
    kit.getOWLWorkspace().getOWLSelectionModel().setSelectedEntity(entity);
    kit.getOWLWorkspace().displayOWLEntity(entity);
  }

  /** The frame that the user works in, or null. */
  static Window mainWindow() {
    Window window = KeyboardFocusManager.getCurrentKeyboardFocusManager().getActiveWindow();
    while (window != null && !(window instanceof Frame)) {
      window = window.getOwner();
    }
    return window != null && window.isShowing()
        ? window
        : Arrays.stream(Frame.getFrames()).filter(Frame::isShowing).findFirst().orElse(null);
  }

  /** A window that blocks nothing. */
  static JDialog showDialog(Component near, String title, JComponent content, Runnable closed) {
    JOptionPane pane =
        new JOptionPane(
            content,
            JOptionPane.PLAIN_MESSAGE,
            JOptionPane.DEFAULT_OPTION,
            null,
            new String[] {"Close"});
    JDialog dialog = pane.createDialog(near, title);
    dialog.addComponentListener(
        new ComponentAdapter() {
          @Override
          public void componentHidden(ComponentEvent event) {
            closed.run();
            dialog.dispose();
          }
        });
    dialog.setModal(false);
    dialog.setResizable(true);
    dialog.setVisible(true);
    return dialog;
  }

  static void showError(Component near, String title, String message) {
    JOptionPane.showMessageDialog(
        near, scrolling(paragraph(message), 480, 110), title, JOptionPane.ERROR_MESSAGE);
  }
}
