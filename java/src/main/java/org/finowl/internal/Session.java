package org.finowl.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.finowl.UndecidedException;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLDataFactory;
import org.semanticweb.owlapi.model.OWLDeclarationAxiom;
import org.semanticweb.owlapi.model.OWLEntity;
import org.semanticweb.owlapi.reasoner.InconsistentOntologyException;
import org.semanticweb.owlapi.reasoner.OWLReasonerRuntimeException;
import org.semanticweb.owlapi.reasoner.ReasonerInternalException;
import org.semanticweb.owlapi.reasoner.ReasonerInterruptedException;
import org.semanticweb.owlapi.reasoner.TimeOutException;

/**
 * Puts questions to the native side, one at a time. Each question names the snapshot that it is
 * about, and the native side is first brought to that snapshot, by an edit where one will do.
 */
final class Session {
  /** What an answer leaves open. */
  interface Gaps {
    void accept(List<String> lines, boolean timeout);
  }

  final Settings settings;
  final OWLDataFactory factory;
  private final Waiting waiting;
  private final ReentrantLock turn = new ReentrantLock(true);
  private final AtomicInteger interrupts = new AtomicInteger();
  private final ThreadLocal<Watch> enclosing = new ThreadLocal<>();
  private volatile boolean disposed;

  /** Replaced only while {@link #turn} is held. */
  private volatile Link link;

  /**
   * The snapshot whose ignored axioms were reported last, and the lines. Guarded by {@link #turn}.
   */
  private Snapshot warnedAbout;

  private List<String> warnings = List.of();

  Session(Settings settings, OWLDataFactory factory, Waiting waiting) {
    this.settings = settings;
    this.factory = factory;
    this.waiting = waiting;
  }

  <T> T ask(
      Snapshot snapshot,
      Task task,
      Consumer<Request> arguments,
      Gaps gaps,
      Function<Reply, T> result) {
    return converse(
        snapshot, (loaded, watch) -> result.apply(exchange(task, arguments, gaps, watch)));
  }

  /** Runs the conversation with the snapshot loaded, and no other thread in between. */
  <T> T converse(Snapshot snapshot, BiFunction<Link, Watch, T> conversation) {
    checkOpen();
    Watch outer = enclosing.get();
    Watch call = outer == null ? watch(Progress.NONE) : outer;
    return waiting.await(
        progress -> {
          Watch watch = call.restarted(outer == null ? progress : outer.progress);
          takeTurn(watch);
          try {
            if (link == null || link.snapshot != snapshot) {
              synchronise(snapshot, watch);
            }
            warnOfIgnored(snapshot, watch);
            return conversation.apply(link, watch);
          } finally {
            if (disposed) {
              drop();
            }
            turn.unlock();
          }
        });
  }

  /** Reports what is ignored before any answer rests on it, and not again after each edit. */
  private void warnOfIgnored(Snapshot snapshot, Watch watch) {
    if (settings.ignoresUnread() && warnedAbout != snapshot) {
      Reply reply = exchange(Task.IGNORED, request -> {}, Inferences::refuse, watch);
      List<String> said = new ArrayList<>(warnings);
      warnings = reply.list(reply::text);
      warnedAbout = snapshot;
      for (String line : warnings) {
        if (!said.remove(line)) {
          settings.ignored.accept(line);
        }
      }
    }
  }

  /** Makes several questions one piece of work, which one interrupt ends. */
  <T> T observed(Progress progress, Supplier<T> work) {
    enclosing.set(watch(progress));
    try {
      return work.get();
    } finally {
      enclosing.remove();
    }
  }

  private Watch watch(Progress progress) {
    int before = interrupts.get();
    return new Watch(
        () -> disposed || interrupts.get() != before, progress, settings.timeoutMillis());
  }

  private void takeTurn(Watch watch) {
    try {
      do {
        watch.check();
      } while (!turn.tryLock(Link.POLL_MILLIS, TimeUnit.MILLISECONDS));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new ReasonerInterruptedException("the work was cancelled", e);
    }
  }

