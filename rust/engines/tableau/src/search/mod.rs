//! Conflict-driven clause learning (CDCL), for models in which few variables are true.
//!
//! An unassigned variable counts as false. A decision therefore only ever makes a variable true, to
//! satisfy a restriction or clause that the default would violate, and the work follows the size of the model
//! rather than the size of the ontology.
//!
//! Premises are assigned at level 0. Whatever rests on one is *tainted* and stays in learned
//! clauses, so that a refutation can be traced back to the premises it needs.

mod learning;
mod recency;

use crate::failure::Premise;
use recency::Recency;
use smallvec::SmallVec;

/// A variable or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Prop(u32);

impl Prop {
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);

    #[inline]
    pub fn variable(self) -> usize {
        (self.0 >> 1) as usize
    }

    #[inline]
    pub fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    /// Itself, or its negation.
    #[inline]
    pub fn signed(self, positive: bool) -> Self {
        Self(self.0 ^ u32::from(!positive))
    }
}

impl std::ops::Not for Prop {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// True propositions that cannot all be true.
pub(crate) type Conflict = Vec<Prop>;

#[derive(Clone, Copy)]
enum Reason {
    Decision,
    Premise(Premise),
    /// A range of `Cdcl::reasons`.
    Implied(u32, u32),
}

/// What a variable of level 0 rests on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Taint {
    Nothing,
    Question,
    /// Choices that were made for individuals elsewhere.
    World,
}

struct Variable {
    level: u32,
    reason: Reason,
    taint: Taint,
    preferred: bool,
    seen: bool,
}

struct Clause {
    /// In the order in which they are tried. A forgotten clause has none.
    props: Box<[Prop]>,
    watched: [Prop; 2],
}

/// The lengths to return to when a decision is undone.
#[derive(Clone, Copy)]
struct Level {
    trail: usize,
    reasons: usize,
    agenda: usize,
    cursor: usize,
}

#[derive(Default)]
pub(crate) struct Cdcl {
    values: Vec<Option<bool>>,
    variables: Vec<Variable>,
    trail: Vec<Prop>,
    /// How much of the trail has been propagated.
    head: usize,
    levels: Vec<Level>,
    reasons: Vec<Prop>,
    clauses: Vec<Clause>,
    /// By proposition: the clauses to visit when it becomes false. It grows on demand.
    watches: Vec<SmallVec<[u32; 4]>>,
    /// Clauses that may need a decision. Those before `cursor` are satisfied.
    agenda: Vec<u32>,
    cursor: usize,
    /// Clauses that nothing puts on the agenda, so they are looked at before each model.
    required: Vec<u32>,
    /// Decisions to make before any other, the last first. Going back drops them.
    advice: Vec<Prop>,
    refutation: Option<Conflict>,
    conflicts: usize,
    since_restart: usize,
    recency: Recency,
    /// The learned clauses that have not been forgotten.
    learned: Vec<u32>,
    /// The clauses looked at since steps were last spent. A long one, as of nominals, counts for several.
    pub visits: u64,
}

impl Cdcl {
    pub fn new() -> Self {
        let mut search = Self::default();
        search.constant(true, None);
        search
    }

    pub fn variable(&mut self, preferred: bool) -> Prop {
        let (reason, taint) = (Reason::Decision, Taint::Nothing);
        self.variables.push(Variable { level: 0, reason, taint, preferred, seen: false });
        self.values.push(None);
        Prop((self.values.len() as u32 - 1) << 1)
    }

    /// A variable that has its value from the start. It is never propagated.
    pub fn constant(&mut self, value: bool, premise: Option<Premise>) -> Prop {
        let prop = self.variable(false);
        let variable = &mut self.variables[prop.variable()];
        variable.reason = premise.map_or(Reason::Implied(0, 0), Reason::Premise);
        variable.taint = match premise {
            None => Taint::Nothing,
            Some(premise) if premise.is_about_world() => Taint::World,
            Some(_) => Taint::Question,
        };
        self.values[prop.variable()] = Some(value);
        prop
    }

    /// Makes `prop` true before the search starts.
    pub fn assume(&mut self, prop: Prop, premise: Option<Premise>) {
        debug_assert!(self.levels.is_empty());
        let because = premise.map(|premise| self.constant(true, Some(premise)));
        if let Err(conflict) = self.imply(prop, because.as_slice()) {
            self.refutation.get_or_insert(conflict);
        }
    }

