//! Turns individuals into atoms with sizes, so that only a terminology and some numbers are left.
//!
//! Names of which the theory says the very same are interchangeable, and share one atom. If they are
//! pairwise different it has as many elements as there are names, and otherwise between one and so
//! many. Assertions become axioms about these atoms. Models correspond in both directions, since
//! interchangeable names can be dealt out to the elements of their atom in any order.

use finowl_check::certificate::Size;
use finowl_model::budget::{Budget, Undecided};
use finowl_model::ontology::{DataProperty, Id, Individual, Literal, Role};
use finowl_model::theory::{
    Atom, Cardinality, Clause, DataConstraint, DataRestriction, Fact, Lit, Meaning, Theory,
    Universal,
};
use rustc_hash::{FxHashMap, FxHashSet};

/// Interchangeable names.
pub(super) struct Names {
    pub atom: Atom,
    pub individuals: Vec<Individual>,
    are_different: bool,
}

pub(super) struct SizedTheory {
    /// It has no individuals and no nominals, and an atom for the loops of each counted property.
    pub theory: Theory,
    pub sizes: Vec<Size>,
    pub names: Vec<Names>,
    /// The atoms that were nominals.
    pub nominals: FxHashMap<Individual, Atom>,
}

/// One thing that the theory says of an individual.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Statement {
    Member(Lit),
    Value(DataProperty, Literal),
    Edge(Role, Individual),
    Different(usize),
    /// Its nominal is an alternative of this clause.
    Alternative(usize),
    /// Its nominal implies one of these literals.
    Implies(Clause),
    /// Something that is said of no other.
    Unique(Individual),
}

fn statements(theory: &Theory, unique: &[Individual]) -> Vec<Vec<Statement>> {
    let owner = |atom: Atom| match theory.atoms[atom.index()] {
        Meaning::Nominal(individual) => Some(individual),
        _ => None,
    };
    let mut all = vec![Vec::new(); theory.vocabulary.individuals.len()];
    let mut say = |individual: Individual, statement| all[individual.index()].push(statement);
    let counts =
        theory.at_least.iter().chain(&theory.at_most).map(|c| [c.trigger, c.filler.atom()]);
    let mentioned =
        counts.chain(theory.universals.iter().map(|u| [u.trigger, u.filler.atom()])).flatten();
    let mentioned = mentioned
        .chain(theory.data_restrictions.iter().map(|restriction| restriction.trigger.atom()))
        .chain(theory.disjoint_atoms.iter().flatten().copied())
        .chain(theory.members.iter().map(|member| member.1.atom()));
    let loops = theory.edges.iter().filter(|edge| edge.0 == edge.2).map(|edge| edge.0);
    let equal = theory.same.iter().flat_map(|&(a, b)| [a, b]);
    for own in mentioned.filter_map(owner).chain(loops).chain(equal).chain(unique.iter().copied()) {
        say(own, Statement::Unique(own));
    }
    theory.members.iter().for_each(|&(a, literal)| say(a, Statement::Member(literal)));
    theory
        .values
        .iter()
        .for_each(|&(a, property, value)| say(a, Statement::Value(property, value)));
    for &(a, role, b) in &theory.edges {
        say(a, Statement::Edge(role, b));
        say(b, Statement::Edge(role.inverse(), a));
    }
    for (number, set) in theory.different.iter().enumerate() {
        set.iter().for_each(|&a| say(a, Statement::Different(number)));
    }
    for (number, clause) in theory.clauses.iter().enumerate() {
        for &literal in clause {
            match owner(literal.atom()) {
                Some(a) if literal.is_positive() => say(a, Statement::Alternative(number)),
                Some(a) => say(
                    a,
                    Statement::Implies(clause.iter().copied().filter(|&l| l != literal).collect()),
                ),
                None => {}
            }
        }
    }
    for own in &mut all {
        own.sort_unstable();
        own.dedup();
    }
    all
}

