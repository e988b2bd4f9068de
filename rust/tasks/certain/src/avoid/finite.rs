//! What finiteness adds when a cycle of the query has walks of unbounded length.
//!
//! A finite model has no endless chain of edges without a way back. The axioms made here name the
//! edges that have one, so that a match can use it even in the unravelled model. Transitive
//! roles follow Theorem 4 and Lemma 6 of Gogacz, Ibáñez-García and Murlak; other paths follow Murlak.

use crate::avoid::automaton::State;
use crate::avoid::rewrite::Rewriter;
use crate::avoid::{PathAutomaton, Survey};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::collections::sorted;
use finowl_model::limits::certain::{CASES_PER_ROLE, STEPS_PER_CASE};
use finowl_model::ontology::{Axiom, ClassExpression as C, Ontology, Role};
use finowl_normalise::Step;
use rustc_hash::FxHashMap;

/// A transition on a cycle of the automaton. Each generated edge that takes it has one of two roles.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Transition {
    pub from: State,
    pub to: State,
    /// Some walk leads back along the edge, and takes the automaton from `to` back to `from`.
    pub returning: Role,
    /// No such walk exists. In a finite model every run takes finitely many of these edges.
    pub strict: Role,
}

/// How the runs of an automaton can go on for ever among unnamed elements.
pub(crate) enum Cycles {
    None,
    /// Only by repeating one of these transitive roles.
    Transitive(Vec<Role>),
    General(Vec<(State, Step, State)>),
}

impl Cycles {
    pub fn of(automaton: &PathAutomaton, survey: &Survey, ontology: &Ontology) -> Self {
        let (edges, roles) = (survey.edges(), &*survey.roles);
        let takers = |step| edges.iter().filter(move |&&e| roles.is_sub_step(Step::Role(e), step));
        let cycles = automaton.cycles(|s| matches!(s, Step::Test(_)) || takers(s).next().is_some());
        let same = |a: Role, b: Role| roles.is_sub_role(a, b) && roles.is_sub_role(b, a);
        let declared = ontology.axioms.iter().flat_map(|axiom| match axiom {
            Axiom::TransitiveObjectProperty(role) => Some([*role, role.inverse()]),
            _ => None,
        });
        let declared: Vec<Role> = declared.flatten().collect();
        let mut repeated: FxHashMap<State, Role> = FxHashMap::default();
        let mut transitive = Vec::new();
        for &(from, step, to) in &cycles {
            for &edge in takers(step) {
                let alone = from == to && same(*repeated.entry(from).or_insert(edge), edge);
                if !alone || !declared.iter().any(|&role| same(role, edge)) {
                    return Self::General(cycles);
                }
                transitive.extend([edge, edge.inverse()]);
            }
        }
        if transitive.is_empty() { Self::None } else { Self::Transitive(sorted(transitive)) }
    }
}

/// Lets each `∃t.C` take its witness from a last clique that holds a `C`: one from which every `C`
/// in reach leads back. There `∃t.C` has a witness in the clique itself, so no branch of `t` edges
/// leaves its clique more often than there are restrictions. False if some existential was missed.
pub(crate) fn last_cliques(ontology: &mut Ontology, transitive: &[Role]) -> bool {
    let (vocabulary, mut added) = (&mut ontology.vocabulary, Vec::new());
    let (mut cliques, mut lasts) = (FxHashMap::default(), FxHashMap::default());
    let mut witness = |role: Role, filler: C| {
        let clique = *cliques.entry(role.property()).or_insert_with(|| {
            let clique = Role::from(vocabulary.object_properties.fresh());
            added.extend([role, role.inverse()].map(|t| Axiom::SubObjectPropertyOf(clique, t)));
            clique
        });
        let existential = lasts.entry((role, filler)).or_insert_with_key(|(_, filler)| {
            let [existential, last, named] = [(); 3].map(|()| C::from(vocabulary.classes.fresh()));
            let both = |a: &C, b: &C| C::IntersectionOf(vec![a.clone(), b.clone()]);
            added.extend([
                Axiom::SubClassOf(named.clone(), filler.clone()),
                Axiom::SubClassOf(existential.clone(), C::some(role, both(&named, &last))),
                Axiom::SubClassOf(both(&existential, &last), C::some(clique, named)),
                Axiom::SubClassOf(last.clone(), C::all(role, last)),
            ]);
            existential
        });
        existential.clone()
    };
    let mut rewriter = Rewriter::new(transitive, &mut witness);
    rewriter.axioms(&mut ontology.axioms);
    let complete = !rewriter.missed;
    ontology.axioms.extend(added);
    complete
}

