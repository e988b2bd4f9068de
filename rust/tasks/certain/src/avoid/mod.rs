//! Compiles "this query has no match" into ordinary axioms.
//!
//! The new classes occur only as conclusions of Horn axioms, and hold wherever a part of the query
//! matches. So every model of the ontology that avoids the query gives a model of the compiled
//! ontology in which no branch has all its classes. [`Avoidance::inexact`] says whether the converse
//! holds; `docs/theory/query-procedure.md` has the argument.
//!
//! `branch.rs` finds the cycles and `compiler.rs` rolls up the rest. A cycle matches within a tree
//! (`trees.rs`), through individuals (`individuals.rs`) or through shared witnesses (`shared.rs`).
//! `finite.rs` adds what finiteness implies, and `prepare.rs` judges whether all that is exact.

mod automaton;
mod branch;
mod compiler;
mod finite;
mod individuals;
mod pattern;
mod prepare;
mod rewrite;
mod shared;
mod survey;
mod trees;

pub use automaton::{PathAutomaton, Span, State};
pub use branch::Root;
pub use finite::{Transition, bound_runs};
pub use individuals::Rule;
pub use pattern::Link;
pub(crate) use pattern::on_cycles;
pub(crate) use shared::define_colours;
pub use shared::{Colouring, Palette};
pub use survey::{Survey, is_plain_assertion};

use branch::Branch;
use compiler::{Compiler, all_of};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::collections::sorted;
use finowl_model::ontology::{Class, Ontology, Query, Semantics};
use finowl_normalise::Step;
use pattern::Pattern;

/// What becomes of the cycles among a query's existential variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Blocks {
    Kept(Semantics),
    /// They may also close at shared witnesses. That gives more matches, so it can only refute rows.
    Shared(Palette),
    /// They are cut open. That gives a query with more matches, whose compilation is always exact.
    Opened,
}

/// What a model of the compiled ontology must meet to avoid the query.
#[derive(Clone, Debug, Default)]
pub struct Avoidance {
    /// A branch has a match if each of its roots is in the class beside it.
    pub branches: Vec<Vec<(Root, Class)>>,
    /// Where every branch has only the first answer variable as a root, the union of their classes.
    pub answer: Option<Class>,
    /// By answer variable, the class to give its individual, where one is needed.
    pub markers: Vec<Option<Class>>,
    /// The individuals must obey these.
    pub rules: Vec<Rule>,
    /// It holds the spans of the rules.
    pub automaton: PathAutomaton,
    /// No run may take infinitely many strict transitions.
    pub transitions: Vec<Transition>,
    pub colouring: Colouring,
    /// Whether the query has a cycle of existential variables.
    pub has_blocks: bool,
    /// Why a model that meets all this may not give one that avoids the query.
    pub inexact: Option<String>,
    /// Whether cases were left out. Refutations still count, but models do not.
    pub is_partial: bool,
}

/// Adds to the ontology, and rewrites some of its axioms in place. The first `answers` variables of
/// the query stand for individuals that are chosen later. A connected part of a branch that has no
/// such variable and no name must be the whole branch. Every class must be a name.
/// No more than `cases` cases are compiled.
pub fn avoid(
    ontology: &mut Ontology,
    query: &Query,
    answers: usize,
    blocks: Blocks,
    cases: u64,
    budget: &Budget,
) -> Result<Avoidance, Undecided> {
    let mut branches =
        Vec::from_iter(query.branches.iter().map(|atoms| Branch::new(atoms, answers)));
    let has_blocks = branches.iter().flat_map(|b| &b.walks).any(|walk| walk.cyclic);
    let prepared = match blocks {
        Blocks::Kept(semantics) if has_blocks => {
            prepare::prepare(ontology, &mut branches, semantics, cases, budget)?
        }
        Blocks::Shared(palette) if has_blocks => {
            prepare::prepare_shared(ontology, &mut branches, palette, budget)?
        }
        _ => prepare::Prepared::default(),
    };
    let mut compiler = Compiler::new(ontology, prepared.automaton, prepared.survey, cases, budget);
    if prepared.colouring.owners.is_empty() {
        compiler.colours.clone_from(&prepared.colouring.colours);
    }
    compiler.find_loops()?;

    let mut markers = vec![None; answers];
    let mut compiled: Vec<Vec<(Root, Class)>> = Vec::new();
    for branch in branches {
        let links = branch.walks.iter().map(|walk| {
            let span = walk.span.unwrap_or_else(|| compiler.automaton.add_path(&walk.path, None));
            Link { span, from: walk.from, to: walk.to }
        });
        let mut pattern = Pattern { tests: branch.tests.clone(), links: links.collect() };
        let parts = branch.parts();
        for &(variable, root) in &branch.anchors {
            if !parts.iter().any(|part| part.0 == variable) {
                pattern.tests[variable].push(match root {
                    Root::Answer(i) => *markers[i].get_or_insert_with(|| compiler.fresh()),
                    Root::Individual(individual) => compiler.marker(individual),
                    Root::Anywhere => unreachable!("an anchor is a name or an answer"),
                });
            }
        }
        let mut conditions: Vec<(Root, Vec<Class>)> = Vec::new();
        for &(variable, root) in &parts {
            assert!(root != Root::Anywhere || parts.len() == 1, "a floating part stands alone");
            let classes = compiler.roll(&pattern, variable)?;
            match conditions.iter_mut().find(|condition| condition.0 == root) {
                Some(condition) => condition.1.extend(classes),
                None => conditions.push((root, classes)),
            }
        }
        let named = conditions.into_iter().map(|(root, classes)| {
            let class = compiler.fresh();
            compiler.imply(all_of(&classes), class);
            (root, class)
        });
        compiled.push(named.collect());
    }

    let is_unary = compiled.iter().all(|branch| matches!(branch[..], [(Root::Answer(0), _)]));
    let answer = is_unary.then(|| compiler.fresh());
    for (answer, branch) in answer.into_iter().cycle().zip(&compiled) {
        compiler.imply(branch[0].1.into(), answer);
    }

    let is_partial = prepared.is_partial || compiler.cases == 0;
    let Compiler { mut automaton, trees, rules, .. } = compiler;
    for (span, class) in trees.loops {
        automaton.connect(span.start, Step::Test(class), span.end);
    }
    Ok(Avoidance {
        branches: compiled,
        answer,
        markers,
        rules: sorted(rules),
        automaton,
        transitions: prepared.transitions,
        colouring: prepared.colouring,
        has_blocks,
        inexact: prepared.inexact,
        is_partial,
    })
}