/// The sets of interchangeable names, each with whether they are pairwise different.
fn interchangeable(theory: &Theory, unique: &[Individual]) -> Vec<(Vec<Individual>, bool)> {
    let statements = statements(theory, unique);
    let mut sets: FxHashMap<&[Statement], Vec<Individual>> = FxHashMap::default();
    theory
        .vocabulary
        .individuals
        .ids()
        .for_each(|a| sets.entry(&statements[a.index()]).or_default().push(a));
    let are_different =
        |own: &[Statement]| own.iter().any(|s| matches!(s, Statement::Different(_)));
    let may_merge = |own: &[Statement]| sets[own].len() > 1 && !are_different(own);
    let mut found = Vec::new();
    for (&own, set) in &sets {
        // "Joined to all of them" is a count only where their number is known.
        let is_uncountable =
            |s: &Statement| matches!(s, Statement::Edge(_, b) if may_merge(&statements[b.index()]));
        if may_merge(own) && own.iter().any(is_uncountable) {
            found.extend(set.iter().map(|&a| (vec![a], true)));
        } else {
            found.push((set.clone(), !may_merge(own)));
        }
    }
    found.sort_unstable();
    found
}

fn individuals(fact: Fact) -> [Individual; 2] {
    match fact {
        Fact::Member(a, _) => [a, a],
        Fact::Edge(a, _, b) | Fact::NoEdge(a, _, b) | Fact::Same(a, b) | Fact::Different(a, b) => {
            [a, b]
        }
    }
}

impl SizedTheory {
    /// Each clause of the goal has a true fact, and the `unique` individuals get atoms of their own.
    pub fn new(
        given: &Theory,
        goal: &[Vec<Fact>],
        unique: &[Individual],
        budget: &Budget,
    ) -> Result<Self, Undecided> {
        let assertions = given.members.len() + given.edges.len() + given.values.len();
        budget.spend((given.atoms.len() + given.clauses.len() + 2 * assertions) as u64)?;
        let (mut theory, mut unique, mut cases) = (given.clone(), unique.to_vec(), Vec::new());
        let is_own = |&(a, literal): &(Individual, Lit)| {
            literal.is_positive() && given.atoms[literal.atom().index()] == Meaning::Nominal(a)
        };
        theory.members.retain(|member| !is_own(member));
        for clause in goal {
            match clause[..] {
                [Fact::Member(a, literal)] => theory.members.push((a, literal)),
                [Fact::Edge(a, role, b)] => theory.edges.push((a, role, b)),
                _ => cases.push(clause),
            }
        }
        for &fact in cases.iter().copied().flatten() {
            unique.extend(individuals(fact));
            if let Fact::Member(_, literal) = fact
                && let Meaning::Nominal(other) = theory.atoms[literal.atom().index()]
            {
                unique.push(other);
            }
        }
        let sets = interchangeable(&theory, &unique);
        let mut sized =
            Self { theory, sizes: Vec::new(), names: Vec::new(), nominals: FxHashMap::default() };
        let set_of = sized.name(sets);
        sized.internalise(&set_of);
        cases.into_iter().for_each(|clause| sized.require(clause, &set_of));
        sized.add_loops();
        Ok(sized)
    }

    /// Gives each set its atom, in place of the nominals. Returns the set of each individual.
    fn name(&mut self, sets: Vec<(Vec<Individual>, bool)>) -> Vec<usize> {
        for (atom, meaning) in (0..).map(Atom).zip(&mut self.theory.atoms) {
            if let Meaning::Nominal(individual) = *meaning {
                self.nominals.insert(individual, atom);
                *meaning = Meaning::Fresh;
            }
        }
        let (mut set_of, mut renamed) =
            (vec![0; self.theory.vocabulary.individuals.len()], FxHashMap::default());
        for (individuals, are_different) in sets {
            let own = self.nominals.get(&individuals[0]).copied();
            let atom = own.unwrap_or_else(|| self.theory.add_atom(Meaning::Fresh));
            for individual in &individuals {
                set_of[individual.index()] = self.names.len();
                renamed.extend(self.nominals.get(individual).map(|&nominal| (nominal, atom)));
            }
            let most = individuals.len() as u64;
            let least = if are_different { most } else { 1 };
            self.sizes.push(Size { literals: vec![atom.positive()], least, most: Some(most) });
            self.names.push(Names { atom, individuals, are_different });
        }
        let rename = |literal: Lit| match renamed.get(&literal.atom()) {
            Some(atom) if literal.is_positive() => atom.positive(),
            Some(atom) => atom.negative(),
            None => literal,
        };
        let mut seen = FxHashSet::default();
        for clause in std::mem::take(&mut self.theory.clauses) {
            let clause: Clause = clause.into_iter().map(rename).collect();
            if seen.insert(clause.clone()) {
                self.theory.add_clause(clause);
            }
        }
        set_of
    }

