package org.finowl.protege;

import java.awt.AWTException;
import java.awt.Component;
import java.awt.Container;
import java.awt.Rectangle;
import java.awt.Robot;
import java.awt.Toolkit;
import java.awt.Window;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import javax.swing.AbstractButton;
import javax.swing.JComponent;
import javax.swing.JDialog;
import javax.swing.JLabel;
import javax.swing.JList;
import javax.swing.JMenu;
import javax.swing.JTabbedPane;
import javax.swing.JTable;
import javax.swing.JTree;
import javax.swing.ListModel;
import javax.swing.SwingUtilities;
import javax.swing.text.JTextComponent;

/**
 * Reads and works Protégé's windows from inside its JVM. Protégé's classes live in OSGi bundles, so
 * only plain Swing types and reflection reach them.
 */
final class Screen {
  private static final long PATIENCE_SECONDS = 60;

  private Screen() {}

  static <T> T onSwing(Callable<T> action) {
    FutureTask<T> task = new FutureTask<>(action);
    SwingUtilities.invokeLater(task);
    try {
      return task.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException | ExecutionException | TimeoutException e) {
      throw new AssertionError(e);
    }
  }

  static void act(Runnable action) {
    onSwing(Executors.callable(action));
  }

  /** Polls on the Swing thread until the probe gives something other than null or false. */
  static <T> T await(String what, Callable<T> probe) {
    long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS);
    while (System.nanoTime() < end) {
      T found = onSwing(probe);
      if (found != null && !Boolean.FALSE.equals(found)) {
        return found;
      }
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(50));
    }
    throw new AssertionError("never saw " + what + " in:\n" + onSwing(() -> text(null)));
  }

  /** Null stands for all windows. Menus are searched even while they are closed. */
  private static Stream<Component> within(Component root) {
    if (root == null) {
      return Arrays.stream(Window.getWindows()).filter(Window::isShowing).flatMap(Screen::within);
    }
    Component[] parts =
        root instanceof JMenu
            ? ((JMenu) root).getMenuComponents()
            : root instanceof Container ? ((Container) root).getComponents() : new Component[0];
    return Stream.concat(
        Stream.of(root), Arrays.stream(parts).filter(Component::isVisible).flatMap(Screen::within));
  }

  static <C> C find(Component root, Class<C> type, String what, Predicate<C> test) {
    return await(
        what,
        () ->
            within(root)
                .filter(type::isInstance)
                .map(type::cast)
                .filter(test)
                .findFirst()
                .orElse(null));
  }

  static <C> C find(Component root, Class<C> type) {
    return find(root, type, "a " + type.getSimpleName(), any -> true);
  }

  static JComponent named(String simpleClassName) {
    return find(
        null,
        JComponent.class,
        simpleClassName,
        part -> part.getClass().getSimpleName().equals(simpleClassName));
  }

  static JDialog dialog(String title) {
    return find(
        null, JDialog.class, "the dialog " + title, dialog -> dialog.getTitle().startsWith(title));
  }

  /** Does not wait for the action, which may open a modal dialog. */
  static void press(Component root, String label) {
    AbstractButton button =
        find(
            root,
            AbstractButton.class,
            "the button " + label,
            next -> label.equals(next.getText()) && next.isEnabled());
    SwingUtilities.invokeLater(() -> button.doClick(0));
    act(() -> {});
  }

  static void openTab(String title) {
    JTabbedPane tabs =
        find(null, JTabbedPane.class, "the tab " + title, pane -> pane.indexOfTab(title) >= 0);
    act(() -> tabs.setSelectedIndex(tabs.indexOfTab(title)));
  }

  static void see(Component root, String expected) {
    await('"' + expected + '"', () -> text(root).contains(expected));
  }

  /** All that can be read there: a line for each label, paragraph and row. */
  static String text(Component root) {
    return within(root)
        .flatMap(Screen::lines)
        .filter(line -> line != null && !line.isBlank())
        .map(line -> line.replaceAll("<http[^<>]*#([^<>]*)>", "$1").strip())
        .collect(Collectors.joining("\n", "", "\n"));
  }

  private static Stream<String> lines(Component part) {
    if (part instanceof JLabel) {
      return Stream.ofNullable(((JLabel) part).getText());
    } else if (part instanceof JTextComponent) {
      return Stream.of(((JTextComponent) part).getText());
    } else if (part instanceof JList) {
      ListModel<?> rows = ((JList<?>) part).getModel();
      return IntStream.range(0, rows.getSize())
          .mapToObj(row -> String.valueOf(rows.getElementAt(row)));
    } else if (part instanceof JTree) {
      JTree tree = (JTree) part;
      return IntStream.range(0, tree.getRowCount())
          .mapToObj(
              row ->
                  Arrays.stream(tree.getPathForRow(row).getPath())
                      .skip(1)
                      .map(String::valueOf)
                      .collect(Collectors.joining(" > ")));
    } else if (part instanceof JTable) {
      JTable table = (JTable) part;
      return IntStream.range(0, table.getRowCount())
          .mapToObj(
              row ->
                  IntStream.range(0, table.getColumnCount())
                      .mapToObj(column -> String.valueOf(table.getValueAt(row, column)))
                      .collect(Collectors.joining(" | ")));
    }
    return Stream.empty();
  }

  /**
   * Calls the first method of that name that takes the arguments. A class stands for a static call.
   */
  static Object call(Object target, String name, Object... arguments) {
    for (Class<?> type = target instanceof Class ? (Class<?>) target : target.getClass();
        type != null;
        type = type.getSuperclass()) {
      for (Method method : type.getDeclaredMethods()) {
        if (method.getName().equals(name)
            && method.getParameterCount() == arguments.length
            && method.trySetAccessible()) {
          try {
            return method.invoke(target, arguments);
          } catch (IllegalArgumentException anotherOverload) {
            continue;
          } catch (ReflectiveOperationException e) {
            throw new AssertionError(e);
          }
        }
      }
    }
    throw new AssertionError(target.getClass() + " has no method " + name);
  }

  /** Null stands for the whole screen. */
  static void photograph(String name, Component part) {
    try {
      Robot robot = new Robot();
      robot.delay(400);
      act(() -> Toolkit.getDefaultToolkit().sync());
      Rectangle area =
          onSwing(
              () ->
                  part == null
                      ? new Rectangle(Toolkit.getDefaultToolkit().getScreenSize())
                      : new Rectangle(part.getLocationOnScreen(), part.getSize()));
      Path folder = Files.createDirectories(Path.of(System.getProperty("finowl.screenshots")));
      ImageIO.write(robot.createScreenCapture(area), "png", folder.resolve(name + ".png").toFile());
    } catch (AWTException | IOException e) {
      throw new AssertionError(e);
    }
  }
}
