//! Rolls a pattern up into classes: whatever hangs on a single link becomes a test, and what is left
//! is a block, in which every link lies on a cycle.

use crate::avoid::automaton::State;
use crate::avoid::pattern::{Pattern, on_cycles};
use crate::avoid::trees::Trees;
use crate::avoid::{PathAutomaton, Rule, Span, Survey};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::collections::sorted;
use finowl_model::limits::certain::STEPS_PER_CASE;
use finowl_model::ontology::{Axiom, Class, ClassExpression as C, Individual, Ontology};
use finowl_normalise::Step;
use rustc_hash::FxHashMap;

pub(crate) struct Compiler<'a> {
    pub ontology: &'a mut Ontology,
    pub automaton: PathAutomaton,
    pub budget: &'a Budget,
    /// None if blocks are cut open, which gives them more matches.
    pub survey: Option<Survey>,
    pub trees: Trees,
    pub rules: Vec<Rule>,
    /// Shared witnesses of one of these classes count as one element.
    pub colours: Vec<Class>,
    /// By state of the deterministic part of the automaton, the states that it reaches.
    pub reaches: Vec<Vec<State>>,
    /// The patterns and rules that blocks may still give rise to.
    pub cases: u64,
    rolled: FxHashMap<Pattern, Vec<Class>>,
    walks: FxHashMap<(State, State, bool, Vec<Class>), Class>,
    markers: FxHashMap<Individual, Class>,
}

pub(crate) fn all_of(classes: &[Class]) -> C {
    crate::question::all_of(classes.iter().map(|&class| class.into()).collect())
}

impl<'a> Compiler<'a> {
    /// `automaton` holds the paths of the blocks so far, and no others.
    pub fn new(
        ontology: &'a mut Ontology,
        automaton: PathAutomaton,
        survey: Option<Survey>,
        cases: u64,
        budget: &'a Budget,
    ) -> Self {
        let reached = |state| Vec::from_iter(automaton.reached([state], false, |_| true));
        Self {
            ontology,
            reaches: (0..automaton.size()).map(reached).collect(),
            automaton,
            budget,
            survey,
            trees: Trees::default(),
            rules: Vec::new(),
            colours: Vec::new(),
            cases,
            rolled: FxHashMap::default(),
            walks: FxHashMap::default(),
            markers: FxHashMap::default(),
        }
    }

    /// Counts one case. False once none is left: the axioms then miss some matches.
    pub fn spend(&mut self) -> Result<bool, Undecided> {
        self.cases = self.cases.saturating_sub(1);
        self.budget.spend(STEPS_PER_CASE).map(|()| self.cases > 0)
    }

    pub fn fresh(&mut self) -> Class {
        self.ontology.vocabulary.classes.fresh()
    }

    pub fn imply(&mut self, premise: C, conclusion: Class) {
        self.ontology.axioms.push(Axiom::SubClassOf(premise, conclusion.into()));
    }

    /// A class that contains the individual. It stands for the nominal, since it occurs only in premises.
    pub fn marker(&mut self, individual: Individual) -> Class {
        *self.markers.entry(individual).or_insert_with(|| {
            let marker = self.ontology.vocabulary.classes.fresh();
            self.ontology.axioms.push(Axiom::ClassAssertion(marker.into(), individual));
            marker
        })
    }

    pub fn leads(&self, from: State, to: State) -> bool {
        self.reaches[from].binary_search(&to).is_ok()
    }

    /// Whether a walk of the span can move at all.
    pub fn moves(&self, span: Span) -> bool {
        self.automaton.steps(span.start, false).iter().any(|step| self.leads(step.1, span.end))
    }

    /// The states on the walks of a span of a block.
    pub fn between(&self, span: Span) -> Vec<State> {
        let reached = self.reaches[span.start].iter().copied();
        reached.filter(|&state| self.leads(state, span.end)).collect()
    }

    /// Classes that all hold wherever the pattern matches with its root.
    pub fn roll(&mut self, pattern: &Pattern, root: usize) -> Result<Vec<Class>, Undecided> {
        self.budget.check()?;
        let pattern = pattern.rooted_at(root);
        if let Some(classes) = self.rolled.get(&pattern) {
            return Ok(classes.clone());
        }
        let cyclic = on_cycles(pattern.tests.len(), &pattern.ends());
        let mut blocks = Pattern { tests: pattern.tests.clone(), links: Vec::new() };
        let mut bridges = Vec::new();
        for (&link, cyclic) in pattern.links.iter().zip(cyclic) {
            if cyclic { &mut blocks.links } else { &mut bridges }.push(link);
        }
        // The variables are numbered from the root outwards, so a bridge leads from the lower
        // number to the higher, and the farthest ones are rolled up first.
        bridges.sort_by_key(|link| std::cmp::Reverse(link.from.max(link.to)));
        for link in bridges {
            let far = self.block(&blocks.rooted_at(link.from.max(link.to)))?;
            let class = self.walk(link.span, link.to < link.from, far);
            blocks.tests[link.from.min(link.to)].push(class);
        }
        let classes = self.block(&blocks.rooted_at(0))?;
        self.rolled.insert(pattern, classes.clone());
        Ok(classes)
    }

