//! Turns a hard question into an easier one with the same rows, on other axioms if that helps.

use crate::minimise::minimised;
use crate::{Branch, Question};
use finowl_model::budget::Budget;
use finowl_model::collections::sorted;
use finowl_model::ontology::{
    Axiom, ClassExpression, Entities, Entity, IndividualTerm, Path, QueryAtom, Role, Semantics,
    Variable, Vocabulary,
};
use finowl_normalise::{NormalForm, Reason, Roles};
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
    let (orders, roles) = (open_orders(normal), &**normal.roles());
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

/// The question with a further branch for each repeated sequence of sub-properties of a strict order:
/// that it has a closed walk. No model has one, so the rows are the same. But the procedure for
/// cycles can then use that the walks of a finite model end.
pub(crate) fn with_closed_walks(
    reasoner: &mut Reasoner,
    question: &Question,
    budget: &Budget,
) -> Result<Option<Question>, Error> {
    let is_plain =
        |branch: &Branch| branch.values.is_empty() && !branch.is_cyclic(question.answers);
    if reasoner.options().semantics != Semantics::Finite || !question.branches.iter().all(is_plain)
    {
        return Ok(None);
    }
    let normal = reasoner.normal_form(budget)?;
    let (orders, roles, mut wider) = (open_orders(normal), normal.roles(), question.clone());
    let atoms = question.branches.iter().flat_map(|branch| &branch.atoms);
    let mut paths = Vec::from_iter(atoms.filter_map(|atom| match atom {
        QueryAtom::Path(path, ..) => Some(path),
        QueryAtom::Class(..) => None,
    }));
    while let Some(path) = paths.pop() {
        match path {
            Path::Role(_) | Path::Test(_) => {}
            Path::Sequence(parts) | Path::Alternative(parts) => paths.extend(parts),
            Path::ZeroOrOne(part) => paths.push(part),
            Path::OneOrMore(step) | Path::ZeroOrMore(step) => {
                if orders.iter().any(|&order| descends(step, order, roles)) {
                    let term = |number: usize| IndividualTerm::Variable(Variable(number as u32));
                    let (cycle, start) = (Path::OneOrMore(step.clone()), term(question.answers));
                    let any = (0..question.answers)
                        .map(|own| QueryAtom::Class(ClassExpression::THING, term(own)));
                    let atoms = any.chain([QueryAtom::Path(cycle, start, start)]).collect();
                    wider.branches.push(Branch { atoms, values: Vec::new() });
                }
            }
        }
    }
    Ok((wider != *question).then_some(wider))
}

/// Whether each walk of the path has an edge, and each of its edges is one of the order.
fn descends(path: &Path, order: Role, roles: &Roles) -> bool {
    match path {
        Path::Role(role) => roles.is_sub_role(*role, order),
        Path::OneOrMore(step) => descends(step, order, roles),
        Path::Sequence(parts) | Path::Alternative(parts) => {
            !parts.is_empty() && parts.iter().all(|part| descends(part, order, roles))
        }
        _ => false,
    }
}

/// In both directions, the strict orders of which a restriction asks for a proper sub-property.
fn open_orders(normal: &NormalForm) -> Vec<Role> {
    let orders = normal.gaps().iter().filter_map(|gap| match gap.reason {
        Reason::Order(order) => Some([Role::from(order), Role::from(order).inverse()]),
        _ => None,
    });
    orders.flatten().collect()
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
