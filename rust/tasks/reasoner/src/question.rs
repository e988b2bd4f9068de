//! Turns a question about expressions or axioms into one about fresh classes.
//!
//! The definitions are conservative over the same domain: every model of the ontology extends to
//! them, in a way that refutes any one false claim. So many questions can share one theory.

use finowl_model::ontology::{
    Axiom, Class, ClassExpression, DataProperty, DataRange, Individual, ObjectProperty, Path, Role,
    Size, Vocabulary,
};
use finowl_model::theory::Lit;
use rustc_hash::FxHashMap;

/// What a prover can decide. The literals are those of classes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Claim {
    Subsumed(Class, Class),
    Member(Individual, Lit),
}

pub(crate) struct Questions {
    pub vocabulary: Vocabulary,
    pub definitions: Vec<Axiom>,
    below: FxHashMap<ClassExpression, Class>,
    above: FxHashMap<ClassExpression, Class>,
    markers: Option<[Class; 2]>,
    /// The highest numbers among the classes and the individuals that are asked about by name.
    pub highest: (Class, Option<Individual>),
}

/// Whether Horn clauses can derive membership, so that defining it disturbs no other element.
pub(crate) fn is_derivable(class: &ClassExpression) -> bool {
    use ClassExpression as C;
    match class {
        C::Class(_) | C::OneOf(_) | C::HasValue(..) | C::HasSelf(_) => true,
        C::DataSomeValuesFrom(..) | C::DataHasValue(..) | C::DataMinCardinality(..=1, ..) => true,
        C::IntersectionOf(all) | C::UnionOf(all) => all.iter().all(is_derivable),
        C::SomeValuesFrom(_, filler) | C::MinCardinality(..=1, _, filler) => is_derivable(filler),
        _ => false,
    }
}

pub(crate) fn has_role(role: Role) -> ClassExpression {
    ClassExpression::some(role, Class::THING)
}

pub(crate) fn has_data(property: DataProperty) -> ClassExpression {
    ClassExpression::DataSomeValuesFrom(property, DataRange::LITERAL.into())
}

fn both(first: ClassExpression, second: ClassExpression) -> ClassExpression {
    ClassExpression::IntersectionOf(vec![first, second])
}

/// Each neighbouring pair, both ways.
fn links<T>(all: &[T]) -> impl Iterator<Item = (&T, &T)> {
    all.windows(2).flat_map(|pair| [(&pair[0], &pair[1]), (&pair[1], &pair[0])])
}

fn pairs<T: Copy>(all: &[T]) -> impl Iterator<Item = (T, T)> {
    (0..all.len()).flat_map(move |n| all[..n].iter().map(move |&other| (other, all[n])))
}

/// Pairs of halves, such that any two items are on opposite sides of one pair.
fn halves<T>(all: &[T]) -> Vec<(&[T], &[T])> {
    if all.len() < 2 {
        return Vec::new();
    }
    let (left, right) = all.split_at(all.len() / 2);
    [vec![(left, right)], halves(left), halves(right)].concat()
}

impl Questions {
    pub fn new(vocabulary: &Vocabulary) -> Self {
        let (below, above) = Default::default();
        Self {
            vocabulary: vocabulary.clone(),
            definitions: Vec::new(),
            below,
            above,
            markers: None,
            highest: (Class::THING, None),
        }
    }

    pub fn mention(&mut self, individuals: &[Individual]) {
        self.highest.1 = self.highest.1.max(individuals.iter().copied().max());
    }

    /// A class that implies the expression, and may be all of it.
    pub fn below(&mut self, class: ClassExpression) -> Class {
        if let ClassExpression::Class(class) = class {
            self.highest.0 = self.highest.0.max(class);
            return class;
        }
        *self.below.entry(class).or_insert_with_key(|class| {
            let name = self.vocabulary.classes.fresh();
            self.definitions.push(Axiom::SubClassOf(name.into(), class.clone()));
            name
        })
    }

    /// A class that the expression implies, and that may be no more than it.
    pub fn above(&mut self, class: ClassExpression) -> Class {
        if let ClassExpression::Class(class) = class {
            self.highest.0 = self.highest.0.max(class);
            return class;
        }
        *self.above.entry(class).or_insert_with_key(|class| {
            let name = self.vocabulary.classes.fresh();
            self.definitions.push(Axiom::SubClassOf(class.clone(), name.into()));
            name
        })
    }

    /// As [`Self::above`], but negative where a class would put a disjunction on every element.
    pub fn implied(&mut self, class: ClassExpression) -> Lit {
        if is_derivable(&class) { self.above(class).into() } else { !Lit::from(self.below(!class)) }
    }

    /// Two disjoint classes that nothing else constrains: they can pick out any two elements.
    fn markers(&mut self) -> [Class; 2] {
        *self.markers.get_or_insert_with(|| {
            let markers = [(); 2].map(|()| self.vocabulary.classes.fresh());
            self.definitions.push(Axiom::DisjointClasses(markers.map(Into::into).to_vec()));
            markers
        })
    }

