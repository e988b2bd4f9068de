//! A model to look at: a natural one, the smallest, or else the blueprint of a large one.

use finowl_check::Checker;
use finowl_finder::Limits;
use finowl_linear::BigInt;
use finowl_model::budget::{Budget, Undecided};
use finowl_model::limits::explain::{EXAMPLE_ELEMENTS, EXAMPLE_STEPS, FIRST_LOOK, MOST_DRAWN};
use finowl_model::ontology::{Axiom, Class, ClassExpression, Id, Role, Vocabulary};
use finowl_reasoner::{Natural, Plan, Reasoner, Sample, Wish};
use finowl_write::draw::{Edge, Node, Picture};
use std::collections::BTreeMap;

/// Kinds that have the same named classes are shown as one.
fn draw(plan: &Plan, names: &Vocabulary) -> Picture {
    let is_shown = |class: &Class| {
        (2..names.classes.len()).contains(&class.index()) && names.classes.is_named(*class)
    };
    let mut populations: BTreeMap<Vec<Class>, BigInt> = BTreeMap::new();
    let mut labels = Vec::new();
    for kind in &plan.blueprint.types {
        let classes: Vec<Class> =
            kind.atoms.iter().map(|atom| Class(atom.0)).filter(is_shown).collect();
        *populations.entry(classes.clone()).or_default() += &kind.population;
        labels.push(classes);
    }
    let (classes, populations): (Vec<Vec<Class>>, Vec<BigInt>) = populations.into_iter().unzip();
    let node_of =
        |kind: usize| classes.binary_search(&labels[kind]).expect("every label is listed");
    let mut nodes: Vec<Node> = classes
        .iter()
        .zip(&populations)
        .map(|(classes, population)| Node {
            classes: classes.clone(),
            population: Some(population.to_string()),
            ..Node::default()
        })
        .collect();
    for (individual, own) in &plan.individuals {
        let own: Vec<Class> = own.iter().copied().filter(is_shown).collect();
        if let Ok(node) = classes.binary_search(&own) {
            nodes[node].individuals.push(*individual);
        }
    }

    // The number of edges in all, where the blueprint fixes it for this pair of nodes.
    let mut totals: BTreeMap<(usize, usize, Role), Option<BigInt>> = BTreeMap::new();
    let mut add = |from: usize, role: Role, to: usize, count: Option<BigInt>| {
        let property = role.property();
        if (2..names.object_properties.len()).contains(&property.index())
            && names.object_properties.is_named(property)
        {
            let key = if role.is_inverse() { (to, from, role.inverse()) } else { (from, to, role) };
            let total = totals.entry(key).or_insert(Some(BigInt::ZERO));
            *total = total.take().zip(count).map(|(before, more)| before + more);
        }
    };
    for bundle in plan.blueprint.bundles.iter().filter(|bundle| bundle.count > BigInt::ZERO) {
        let [sources, targets] = bundle.groups.map(|group| {
            let mut all: Vec<usize> =
                plan.blueprint.groups[group].types.iter().map(|&kind| node_of(kind)).collect();
            all.sort_unstable();
            all.dedup();
            all
        });
        // A bundle that reads the same both ways counts its edges in a way of its own.
        let is_mirrored = bundle.roles.iter().any(|role| bundle.roles.contains(&role.inverse()));
        let count =
            (sources.len() == 1 && targets.len() == 1 && !is_mirrored).then_some(&bundle.count);
        for (&from, &to) in sources.iter().flat_map(|from| targets.iter().map(move |to| (from, to)))
        {
            bundle.roles.iter().for_each(|&role| add(from, role, to, count.cloned()));
        }
    }
    for (kind, own) in plan.blueprint.types.iter().enumerate() {
        own.witnesses
            .iter()
            .for_each(|&(role, other)| add(node_of(kind), role, node_of(other), None));
    }
    let mut edges: Vec<Edge> = Vec::new();
    for ((from, to, role), total) in totals {
        let size = &populations[from];
        let each = total.filter(|total| *size > BigInt::ZERO && total % size == BigInt::ZERO);
        let count = each.and_then(|total| u64::try_from(total / size).ok());
        match edges.last_mut() {
            Some(last) if (last.from, last.to, last.count) == (from, to, count) => {
                last.roles.push(role)
            }
            _ => edges.push(Edge { from, to, roles: vec![role], count }),
        }
    }
    // The element that counts a class of a stated size is no part of the user's world.
    let picture = Picture { nodes, edges };
    let is_helper = picture.nodes.len() > 1
        && picture.nodes[0] == Node { population: Some("1".into()), ..Node::default() }
        && picture.edges.iter().all(|edge| edge.from > 0 && edge.to > 0);
    picture.around(&Vec::from_iter(usize::from(is_helper)..picture.nodes.len()), usize::MAX)
}