    #[inline]
    pub fn value(&self, prop: Prop) -> Option<bool> {
        self.values[prop.variable()].map(|value| value == prop.is_positive())
    }

    /// The value once every unassigned variable is taken as false.
    #[inline]
    pub fn holds(&self, prop: Prop) -> bool {
        self.values[prop.variable()].unwrap_or(false) == prop.is_positive()
    }

    /// Whether an assigned proposition follows from the premises.
    pub fn is_forced(&self, prop: Prop) -> bool {
        self.variables[prop.variable()].level == 0
    }

    /// Whether an assigned proposition follows from the question alone.
    pub fn is_certain(&self, prop: Prop) -> bool {
        self.is_forced(prop) && self.variables[prop.variable()].taint != Taint::World
    }

    pub fn refutation(&self) -> Option<&Conflict> {
        self.refutation.as_ref()
    }

    /// How many entries of the trail have been handed out by [`Self::next`] and still stand.
    pub fn propagated(&self) -> usize {
        self.head
    }

    #[inline]
    pub fn imply(&mut self, prop: Prop, because: &[Prop]) -> Result<(), Conflict> {
        debug_assert!(because.iter().all(|&cause| self.value(cause) == Some(true)));
        match self.value(prop) {
            Some(true) => {}
            Some(false) => return Err(because.iter().copied().chain([!prop]).collect()),
            None => {
                let start = self.reasons.len() as u32;
                self.reasons.extend_from_slice(because);
                self.assign(prop, Reason::Implied(start, self.reasons.len() as u32));
                if self.levels.is_empty() {
                    let taints = because.iter().map(|c| self.variables[c.variable()].taint);
                    self.variables[prop.variable()].taint = taints.max().unwrap_or(Taint::Nothing);
                }
            }
        }
        Ok(())
    }

    #[inline]
    fn assign(&mut self, prop: Prop, reason: Reason) {
        let variable = &mut self.variables[prop.variable()];
        (variable.level, variable.reason) = (self.levels.len() as u32, reason);
        variable.preferred = prop.is_positive();
        self.values[prop.variable()] = Some(prop.is_positive());
        self.trail.push(prop);
    }

    /// Propagates the next entry of the trail through the stored clauses, and hands it out.
    pub fn next(&mut self) -> Result<Option<Prop>, Conflict> {
        let Some(&prop) = self.trail.get(self.head) else { return Ok(None) };
        self.head += 1;
        let falsified = !prop;
        let mut at = 0;
        while let Some(&id) = self.watches.get(falsified.0 as usize).and_then(|list| list.get(at)) {
            self.visits += 1;
            let clause = &self.clauses[id as usize];
            if clause.props.is_empty() {
                self.watches[falsified.0 as usize].swap_remove(at);
                continue;
            }
            let side = usize::from(clause.watched[1] == falsified);
            let other = clause.watched[1 - side];
            if self.value(other) != Some(true) {
                let is_open = |&prop: &Prop| prop != other && self.value(prop) != Some(false);
                let found = clause.props.iter().position(is_open);
                self.visits += found.unwrap_or(clause.props.len()) as u64 / 8;
                if let Some(replacement) = found.map(|at| clause.props[at]) {
                    self.clauses[id as usize].watched[side] = replacement;
                    self.watches[falsified.0 as usize].swap_remove(at);
                    self.watch(replacement, id);
                    continue;
                }
                self.force(id, other)?;
            }
            at += 1;
        }
        Ok(Some(prop))
    }

    fn force(&mut self, id: u32, prop: Prop) -> Result<(), Conflict> {
        let others = self.clauses[id as usize].props.iter().filter(|&&other| other != prop);
        let because: SmallVec<[Prop; 16]> = others.map(|&other| !other).collect();
        self.visits += because.len() as u64 / 4;
        self.imply(prop, &because)
    }

    fn watch(&mut self, prop: Prop, id: u32) {
        if self.watches.len() <= prop.0 as usize {
            self.watches.resize_with(2 * self.values.len(), SmallVec::new);
        }
        self.watches[prop.0 as usize].push(id);
    }

