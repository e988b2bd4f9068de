//! Turns a hard question into an easier one with the same rows, on other axioms if that helps.

use crate::minimise::minimised;
use crate::{Branch, Question};
use finowl_model::budget::Budget;
use finowl_model::collections::sorted;
use finowl_model::ontology::{
    Axiom, Entities, Entity, Ontology, Path, QueryAtom, Role, Semantics, Vocabulary,
};
use finowl_normalise::{Reason, Roles};
use finowl_reasoner::{Error, Modules, Reasoner};
use std::collections::BTreeMap;

/// The question to ask instead, and the reasoner for it unless that is the same.
pub(crate) type Reduction = (Question, Option<Reasoner>);

/// None if no reduction applies. One may open the way to another.
pub(crate) fn reduced(
    reasoner: &mut Reasoner,
    question: &Question,
    budget: &Budget,
) -> Result<Option<Reduction>, Error> {
    let is_cyclic = |branch: &Branch| branch.is_cyclic(question.answers);
    let has_cycle = question.branches.iter().any(is_cyclic);
    // Rules compute literals, which another reasoner would number in its own way.
    let may_move = question.branches.iter().all(|branch| branch.values.is_empty())
        || !reasoner.ontology().axioms.iter().any(|axiom| matches!(axiom, Axiom::Rule(_)));
    let signature = signature(question);
    if has_cycle
        && may_move
        && let Some(module) = module(reasoner, &signature, budget)?
    {
        return Ok(Some((question.clone(), Some(module))));
    }
    let known = reasoner.ontology().vocabulary.object_properties.len() as u32;
    if signature.iter().any(|entity| matches!(entity, Entity::ObjectProperty(p) if p.0 >= known)) {
        return Ok(None);
    }
    if has_cycle {
        let (roles, mut core) = (reasoner.normal_form(budget)?.roles().clone(), question.clone());
        for branch in core.branches.iter_mut().filter(|branch| is_cyclic(branch)) {
            *branch = minimised(branch, question.answers, &roles, budget)?;
        }
        if core != *question {
            return Ok(Some((core, None)));
        }
    }
    if may_move { with_orders(reasoner, question, budget) } else { Ok(None) }
}

fn signature(question: &Question) -> Vec<Entity> {
    let mut signature = Vec::new();
    for branch in &question.branches {
        signature.extend(branch.values.iter().map(|value| Entity::DataProperty(value.1)));
        for atom in &branch.atoms {
            match atom {
                QueryAtom::Class(class, _) => class.visit(&mut |entity| signature.push(entity)),
                QueryAtom::Path(path, ..) => path.visit(&mut |entity| signature.push(entity)),
            }
        }
    }
    signature
}

/// A reasoner for the locality module, unless that is the whole ontology. A model of the module
/// becomes one of the ontology with the same elements and the same matches, so the procedure is
/// chosen by the constructs that can bear on the question, and by no others.
fn module(
    reasoner: &Reasoner,
    signature: &[Entity],
    budget: &Budget,
) -> Result<Option<Reasoner>, Error> {
    let whole = reasoner.ontology();
    let modules = Modules::new(whole.clone(), budget)?;
    let mut module = modules.extract(signature.iter().copied(), usize::MAX, budget)?;
    if module.len() == whole.axioms.len() {
        return Ok(None);
    }
    log::debug!("the query's module has {} of {} axioms", module.len(), whole.axioms.len());
    module.sort_unstable();
    let axioms = module.into_iter().map(|index| whole.axioms[index].clone()).collect();
    let module = whole.with_axioms(reasoner.vocabulary().clone(), axioms);
    Ok(Some(Reasoner::new(module.into(), reasoner.options())))
}

/// Names the transitive closure of sub-properties of a strict order. It is a strict order too, so
/// the normal form then knows that a finite model has a last element along those very edges.
fn with_orders(
    reasoner: &mut Reasoner,
    question: &Question,
    budget: &Budget,
) -> Result<Option<Reduction>, Error> {
    let mut question = question.clone();
    let atoms = question.branches.iter_mut().flat_map(|branch| &mut branch.atoms);
    let paths = atoms.filter_map(|atom| match atom {
        QueryAtom::Path(Path::Role(_), ..) | QueryAtom::Class(..) => None,
        QueryAtom::Path(path, ..) => Some(path),
    });
    let paths: Vec<&mut Path> = paths.collect();
    if paths.is_empty() || reasoner.options().semantics != Semantics::Finite {
        return Ok(None);
    }
    let vocabulary = reasoner.vocabulary().clone();
    let normal = reasoner.normal_form(budget)?;
    // An order has a gap where a restriction asks for one of its proper sub-properties.
    let orders = normal.gaps().iter().filter_map(|gap| match gap.reason {
        Reason::Order(order) => Some([Role::from(order), Role::from(order).inverse()]),
        _ => None,
    });
    let (orders, roles) = (orders.flatten().collect(), &**normal.roles());
    let mut closures = Closures { orders, roles, vocabulary, names: BTreeMap::new() };
    paths.into_iter().for_each(|path| closures.name(path));
    let Closures { vocabulary, names, .. } = closures;
    let mut axioms = Vec::new();
    for (steps, closure) in names {
        axioms.extend(steps.into_iter().map(|step| Axiom::SubObjectPropertyOf(step, closure)));
        axioms.push(Axiom::TransitiveObjectProperty(closure));
        axioms.push(Axiom::IrreflexiveObjectProperty(closure));
    }
    Ok((!axioms.is_empty()).then(|| (question, Some(reasoner.extended(vocabulary, axioms)))))
}

struct Closures<'a> {
    /// In both directions.
    orders: Vec<Role>,
    roles: &'a Roles,
    vocabulary: Vocabulary,
    /// By the roles of which it is the closure.
    names: BTreeMap<Vec<Role>, Role>,
}

impl Closures<'_> {
    fn name(&mut self, path: &mut Path) {
        let may_stay = matches!(path, Path::ZeroOrMore(_));
        match path {
            Path::Role(_) | Path::Test(_) => {}
            Path::Sequence(all) | Path::Alternative(all) => {
                all.iter_mut().for_each(|part| self.name(part))
            }
            Path::ZeroOrOne(part) => self.name(part),
            Path::OneOrMore(step) | Path::ZeroOrMore(step) => {
                let Some(closure) = self.closure(step).map(Path::Role) else {
                    return self.name(step);
                };
                *path = if may_stay { Path::ZeroOrOne(Box::new(closure)) } else { closure };
            }
        }
    }

    fn closure(&mut self, step: &Path) -> Option<Role> {
        let steps = sorted(choice_of_roles(step)?);
        let is_above = |&order: &Role| steps.iter().all(|&s| self.roles.is_sub_role(s, order));
        let order = self.orders.iter().copied().find(is_above)?;
        if steps.contains(&order) {
            return Some(order);
        }
        let properties = &mut self.vocabulary.object_properties;
        Some(*self.names.entry(steps).or_insert_with(|| properties.fresh().into()))
    }
}

fn choice_of_roles(path: &Path) -> Option<Vec<Role>> {
    match path {
        Path::Role(role) => Some(vec![*role]),
        Path::Alternative(ways) if !ways.is_empty() => {
            ways.iter().map(choice_of_roles).collect::<Option<Vec<_>>>().map(|all| all.concat())
        }
        _ => None,
    }
}
