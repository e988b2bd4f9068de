//! Attributes and associations.
//!
//! A binary association is a property, and a bound at one end is a restriction on the class at the
//! other. An association class or an n-ary association is a class of links, each of which has
//! exactly one object at each end.

use super::property::{Filler, Property, Step};
use super::{Translation, datatypes};
use crate::diagram::{Association, End, Metaclass, Target};
use crate::multiplicity::Multiplicity;
use crate::{Result, printable};
use finowl_model::budget::Budget;
use finowl_model::ontology::{Axiom, Bound, Class, DataRange, Role};
use rustc_hash::FxHashMap;

impl Translation<'_> {
    pub(super) fn associations(&mut self, budget: &Budget) -> Result<()> {
        let associations = &self.diagram.associations;
        let mut uses: FxHashMap<&str, usize> = FxHashMap::default();
        for (index, association) in associations.iter().enumerate() {
            for (position, end) in association.ends.iter().enumerate() {
                self.ends.extend((!end.id.is_empty()).then_some((&*end.id, (index, position))));
                *uses.entry(&end.name).or_default() += 1;
            }
            *uses.entry(&association.name).or_default() += 1;
        }
        let mut all_fillers = Vec::new();
        for (index, association) in associations.iter().enumerate() {
            budget.check()?;
            let fillers = self.fillers(association);
            let is_own = association.class.is_none() && self.redefined(index).is_none();
            let property = match fillers.as_deref() {
                Some([from, to]) if is_own => self.property(association, [from, to], &uses),
                _ => None,
            };
            self.properties.push(property);
            all_fillers.push(fillers);
        }
        for (index, (association, fillers)) in associations.iter().zip(all_fillers).enumerate() {
            budget.check()?;
            match fillers.as_deref() {
                Some([from, to]) if association.class.is_none() => self.binary(index, [from, to]),
                Some(fillers) => self.links(association, fillers),
                None => {}
            }
            self.inclusions(index);
        }
        self.specialisations();
        self.compositions();
        self.keys();
        Ok(())
    }

    fn target_name(&self, end: &End) -> String {
        match &end.target {
            Target::Element(id) => {
                self.classifiers.get(&**id).map_or("?".into(), |&index| self.name(index))
            }
            Target::Datatype(name) => printable(name),
            Target::AnyObject => "Thing".into(),
        }
    }

    /// An association in words.
    pub(super) fn title(&self, association: &Association) -> String {
        let names: Vec<_> = association.ends.iter().map(|end| self.target_name(end)).collect();
        let class = association.class.as_ref().and_then(|id| self.class(id));
        if association.is_attribute {
            format!("{}.{}", names[0], printable(&association.ends[1].name))
        } else if let Some((class, _)) = class {
            self.name(class)
        } else if association.name.trim().is_empty() {
            format!("the association between {}", names.join(" and "))
        } else {
            printable(&association.name)
        }
    }

    /// An end in words, which are not those of another end of its association.
    pub(super) fn describe(&self, association: &Association, position: usize) -> String {
        let (title, end) = (self.title(association), &association.ends[position]);
        if association.is_attribute {
            return format!("the {} {title}", ["container of", "attribute"][position]);
        }
        let word = |end: &End| {
            if end.name.trim().is_empty() { self.target_name(end) } else { printable(&end.name) }
        };
        let is_repeated =
            association.ends.iter().filter(|other| word(other) == word(end)).count() > 1;
        let rank = match (is_repeated, association.ends.len()) {
            (false, _) => String::new(),
            (true, 2) => ["source ", "target "][position].into(),
            (true, _) => format!("number {} ", position + 1),
        };
        format!("the {rank}{} end of {title}", word(end))
    }

    /// What stands at each end, unless an end is neither a class nor a datatype of the diagram.
    fn fillers(&mut self, association: &Association) -> Option<Vec<Filler>> {
        let (classifiers, mut is_foreign) = (&self.diagram.classifiers, true);
        let filler = |end: &End| {
            let vocabulary = &mut self.ontology.vocabulary;
            let found = match &end.target {
                Target::AnyObject => Some(Filler::Objects(Class::THING)),
                Target::Datatype(name) => {
                    Some(Filler::Values(datatypes::range(vocabulary, name, &[])))
                }
                Target::Element(id) => self.classifiers.get(&**id).and_then(|&index| {
                    let classifier = &classifiers[index];
                    let mut range =
                        || datatypes::range(vocabulary, &classifier.name, &classifier.literals);
                    let is_datatype = classifier.metaclass == Metaclass::Datatype;
                    self.classes[index]
                        .map(Filler::Objects)
                        .or_else(|| is_datatype.then(|| Filler::Values(range())))
                }),
            };
            is_foreign &= !matches!(found, Some(Filler::Objects(_)));
            found
        };
        let fillers: Vec<_> = association.ends.iter().map(filler).collect();
        if is_foreign {
            return None;
        }
        if fillers.iter().any(Option::is_none)
            && association.ends.iter().any(|end| !end.multiplicity.bounds_nothing())
        {
            let known = association.ends.iter().zip(&fillers).find(|entry| entry.1.is_some());
            let subject = match known {
                Some((end, _)) if !association.is_attribute => {
                    format!("an association of {}", self.target_name(end))
                }
                _ => self.title(association),
            };
            self.skip(
                association.place,
                format!("{subject} leads to a relation, or to what the diagram does not have"),
            );
        }
        fillers.into_iter().collect()
    }

    /// Makes the property of a binary association, with its domain, its range and its other names.
    fn property(
        &mut self,
        association: &Association,
        fillers: [&Filler; 2],
        uses: &FxHashMap<&str, usize>,
    ) -> Option<Property> {
        let Association { name, ends, place, .. } = association;
        let is_named = |name: &str| !name.trim().is_empty();
        let to = match fillers {
            [Filler::Values(_), _] => 0,
            [_, Filler::Values(_)] => 1,
            _ => usize::from(is_named(name) || is_named(&ends[1].name) || !is_named(&ends[0].name)),
        };
        let &Filler::Objects(domain) = fillers[1 - to] else { return None };
        let classes = [0, 1].map(|end| self.target_name(&ends[end]));
        // A name that is used twice goes to neither, so that a query cannot take one for the other.
        let entity = |this: &mut Self, name: &str, to: usize| {
            let (from, target) = (&classes[1 - to], &classes[to]);
            let names = [name, &format!("{from}_{name}"), &format!("{from}_{name}_{target}")];
            match name.trim() {
                "" => this.entity(&[&format!("{from}_{target}")]),
                _ => this.entity(&names[usize::from(uses[name] > 1)..]),
            }
        };
        let iri = entity(self, if is_named(name) { name } else { &ends[to].name }, to);
        let descriptions = [0, 1].map(|end| self.describe(association, end));
        let range = match fillers[to] {
            Filler::Objects(class) => *class,
            Filler::Values(range) => {
                let property = self.ontology.vocabulary.data_properties.intern(&iri);
                self.add(
                    Axiom::DataPropertyDomain(property, domain.into()),
                    *place,
                    &descriptions[to],
                    None,
                );
                if *range != DataRange::LITERAL {
                    self.add(
                        Axiom::DataPropertyRange(property, range.clone()),
                        *place,
                        &descriptions[to],
                        None,
                    );
                }
                return Some(Property::Data(property, to));
            }
        };
        let role = Role::from(self.ontology.vocabulary.object_properties.intern(&iri));
        let of_domain = &descriptions[if association.is_attribute { to } else { 1 - to }];
        self.add(
            Axiom::ObjectPropertyDomain(role, domain.into()),
            ends[1 - to].place,
            of_domain,
            None,
        );
        if range != Class::THING {
            self.add(
                Axiom::ObjectPropertyRange(role, range.into()),
                ends[to].place,
                &descriptions[to],
                None,
            );
        }
        for end in [0, 1] {
            if is_named(&ends[end].name) && (end != to || is_named(name) && *name != ends[end].name)
            {
                let iri = entity(self, &ends[end].name, end);
                let other = Role::from(self.ontology.vocabulary.object_properties.intern(&iri));
                let axiom = match end == to {
                    true => Axiom::EquivalentObjectProperties(vec![role, other]),
                    false => Axiom::InverseObjectProperties(role, other),
                };
                self.add(axiom, ends[end].place, &descriptions[end], None);
            }
        }
        Some(Property::Object(if to == 1 { role } else { role.inverse() }))
    }

    /// The association that this one redefines, and whether its ends are in the other order.
    pub(super) fn redefined(&self, index: usize) -> Option<(usize, bool)> {
        let ends = &self.diagram.associations[index].ends;
        let mut all = ends
            .iter()
            .enumerate()
            .flat_map(|(at, end)| end.redefines.iter().map(move |id| (at, id)));
        all.find_map(|(at, id)| self.ends.get(&**id).map(|&(other, there)| (other, at != there)))
    }

    /// The property that an association has, or that it restricts by a redefinition.
    pub(super) fn effective(&self, mut index: usize) -> Option<Property> {
        let mut is_reversed = false;
        for _ in 0..crate::NESTING {
            if let Some(property) = self.properties[index] {
                return Some(if is_reversed { property.reversed() } else { property });
            }
            let (other, turns) = self.redefined(index)?;
            (index, is_reversed) = (other, is_reversed != turns);
        }
        None
    }

    fn binary(&mut self, index: usize, fillers: [&Filler; 2]) {
        let association = &self.diagram.associations[index];
        for (position, end) in association.ends.iter().enumerate() {
            let step = self
                .effective(index)
                .and_then(|property| property.step(position, fillers[position]));
            let description = self.describe(association, position);
            let (Some(step), &Filler::Objects(owner)) = (step, fillers[1 - position]) else {
                if !end.multiplicity.bounds_nothing() || !end.redefines.is_empty() {
                    self.skip(
                        end.place,
                        format!("the multiplicity of {description} is not translated"),
                    );
                }
                continue;
            };
            // For the objects of its owner, a redefining end is the redefined one.
            if !end.redefines.is_empty() {
                self.add(
                    Axiom::SubClassOf(owner.into(), step.only()),
                    end.place,
                    &description,
                    None,
                );
            }
            let opposite =
                association.ends[1].opposite.as_ref().and_then(|id| self.ends.get(&**id));
            let is_bounded = opposite.is_some_and(|&(other, at)| {
                self.diagram.associations[other].ends[at].multiplicity.upper == Some(1)
            });
            let end = End { is_whole: end.is_whole && !is_bounded, ..end.clone() };
            self.bounds(owner, &step, &end, &description);
        }
    }

    /// States the multiplicity of an end for the objects of `owner`.
    fn bounds(&mut self, owner: Class, step: &Step, end: &End, description: &str) {
        let mut multiplicity = end.multiplicity;
        if end.is_whole && !multiplicity.is_upper_written && multiplicity.upper.is_none() {
            multiplicity.upper = Some(1);
        }
        let Multiplicity { mut lower, mut upper, is_lower_written, is_upper_written } =
            multiplicity;
        if end.allows_repeats && lower > 1 {
            self.skip(
                end.place,
                format!("{description} is not unique, so its lower bound is read as 1"),
            );
            lower = 1;
        }
        if end.is_qualified && upper.take().is_some() {
            self.skip(
                end.place,
                format!("{description} has a qualifier, so its upper bound is not translated"),
            );
        }
        let least = (lower > 0).then(|| (step.at_least(lower), is_lower_written));
        let most = upper.map(|upper| (step.at_most(upper), is_upper_written));
        for (restriction, is_written) in least.into_iter().chain(most) {
            let bound = Bound { multiplicity: multiplicity.to_string(), is_written };
            self.add(
                Axiom::SubClassOf(owner.into(), restriction),
                end.place,
                description,
                Some(bound),
            );
        }
    }

    /// An association class, or an association with more than two ends.
    fn links(&mut self, association: &Association, fillers: &[Filler]) {
        let (title, place) = (self.title(association), association.place);
        let links = match association.class.as_ref().map(|id| self.class(id)) {
            Some(Some((_, class))) => class,
            Some(None) => return self.skip(place, format!("the class of {title} is no class")),
            None => {
                let iri = self.entity(&[&title]);
                self.ontology.vocabulary.classes.intern(&iri)
            }
        };
        let text =
            format!("the links of {title} are objects, and two of them may have the same ends");
        self.warnings.push((place, text));
        for (position, (end, filler)) in association.ends.iter().zip(fillers).enumerate() {
            let description = self.describe(association, position);
            let name =
                if end.name.trim().is_empty() { self.target_name(end) } else { end.name.clone() };
            let iri = self.entity(&[&format!("{title}_{name}")]);
            let vocabulary = &mut self.ontology.vocabulary;
            let (step, domain, range) = match filler.clone() {
                Filler::Objects(class) => {
                    let role = vocabulary.object_properties.intern(&iri).into();
                    let domain = Axiom::ObjectPropertyDomain(role, links.into());
                    (
                        Step::Object(role, class),
                        domain,
                        Axiom::ObjectPropertyRange(role, class.into()),
                    )
                }
                Filler::Values(range) => {
                    let property = vocabulary.data_properties.intern(&iri);
                    let domain = Axiom::DataPropertyDomain(property, links.into());
                    (
                        Step::Data(property, range.clone()),
                        domain,
                        Axiom::DataPropertyRange(property, range),
                    )
                }
            };
            let exactly_one =
                [step.at_least(1), step.at_most(1)].map(|one| Axiom::SubClassOf(links.into(), one));
            for axiom in [domain, range].into_iter().chain(exactly_one) {
                self.add(axiom, end.place, &description, None);
            }
            // With two ends, an object here has as many links as the other end gives it partners.
            // With more, a multiplicity counts for each tuple of the other ends.
            let other = if fillers.len() == 2 { 1 - position } else { position };
            let (counted, description) =
                (&association.ends[other], self.describe(association, other));
            match step {
                Step::Object(role, class) if other != position => {
                    let counted = End { allows_repeats: false, ..counted.clone() };
                    self.bounds(
                        class,
                        &Step::Object(role.inverse(), links),
                        &counted,
                        &description,
                    );
                }
                _ if counted.multiplicity.bounds_nothing() => {}
                _ => self.skip(
                    counted.place,
                    format!("the multiplicity of {description} is not translated"),
                ),
            }
        }
    }
}
