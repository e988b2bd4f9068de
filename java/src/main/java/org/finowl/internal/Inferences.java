package org.finowl.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.finowl.UndecidedException;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLClass;
import org.semanticweb.owlapi.model.OWLClassExpression;
import org.semanticweb.owlapi.model.OWLDataProperty;
import org.semanticweb.owlapi.model.OWLEntity;
import org.semanticweb.owlapi.model.OWLLiteral;
import org.semanticweb.owlapi.model.OWLNamedIndividual;
import org.semanticweb.owlapi.model.OWLObject;
import org.semanticweb.owlapi.model.OWLObjectPropertyExpression;
import org.semanticweb.owlapi.reasoner.NodeSet;
import org.semanticweb.owlapi.reasoner.ReasonerInternalException;
import org.semanticweb.owlapi.reasoner.TimeOutException;

/**
 * The answers for one snapshot. Whatever can be precomputed is kept here once it is known, because
 * Protégé asks for it while it paints, even when another thread keeps the native side busy.
 *
 * <p>An undecided answer is an exception. Only where the settings take notices does it become a
 * notice, beside the part that is proved.
 */
final class Inferences {
  final Snapshot snapshot;
  private final Session session;
  private final Map<Task, Object> kept = new ConcurrentHashMap<>();
  private volatile boolean consistencyOpen;

  Inferences(Session session, Snapshot snapshot) {
    this.session = session;
    this.snapshot = snapshot;
  }

  boolean has(Task task) {
    return kept.containsKey(task);
  }

  /** Two threads may both ask. The native side has its own cache, so the second waits little. */
  @SuppressWarnings("unchecked")
  private <T> T keep(Task task, Supplier<T> compute) {
    if (!has(task)) {
      kept.putIfAbsent(task, compute.get());
    }
    return (T) kept.get(task);
  }

  private <T> T ask(
      Task task, Consumer<Request> arguments, Function<Reply, T> result, Supplier<T> nothingKnown) {
    Consumer<String> notices = session.settings.notices;
    if (notices == null) {
      return session.ask(snapshot, task, arguments, Inferences::refuse, result);
    }
    List<String> open = new ArrayList<>();
    T known;
    try {
      known =
          session.ask(snapshot, task, arguments, (lines, timeout) -> open.addAll(lines), result);
    } catch (UndecidedException | TimeOutException | ReasonerInternalException e) {
      open.add(e.getMessage());
      known = nothingKnown.get();
    }
    open.forEach(line -> notices.accept(task.subject + ": " + line));
    return known;
  }

  static void refuse(List<String> open, boolean timeout) {
    throw Session.undecided(timeout, String.join("; ", open));
  }

  private <T extends OWLObject> List<T> askNames(
      Task task, Consumer<Request> arguments, Class<T> type) {
    return ask(task, arguments, reply -> reply.names(type), List::of);
  }

  private static Consumer<Request> expression(OWLClassExpression expression) {
    return request -> new ExpressionEncoder(request).expression(expression);
  }

  Predicate<OWLEntity> signature() {
    return keep(
        Task.LOAD, () -> session.converse(snapshot, (link, watch) -> link.names.signature()));
  }

  boolean isConsistent() {
    return keep(
        Task.CONSISTENT, () -> ask(Task.CONSISTENT, request -> {}, Reply::flag, () -> true));
  }

  /** Undecided consistency blocks no other question: what is proved holds either way. */
  boolean isInconsistent() {
    if (consistencyOpen) {
      return false;
    }
    try {
      return !isConsistent();
    } catch (UndecidedException e) {
      consistencyOpen = true;
      return false;
    }
  }

  boolean isSatisfiable(OWLClassExpression expression) {
    if (!expression.isAnonymous() && has(Task.CLASS_HIERARCHY)) {
      return taxonomy(Kind.CLASS).find(expression.asOWLClass()) != Taxonomy.BOTTOM;
    }
    return ask(Task.SATISFIABLE, expression(expression), Reply::flag, () -> true);
  }

  boolean entails(List<OWLAxiom> axioms) {
    Consumer<Request> arguments =
        request -> {
          request.flag(
              axioms.stream().anyMatch(axiom -> !axiom.getAnonymousIndividuals().isEmpty()));
          request.list(axioms, new AxiomEncoder(request, session.factory)::axiom);
        };
    return session.ask(snapshot, Task.ENTAILS, arguments, Inferences::refuse, Reply::flag);
  }