/// Which model is wanted, and what for.
#[derive(Clone, Copy, Debug, Default)]
pub struct Style {
    /// As few elements as can be found, even if each then plays several parts.
    pub is_smallest: bool,
    /// Picks the data values, and who is linked to whom.
    pub seed: Option<u64>,
    /// It is for a drawing, which leaves out the edges that chains and paths imply.
    pub is_drawn: bool,
    /// Unless it is for a drawing, a model with more unnamed elements is given as a blueprint.
    pub most_listed: u32,
}

/// A checked finite model, or a checked blueprint of one.
#[derive(Clone, Debug)]
pub struct Example {
    pub picture: Picture,
    /// The node of a member of the class that was wished for, if it can be told.
    pub focus: Option<usize>,
    /// A key or a rule that the elements without a name would break if they had one. It is not
    /// sought for a drawing.
    pub broken_by_names: Option<usize>,
}

impl Example {
    fn of_model(
        reasoner: &Reasoner,
        Sample { mut model, focus, derived }: Sample,
        wish: Wish<'_>,
        style: Style,
        budget: &Budget,
    ) -> Result<Self, Undecided> {
        let (names, axioms) = (reasoner.vocabulary(), &reasoner.ontology().axioms);
        let checker = Checker::new(names, axioms, &model, budget).with_all_named();
        let focus = match (focus, wish.instance) {
            (None, Some(class)) => checker.extension(class)?.first().copied(),
            _ => focus,
        };
        let mut broken_by_names = None;
        for (at, axiom) in axioms.iter().enumerate().filter(|_| !style.is_drawn) {
            if matches!(axiom, Axiom::HasKey(..) | Axiom::Rule(_)) && !checker.satisfies(axiom)? {
                broken_by_names = Some(at);
                break;
            }
        }
        derived.iter().filter(|_| style.is_drawn).for_each(|edge| _ = model.edges.remove(edge));
        let picture = Picture::of_model(&model, names);
        Ok(Self { picture, focus: focus.map(|element| element as usize), broken_by_names })
    }

    /// Its populations are in the ratios of a model.
    fn of_plan(plan: &Plan, names: &Vocabulary, wish: Wish<'_>) -> Self {
        let picture = draw(plan, names);
        let focus = picture.nodes.iter().position(|node| {
            matches!(wish.instance, Some(ClassExpression::Class(own)) if node.classes.contains(own))
        });
        Self { picture, focus, broken_by_names: None }
    }
}

/// None if there is provably no such model.
pub fn example(
    reasoner: &mut Reasoner,
    wish: Wish<'_>,
    style: Style,
    budget: &Budget,
) -> Result<Option<Example>, Undecided> {
    reasoner.close(budget)?;
    // With keys or rules, a model that is written out and checked may settle what no engine does.
    let mut axioms = reasoner.ontology().axioms.iter();
    let has_rules = axioms.any(|axiom| matches!(axiom, Axiom::HasKey(..) | Axiom::Rule(_)));
    let share = if has_rules { budget.with_allowance(FIRST_LOOK) } else { budget.clone() };
    let is_open = match reasoner.rules_out(wish, &share) {
        Ok(true) => return Ok(None),
        Ok(false) => false,
        Err(Undecided::OutOfSteps) if has_rules => true,
        Err(reason) => return Err(reason),
    };
    let most = if style.is_drawn { MOST_DRAWN } else { style.most_listed };
    let shown = |reasoner: &Reasoner, found: Natural| match found {
        Natural::Listed(own) => Example::of_model(reasoner, own, wish, style, budget),
        Natural::Planned(own) => Ok(Example::of_plan(&own, reasoner.vocabulary(), wish)),
    };
    let natural = |reasoner: &Reasoner| reasoner.natural_model(wish, style.seed, most, budget);
    if !style.is_smallest
        && let Some(found) = natural(reasoner)?
    {
        return shown(reasoner, found).map(Some);
    }
    if is_open && reasoner.rules_out(wish, budget)? {
        return Ok(None);
    }
    let plan = reasoner.blueprint(wish, budget)?;
    let brief = Limits { unnamed: EXAMPLE_ELEMENTS, effort: EXAMPLE_STEPS, ..Limits::READABLE };
    let limits = if plan.is_some() { brief } else { Limits::READABLE };
    match (reasoner.small_model(wish, limits, budget), plan) {
        (Ok(model), _) => {
            let sample = Sample { model, focus: None, derived: Vec::new() };
            Example::of_model(reasoner, sample, wish, style, budget).map(Some)
        }
        (Err(Undecided::Incomplete(_)), Some(plan)) => {
            Ok(Some(Example::of_plan(&plan, reasoner.vocabulary(), wish)))
        }
        (Err(reason @ Undecided::Incomplete(_)), None) => {
            let mut found = if style.is_smallest { natural(reasoner)? } else { None };
            // Whichever engine has shown that there is a model has the time to do so again.
            if found.is_none() && wish.avoid.is_none() && reasoner.is_consistent(budget) == Ok(true)
            {
                found = reasoner.natural_model_at_length(wish, style.seed, most, budget)?;
            }
            shown(reasoner, found.ok_or(reason)?).map(Some)
        }
        (Err(reason), _) => Err(reason),
    }
}