/// Lets each generated edge say, for every transition of `cycles` that it takes, whether a walk
/// leads back, and gives the automaton those walks as single steps. The second result says why a
/// model with finitely many strict edges on each run may fail to fold into a finite one. An edge
/// that can take n transitions chooses among 2ⁿ roles; the third says if that was too many `cases`.
pub(crate) fn split_edges(
    ontology: &mut Ontology,
    automaton: &mut PathAutomaton,
    cycles: &[(State, Step, State)],
    survey: &Survey,
    cases: u64,
    budget: &Budget,
) -> Result<(Vec<Transition>, Option<&'static str>, bool), Undecided> {
    let roles = &*survey.roles;
    let letters = sorted(automaton.transitions().map(|transition| transition.1));
    let fired = |edge: Step| letters.iter().filter(move |&&letter| roles.is_sub_step(edge, letter));
    let (mut obstacle, mut is_partial) = (None, false);
    if letters.iter().any(|&letter| matches!(letter, Step::Test(_)) && letter != Step::EMPTY) {
        obstacle = Some("a path on a cycle of the query tests a class");
    } else if survey.generating.iter().any(|r| fired(Step::Role(r.inverse())).next().is_some()) {
        obstacle = Some("a path on a cycle of the query can follow edges both ways");
    } else if survey.has_exclusive_edges() {
        obstacle = Some("the query has a cycle through a path, and inverse properties are counted");
    }

    let (vocabulary, mut added) = (&mut ontology.vocabulary, Vec::new());
    let mut fresh = || Role::from(vocabulary.object_properties.fresh());
    let mut transitions: Vec<Option<Transition>> = vec![None; cycles.len()];
    let mut variants: FxHashMap<Role, Vec<Role>> = FxHashMap::default();
    for &role in &survey.generating {
        // The edge runs deterministically along its most specific letter.
        let edge = Step::Role(role);
        let own = fired(edge).max_by_key(|&&letter| fired(letter).count());
        let taken: Vec<usize> = (0..cycles.len()).filter(|&i| Some(&cycles[i].1) == own).collect();
        if 2u64.saturating_pow(taken.len() as u32) > cases / CASES_PER_ROLE {
            is_partial = true;
        } else if !taken.is_empty() {
            let subsets = (0..1 << taken.len()).map(|returning: usize| {
                budget.spend(STEPS_PER_CASE * taken.len() as u64)?;
                let variant = fresh();
                added.push(Axiom::SubObjectPropertyOf(variant, role));
                for (bit, &index) in taken.iter().enumerate() {
                    let (from, _, to) = cycles[index];
                    let new = || Transition { from, to, returning: fresh(), strict: fresh() };
                    let split = transitions[index].get_or_insert_with(new);
                    let sup =
                        if returning >> bit & 1 == 0 { split.strict } else { split.returning };
                    added.push(Axiom::SubObjectPropertyOf(variant, sup));
                }
                Ok(variant)
            });
            variants.insert(role, subsets.collect::<Result<_, Undecided>>()?);
        }
    }
    let transitions: Vec<Transition> = transitions.into_iter().flatten().collect();
    for split in &transitions {
        automaton.connect(split.to, Step::Role(split.returning.inverse()), split.from);
    }

    let rewritten = sorted(variants.keys().copied());
    let mut existentials = FxHashMap::default();
    let mut witness = |role: Role, filler: C| {
        let existential = existentials.entry((role, filler)).or_insert_with_key(|(_, filler)| {
            let [existential, named] = [(); 2].map(|()| C::from(vocabulary.classes.fresh()));
            let ways = variants[&role].iter().map(|&variant| C::some(variant, named.clone()));
            added.push(Axiom::SubClassOf(existential.clone(), C::UnionOf(ways.collect())));
            added.push(Axiom::SubClassOf(named, filler.clone()));
            existential
        });
        existential.clone()
    };
    Rewriter::new(&rewritten, &mut witness).axioms(&mut ontology.axioms);
    ontology.axioms.extend(added);
    Ok((transitions, obstacle, is_partial))
}

/// Allows each run no more than `rank` strict transitions.
pub fn bound_runs(ontology: &mut Ontology, transitions: &[Transition], rank: usize) {
    let mut classes = FxHashMap::default();
    let mut within = |state: State, left: usize| match left == rank {
        true => C::THING,
        false => C::from(
            *classes.entry((state, left)).or_insert_with(|| ontology.vocabulary.classes.fresh()),
        ),
    };
    for (split, left) in
        transitions.iter().flat_map(|split| (0..=rank).map(move |left| (split, left)))
    {
        let fewer = left.checked_sub(1).map_or(C::NOTHING, |fewer| within(split.to, fewer));
        let ways =
            vec![C::all(split.returning, within(split.to, left)), C::all(split.strict, fewer)];
        ontology.axioms.push(Axiom::SubClassOf(within(split.from, left), C::IntersectionOf(ways)));
    }
}

pub(crate) const MISSED: &str = "a property on a cycle of the query also occurs in a regular \
    property, or in a restriction that asks for several neighbours";
