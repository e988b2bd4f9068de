//! Cancelling, unread input, and shapes that must not take quadratic time or deep recursion.

use finowl_model::budget::{Budget, Undecided};
use finowl_model::ontology::{Axiom, Class, ClassExpression, Ontology};
use finowl_reasoner::{About, Answer, Error, Node, Options, Reasoner};
use finowl_testkit::Fragment;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

#[test]
fn a_reasoner_cancelled_at_any_stage_goes_on_to_the_same_answers() {
    let mut cancelled = 0;
    for seed in 0..40 {
        let ontology = Arc::new(finowl_testkit::ontology(seed, Fragment::ALCHIQ));
        let types = |reasoner: &mut Reasoner, budget: &Budget| {
            reasoner.realisation(budget).map(|answer| {
                let all = &answer.known;
                let classes = ontology.vocabulary.classes.ids();
                classes
                    .map(|c| all.instances(all.hierarchy().node(c).unwrap(), true))
                    .collect::<Vec<_>>()
            })
        };
        let expected =
            types(&mut Reasoner::new(ontology.clone(), Options::default()), &Budget::default());
        for reports in 0..8 {
            let (plain, seen) = (Budget::default(), AtomicUsize::new(0));
            let budget = plain.clone().with_observer(Arc::new(move |_, _, _| {
                if seen.fetch_add(1, Ordering::Relaxed) == reports {
                    plain.cancel();
                }
            }));
            let mut reasoner = Reasoner::new(ontology.clone(), Options::default());
            let first = types(&mut reasoner, &budget);
            cancelled += usize::from(first != expected);
            assert!(
                first == expected || first == Err(Error::Undecided(Undecided::Cancelled)),
                "seed {seed}"
            );
            assert_eq!(types(&mut reasoner, &Budget::default()), expected, "seed {seed}");
        }
    }
    assert!(cancelled > 40);
}

fn with_classes(count: u32, axioms: impl Iterator<Item = (u32, u32)>) -> Ontology {
    let mut ontology = Ontology::default();
    for n in 0..count {
        ontology.vocabulary.classes.intern(&format!("urn:c{n}"));
    }
    let class = |n: u32| Class(n + 2).into();
    ontology.axioms.extend(axioms.map(|(sub, sup)| Axiom::SubClassOf(class(sub), class(sup))));
    ontology
}

#[test]
fn unread_input_leaves_yes_standing_and_makes_no_unknown() {
    let mut ontology = with_classes(2, [(0, 1)].into_iter());
    ontology.unread.push("line 3".to_owned());
    let (mut reasoner, budget) =
        (Reasoner::new(ontology.into(), Options::default()), &Budget::default());
    let [a, b] = [Class(2), Class(3)];
    assert!(reasoner.is_consistent(budget).is_err());
    let hierarchy = reasoner.class_hierarchy(budget).unwrap();
    assert_eq!(hierarchy.open[0].about, About::Everything);
    assert_eq!(reasoner.entails(&[Axiom::SubClassOf(a.into(), b.into())], budget), Ok(true));
    assert!(reasoner.entails(&[Axiom::SubClassOf(b.into(), a.into())], budget).is_err());
}

#[test]
fn a_chain_and_a_fan_keep_their_direct_edges_only() {
    let (depth, width) = (1000, 20_000);
    let chain = (1..depth).map(|n| (n, n - 1));
    let fan = (depth..depth + width).flat_map(|n| [(n, 0), (n, 1)]);
    let ontology = with_classes(depth + width, chain.chain(fan));
    let mut reasoner = Reasoner::new(ontology.into(), Options::default());
    let hierarchy = reasoner.class_hierarchy(&Budget::default()).unwrap().known;
    let node = |n: u32| hierarchy.node(Class(n + 2)).unwrap();
    assert!((1..depth).all(|n| hierarchy.parents(node(n)) == [node(n - 1)]));
    assert_eq!(hierarchy.children(node(1)).len() as u32, width + 1);
    assert_eq!(hierarchy.parents(Node::BOTTOM).len() as u32, width + 1);
}

#[test]
fn a_deep_chain_of_defined_classes_takes_few_steps() {
    let depth = 1500;
    let level = |n: usize| {
        format!(
            "EquivalentClasses(:c{} ObjectIntersectionOf(:c{n} ObjectSomeValuesFrom(:has :f{n})))
             SubClassOf(:d{n} ObjectIntersectionOf(:c{n} ObjectSomeValuesFrom(:has :g{n})))
             SubClassOf(:g{n} :f{n})",
            n + 1
        )
    };
    let axioms: String = (0..depth).map(level).collect();
    let text = format!("Prefix(:=<urn:>) Ontology({axioms})");
    let ontology = Arc::new(finowl_load::load_str(&text).unwrap());
    let budget = Budget::default().with_allowance(100 * depth as u64);
    let answer = Reasoner::new(ontology.clone(), Options::default()).class_hierarchy(&budget);
    let Answer { known: hierarchy, open } = answer.unwrap();
    assert!(open.is_empty());
    let node = |letter: char, n: usize| {
        hierarchy
            .node(ontology.vocabulary.classes.get(&format!("urn:{letter}{n}")).unwrap())
            .unwrap()
    };
    for n in 0..depth {
        assert_eq!(hierarchy.parents(node('c', n + 1)), [node('c', n)]);
        assert_eq!(hierarchy.parents(node('d', n)), [node('c', n + 1)]);
    }
}

#[test]
fn an_edit_that_empties_a_class_reaches_those_that_link_to_it() {
    let mut ontology = with_classes(9, [(1, 2)].into_iter());
    let role = ontology.vocabulary.object_properties.intern("urn:partOf").into();
    let [part, whole, wider] = [2, 3, 4].map(Class);
    ontology.axioms.push(Axiom::SubClassOf(part.into(), ClassExpression::some(role, whole)));
    let mut reasoner = Reasoner::new(ontology.into(), Options::default());
    let mut is_empty_after = |added, removed: &[usize]| {
        reasoner.update(added, removed);
        reasoner.class_hierarchy(&Budget::default()).unwrap().known.node(part) == Some(Node::BOTTOM)
    };
    assert!(!is_empty_after(Vec::new(), &[]));
    assert!(is_empty_after(vec![Axiom::SubClassOf(wider.into(), ClassExpression::NOTHING)], &[]));
    assert!(!is_empty_after(Vec::new(), &[0]));
}

#[test]
fn crowds_differ_by_kind_or_one_by_one() {
    let told = |n: usize| format!("ClassAssertion(:{} :i{n})", ["Cat", "Dog", "Toy"][n % 3]);
    let text = format!(
        "Prefix(:=<urn:>) Ontology({} DisjointClasses(:Cat :Dog) IrreflexiveObjectProperty(:has) ObjectPropertyAssertion(:has :i0 :i5))",
        (0..300).map(told).collect::<String>(),
    );
    let ontology = Arc::new(finowl_load::load_str(&text).unwrap());
    let name = |n: usize| ontology.vocabulary.individuals.get(&format!("urn:i{n}")).unwrap();
    let mut reasoner = Reasoner::new(ontology.clone(), Options::default());
    let expected = (0..300).filter(|&n| n % 3 == 1 || n == 5).map(name).collect();
    assert_eq!(
        reasoner.different_individuals(name(0), &Budget::default()),
        Ok(Answer::complete(expected))
    );
}
