//! Turns a draft into an interpretation of the ontology, and has the checker judge it.

use super::draft::{Draft, Edge};
use super::keys::Key;
use super::trades::Trades;
use super::values::Values;
use super::{Sample, Wish};
use finowl_check::{Checker, Element, Interpretation};
use finowl_model::budget::{Budget, Undecided};
use finowl_model::limits::models::PRUNING_WORK;
use finowl_model::ontology::{
    Axiom, Class, Entities, Entity, Id, Individual, ObjectProperty, Path, Role, Vocabulary,
};
use finowl_model::theory::{Atom, Theory};
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) struct Completion<'a> {
    theory: &'a Theory,
    names: &'a Vocabulary,
    axioms: &'a [Axiom],
    unique_names: bool,
    wish: Wish<'a>,
    /// The theory's individual that the question is about.
    focus: Option<Individual>,
    seed: Option<u64>,
    /// Each role with a path that implies it, which the edges of a draft need not respect.
    chains: Vec<(Path, Role)>,
    values: Values<'a>,
}

impl<'a> Completion<'a> {
    pub fn new(
        reasoner: &'a crate::Reasoner,
        theory: &'a Theory,
        wish: Wish<'a>,
        focus: Option<Individual>,
        seed: Option<u64>,
    ) -> Self {
        let axioms = &reasoner.ontology.axioms[..];
        let chains = axioms.iter().filter_map(|axiom| match axiom {
            Axiom::TransitiveObjectProperty(r) => {
                Some((Path::OneOrMore(Path::Role(*r).into()), *r))
            }
            Axiom::SubPropertyChainOf(roles, r) => {
                Some((Path::Sequence(roles.iter().copied().map(Path::Role).collect()), *r))
            }
            Axiom::SubObjectPropertyOf(sub, r) if sub.property() == ObjectProperty::TOP => {
                Some((Path::Role(*sub), *r))
            }
            Axiom::RegularProperty(property, path) => Some((path.clone(), (*property).into())),
            _ => None,
        });
        Self {
            theory,
            names: &reasoner.vocabulary,
            axioms,
            unique_names: reasoner.options.unique_names,
            wish,
            focus,
            seed,
            chains: chains.filter(|chain| chain.1.property() != ObjectProperty::TOP).collect(),
            values: Values::new(theory, axioms),
        }
    }

    /// The pair as a fact, if the role is one of the ontology's.
    fn fact(
        &self,
        role: Role,
        x: Element,
        y: Element,
    ) -> Option<(ObjectProperty, Element, Element)> {
        let (property, table) = (role.property(), &self.names.object_properties);
        ((2..table.len()).contains(&property.index()) && table.is_named(property))
            .then(|| if role.is_inverse() { (property, y, x) } else { (property, x, y) })
    }

