//! The assertions, by individual. Individuals asserted to be the same share the smallest number.

use finowl_model::collections::sorted;
use finowl_model::ontology::{DataProperty, Id, Individual, Literal, Partition, Role};
use finowl_model::theory::{Lists, Lit, Theory};

pub(crate) struct Assertions {
    pub count: usize,
    /// Empty if no two are the same.
    canonical: Vec<Individual>,
    /// The other individuals that are asserted to be this one.
    pub aliases: Lists<Individual>,
    pub members: Lists<Lit>,
    /// Each edge is listed at both ends.
    pub edges: Lists<(Role, Individual)>,
    pub values: Lists<(DataProperty, Literal)>,
    /// The sorted numbers of the sets in `Theory::different` that hold the individual.
    sets: Lists<u32>,
    pub nominals: Vec<Individual>,
}

impl Assertions {
    pub fn new(theory: &Theory) -> Self {
        let count = theory.vocabulary.individuals.len();
        let mut canonical = Vec::new();
        if !theory.same.is_empty() {
            let mut same = Partition::new(count);
            theory.same.iter().for_each(|(a, b)| same.join(a.index(), b.index()));
            canonical.extend((0..count).map(|index| Individual::from_index(same.find(index))));
        }
        let of = |individual: Individual| *canonical.get(individual.index()).unwrap_or(&individual);
        let nominals = theory.nominal_atoms().map(|(own, atom)| (of(own), atom.positive()));
        let sets = (0u32..).zip(&theory.different);
        let sets = Lists::gather(
            sets.flat_map(|(set, all)| all.iter().map(move |&a| (of(a).index(), set))),
        );
        let self_different = (0..count)
            .filter(|&index| sets.get(index).windows(2).any(|two| two[0] == two[1]))
            .map(|index| (Individual::from_index(index), Lit::FALSE));
        let members = theory.members.iter().copied().chain(nominals.clone()).chain(self_different);
        let edges = theory.edges.iter().flat_map(|&(a, role, b)| {
            [(of(a).index(), (role, of(b))), (of(b).index(), (role.inverse(), of(a)))]
        });
        let nominals = sorted(nominals.map(|nominal| nominal.0));
        Self {
            count,
            aliases: Lists::gather(
                ((0..).map(Individual).zip(&canonical))
                    .filter(|(a, same)| a != *same)
                    .map(|(a, same)| (same.index(), a)),
            ),
            members: Lists::gather(members.map(|(a, lit)| (of(a).index(), lit))),
            edges: Lists::gather(edges),
            values: Lists::gather(
                theory.values.iter().map(|&(a, p, value)| (of(a).index(), (p, value))),
            ),
            sets,
            nominals,
            canonical,
        }
    }

    #[inline]
    pub fn canonical(&self, individual: Individual) -> Individual {
        *self.canonical.get(individual.index()).unwrap_or(&individual)
    }

    pub fn are_different(&self, a: Individual, b: Individual) -> bool {
        let others = self.sets.get(b.index());
        a != b && self.sets.get(a.index()).iter().any(|set| others.binary_search(set).is_ok())
    }
}