    pub fn marker(&mut self) -> Class {
        self.markers()[0]
    }

    /// The elements with the role to a marked element. One such class is below another exactly if
    /// its role is.
    pub fn leads_to_marker(&mut self, role: Role) -> ClassExpression {
        ClassExpression::some(role, self.marker())
    }

    fn subsumed(&mut self, sub: ClassExpression, sup: ClassExpression) -> Claim {
        if is_derivable(&sup) {
            Claim::Subsumed(self.below(sub), self.above(sup))
        } else {
            self.empty(both(sub, !sup))
        }
    }

    fn empty(&mut self, class: ClassExpression) -> Claim {
        Claim::Subsumed(self.below(class), Class::NOTHING)
    }

    fn member(&mut self, individual: Individual, class: ClassExpression) -> Claim {
        self.mention(&[individual]);
        Claim::Member(individual, self.implied(class))
    }

    fn disjoint(&mut self, classes: &[ClassExpression]) -> Vec<Claim> {
        let union = |all: &[ClassExpression]| match all {
            [one] => one.clone(),
            _ => ClassExpression::UnionOf(all.to_vec()),
        };
        halves(classes).into_iter().map(|(a, b)| self.empty(both(union(a), union(b)))).collect()
    }

    fn chain(&mut self, chain: &[Role], sup: Role) -> Claim {
        let end = self.marker().into();
        let walk = chain
            .iter()
            .rev()
            .fold(end, |rest, &role| ClassExpression::some(role, self.below(rest)));
        let direct = self.leads_to_marker(sup);
        self.subsumed(walk, direct)
    }

    /// A simple role within all of these, which may be any part of their intersection.
    fn role_within(&mut self, roles: &[Role]) -> Role {
        let part = self.vocabulary.object_properties.fresh().into();
        self.definitions.extend(roles.iter().map(|&role| Axiom::SubObjectPropertyOf(part, role)));
        part
    }

    fn disjoint_roles(&mut self, first: Role, second: Role) -> Claim {
        let shared = self.role_within(&[first, second]);
        self.empty(has_role(shared))
    }

    fn functional(&mut self, role: Role) -> Claim {
        let [first, second] = self.markers().map(|marker| ClassExpression::some(role, marker));
        self.empty(both(first, second))
    }

    fn data_within(&mut self, properties: &[DataProperty]) -> DataProperty {
        let part = self.vocabulary.data_properties.fresh();
        self.definitions.extend(properties.iter().map(|&p| Axiom::SubDataPropertyOf(part, p)));
        part
    }

    fn sub_data_property(&mut self, sub: DataProperty, sup: DataProperty) -> Claim {
        let outside = self.data_within(&[sub]);
        self.definitions.push(Axiom::DisjointDataProperties(vec![outside, sup]));
        self.empty(has_data(outside))
    }

    fn no_value_outside(
        &mut self,
        property: DataProperty,
        range: DataRange,
        within: &DataRange,
    ) -> Claim {
        let outside = DataRange::ComplementOf(within.clone().into());
        let values = DataRange::IntersectionOf(vec![range, outside]);
        self.empty(ClassExpression::DataSomeValuesFrom(property, values.into()))
    }

    /// A class of the elements that one individual reaches by the role, or else of that individual.
    pub fn reached(&mut self, from: Individual, role: Option<Role>) -> Class {
        let class = self.vocabulary.classes.fresh();
        let told = role.map_or(class.into(), |role| ClassExpression::all(role, class));
        self.definitions.push(Axiom::ClassAssertion(told, from));
        class
    }

    fn regular(&mut self, property: ObjectProperty, path: &Path) -> Vec<Claim> {
        let exact = self.vocabulary.object_properties.fresh();
        self.definitions.push(Axiom::RegularProperty(exact, path.clone()));
        let (exact, role) = (Role::from(exact), Role::from(property));
        vec![self.chain(&[exact], role), self.chain(&[role], exact)]
    }

    /// A new individual with a role to each member can count them.
    fn size(&mut self, class: Class, size: Size) -> Claim {
        let (counter, role) = (self.vocabulary.individuals.fresh(), self.role_within(&[]));
        let counted = ClassExpression::HasValue(role.inverse(), counter);
        self.definitions.push(Axiom::SubClassOf(class.into(), counted));
        self.empty(both(ClassExpression::OneOf(vec![counter]), !size.restriction(role, class)))
    }