  private void synchronise(Snapshot next, Watch watch) {
    // An update makes every name so far part of the ontology, so questions must have added none.
    boolean editable =
        link != null
            && next.continues(link.snapshot)
            && !exchange(Task.HAS_STRANGERS, request -> {}, Inferences::refuse, watch).flag();
    try {
      Request request = editable ? update(next, watch) : null;
      if (request == null || link.names.hasStrangers()) {
        request = load(next, watch);
      }
      link.submit(request, watch, settings.memory());
      link.snapshot = next;
    } finally {
      if (link != null && link.snapshot != next) {
        drop();
      }
    }
    read(link.await(watch), (lines, timeout) -> {});
  }

  /** Within {@link #converse}: starts afresh if questions have brought in names from outside. */
  Link withoutStrangers(Watch watch) {
    if (link.names.hasStrangers()) {
      Snapshot snapshot = link.snapshot;
      drop();
      synchronise(snapshot, watch);
    }
    return link;
  }

  private Request load(Snapshot snapshot, Watch watch) {
    drop();
    link = new Link(factory, snapshot.declarations.size());
    Request request =
        new Request(link.names, Task.LOAD)
            .flag(settings.finite)
            .flag(settings.uniqueNames)
            .flag(settings.ignoresUnread());
    for (OWLEntity builtIn :
        List.of(
            factory.getOWLThing(),
            factory.getOWLNothing(),
            factory.getOWLTopObjectProperty(),
            factory.getOWLBottomObjectProperty(),
            factory.getOWLTopDataProperty(),
            factory.getOWLBottomDataProperty())) {
      link.names.intern(builtIn, true);
    }
    return add(request, snapshot.declarations, snapshot.axioms, watch);
  }

  private Request update(Snapshot next, Watch watch) {
    var axioms = new Snapshot.Edit(link.snapshot.axioms, next.axioms);
    var declarations = new Snapshot.Edit(link.snapshot.declarations, next.declarations);
    Request request = new Request(link.names, Task.UPDATE);
    request.<Integer>list(axioms.removed, request::number);
    return add(request, declarations.appended, axioms.appended, watch);
  }

  private Request add(
      Request request, List<OWLAxiom> declarations, List<OWLAxiom> axioms, Watch watch) {
    for (int i = 0; i < declarations.size(); i++) {
      watch.checkEvery(i);
      OWLEntity entity = ((OWLDeclarationAxiom) declarations.get(i)).getEntity();
      if (!entity.isOWLAnnotationProperty()) {
        link.names.intern(entity, true);
      }
    }
    AxiomEncoder encoder = new AxiomEncoder(request.number(axioms.size()), factory);
    for (int i = 0; i < axioms.size(); i++) {
      watch.checkEvery(i);
      encoder.axiom(axioms.get(i));
    }
    return request;
  }

  /** One request and its answer, within {@link #converse}. */
  Reply exchange(Task task, Consumer<Request> arguments, Gaps gaps, Watch watch) {
    Request request = new Request(link.names, task);
    arguments.accept(request);
    link.submit(request, watch, settings.memory());
    return read(link.await(watch), gaps);
  }

  private Reply read(Reply reply, Gaps gaps) {
    switch (reply.status) {
      case ANSWER:
        boolean timeout = reply.flag();
        List<String> lines = reply.list(reply::text);
        int more = reply.number();
        if (more > 0) {
          lines.add("and " + more + " more open questions");
        }
        if (!lines.isEmpty()) {
          gaps.accept(lines, timeout);
        }
        return reply;
      case INCONSISTENT:
        throw new InconsistentOntologyException();
      case UNDECIDED:
        throw undecided(reply.flag(), reply.text());
      case INVALID:
        throw new InvalidInputException(reply.text(), reply.number(), reply.number());
      default:
        drop();
        throw new ReasonerInternalException(
            "finowl has a fault, please report it: " + reply.text());
    }
  }

  static OWLReasonerRuntimeException undecided(boolean timeout, String reason) {
    return timeout ? new TimeOutException(reason) : new UndecidedException(reason);
  }

  private void drop() {
    if (link != null) {
      link.close();
      link = null;
    }
  }

  void checkOpen() {
    if (disposed) {
      throw new IllegalStateException("the reasoner was disposed of");
    }
  }

  void interrupt() {
    interrupts.incrementAndGet();
  }

  /** Does not wait: a call in progress notices, and closes whatever it has opened since. */
  void dispose() {
    disposed = true;
    Link open = link;
    if (open != null) {
      open.close();
    }
  }
}