    /// The class of the elements where a walk of the span starts (or, `backward`, ends) that has
    /// its other end in all of `far`.
    fn walk(&mut self, span: Span, backward: bool, far: Vec<Class>) -> Class {
        let (near, goal) = if backward { (span.end, span.start) } else { (span.start, span.end) };
        let states = self.automaton.within(span);
        let key = |state| (state, goal, backward, far.clone());
        let mut new = Vec::new();
        for state in states.iter().copied().chain([near]) {
            if !self.walks.contains_key(&key(state)) {
                let class = self.fresh();
                self.walks.insert(key(state), class);
                new.push((state, class));
            }
        }
        for (state, class) in new {
            if state == goal {
                self.imply(all_of(&far), class);
            }
            for (step, next) in self.automaton.steps(state, backward).to_vec() {
                if states.contains(&next) {
                    let next = self.walks[&key(next)];
                    let premise = match step {
                        Step::Role(role) => C::some(role, next),
                        Step::EMPTY => next.into(),
                        Step::Test(test) => all_of(&[test, next]),
                    };
                    self.imply(premise, class);
                }
            }
        }
        self.walks[&key(near)]
    }

    /// A match of a block keeps to one tree, or has a cycle through a nominal, or through other
    /// individuals.
    fn block(&mut self, block: &Pattern) -> Result<Vec<Class>, Undecided> {
        let Some(last) = block.links.last() else { return Ok(block.tests[0].clone()) };
        if let Some(classes) = self.rolled.get(block) {
            return Ok(classes.clone());
        }
        if self.survey.is_none() {
            let mut open = block.clone();
            let copy = open.add_variable(block.tests[last.to].clone());
            open.links.last_mut().expect("the same link").to = copy;
            return self.roll(&open, 0);
        }
        let class = self.fresh();
        self.rolled.insert(block.clone(), vec![class]);
        self.in_tree(block, class)?;
        if self.survey.as_ref().is_some_and(|survey| !survey.is_forest) {
            self.through_individuals(block, class)?;
        }
        self.through_nominals(block, class)?;
        Ok(vec![class])
    }

    /// Each place on a cycle: a link and a state of its walk.
    fn places(&self, block: &Pattern) -> Vec<(usize, State)> {
        let links = block.links.iter().enumerate();
        links
            .flat_map(|(i, link)| self.between(link.span).into_iter().map(move |s| (i, s)))
            .collect()
    }

    /// Cuts a cycle open at a nominal or a colour, which both loose ends then have to reach.
    fn through_nominals(&mut self, block: &Pattern, class: Class) -> Result<(), Undecided> {
        let survey = self.survey.as_ref().expect("blocks are kept");
        let states = block.links.iter().flat_map(|link| self.between(link.span));
        let steps = states.flat_map(|state| self.automaton.steps(state, false));
        let letters = sorted(steps.filter_map(|step| step.0.role()).flat_map(|r| [r, r.inverse()]));
        let nominals = letters.into_iter().flat_map(|letter| survey.nominals_along(letter));
        let is_step = |step: &(Step, State)| matches!(step.0, Step::Role(role) if survey.enters_shared(role.inverse()));
        let mut entries = self.places(block);
        entries.retain(|place| {
            [false, true].iter().any(|&way| self.automaton.steps(place.1, way).iter().any(is_step))
        });
        for nominal in sorted(nominals) {
            let marker = self.marker(nominal);
            self.cut_open(block, &self.places(block), marker, class)?;
        }
        for colour in self.colours.clone() {
            self.cut_open(block, &entries, colour, class)?;
        }
        Ok(())
    }

    fn cut_open(
        &mut self,
        block: &Pattern,
        places: &[(usize, State)],
        marker: Class,
        class: Class,
    ) -> Result<(), Undecided> {
        for &(link, state) in places {
            if !self.spend()? {
                break;
            }
            let mut open = block.clone();
            let [first, second] = [(); 2].map(|()| open.add_variable(vec![marker]));
            open.cut(link, first, state, second);
            let root = self.tighten(&mut open, 0);
            let classes = self.roll(&open, root)?;
            self.imply(all_of(&classes), class);
        }
        Ok(())
    }

    /// Merges the ends of the links that cannot move. Returns what has become of `root`.
    pub fn tighten(&self, pattern: &mut Pattern, mut root: usize) -> usize {
        for index in 0..pattern.links.len() {
            let crate::avoid::Link { span, from, to } = pattern.links[index];
            if from != to && span.start == span.end && !self.moves(span) {
                pattern.merge(to, from);
                root = if root == to { from } else { root };
            }
        }
        root
    }
}
