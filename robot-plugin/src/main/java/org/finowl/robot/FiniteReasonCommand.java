package org.finowl.robot;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.Options;
import org.finowl.FiniteReasonerFactory;
import org.finowl.UndecidedException;
import org.obolibrary.robot.CommandLineHelper;
import org.obolibrary.robot.CommandState;
import org.obolibrary.robot.ReasonCommand;
import org.obolibrary.robot.ReasonOperation;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.reasoner.OWLReasoner;
import org.semanticweb.owlapi.reasoner.OWLReasonerConfiguration;
import org.semanticweb.owlapi.reasoner.OWLReasonerFactory;
import org.semanticweb.owlapi.reasoner.TimeOutException;

/** ROBOT's {@code reason} with finowl as the reasoner, since its list of reasoners is fixed. */
public final class FiniteReasonCommand extends FiniteCommand {
  /** ROBOT's plugin loader calls this. */
  public FiniteReasonCommand() {
    super(inherited());
  }

  private static Options inherited() {
    Options options = new Options();
    for (Object option : new ReasonCommand().getOptions().getOptions()) {
      if (!"reasoner".equals(((Option) option).getLongOpt())) {
        options.addOption((Option) option);
      }
    }
    return options;
  }

  @Override
  public String getName() {
    return "reason";
  }

  @Override
  public String getDescription() {
    return "reason over the finite models of an ontology";
  }

  @Override
  public String getUsage() {
    return "robot finowl:reason --input <file> [options] --output <file>";
  }

  @Override
  CommandState run(CommandState before, CommandLine line) throws Exception {
    Map<String, String> chosen = reasonOptions(line);
    Factory factory = new Factory(configuration(line));
    CommandState state = withInput(before, line);
    try {
      ReasonOperation.reason(state.getOntology(), factory, chosen);
    } catch (UndecidedException | TimeOutException e) {
      throw new UndecidedException(
          "UNDECIDED " + e.getMessage() + ". With --partial true the proved inferences are saved.");
    } finally {
      factory.made.forEach(OWLReasoner::dispose);
    }
    CommandLineHelper.maybeSaveOutput(line, state.getOntology());
    return state;
  }

  /** The options of {@code robot reason}. That command checks them, and its operation does not. */
  private static Map<String, String> reasonOptions(CommandLine line) {
    Map<String, String> chosen = ReasonOperation.getDefaultOptions();
    chosen.replaceAll(
        (name, fallback) -> line.hasOption(name) ? line.getOptionValue(name) : fallback);
    List<String> guards = List.of("true", "false", "all", "none", "asserted-only");
    String guard = chosen.get("equivalent-classes-allowed");
    if (!guards.contains(guard)) {
      throw new IllegalArgumentException(
          "--equivalent-classes-allowed must be one of "
              + String.join(", ", guards)
              + ", not "
              + guard);
    }
    if (Boolean.parseBoolean(chosen.get("create-new-ontology"))
        && Boolean.parseBoolean(chosen.get("create-new-ontology-with-annotations"))) {
      throw new IllegalArgumentException(
          "--create-new-ontology and --create-new-ontology-with-annotations exclude each other");
    }
    return chosen;
  }

  /** ROBOT passes no configuration and disposes of no reasoner, so this does both. */
  private static final class Factory implements OWLReasonerFactory {
    private final OWLReasonerFactory finite = new FiniteReasonerFactory();
    private final OWLReasonerConfiguration chosen;
    private final List<OWLReasoner> made = new ArrayList<>();

    Factory(OWLReasonerConfiguration chosen) {
      this.chosen = chosen;
    }

    private OWLReasoner kept(OWLReasoner reasoner) {
      made.add(reasoner);
      return reasoner;
    }

    @Override
    public String getReasonerName() {
      return finite.getReasonerName();
    }

    @Override
    public OWLReasoner createReasoner(OWLOntology ontology) {
      return kept(finite.createReasoner(ontology, chosen));
    }

    @Override
    public OWLReasoner createReasoner(OWLOntology ontology, OWLReasonerConfiguration ignored) {
      return createReasoner(ontology);
    }

    @Override
    public OWLReasoner createNonBufferingReasoner(OWLOntology ontology) {
      return kept(finite.createNonBufferingReasoner(ontology, chosen));
    }

    @Override
    public OWLReasoner createNonBufferingReasoner(
        OWLOntology ontology, OWLReasonerConfiguration ignored) {
      return createNonBufferingReasoner(ontology);
    }
  }
}
