package org.finowl.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.model.OWLOntologyChange;
import org.semanticweb.owlapi.reasoner.BufferingMode;
import org.semanticweb.owlapi.reasoner.FreshEntityPolicy;
import org.semanticweb.owlapi.reasoner.InconsistentOntologyException;
import org.semanticweb.owlapi.reasoner.IndividualNodeSetPolicy;
import org.semanticweb.owlapi.reasoner.InferenceType;
import org.semanticweb.owlapi.reasoner.NullReasonerProgressMonitor;
import org.semanticweb.owlapi.reasoner.ReasonerProgressMonitor;
import org.semanticweb.owlapi.util.Version;

/** The life of a reasoner: its changes, its precomputation, and its end. */
public class FiniteReasoner extends Questions {
  public static final String NAME = "finite-model reasoner";

  private static final Map<InferenceType, Task> PRECOMPUTABLE =
      new EnumMap<>(
          Map.of(
              InferenceType.CLASS_HIERARCHY, Task.CLASS_HIERARCHY,
              InferenceType.OBJECT_PROPERTY_HIERARCHY, Task.ROLE_HIERARCHY,
              InferenceType.DATA_PROPERTY_HIERARCHY, Task.DATA_PROPERTY_HIERARCHY,
              InferenceType.CLASS_ASSERTIONS, Task.REALISATION,
              InferenceType.OBJECT_PROPERTY_ASSERTIONS, Task.PAIRS,
              InferenceType.SAME_INDIVIDUAL, Task.SAME_INDIVIDUALS));

  private final OWLOntology root;
  private final Settings settings;
  private final BufferingMode mode;
  private final ChangeBuffer changes;
  private final Session session;
  private volatile Inferences inferences;

  public FiniteReasoner(OWLOntology root, Settings settings, BufferingMode mode) {
    this(root, settings, mode, Waiting.IN_PLACE);
  }

  protected FiniteReasoner(
      OWLOntology root, Settings settings, BufferingMode mode, Waiting waiting) {
    this.root = Objects.requireNonNull(root, "ontology");
    this.settings = settings;
    this.mode = mode;
    session = new Session(settings, root.getOWLOntologyManager().getOWLDataFactory(), waiting);
    changes = new ChangeBuffer(root);
    inferences = new Inferences(session, changes.flushed());
  }

  @Override
  final Inferences current() {
    session.checkOpen();
    if (mode == BufferingMode.NON_BUFFERING && changes.hasPending()) {
      changes.flush();
    }
    Inferences known = inferences;
    Snapshot snapshot = changes.flushed();
    if (known.snapshot != snapshot) {
      known = new Inferences(session, snapshot);
      inferences = known;
    }
    return known;
  }

  public final Insights insights() {
    return new Insights(session, current().snapshot, root, changes);
  }

  public final Settings settings() {
    return settings;
  }

  @Override
  public String getReasonerName() {
    return NAME;
  }

  @Override
  public Version getReasonerVersion() {
    try (InputStream text = FiniteReasoner.class.getResourceAsStream("version")) {
      int[] parts =
          Arrays.stream(new String(text.readAllBytes(), StandardCharsets.UTF_8).split("\\D+"))
              .mapToInt(Integer::parseInt)
              .toArray();
      return new Version(parts[0], parts[1], parts[2], 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public BufferingMode getBufferingMode() {
    return mode;
  }

  @Override
  public OWLOntology getRootOntology() {
    return root;
  }

  @Override
  public long getTimeOut() {
    return settings.base.getTimeOut();
  }

  @Override
  public FreshEntityPolicy getFreshEntityPolicy() {
    return settings.base.getFreshEntityPolicy();
  }

  @Override
  public IndividualNodeSetPolicy getIndividualNodeSetPolicy() {
    return settings.base.getIndividualNodeSetPolicy();
  }

  @Override
  public void flush() {
    session.checkOpen();
    changes.flush();
  }

  @Override
  public List<OWLOntologyChange> getPendingChanges() {
    return mode == BufferingMode.BUFFERING ? changes.pending() : new ArrayList<>();
  }

  @Override
  public Set<OWLAxiom> getPendingAxiomAdditions() {
    return mode == BufferingMode.BUFFERING
        ? changes.preview().minus(changes.flushed(), session.factory)
        : new HashSet<>();
  }

  @Override
  public Set<OWLAxiom> getPendingAxiomRemovals() {
    return mode == BufferingMode.BUFFERING
        ? changes.flushed().minus(changes.preview(), session.factory)
        : new HashSet<>();
  }

  @Override
  public Set<InferenceType> getPrecomputableInferenceTypes() {
    return EnumSet.copyOf(PRECOMPUTABLE.keySet());
  }

  @Override
  public boolean isPrecomputed(InferenceType type) {
    return PRECOMPUTABLE.containsKey(type) && current().has(PRECOMPUTABLE.get(type));
  }

  /**
   * Listing every object property value can take far longer than all the rest. So a call that asks
   * for other types too lists them only if that is quick. Otherwise {@link #isPrecomputed} stays
   * false for them, and an individual's values are found when they are asked for.
   */
  @Override
  public void precomputeInferences(InferenceType... types) {
    boolean isMixed =
        Arrays.stream(types).anyMatch(type -> type != InferenceType.OBJECT_PROPERTY_ASSERTIONS);
    Inferences known = current();
    ReasonerProgressMonitor monitor =
        Objects.requireNonNullElseGet(
            settings.base.getProgressMonitor(), NullReasonerProgressMonitor::new);
    Progress progress =
        (stage, done, total) -> {
          if (total > 0) {
            monitor.reasonerTaskProgressChanged(done, total);
          } else {
            monitor.reasonerTaskBusy();
          }
        };
    session.observed(
        progress,
        () -> {
          step(known, Task.CONSISTENT, monitor, isMixed);
          if (!known.isConsistent()) {
            throw new InconsistentOntologyException();
          }
          PRECOMPUTABLE.forEach(
              (type, task) -> {
                if (Arrays.asList(types).contains(type)) {
                  step(known, task, monitor, isMixed);
                }
              });
          return null;
        });
  }

  private static void step(
      Inferences known, Task task, ReasonerProgressMonitor monitor, boolean mayDefer) {
    if (known.has(task)) {
      return;
    }
    monitor.reasonerTaskStarted("Computing the " + task.subject);
    try {
      switch (task) {
        case CONSISTENT:
          known.isConsistent();
          break;
        case CLASS_HIERARCHY:
          known.taxonomy(Kind.CLASS);
          break;
        case ROLE_HIERARCHY:
          known.taxonomy(Kind.ROLE);
          break;
        case DATA_PROPERTY_HIERARCHY:
          known.taxonomy(Kind.DATA_PROPERTY);
          break;
        case REALISATION:
          known.realisation();
          break;
        case PAIRS:
          known.listPropertyValues(mayDefer);
          break;
        default:
          known.synonyms();
      }
    } finally {
      monitor.reasonerTaskStopped();
    }
  }

  @Override
  public void interrupt() {
    session.interrupt();
  }

  @Override
  public void dispose() {
    changes.dispose();
    session.dispose();
  }
}