    /// Claims that all hold exactly if the axiom follows. Keys, rules and closings have none.
    pub fn claims(&mut self, axiom: &Axiom) -> Option<Vec<Claim>> {
        use Axiom as A;
        use ClassExpression as C;
        let one = match axiom {
            A::SubClassOf(sub, sup) => self.subsumed(sub.clone(), sup.clone()),
            A::EquivalentClasses(all) => {
                return Some(
                    links(all).map(|(a, b)| self.subsumed(a.clone(), b.clone())).collect(),
                );
            }
            A::DisjointClasses(all) => return Some(self.disjoint(all)),
            A::DisjointUnion(class, parts) => {
                let covering =
                    A::EquivalentClasses(vec![(*class).into(), C::UnionOf(parts.clone())]);
                return Some([self.claims(&covering)?, self.disjoint(parts)].concat());
            }

            A::SubObjectPropertyOf(_, sup) if sup.property() == ObjectProperty::TOP => {
                return Some(Vec::new());
            }
            A::SubObjectPropertyOf(sub, sup) => self.chain(&[*sub], *sup),
            A::SubPropertyChainOf(chain, sup) => self.chain(chain, *sup),
            A::EquivalentObjectProperties(all) => {
                return Some(links(all).map(|(a, b)| self.chain(&[*a], *b)).collect());
            }
            A::DisjointObjectProperties(all) => {
                return Some(pairs(all).map(|(a, b)| self.disjoint_roles(a, b)).collect());
            }
            A::InverseObjectProperties(a, b) => {
                return self.claims(&A::EquivalentObjectProperties(vec![*a, b.inverse()]));
            }
            A::ObjectPropertyDomain(role, class) => self.subsumed(has_role(*role), class.clone()),
            A::ObjectPropertyRange(role, class) => {
                self.subsumed(has_role(role.inverse()), class.clone())
            }
            A::FunctionalObjectProperty(role) => self.functional(*role),
            A::InverseFunctionalObjectProperty(role) => self.functional(role.inverse()),
            A::ReflexiveObjectProperty(role) => self.chain(&[], *role),
            A::IrreflexiveObjectProperty(role) => {
                let part = self.role_within(&[*role]);
                self.empty(C::HasSelf(part))
            }
            A::SymmetricObjectProperty(role) => self.chain(&[*role], role.inverse()),
            A::AsymmetricObjectProperty(role) => self.disjoint_roles(*role, role.inverse()),
            A::TransitiveObjectProperty(role) => self.chain(&[*role, *role], *role),
            A::RegularProperty(property, path) => return Some(self.regular(*property, path)),

            A::SubDataPropertyOf(_, DataProperty::TOP) => return Some(Vec::new()),
            A::SubDataPropertyOf(sub, sup) => self.sub_data_property(*sub, *sup),
            A::EquivalentDataProperties(all) => {
                return Some(links(all).map(|(a, b)| self.sub_data_property(*a, *b)).collect());
            }
            A::DisjointDataProperties(all) => {
                let disjoint = |(a, b)| {
                    let shared = self.data_within(&[a, b]);
                    self.empty(has_data(shared))
                };
                return Some(pairs(all).map(disjoint).collect());
            }
            A::DataPropertyDomain(p, class) => self.subsumed(has_data(*p), class.clone()),
            A::DataPropertyRange(p, range) => self.no_value_outside(*p, DataRange::LITERAL, range),
            A::FunctionalDataProperty(p) => {
                self.empty(C::DataMinCardinality(2, *p, DataRange::LITERAL.into()))
            }
            A::DatatypeDefinition(datatype, range) => {
                let (free, named) = (self.data_within(&[]), DataRange::Datatype(*datatype));
                return Some(vec![
                    self.no_value_outside(free, range.clone(), &named),
                    self.no_value_outside(free, named, range),
                ]);
            }

            A::SameIndividual(all) => {
                let Some(&first) = all.first() else { return Some(Vec::new()) };
                let marked = self.reached(first, None).into();
                return Some(all.iter().map(|&other| Claim::Member(other, marked)).collect());
            }
            A::DifferentIndividuals(all) => {
                let mut claims = Vec::new();
                for (left, right) in halves(all) {
                    let apart = self.implied(!C::OneOf(left.to_vec()));
                    claims.extend(right.iter().map(|&other| Claim::Member(other, apart)));
                }
                return Some(claims);
            }
            A::ClassAssertion(class, individual) => self.member(*individual, class.clone()),
            A::ObjectPropertyAssertion(role, from, to) => {
                Claim::Member(*to, self.reached(*from, Some(*role)).into())
            }
            A::NegativeObjectPropertyAssertion(role, from, to) => {
                self.member(*from, !C::HasValue(*role, *to))
            }
            A::DataPropertyAssertion(p, individual, value) => {
                self.member(*individual, C::DataHasValue(*p, *value))
            }
            A::NegativeDataPropertyAssertion(p, individual, value) => {
                self.member(*individual, !C::DataHasValue(*p, *value))
            }
            A::Population(_) => {
                let (class, size) = axiom.size()?;
                self.size(class, size)
            }
            A::HasKey(..) | A::Rule(_) => return None,
        };
        Some(vec![one])
    }
}
