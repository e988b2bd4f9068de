//! The types that the tableau has found, from which a model is put together.

use crate::ground::{Ground, Member};
use crate::parikh::Parikh;
use crate::plan::Plan;
use crate::view::{Type, View};
use finowl_counting::{Engine, Model, Node};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::collections::Numbering;
use finowl_model::limits::closure::{HINTED, TYPES_PER_HINT};
use finowl_model::ontology::Individual;
use finowl_model::theory::{Atom, Fact, Lit, has};
use rustc_hash::FxHashSet;

#[derive(Default)]
pub(crate) struct KnownTypes {
    pub types: Numbering<Type>,
}

impl KnownTypes {
    fn number(&self, atoms: &[Atom]) -> usize {
        self.types.get_index_of(atoms).expect("a type that was collected")
    }

    /// The types of the individuals must have been added.
    pub fn parikh<'a>(
        &'a self,
        plan: &'a Plan,
        ground: &Ground,
        budget: &Budget,
    ) -> Result<Parikh<'a>, Undecided> {
        let located = ground.types.iter().map(|atoms| self.number(atoms)).collect();
        let views = self.types.iter().map(|atoms| View::Type(atoms)).collect();
        Parikh::new(plan, views, (ground, located), budget)
    }

    /// Facts that the engine accepts beside the clauses, and that give a few individuals types
    /// which a population may well have. The engine's own choice can be very hard to refute.
    pub fn hints(
        &self,
        plan: &Plan,
        ground: &Ground,
        mut clauses: Vec<Vec<Fact>>,
        engine: &mut Engine,
        budget: &Budget,
    ) -> Result<Vec<Vec<Fact>>, Undecided> {
        let possible = self.parikh(plan, &Ground::default(), budget)?.possible(budget)?;
        let mut types: Vec<&Type> =
            (self.types.iter().zip(&possible)).filter_map(|(own, is)| is.then_some(own)).collect();
        let is_doubtful = |member: &&Member| {
            ground.members.len() <= HINTED
                || !possible[self.number(&ground.types[member.type_index])]
        };
        types.sort_by_key(|atoms| atoms.len());
        let (given, atoms) = (clauses.len(), 2..plan.atoms as u32);
        for own in
            ground.members.iter().filter(is_doubtful).take(HINTED).map(|member| member.individual)
        {
            for wished in types.iter().take(TYPES_PER_HINT) {
                let before = clauses.len();
                let literals = atoms.clone().map(|atom| Atom(atom).positive());
                let literals = literals.map(|l| if has(wished, l) { l } else { !l });
                clauses.extend(literals.map(|literal| vec![Fact::Member(own, literal)]));
                if engine.solve(&clauses, budget)?.is_some() {
                    break;
                }
                clauses.truncate(before);
            }
        }
        Ok(clauses.split_off(given))
    }

    /// Adds these individuals and all the stars that they need.
    pub fn collect(&mut self, model: Model<'_>, individuals: impl Iterator<Item = Individual>) {
        let mut todo: Vec<Node> = individuals.map(Node::Individual).collect();
        let mut seen = FxHashSet::default();
        while let Some(node) = todo.pop() {
            self.types.insert(model.atoms(node).into());
            let next = model.neighbours(node).into_iter().map(|neighbour| neighbour.node);
            todo.extend(next.filter(|&next| matches!(next, Node::Star(_)) && seen.insert(next)));
        }
    }

    /// The type of an element with these literals, which is added with what it needs.
    pub fn sample(
        &mut self,
        literals: &[Lit],
        (engine, probe): (&mut Engine, Individual),
        budget: &Budget,
    ) -> Result<Option<Type>, Undecided> {
        let goal: Vec<_> = literals.iter().map(|&own| vec![Fact::Member(probe, own)]).collect();
        Ok(engine.solve(&goal, budget)?.map(|model| {
            self.collect(model, [probe].into_iter());
            model.atoms(Node::Individual(probe)).into()
        }))
    }
}
