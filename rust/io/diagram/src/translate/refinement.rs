//! How associations bear on each other: subsets, opposites, generalisations, compositions and keys.

use super::Translation;
use super::property::Property;
use crate::diagram::{Association, End, Target};
use finowl_model::ontology::Axiom;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

impl Translation<'_> {
    /// The own property of an association, as it leads to one of its ends. That end is then number 1.
    fn towards(&self, (index, end): (usize, usize)) -> Option<Property> {
        self.properties[index].map(|property| if end == 1 { property } else { property.reversed() })
    }

    /// The subsets, the further redefinitions and the opposites of an association's ends.
    pub(super) fn inclusions(&mut self, index: usize) {
        let association = &self.diagram.associations[index];
        for (position, end) in association.ends.iter().enumerate() {
            let find = |this: &Self, id: &String| this.ends.get(&**id).copied();
            let redefined = self.redefined(index).map(|found| found.0);
            let further = end.redefines.iter().filter(|id| {
                association.class.is_some()
                    || find(self, id).is_none_or(|found| Some(found.0) != redefined)
            });
            if further.count() > 0 {
                let description = self.describe(association, position);
                self.skip(end.place, format!("a redefinition by {description} is not translated"));
            }
            for id in &end.subsets {
                let description =
                    format!("the subsetting by {}", self.describe(association, position));
                let general = find(self, id).and_then(|(other, at)| {
                    self.effective(other)
                        .map(|property| if at == 1 { property } else { property.reversed() })
                });
                match inclusion(self.towards((index, position)), general) {
                    Some(axiom) => self.add(axiom, end.place, &description, None),
                    None => self.skip(end.place, format!("{description} is not translated")),
                }
            }
            let Some(id) = &end.opposite else { continue };
            let (description, other) =
                (format!("the opposite of {}", self.title(association)), find(self, id));
            let is_mutual = other.is_some_and(|(other, at)| {
                other < index
                    && self.diagram.associations[other].ends[at].opposite.as_ref() == Some(&end.id)
            });
            match (self.towards((index, position)), other.and_then(|other| self.towards(other))) {
                _ if is_mutual => {}
                (Some(Property::Object(role)), Some(Property::Object(other))) => {
                    self.add(
                        Axiom::InverseObjectProperties(role, other),
                        end.place,
                        &description,
                        None,
                    );
                }
                _ => self.skip(end.place, format!("{description} is no reference of the diagram")),
            }
        }
    }

    /// The generalisations between associations. Their ends are paired by their classes.
    pub(super) fn specialisations(&mut self) {
        let associations = &self.diagram.associations;
        let named = associations.iter().enumerate().filter(|entry| !entry.1.id.is_empty());
        let by_id: FxHashMap<_, _> = named.map(|(index, one)| (&*one.id, index)).collect();
        for generalisation in &self.diagram.generalisations {
            let both = [&generalisation.specific, &generalisation.general];
            let [Some(&specific), Some(&general)] = both.map(|id| by_id.get(&**id)) else {
                continue;
            };
            let [sub, sup] = [specific, general].map(|index| &associations[index]);
            let fits = |to: usize| {
                [0, 1].iter().all(|&end| {
                    self.conforms(&sub.ends[end].target, &sup.ends[end ^ to ^ 1].target)
                })
            };
            // If both orders fit, only OntoUML says which end is the source.
            let to = match (fits(1), fits(0)) {
                (true, true) => self.diagram.is_ontouml.then_some(1),
                (true, false) => Some(1),
                (false, true) => Some(0),
                (false, false) => None,
            };
            let description =
                format!("the generalisation of {} to {}", self.title(sub), self.title(sup));
            match to
                .and_then(|to| inclusion(self.towards((specific, 1)), self.towards((general, to))))
            {
                Some(axiom) => self.add(axiom, generalisation.place, &description, None),
                None => self.skip(generalisation.place, format!("{description} is not translated")),
            }
        }
    }

    /// UML gives a part one whole in all, and the axioms one in each composition. That is said once,
    /// if the two can differ.
    pub(super) fn compositions(&mut self) {
        let mut by_part: FxHashMap<usize, Vec<&Association>> = FxHashMap::default();
        for association in &self.diagram.associations {
            let is_own = |end: &End| end.subsets.is_empty() && end.redefines.is_empty();
            if let [a, b] = &association.ends[..]
                && (a.is_whole || b.is_whole)
                && (is_own(a) && is_own(b))
                && let Target::Element(part) = &(if a.is_whole { b } else { a }).target
                && let Some((part, _)) = self.class(part)
            {
                by_part.entry(part).or_default().push(association);
            }
        }
        let twice = (0..self.classes.len()).filter(|_| !by_part.is_empty()).find_map(|part| {
            let mut all =
                self.ancestors(part).into_iter().filter_map(|one| by_part.get(&one)).flatten();
            Some((part, all.next()?, all.next()?))
        });
        if let Some((part, first, second)) = twice {
            let text = format!(
                "each {} may have one whole by this composition and another by that of line {}, \
                 although UML allows one in all",
                self.name(part),
                first.place.line
            );
            self.warnings.push((second.place, text));
        }
    }

    /// The ends that are marked as identifiers are together the key of their owner, with those that
    /// it inherits. A part of a key is no key, so one that cannot be translated spoils the whole.
    pub(super) fn keys(&mut self) {
        let mut parts: BTreeMap<usize, Vec<_>> = BTreeMap::new();
        for (index, association) in self.diagram.associations.iter().enumerate() {
            for (position, _) in association.ends.iter().enumerate().filter(|end| end.1.is_key) {
                if let Target::Element(id) = &association.ends[usize::from(position == 0)].target
                    && let Some((owner, _)) = self.class(id)
                {
                    parts.entry(owner).or_default().push(self.towards((index, position)));
                }
            }
        }
        for &owner in parts.keys() {
            let Some(class) = self.classes[owner] else { continue };
            let (mut roles, mut data, mut is_whole) = (Vec::new(), Vec::new(), true);
            for part in self.ancestors(owner).iter().filter_map(|one| parts.get(one)).flatten() {
                match *part {
                    Some(Property::Object(role)) => roles.push(role),
                    Some(Property::Data(property, 1)) => data.push(property),
                    _ => is_whole = false,
                }
            }
            let description = format!("the identifier of {}", self.name(owner));
            let place = self.diagram.classifiers[owner].place;
            if is_whole {
                let axiom = Axiom::HasKey(Box::new(class.into()), roles.into(), data.into());
                self.add(axiom, place, &description, None);
            } else {
                self.skip(place, format!("{description} is not translated"));
            }
        }
    }
}

fn inclusion(specific: Option<Property>, general: Option<Property>) -> Option<Axiom> {
    match (specific?, general?) {
        (Property::Object(sub), Property::Object(sup)) if sub.is_inverse() => {
            Some(Axiom::SubObjectPropertyOf(sub.inverse(), sup.inverse()))
        }
        (Property::Object(sub), Property::Object(sup)) => {
            Some(Axiom::SubObjectPropertyOf(sub, sup))
        }
        (Property::Data(sub, to), Property::Data(sup, end)) if to == end => {
            Some(Axiom::SubDataPropertyOf(sub, sup))
        }
        _ => None,
    }
}
