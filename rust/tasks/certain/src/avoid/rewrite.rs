//! Replaces the existential restrictions that an ontology demands by equivalent ones that say more
//! about the witness.

use finowl_model::ontology::{Axiom, ClassExpression as C, Entities, Entity, ObjectProperty, Role};

/// Gives what stands for `∃role.filler`.
type Witness<'a> = dyn FnMut(Role, C) -> C + 'a;

pub(crate) struct Rewriter<'a> {
    /// The sorted roles whose restrictions are replaced.
    roles: &'a [Role],
    witness: &'a mut Witness<'a>,
    /// Whether a demand for an edge of the roles had to stay as it was.
    pub missed: bool,
}

impl<'a> Rewriter<'a> {
    pub fn new(roles: &'a [Role], witness: &'a mut Witness<'a>) -> Self {
        Self { roles, witness, missed: false }
    }

    /// Each axiom keeps its position. One that turns into several has the others appended.
    pub fn axioms(&mut self, axioms: &mut Vec<Axiom>) {
        let mut more = Vec::new();
        for axiom in axioms.iter_mut().filter(|axiom| !crate::avoid::is_plain_assertion(axiom)) {
            if self.occurs_in(axiom) {
                self.axiom(axiom, &mut more);
            }
        }
        axioms.extend(more);
    }

    fn occurs_in(&self, syntax: &impl Entities) -> bool {
        let is_own = |p: ObjectProperty| self.roles.iter().any(|role| role.property() == p);
        syntax.mentions(|entity| matches!(entity, Entity::ObjectProperty(p) if is_own(p)))
    }

    fn axiom(&mut self, axiom: &mut Axiom, more: &mut Vec<Axiom>) {
        match axiom {
            Axiom::SubClassOf(sub, sup) => {
                self.class(sub, false);
                self.class(sup, true);
            }
            Axiom::EquivalentClasses(classes) if classes.len() > 1 => {
                let next = classes.iter().cycle().skip(1);
                let pairs = classes.iter().zip(next).map(|(a, b)| (a.clone(), b.clone()));
                let mut parts: Vec<_> = pairs.map(|(a, b)| Axiom::SubClassOf(a, b)).collect();
                parts.iter_mut().for_each(|part| self.axiom(part, more));
                *axiom = parts.swap_remove(0);
                more.extend(parts);
            }
            Axiom::DisjointUnion(class, parts) => {
                let mut disjoint = Axiom::DisjointClasses(parts.clone());
                *axiom = Axiom::EquivalentClasses(vec![(*class).into(), C::UnionOf(parts.clone())]);
                self.axiom(axiom, more);
                self.axiom(&mut disjoint, more);
                more.push(disjoint);
            }
            Axiom::DisjointClasses(classes) => {
                classes.iter_mut().for_each(|class| self.class(class, false));
            }
            Axiom::ObjectPropertyDomain(_, class)
            | Axiom::ObjectPropertyRange(_, class)
            | Axiom::DataPropertyDomain(_, class)
            | Axiom::ClassAssertion(class, _) => self.class(class, true),
            Axiom::Population(population) => {
                population.meaning.iter_mut().for_each(|own| self.axiom(own, more));
            }
            // A restriction on the regular property demands edges that no axiom names.
            Axiom::RegularProperty(..) => self.missed = true,
            _ => {}
        }
    }

    /// `positive` says whether the axiom demands the class rather than its complement.
    pub fn class(&mut self, class: &mut C, positive: bool) {
        let (count, role, filler, at_least) = match class {
            C::IntersectionOf(parts) | C::UnionOf(parts) => {
                return parts.iter_mut().for_each(|part| self.class(part, positive));
            }
            C::ComplementOf(inner) => return self.class(inner, !positive),
            C::AllValuesFrom(role, filler) => {
                self.class(filler, positive);
                if !positive && self.roles.binary_search(role).is_ok() {
                    *class = !(self.witness)(*role, !std::mem::replace(filler, C::THING));
                }
                return;
            }
            C::ExactCardinality(count, role, filler) => {
                if self.occurs_in(&**filler) {
                    self.missed = true;
                } else if self.roles.binary_search(role).is_ok() {
                    let min = C::MinCardinality(*count, *role, filler.clone());
                    let max = C::MaxCardinality(*count, *role, filler.clone());
                    *class = C::IntersectionOf(vec![min, max]);
                    self.class(class, positive);
                }
                return;
            }
            C::SomeValuesFrom(role, filler) => (1, *role, filler, true),
            C::MinCardinality(count, role, filler) => (u64::from(*count), *role, filler, true),
            C::MaxCardinality(count, role, filler) => (u64::from(*count) + 1, *role, filler, false),
            _ => return,
        };
        let demanded = positive == at_least;
        self.class(filler, demanded);
        if demanded && self.roles.binary_search(&role).is_ok() {
            self.missed |= count > 1;
            if count == 1 {
                let some = (self.witness)(role, std::mem::replace(filler, C::THING));
                *class = if at_least { some } else { !some };
            }
        }
    }
}
