//! How the groups of a family are divided further, where a solution's edges could not be laid.
//!
//! A *band* holds the elements of a group whose degrees lie within some bounds. A *name* is one
//! element of a group, which has an edge of a given bundle if any unnamed element does. Any model can
//! be divided in either way, so neither loses one. Both speak of cells and not of groups, and so
//! outlast a finer partition.

use super::families::Restriction;
use super::graph::{End, Graph, Group, Span};
use finowl_model::ontology::Role;

/// A group: that of a cell's unnamed elements, or that of a name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    Unnamed(usize),
    Named(usize),
}

pub(super) struct Name {
    pub cell: usize,
    /// The edges that it stands for lead to this cell's group, with these roles.
    pub far: usize,
    pub roles: Vec<Role>,
}

/// The edges of an element that a bound counts.
#[derive(Clone)]
pub(super) enum Measure {
    /// Those that two restrictions both count.
    Overlap([Restriction; 2]),
    /// Those to one group that have just these roles.
    End(Place, Vec<Role>),
}

impl Measure {
    /// The numbers of the group's ends that it counts.
    pub fn ends(&self, graph: &Graph<'_>, group: &Group<'_>) -> Vec<usize> {
        match self {
            Self::Overlap(two) => {
                group.ends_where(|end| two.iter().all(|own| graph.counts(own, end)))
            }
            Self::End(far, roles) => {
                let far = graph.group_at(*far);
                group.ends_where(|end| Some(end.far) == far && end.roles == *roles)
            }
        }
    }
}

#[derive(Clone)]
struct Bound {
    measure: Measure,
    least: i64,
    most: Option<i64>,
}

#[derive(Default)]
pub(super) struct Division {
    pub names: Vec<Name>,
    /// A cell, and the bands of its group.
    bands: Vec<(usize, Vec<Vec<Bound>>)>,
}

impl Division {
    fn entry(&self, graph: &Graph<'_>, group: usize) -> Option<usize> {
        self.bands.iter().position(|own| graph.homes[own.0] == group)
    }

    /// The bounds of each band of a group, if it has been divided.
    pub fn bands(&self, graph: &Graph<'_>, number: usize) -> Option<Vec<Vec<Span>>> {
        let span = |Bound { measure, least, most }: &Bound| Span {
            ends: measure.ends(graph, &graph.groups[number]),
            least: *least,
            most: *most,
        };
        let bands = &self.bands[self.entry(graph, number)?].1;
        Some(bands.iter().map(|bounds| bounds.iter().map(span).collect()).collect())
    }

    /// Tells the elements of a band with at most so many such edges from those with more.
    pub fn split(
        &mut self,
        graph: &Graph<'_>,
        [group, band]: [usize; 2],
        measure: &Measure,
        most: i64,
    ) {
        let entry = self.entry(graph, group).unwrap_or_else(|| {
            self.bands.push((graph.groups[group].cells[0], vec![Vec::new()]));
            self.bands.len() - 1
        });
        let bands = &mut self.bands[entry].1;
        let bound = |least, most| Bound { measure: measure.clone(), least, most };
        bands.push([&bands[band][..], &[bound(most + 1, None)]].concat());
        bands[band].push(bound(0, Some(most)));
    }

    /// Adds a name for one of these ends, which are listed from the most promising on.
    ///
    /// The first gets most names, but each gets its turn: termination rests on that.
    pub fn name(&mut self, graph: &Graph<'_>, ends: &[(&Group<'_>, &End)]) {
        let turn = |&(at, &(group, end)): &(usize, &(&Group<'_>, &End))| {
            let is_for_it = |name: &&Name| {
                [name.cell, name.far].map(|cell| graph.homes[cell]) == [group.origin, end.far]
                    && name.roles == end.roles
            };
            (1 + self.names.iter().filter(is_for_it).count()) * if at == 0 { 1 } else { 4 }
        };
        let (_, (group, end)) = ends.iter().enumerate().min_by_key(turn).expect("an edge has ends");
        let (cell, far) = (group.cells[0], graph.groups[end.far].cells[0]);
        self.names.push(Name { cell, far, roles: end.roles.clone() });
    }
}
