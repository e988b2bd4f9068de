package org.finowl.robot;

import java.util.List;
import java.util.stream.Collectors;
import org.apache.commons.cli.CommandLine;
import org.finowl.FiniteReasonerFactory;
import org.finowl.UndecidedException;
import org.finowl.internal.Faults;
import org.finowl.internal.FiniteReasoner;
import org.obolibrary.robot.CommandLineHelper;
import org.obolibrary.robot.CommandState;
import org.semanticweb.owlapi.manchestersyntax.renderer.ManchesterOWLSyntaxOWLObjectRendererImpl;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.reasoner.OWLReasoner;

/** Prints each fault of a schema once, with its repairs, and fails if there is any. */
public final class LintCommand extends FiniteCommand {
  /** ROBOT's plugin loader calls this. */
  public LintCommand() {
    super(
        CommandLineHelper.getCommonOptions()
            .addOption("i", "input", true, "load ontology from a file")
            .addOption("I", "input-iri", true, "load ontology from an IRI"));
  }

  @Override
  public String getName() {
    return "lint";
  }

  @Override
  public String getDescription() {
    return "report each fault of a schema once, with its repairs";
  }

  @Override
  public String getUsage() {
    return "robot finowl:lint --input <file> [options]";
  }

  @Override
  CommandState run(CommandState before, CommandLine line) throws Exception {
    var configuration = configuration(line);
    CommandState state = withInput(before, line);
    OWLReasoner reasoner =
        new FiniteReasonerFactory().createReasoner(state.getOntology(), configuration);
    Faults faults;
    try {
      faults = ((FiniteReasoner) reasoner).insights().faults(false);
    } finally {
      reasoner.dispose();
    }
    int count = faults.known.size();
    for (int at = 0; at < count; at++) {
      print(at, faults.known.get(at));
    }
    faults.open.forEach(open -> System.err.println("finowl: undecided: " + open));
    if (count > 0) {
      throw new Exception("LINT found " + count + (count == 1 ? " fault" : " faults"));
    } else if (faults.open.isEmpty()) {
      System.out.println("no faults");
    } else if (!CommandLineHelper.getBooleanValue(line, "partial", false)) {
      throw new UndecidedException(
          "UNDECIDED There may be faults. With --partial true it goes on.");
    }
    return state;
  }

  private static void print(int at, Faults.Fault fault) {
    String mark =
        fault.explanation.markUndecided.isPresent()
            ? " [mark undecided]"
            : fault.explanation.finiteOnly ? " [finite only]" : "";
    System.out.println("fault " + (at + 1) + ": " + fault.summary + mark);
    section("gives", readable(fault.consequences));
    section("by counting", fault.explanation.argument);
    section("from", readable(fault.explanation.axioms));
    String others =
        fault.setAside.stream()
            .map(other -> "fault " + (other + 1))
            .collect(Collectors.joining(", "));
    section(
        others.isEmpty()
            ? "repairs, any one of"
            : "repairs, with " + others + " set aside, any one of",
        fault.repairs.stream().map(repair -> repair.text).collect(Collectors.toList()));
  }

  private static List<String> readable(List<OWLAxiom> axioms) {
    var renderer = new ManchesterOWLSyntaxOWLObjectRendererImpl();
    return axioms.stream()
        .map(axiom -> renderer.render(axiom).replaceAll("\\s+", " ").trim())
        .collect(Collectors.toList());
  }

  private static void section(String title, List<String> lines) {
    if (!lines.isEmpty()) {
      System.out.println("  " + title);
      lines.forEach(text -> System.out.println("    " + text));
    }
  }
}
