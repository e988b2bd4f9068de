//! The matches of a block that have a cycle through individuals.
//!
//! The edges between individuals form any graph, which no class can recognise. Such a match cuts
//! into groups of variables, each within the tree below one individual, and walks from individual
//! to individual. A group is a class of its individual, so the match is one of a rule's body.

use crate::avoid::Span;
use crate::avoid::compiler::Compiler;
use crate::avoid::pattern::{Link, Pattern, choices};
use finowl_model::budget::Undecided;
use finowl_model::collections::sorted;
use finowl_model::ontology::{Class, groups};
use rustc_hash::FxHashMap;

/// If individuals pass the tests, and walks that visit only individuals link them, then the first
/// one is in the class `head`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rule {
    pub head: Class,
    /// By variable.
    pub tests: Vec<Vec<Class>>,
    pub links: Vec<Link>,
}

impl Compiler<'_> {
    pub(crate) fn through_individuals(
        &mut self,
        block: &Pattern,
        class: Class,
    ) -> Result<(), Undecided> {
        // For each link: the part of its walk from the first individual to the last, if any.
        let options = block.links.iter().map(|link| {
            let states = self.between(link.span);
            let spans =
                states.iter().flat_map(|&start| states.iter().map(move |&end| Span { start, end }));
            spans.filter(|&span| self.moves(span)).map(Some).chain([None]).collect::<Vec<_>>()
        });
        let options: Vec<Vec<Option<Span>>> = options.collect();
        let mut heads: FxHashMap<(Pattern, usize), Class> = FxHashMap::default();
        'choices: for middles in choices(&options).filter(|m| m.iter().any(Option::is_some)) {
            if !self.spend()? {
                break;
            }
            let whole = block.links.iter().zip(&middles).filter(|link| link.1.is_none());
            let group = groups(block.tests.len(), whole.map(|(link, _)| (link.from, link.to)));
            let leaders = sorted(group.clone());
            let number = |variable: usize| leaders.partition_point(|&l| l < group[variable]);
            let mut tails = Pattern { tests: block.tests.clone(), links: Vec::new() };
            let hubs: Vec<usize> = leaders.iter().map(|_| tails.add_variable(Vec::new())).collect();
            let mut links = Vec::new();
            for (&link, &middle) in block.links.iter().zip(&middles) {
                let Some(span) = middle else {
                    tails.links.push(link);
                    continue;
                };
                let (from, to) = (number(link.from), number(link.to));
                if from == to && span.start == span.end {
                    continue 'choices;
                }
                links.push(Link { span, from, to });
                let (first, last) = (link.span.start, link.span.end);
                tails.links.extend([
                    Link { span: Span { start: first, end: span.start }, to: hubs[from], ..link },
                    Link { span: Span { start: span.end, end: last }, from: hubs[to], ..link },
                ]);
            }
            let mut ways = Vec::new();
            for &hub in &hubs {
                let Some(way) = self.tree(&tails.rooted_at(hub))? else { continue 'choices };
                ways.push(way);
            }
            let tests = ways.iter().map(|way| self.classes(way)).collect();

            let mut own = tails.clone();
            own.links.retain(|l| [l.from, l.to].iter().any(|&v| v < group.len() && group[v] == 0));
            let head = match heads.get(&(own.clone(), hubs[0])) {
                Some(&head) => head,
                None => {
                    let head = self.fresh();
                    heads.insert((own.clone(), hubs[0]), head);
                    own.tests[hubs[0]].push(head);
                    self.in_tree(&own, class)?;
                    head
                }
            };
            self.rules.push(Rule { head, tests, links: sorted(links) });
        }
        Ok(())
    }
}
