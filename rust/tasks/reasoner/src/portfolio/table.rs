//! The engines for a normal form, cheapest first, each with the rounds that it sits out.

use super::Member;
use super::approximation::{Stronger, Weaker};
use super::base::Base;
use super::finder::Finder;
use super::nonsimple::{Closure, Transitive};
use super::totals::Totals;
use crate::Options;
use finowl_model::limits::counting::SMALL_THEORY;
use finowl_model::ontology::Semantics;
use finowl_normalise::{Lifting, LongPaths, NormalForm, Reason, Strengthening};

enum Row {
    Totals,
    Transitive,
    Closure,
    Finder,
    /// The cells that lifting tells apart, and how many of those it also counts.
    Weaker(usize, usize),
    /// The length within which an eventuality ends, and where long paths may lead.
    Stronger(u32, LongPaths),
    /// As `Stronger`, and a path may also climb a tree-shaped model for any length.
    Upwards,
}

const ROWS: [(Row, u32); 16] = [
    (Row::Totals, 0),
    (Row::Transitive, 0),
    (Row::Stronger(1, LongPaths::Pool(0)), 0),
    (Row::Weaker(1, 0), 0),
    (Row::Closure, 0),
    (Row::Stronger(6, LongPaths::Pool(2)), 1),
    (Row::Finder, 1),
    (Row::Weaker(16, 0), 2),
    (Row::Stronger(6, LongPaths::Tree), 2),
    (Row::Upwards, 2),
    (Row::Stronger(24, LongPaths::Pool(5)), 3),
    (Row::Weaker(64, 6), 3),
    (Row::Stronger(96, LongPaths::Pool(12)), 4),
    (Row::Stronger(96, LongPaths::Tree), 4),
    (Row::Weaker(256, 32), 4),
    (Row::Stronger(1024, LongPaths::Pool(0)), 4),
];

/// Where the normal form has no gap, the base engine seldom needs help.
const DELAY_WITHOUT_GAPS: u32 = 3;
/// Without nominals, counting with totals adds only the sharing of edges among overlapping restrictions.
const DELAY_OF_LAST_RESORT: u32 = 8;

pub(super) fn engines(normal: &NormalForm, options: Options) -> Vec<Box<dyn Member>> {
    let gaps = || normal.gaps().iter().map(|gap| &gap.reason);
    let (theory, is_exact) = (normal.theory(), normal.gaps().is_empty());
    let has_eventualities = gaps().any(|reason| matches!(reason, Reason::Eventuality(_)));
    let has_orders = gaps().any(|reason| matches!(reason, Reason::Order(_)));
    let has_long_paths = gaps().any(|reason| matches!(reason, Reason::NonSimple { .. }));
    let can_close = !is_exact && gaps().all(Reason::can_be_closed);
    let is_small = theory.atoms.len() - theory.nominals().count() <= SMALL_THEORY;
    let has_few_names = theory.vocabulary.individuals.len() <= SMALL_THEORY;
    let has_totals = theory.has_nominals() && !theory.at_least.is_empty();
    let has_counting_cycles =
        options.semantics == Semantics::Finite && normal.counts_predecessors();
    let counts = normal.short_counts().next().is_some();

    let (mut engines, mut strengthenings) =
        (vec![Box::new(Base::Own) as Box<dyn Member>], Vec::new());
    for (row, delay) in ROWS {
        let delay = match row {
            Row::Totals if !has_totals => DELAY_OF_LAST_RESORT,
            Row::Totals if is_exact && is_small && !theory.at_most.is_empty() => delay,
            Row::Finder if is_small && has_few_names => delay,
            Row::Totals => DELAY_WITHOUT_GAPS,
            _ if is_exact => DELAY_WITHOUT_GAPS,
            _ => delay,
        };
        let (length, upwards, long_paths) = match row {
            Row::Stronger(length, long_paths) => (length, false, long_paths),
            Row::Upwards => {
                let is_tree = options.semantics == Semantics::Unrestricted;
                (6, is_tree && normal.keys_and_rules().is_empty(), LongPaths::Tree)
            }
            Row::Totals if has_totals || is_exact && has_counting_cycles => {
                engines.push(Box::new(Totals::new(delay)));
                continue;
            }
            Row::Transitive if counts => {
                engines.push(Box::new(Transitive::default()));
                continue;
            }
            Row::Closure if !is_exact || !Base::decides(normal) => {
                engines.push(Box::new(Closure::new(delay)));
                continue;
            }
            Row::Finder if options.finder => {
                engines.push(Box::new(Finder::new(delay)));
                continue;
            }
            Row::Weaker(cells, counted_cells) if counts || has_eventualities && cells == 1 => {
                engines.push(Box::new(Weaker::new(Lifting { cells, counted_cells }, delay)));
                continue;
            }
            _ => continue,
        };
        let strengthening = Strengthening {
            steps: if has_eventualities || has_orders { length } else { 0 },
            upwards: upwards && has_eventualities,
            long_paths: if has_long_paths { long_paths } else { LongPaths::Pool(0) },
        };
        if can_close && !strengthenings.contains(&strengthening) {
            strengthenings.push(strengthening);
            engines.push(Box::new(Stronger::new(strengthening, delay)));
        }
    }
    engines
}