    /// The level at which `prop` became false, or the largest number if it is not false.
    fn lasts_until(&self, prop: Prop) -> u32 {
        if self.value(prop) == Some(false) {
            self.variables[prop.variable()].level
        } else {
            u32::MAX
        }
    }

    /// The two propositions of a clause that stay open longest.
    fn best_watches(&self, props: &[Prop]) -> [Prop; 2] {
        let mut best = [Prop::FALSE; 2];
        let rank = |prop: Prop| (prop != Prop::FALSE).then(|| self.lasts_until(prop));
        for &prop in props {
            if rank(prop) > rank(best[0]) {
                best = [prop, best[0]];
            } else if prop != best[0] && rank(prop) > rank(best[1]) {
                best[1] = prop;
            }
        }
        best
    }

    /// Stores a clause without acting on it.
    pub fn store(&mut self, props: &[Prop]) -> u32 {
        let (id, watched) = (self.clauses.len() as u32, self.best_watches(props));
        self.clauses.push(Clause { props: props.into(), watched });
        for prop in watched.into_iter().filter(|&prop| prop != Prop::FALSE) {
            self.watch(prop, id);
        }
        id
    }

    /// Acts on a stored clause that the default may violate: now if it leaves no choice, else later.
    pub fn open(&mut self, id: u32) -> Result<(), Conflict> {
        let [first, second] = self.best_watches(&self.clauses[id as usize].props);
        if self.value(second) == Some(false) {
            return self.force(id, first);
        }
        self.agenda.push(id);
        Ok(())
    }

    /// Adds clauses that every model must meet, going back to where the first of them would have acted.
    pub fn require(&mut self, clauses: &[Vec<Prop>]) {
        let levels = clauses.iter().map(|props| self.lasts_until(self.best_watches(props)[1]));
        self.backtrack(levels.min().unwrap_or(u32::MAX));
        for props in clauses {
            let id = self.store(props);
            self.required.push(id);
            if let Err(conflict) = self.open(id) {
                self.resolve(conflict);
            }
        }
    }

    /// Has these made true next, though no clause asks for them yet.
    pub fn advise(&mut self, props: Vec<Prop>) {
        self.advice = props;
    }

    pub fn has_advice(&mut self) -> bool {
        while self.advice.pop_if(|prop| self.values[prop.variable()].is_some()).is_some() {}
        !self.advice.is_empty()
    }

    /// Takes advice, or makes a choice in a violated clause. Returns false if there is neither: the
    /// assignment is a model.
    pub fn decide(&mut self) -> bool {
        let choice = if self.has_advice() { self.advice.pop() } else { self.contested() };
        if let Some(choice) = choice {
            self.choose(choice);
            return true;
        }
        loop {
            while let Some(&id) = self.agenda.get(self.cursor) {
                if self.is_violated(id) {
                    let props = self.clauses[id as usize].props.iter().copied();
                    let mut open = props.filter(|&prop| self.value(prop).is_none());
                    let preferred = open.clone().find(|p| self.variables[p.variable()].preferred);
                    let choice =
                        preferred.or_else(|| open.next()).expect("propagation is complete");
                    self.choose(choice);
                    return true;
                }
                self.cursor += 1;
            }
            self.visits += self.required.len() as u64;
            let violated = self.required.iter().copied().filter(|&id| self.is_violated(id));
            let violated: Vec<u32> = violated.collect();
            if violated.is_empty() {
                return false;
            }
            self.agenda.extend(violated);
        }
    }

    fn choose(&mut self, choice: Prop) {
        self.levels.push(Level {
            trail: self.trail.len(),
            reasons: self.reasons.len(),
            agenda: self.agenda.len(),
            cursor: self.cursor,
        });
        self.assign(choice, Reason::Decision);
    }

    fn is_violated(&self, id: u32) -> bool {
        !self.clauses[id as usize].props.iter().any(|&prop| self.holds(prop))
    }

    fn backtrack(&mut self, level: u32) {
        let Some(&target) = self.levels.get(level as usize) else { return };
        for prop in self.trail.drain(target.trail..) {
            self.values[prop.variable()] = None;
            self.recency.offer(prop.variable());
        }
        self.advice.clear();
        self.levels.truncate(level as usize);
        self.reasons.truncate(target.reasons);
        self.agenda.truncate(target.agenda);
        (self.cursor, self.head) = (target.cursor, self.head.min(target.trail));
    }
}
