//! Sizes and closed names. They come with their meaning in OWL, which is compiled here so that a
//! large extent costs the engines no more than its length.

use crate::Reason;
use crate::compiler::Compiler;
use crate::gap::Excuse;
use finowl_model::limits::normalise::{GROUP, WIDE_ENUMERATION};
use finowl_model::ontology::{
    Axiom, Class, ClassExpression as C, Extent, Form, Individual, Population,
};
use finowl_model::theory::{Atom, Lit};

impl Compiler {
    pub fn population(&mut self, index: usize, population: &Population) {
        match &population.form {
            Form::Closed(_, Extent::Pending) => {
                self.gap(Reason::OpenExtent("it has not been worked out".into()));
            }
            Form::Closed(_, Extent::Unknown(why)) => self.gap(Reason::OpenExtent(why.clone())),
            _ => {}
        }
        let merged = population.assumes_distinct.then(|| {
            let merged = self.fresh();
            let rows = population.meaning.iter().filter_map(|axiom| match axiom {
                Axiom::ClassAssertion(C::AllValuesFrom(role, filler), from) => match &**filler {
                    C::OneOf(all) => Some(all.iter().map(|&to| (role.inverse(), to, *from))),
                    _ => None,
                },
                _ => None,
            });
            self.loose_ends.merged.push(Excuse { atom: merged, back: rows.flatten().collect() });
            self.gap(Reason::MergedNames);
            C::from(Class(merged.0))
        });
        let excused = |class: C| match &merged {
            Some(merged) => C::UnionOf(vec![class, merged.clone()]),
            None => class,
        };
        for axiom in &population.meaning {
            let axiom = match axiom {
                Axiom::SubClassOf(sub, sup) => Axiom::SubClassOf(sub.clone(), self.bound(sup)),
                Axiom::ObjectPropertyDomain(role, class) => {
                    Axiom::ObjectPropertyDomain(*role, self.bound(class))
                }
                Axiom::DataPropertyDomain(property, class) => {
                    Axiom::DataPropertyDomain(*property, self.bound(class))
                }
                Axiom::ClassAssertion(class, individual) => {
                    let class = match class {
                        // These say that the individual is outside, whatever else is merged.
                        C::ComplementOf(_) => class.clone(),
                        C::AllValuesFrom(_, filler) if **filler == C::NOTHING => class.clone(),
                        C::AllValuesFrom(role, filler) => {
                            C::all(*role, excused(self.narrow(filler)))
                        }
                        other => excused(other.clone()),
                    };
                    Axiom::ClassAssertion(class, *individual)
                }
                other => other.clone(),
            };
            self.axiom(index, &axiom);
        }
    }

    /// Closes the gap of a large closed property. A pair that its first end excuses has to be one
    /// that its second end lists, under each of its names. So only the models are lost in which both
    /// ends of one pair have several names. A data value has no row, and excuses nothing.
    pub fn check_excuse(&mut self, Excuse { atom, mut back }: Excuse) {
        if back.is_empty() {
            return self.clause([atom.negative()]);
        }
        back.sort_unstable();
        for row in back.chunk_by(|a, b| a.1 == b.1) {
            let (role, end, _) = row[0];
            let listed = self.narrow(&C::OneOf(row.iter().map(|pair| pair.2).collect()));
            let checked = C::UnionOf(vec![!C::from(Class(atom.0)), C::all(role, listed)]);
            let checked = self.concept(&checked);
            let member = self.implying(checked);
            self.theory.members.push((end, member));
        }
    }

    /// As [`Self::narrow`]. With unique names, the others are told at once that they are outside.
    fn bound(&mut self, class: &C) -> C {
        let narrow = self.narrow(class);
        if let (C::OneOf(members), C::Class(group)) = (class, &narrow)
            && self.options.unique_names
        {
            let names = &self.theory.vocabulary.individuals;
            let mut is_member = vec![false; names.len()];
            members.iter().for_each(|member| is_member[member.0 as usize] = true);
            let others = names.ids().filter(|&i| names.is_named(i) && !is_member[i.0 as usize]);
            self.theory.members.extend(others.map(|other| (other, !Lit::from(*group))));
        }
        narrow
    }

    /// A wide enumeration becomes a fresh class. In one clause, each member would have to find its
    /// own nominal among all the others.
    fn narrow(&mut self, class: &C) -> C {
        match class {
            C::OneOf(members) if members.len() > WIDE_ENUMERATION => {
                Class(self.enumeration(members).0).into()
            }
            other => other.clone(),
        }
    }

    /// The root of a tree of atoms, each the union of its children, with the nominals as leaves.
    fn enumeration(&mut self, members: &[Individual]) -> Atom {
        let mut level: Vec<Atom> = members.iter().map(|&member| self.nominal(member)).collect();
        while level.len() > 1 {
            let parent = |children: &[Atom]| {
                let parent = self.fresh();
                for child in children {
                    self.clause([child.negative(), parent.positive()]);
                }
                let children = children.iter().map(|child| child.positive());
                self.clause([parent.negative()].into_iter().chain(children));
                parent
            };
            level = level.chunks(GROUP).map(parent).collect();
        }
        level[0]
    }
}
