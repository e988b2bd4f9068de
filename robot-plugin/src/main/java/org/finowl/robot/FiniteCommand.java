package org.finowl.robot;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.Options;
import org.finowl.FiniteReasonerConfiguration;
import org.obolibrary.robot.Command;
import org.obolibrary.robot.CommandLineHelper;
import org.obolibrary.robot.CommandState;
import org.semanticweb.owlapi.reasoner.SimpleConfiguration;

/** What finowl's commands share: the reasoner's options, and the way that ROBOT calls a command. */
abstract class FiniteCommand implements Command {
  private final Options options;

  /** Adds the reasoner's options to the command's own. */
  FiniteCommand(Options options) {
    this.options = options;
    options.addOption(null, "semantics", true, "finite (the default) or unrestricted");
    options.addOption(null, "unique-names", true, "if true, distinct names are distinct elements");
    options.addOption(null, "timeout", true, "seconds for each reasoning step");
    options.addOption(null, "partial", true, "if true, warn of undecided questions and go on");
    options.addOption(
        null, "ignore-unread", true, "if true, warn of unreadable axioms and drop them");
  }

  /** The state is that of the command before it in the chain, and null if there is none. */
  abstract CommandState run(CommandState before, CommandLine line) throws Exception;

  @Override
  public Options getOptions() {
    return options;
  }

  @Override
  public void main(String[] args) {
    try {
      execute(null, args);
    } catch (Exception e) {
      CommandLineHelper.handleException(e);
    }
  }

  @Override
  public CommandState execute(CommandState before, String[] args) throws Exception {
    CommandLine line = CommandLineHelper.getCommandLine(getUsage(), options, args);
    return line == null ? null : run(before, line);
  }

  static CommandState withInput(CommandState before, CommandLine line) throws IOException {
    return CommandLineHelper.updateInputOntology(
        CommandLineHelper.getIOHelper(line), before == null ? new CommandState() : before, line);
  }

  static FiniteReasonerConfiguration configuration(CommandLine line) {
    String semantics = line.getOptionValue("semantics", "finite");
    if (!List.of("finite", "unrestricted").contains(semantics)) {
      throw new IllegalArgumentException(
          "--semantics must be finite or unrestricted, not " + semantics);
    }
    String seconds = line.getOptionValue("timeout");
    if (seconds != null && !seconds.matches("[1-9]\\d{0,8}")) {
      throw new IllegalArgumentException(
          "--timeout must be a whole number of seconds, not " + seconds);
    }
    FiniteReasonerConfiguration configuration =
        new FiniteReasonerConfiguration(
                new SimpleConfiguration(
                    seconds == null ? Long.MAX_VALUE : 1000 * Long.parseLong(seconds)))
            .withFiniteModels(semantics.equals("finite"))
            .withUniqueNames(CommandLineHelper.getBooleanValue(line, "unique-names", false));
    if (CommandLineHelper.getBooleanValue(line, "ignore-unread", false)) {
      configuration = configuration.withIgnoreUnread(printer("warning"));
    }
    return CommandLineHelper.getBooleanValue(line, "partial", false)
        ? configuration.withPartialAnswers(printer("undecided"))
        : configuration;
  }

  /** Prints each line once. ROBOT hides its log's warnings unless it is asked for them. */
  private static Consumer<String> printer(String kind) {
    Set<String> said = ConcurrentHashMap.newKeySet();
    return notice -> {
      if (said.add(notice)) {
        System.err.println("finowl: " + kind + ": " + notice);
      }
    };
  }
}