    fn classes<'s>(&self, atoms: &'s [Atom]) -> impl Iterator<Item = Class> + use<'s> {
        let all = 2..self.names.classes.len();
        atoms.iter().filter(move |atom| all.contains(&atom.index())).map(|atom| Class(atom.0))
    }

    /// Picks data values, and closes the properties under chains and paths.
    fn interpret(&self, draft: &Draft, budget: &Budget) -> Result<Sample, Undecided> {
        budget.spend((draft.atoms.len() + draft.edges.len()) as u64)?;
        let members = draft.atoms.iter().zip(0..);
        let members = members.flat_map(|(atoms, x)| self.classes(atoms).map(move |c| (c, x)));
        let edges = draft.edges.iter().flat_map(|edge| {
            edge.roles.iter().filter_map(|&role| self.fact(role, edge.from, edge.to))
        });
        let mut model = Interpretation {
            size: draft.atoms.len() as u32,
            individuals: draft.individuals[..self.names.individuals.len()].to_vec(),
            members: members.collect(),
            edges: edges.collect(),
            ..Interpretation::default()
        };
        let mut derived = Vec::new();
        while !self.chains.is_empty() {
            let (checker, mut new) = (Checker::new(self.names, [], &model, budget), Vec::new());
            for (path, role) in &self.chains {
                for (x, y) in checker.pairs(path)? {
                    if !model.has_role(*role, x, y) {
                        let above = self.theory.super_roles[role.index()].iter();
                        new.extend(above.filter_map(|&role| self.fact(role, x, y)));
                    }
                }
            }
            let before = derived.len();
            derived.extend(new.into_iter().filter(|&fact| model.edges.insert(fact)));
            if derived.len() == before {
                break;
            }
        }
        let mut values = self.values.pick(draft, self.seed.unwrap_or(0), budget)?;
        values.retain(|fact| (2..self.names.data_properties.len()).contains(&fact.0.index()));
        model.values = values.into_iter().collect();
        let focus = self.focus.map(|focus| draft.individuals[focus.index()]);
        Ok(Sample { model, focus, derived })
    }

    /// Whether the axioms hold, and the model shows what is wished for.
    fn accepts<'b>(
        &self,
        sample: &Sample,
        axioms: impl IntoIterator<Item = &'b Axiom>,
        budget: &Budget,
    ) -> Result<bool, Undecided> {
        let checker = Checker::new(self.names, self.axioms, &sample.model, budget);
        let named = self.unique_names.then(|| crate::individuals::named(self.names).collect());
        let Wish { instance, refute, avoid } = self.wish;
        for axiom in axioms {
            if !checker.satisfies(axiom)? {
                let renderer = finowl_write::render::Renderer::of(self.names);
                log::debug!("a draft of a model breaks {}", renderer.readable(axiom));
                return Ok(false);
            }
        }
        Ok(checker.first_false(&named.map(Axiom::DifferentIndividuals))?.is_none()
            && (refute.is_empty() || checker.first_false(refute)?.is_some())
            && instance
                .map_or(Ok(true), |class| checker.extension(class).map(|x| !x.is_empty()))?
            && !avoid.map_or(Ok(false), |query| checker.matches(query))?)
    }

    /// The checked model of a draft, if it has one.
    pub fn finish(&self, draft: Draft, budget: &Budget) -> Result<Option<Sample>, Undecided> {
        let keys: Vec<Key> = Key::all(self.axioms).filter(Key::is_of_links).collect();
        if self.seed.is_some() || !keys.is_empty() {
            // Trading the edges of a chain could make its closure much larger.
            let mut chained = FxHashSet::default();
            self.chains.iter().for_each(|chain| chain.0.visit(&mut |e| _ = chained.insert(e)));
            let is_chained = |r: &Role| chained.contains(&Entity::ObjectProperty(r.property()));
            let (mut traded, seed) = (draft.clone(), self.seed.unwrap_or(0));
            let mut trades = Trades::new(&mut traded, |roles| !roles.iter().any(is_chained), seed);
            if self.seed.is_some() {
                trades.shuffle();
            }
            trades.separate(&keys, budget)?;
            drop(trades);
            // Rules and queries can tell elements of one type apart.
            if let Some(sample) = self.checked(&traded, budget)? {
                return Ok(Some(sample));
            }
        }
        self.checked(&draft, budget)
    }

    fn checked(&self, draft: &Draft, budget: &Budget) -> Result<Option<Sample>, Undecided> {
        for draft in self.without_helpers(draft).iter().chain([draft]) {
            budget.progress("Filling in the model", 0, 0);
            let sample = self.interpret(draft, budget)?;
            budget.progress("Checking the model", 0, 0);
            if self.accepts(&sample, self.axioms, budget)? {
                return Ok(Some(sample));
            }
        }
        Ok(None)
    }

    /// The draft without the elements of those individuals that only the normal form has a use for,
    /// such as the one that counts a class of a stated size. None if there are none.
    fn without_helpers(&self, draft: &Draft) -> Option<Draft> {
        let (mut is_kept, table) =
            (vec![true; draft.atoms.len()], &self.theory.vocabulary.individuals);
        for &element in &draft.individuals {
            is_kept[element as usize] = self.classes(&draft.atoms[element as usize]).count() > 0;
        }
        let valued = self.theory.values.iter().map(|value| value.0);
        for individual in table.ids().filter(|&a| table.is_named(a)).chain(self.focus).chain(valued)
        {
            is_kept[draft.individuals[individual.index()] as usize] = true;
        }
        for edge in &draft.edges {
            if edge.roles.iter().any(|&role| self.fact(role, 0, 0).is_some()) {
                (is_kept[edge.from as usize], is_kept[edge.to as usize]) = (true, true);
            }
        }
        (is_kept.contains(&false) && is_kept.contains(&true))
            .then(|| draft.restricted(&is_kept, |_| true))
    }

    /// Drops the witnesses that chains make spare. A nucleolus is part of a nucleus, and that of a
    /// cell, so the nucleolus needs no second cell of its own. The result is still to be checked.
    pub fn pruned(&self, draft: &Draft, budget: &Budget) -> Result<Option<Draft>, Undecided> {
        if self.chains.is_empty() || draft.edges.len() > PRUNING_WORK / 8 {
            return Ok(None);
        }
        let Sample { model, derived, .. } = self.interpret(draft, budget)?;
        let named: FxHashSet<Element> = draft.individuals.iter().copied().collect();
        let mut implied: FxHashMap<(Role, Element), Vec<Element>> = FxHashMap::default();
        for (property, x, y) in derived {
            implied.entry((property.into(), x)).or_default().push(y);
            implied.entry((Role::from(property).inverse(), y)).or_default().push(x);
        }
        let has_stand_in = |&at: &usize| {
            let Edge { from, roles, to } = &draft.edges[at];
            let roles = || roles.iter().copied().filter(|&role| self.fact(role, 0, 0).is_some());
            let serves = |&other: &Element| {
                other != *to
                    && roles().all(|role| model.has_role(role, *from, other))
                    && self.classes(&draft.atoms[*to as usize]).all(|c| model.has_class(other, c))
            };
            let lists = || roles().map(|role| implied.get(&(role, *from)));
            let fewest = lists().min_by_key(|others| others.map(Vec::len)).flatten();
            !named.contains(to) && fewest.is_some_and(|others| others.iter().any(serves))
        };
        let suspects: Vec<usize> = (0..draft.edges.len()).filter(has_stand_in).collect();
        if suspects.is_empty() {
            return Ok(None);
        }

        // Most axioms of a large ontology are about classes that have no member here.
        let checker = Checker::new(self.names, self.axioms, &model, budget);
        let mut relevant = Vec::new();
        for axiom in self.axioms {
            let subject = match axiom {
                Axiom::SubClassOf(sub, _) => Some(sub),
                Axiom::EquivalentClasses(all) => all.first(),
                _ => None,
            };
            let members = subject.map(|class| checker.extension(class)).transpose()?;
            relevant.extend(members.is_none_or(|members| !members.is_empty()).then_some(axiom));
        }
        let cost = relevant.len() + model.members.len() + model.edges.len() + model.values.len();
        let (mut is_cut, mut best, mut batches) =
            (vec![false; draft.edges.len()], None, vec![&suspects[..]]);
        for _ in 0..PRUNING_WORK / cost.max(1) {
            let Some(batch) = batches.pop() else { break };
            batch.iter().for_each(|&at| is_cut[at] = true);
            let is_kept = draft.reached(&draft.individuals, |at| !is_cut[at]);
            let smaller = draft.restricted(&is_kept, |at| !is_cut[at]);
            if self.accepts(&self.interpret(&smaller, budget)?, relevant.iter().copied(), budget)? {
                best = Some(smaller);
                continue;
            }
            batch.iter().for_each(|&at| is_cut[at] = false);
            if batch.len() > 1 {
                let (first, second) = batch.split_at(batch.len() / 2);
                batches.extend([second, first]);
            }
        }
        Ok(best)
    }
}