  <E extends OWLObject> Taxonomy<E> taxonomy(Kind<E> kind) {
    return keep(
        kind.hierarchy,
        () ->
            ask(
                kind.hierarchy,
                request -> {},
                reply -> Taxonomy.read(kind, reply),
                () -> Taxonomy.trivial(kind, session.factory)));
  }

  Taxonomy<OWLClass>.Place place(OWLClassExpression expression) {
    Taxonomy<OWLClass> classes = taxonomy(Kind.CLASS);
    if (!expression.isAnonymous()) {
      return classes.place(expression.asOWLClass());
    }
    return ask(
        Task.PLACE,
        expression(expression),
        reply ->
            classes.place(
                reply.names(OWLClass.class),
                reply.names(OWLClass.class),
                reply.names(OWLClass.class)),
        () -> classes.place(List.of(), List.of(), List.of()));
  }

  /** Asks for some nodes of a hierarchy, and adds those above them unless {@code direct}. */
  <E extends OWLObject> NodeSet<E> nodes(
      Kind<E> kind, Task task, Consumer<Request> arguments, boolean direct) {
    Taxonomy<E> taxonomy = taxonomy(kind);
    return taxonomy.upwards(
        taxonomy.findAll(ask(task, arguments, kind::readMembers, List::of)), direct);
  }

  NodeSet<OWLClass> disjointClasses(OWLClassExpression expression) {
    return nodes(Kind.CLASS, Task.DISJOINT_CLASSES, expression(expression), true);
  }

  Realisation realisation() {
    Taxonomy<OWLClass> classes = taxonomy(Kind.CLASS);
    return keep(
        Task.REALISATION,
        () ->
            ask(
                Task.REALISATION,
                request -> {},
                reply -> Realisation.read(classes, reply),
                () -> new Realisation(classes, Map.of())));
  }

  List<OWLNamedIndividual> instances(OWLClassExpression expression, boolean direct) {
    if (!expression.isAnonymous()) {
      return realisation().instances(expression.asOWLClass(), direct);
    }
    return askNames(
        Task.INSTANCES,
        expression(expression).andThen(request -> request.flag(direct)),
        OWLNamedIndividual.class);
  }

  /** Lists the values of each of the ontology's own object properties, or declines long work. */
  void listPropertyValues(boolean onlyIfQuick) {
    Optional<PropertyValues> all =
        ask(
            Task.PAIRS,
            request -> request.flag(onlyIfQuick),
            reply -> reply.flag() ? Optional.of(PropertyValues.read(reply)) : Optional.empty(),
            () -> Optional.of(PropertyValues.NONE));
    all.ifPresent(values -> kept.putIfAbsent(Task.PAIRS, values));
  }

  List<OWLNamedIndividual> objectValues(
      OWLNamedIndividual subject, OWLObjectPropertyExpression role) {
    PropertyValues listed = (PropertyValues) kept.get(Task.PAIRS);
    if (listed != null && listed.covers(subject, role)) {
      return listed.of(subject, role.asOWLObjectProperty());
    }
    return askNames(
        Task.OBJECT_VALUES, request -> request.name(subject).role(role), OWLNamedIndividual.class);
  }

  List<OWLLiteral> dataValues(OWLNamedIndividual subject, OWLDataProperty property) {
    return askNames(
        Task.DATA_VALUES, request -> request.name(subject).name(property), OWLLiteral.class);
  }

  /** The group of each individual that has another name. */
  Map<OWLNamedIndividual, Set<OWLNamedIndividual>> synonyms() {
    return keep(
        Task.SAME_INDIVIDUALS,
        () -> ask(Task.SAME_INDIVIDUALS, request -> {}, Inferences::readSynonyms, Map::of));
  }

  private static Map<OWLNamedIndividual, Set<OWLNamedIndividual>> readSynonyms(Reply reply) {
    Map<OWLNamedIndividual, Set<OWLNamedIndividual>> groups = new HashMap<>();
    for (int left = reply.number(); left > 0; left--) {
      Set<OWLNamedIndividual> group = Set.copyOf(reply.names(OWLNamedIndividual.class));
      group.forEach(member -> groups.put(member, group));
    }
    return groups;
  }

  List<OWLNamedIndividual> differentIndividuals(OWLNamedIndividual individual) {
    return askNames(
        Task.DIFFERENT_INDIVIDUALS, request -> request.name(individual), OWLNamedIndividual.class);
  }
}