    fn internalise(&mut self, set_of: &[usize]) {
        let Self { theory, names, .. } = self;
        let set = |individual: Individual| &names[set_of[individual.index()]];
        let is_first = |individual: Individual| set(individual).individuals[0] == individual;
        for (a, literal) in
            std::mem::take(&mut theory.members).into_iter().filter(|m| is_first(m.0))
        {
            theory.add_clause([set(a).atom.negative(), literal].into_iter().collect());
        }
        for (a, b) in std::mem::take(&mut theory.same) {
            theory
                .add_clause([set(a).atom.negative(), set(b).atom.positive()].into_iter().collect());
        }
        for (a, property, value) in
            std::mem::take(&mut theory.values).into_iter().filter(|v| is_first(v.0))
        {
            let (trigger, constraint) =
                (set(a).atom.positive(), DataConstraint::Value(property, value));
            theory.data_restrictions.push(DataRestriction { trigger, constraint });
        }
        for (a, role, b) in
            std::mem::take(&mut theory.edges).into_iter().filter(|e| is_first(e.0) && is_first(e.2))
        {
            let (a, role, b) =
                if set(b).are_different { (a, role, b) } else { (b, role.inverse(), a) };
            let (trigger, count, filler) =
                (set(a).atom, set(b).individuals.len() as u32, set(b).atom.positive());
            theory.at_least.push(Cardinality { trigger, count, role, filler });
        }
        for mut different in std::mem::take(&mut theory.different) {
            different.sort_unstable();
            if different.windows(2).any(|two| two[0] == two[1]) {
                theory.add_clause(Clause::new());
            }
            different.dedup();
            let atoms: Vec<Atom> =
                different.into_iter().filter(|&a| is_first(a)).map(|a| set(a).atom).collect();
            theory.disjoint_atoms.extend((atoms.len() > 1).then_some(atoms));
        }
        theory.vocabulary.individuals = Default::default();
    }

    /// Some element bears witness to one of the facts, each of which is about single names.
    fn require(&mut self, clause: &[Fact], set_of: &[usize]) {
        let Self { theory, names, sizes, .. } = self;
        let name = |individual: Individual| names[set_of[individual.index()]].atom.positive();
        let witness = theory.add_atom(Meaning::Fresh);
        sizes.push(Size { literals: vec![witness.positive()], least: 1, most: None });
        let mut cases: Clause = [witness.negative()].into_iter().collect();
        for &fact in clause {
            let trigger = theory.add_atom(Meaning::Fresh);
            cases.push(trigger.positive());
            let mut own = vec![name(individuals(fact)[0])];
            match fact {
                Fact::Member(_, literal) => own.push(literal),
                Fact::Same(_, b) => own.push(name(b)),
                Fact::Different(_, b) => own.push(!name(b)),
                Fact::Edge(_, role, b) => {
                    theory.at_least.push(Cardinality { trigger, count: 1, role, filler: name(b) })
                }
                Fact::NoEdge(_, role, b) => {
                    theory.universals.push(Universal { trigger, role, filler: !name(b) })
                }
            }
            own.into_iter()
                .for_each(|l| theory.add_clause([trigger.negative(), l].into_iter().collect()));
        }
        theory.add_clause(cases);
    }

    /// With its loops in an element's type, every edge that is left joins two different elements. An
    /// individual that asks for an edge to itself has a loop, which the tableau could not see alone.
    fn add_loops(&mut self) {
        let theory = &mut self.theory;
        let mut loops: FxHashMap<_, Atom> = FxHashMap::default();
        for (atom, meaning) in (0..).map(Atom).zip(&theory.atoms) {
            if let Meaning::SelfLoop(role) = meaning {
                loops.insert(role.property(), atom);
            }
        }
        let counted = theory.at_least.iter().chain(&theory.at_most);
        for property in Vec::from_iter(counted.map(|own| own.role.property())) {
            loops
                .entry(property)
                .or_insert_with(|| theory.add_atom(Meaning::SelfLoop(property.into())));
        }
        let singles = self.names.iter().filter(|set| set.individuals.len() == 1);
        let singles: FxHashSet<Lit> = singles.map(|set| set.atom.positive()).collect();
        for Cardinality { trigger, role, filler, .. } in theory.at_least.clone() {
            if singles.contains(&filler) {
                let clause = [trigger.negative(), !filler, loops[&role.property()].positive()];
                theory.add_clause(clause.into_iter().collect());
            }
        }
    }
}
