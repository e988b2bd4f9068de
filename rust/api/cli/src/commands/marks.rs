//! The finite-only marks, which take a second run under unrestricted semantics. That run has a
//! bounded number of steps, and whatever it leaves undecided is said.

use crate::session::Session;
use crate::watchdog::STACK;
use crate::{Status, console};
use finowl_explain::budget_for_marks;
use finowl_model::budget::{Budget, Undecided};
use finowl_model::limits::explain::{MARKS, MARKS_AT_LEISURE};
use finowl_model::ontology::Ontology;
use finowl_reasoner::{About, Answer, Open, Outcome, Reasoner};
use finowl_sparql::{Answers, Sparql, Variables};
use rustc_hash::FxHashSet;
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

/// Follows whatever holds in finite models only.
pub const MARK: &str = " [finite only]";

/// Follows what holds in finite models, and perhaps in all.
pub const MARK_UNDECIDED: &str = " [mark undecided]";

/// How long a run that is out of time may take to hand in what it knows.
const GRACE: Duration = Duration::from_millis(500);

/// The budget for marking a hierarchy, or the types.
pub fn budget(session: &Session<'_>, ontology: &Ontology) -> Budget {
    budget_for_marks(&session.budget, MARKS_AT_LEISURE, ontology.axioms.len())
}

/// Says why, if it is not known whether one result holds in all models.
pub fn conclude(reason: Option<&Undecided>) -> Status {
    let Some(reason) = reason else { return Status::Decided };
    console::undecided(&format!(
        "the finite-only mark is undecided, since the ontology may give this in all models too: {reason}"
    ));
    Status::Undecided
}

/// The inferences to mark. Those that cannot be told are added to `open`.
pub fn inferences<T: Eq + std::hash::Hash>(
    outcome: Outcome<Vec<T>>,
    open: &mut Vec<Open>,
) -> FxHashSet<T> {
    let mut said: FxHashSet<About> = open.iter().map(|open| open.about).collect();
    let mut leave_open = |about, reason: String| {
        let reason = Undecided::Incomplete(format!("finite-only marks are undecided: {reason}"));
        open.extend(said.insert(about).then_some(Open { about, reason }));
    };
    let answer = outcome.map_err(|error| leave_open(About::Everything, error.to_string()));
    let Answer { known, open: more } = answer.unwrap_or(Answer::complete(Vec::new()));
    more.into_iter().for_each(|open| leave_open(open.about, open.reason.to_string()));
    known.into_iter().collect()
}

/// Marks the rows of queries on a thread of its own, so that they are printed within the user's
/// time limit even if that run does not look at its budget.
pub struct RowMarker(Receiver<Option<Answers>>);

impl RowMarker {
    pub fn start(
        reasoner: &'static mut Reasoner,
        queries: Vec<(Sparql, Answers)>,
        variables: Variables,
        budget: Budget,
    ) -> Self {
        let ((sender, receiver), threads) = (channel(), rayon::current_num_threads());
        // If the thread cannot start, the channel is closed, which `finish` reports.
        _ = std::thread::Builder::new().stack_size(STACK).spawn(move || {
            crate::helpers::enlist(threads);
            for (sparql, mut answers) in queries {
                let size = reasoner.ontology().axioms.len() + answers.rows().len();
                let bounded = budget_for_marks(&budget, MARKS, size);
                let marked = answers.mark(reasoner, &sparql, variables, &bounded);
                _ = sender.send(marked.ok().map(|()| answers));
            }
        });
        Self(receiver)
    }

    /// Waits for the marks of the next query, and puts them on its answers.
    pub fn finish(&mut self, answers: &mut Answers, budget: &Budget) {
        let reason = loop {
            let spent = budget.spend(0).err();
            match (self.0.recv_timeout(GRACE), spent) {
                (Ok(Some(marked)), _) => return *answers = marked,
                (Err(RecvTimeoutError::Timeout), None) => {}
                (_, Some(reason)) => break reason,
                _ => break Undecided::Incomplete("the run for marks has stopped".into()),
            }
        };
        // What comes late must not be taken for the marks of a later query.
        self.0 = channel().1;
        answers.leave_unmarked(reason);
    }
}
