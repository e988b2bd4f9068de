//! The automaton of the paths that imply a role.
//!
//! A role's automaton embeds those of its parts. Roles that are parts of each other are built in
//! rounds, each from the automata of the last; when a round changes nothing, the automata are closed
//! under every chain, whether or not the hierarchy is regular in the sense of OWL 2.

use crate::roles::roles_of;
use crate::{Automaton, Roles, State, Step};
use finowl_model::collections::sorted;
use finowl_model::limits::normalise::{MAX_STATES, RECURSIVE_STATES, UNFOLDINGS};
use finowl_model::ontology::{Id, ObjectProperty, Path, Role};
use std::sync::Arc;

/// The automata of roles that are parts of each other.
pub(crate) type Family = Vec<(Role, Arc<Automaton>)>;

impl Roles {
    /// Accepts the paths of edges that imply the role. The top role is an edge to the hub and one
    /// back, which says something only in a theory that has the hub.
    pub fn automaton(&self, role: Role) -> Arc<Automaton> {
        if self.is_simple(role) {
            return Arc::new(Automaton::single(role));
        }
        let leader = self.leader[role.index()];
        let component = self.component[leader.index()];
        let family = self.automata[component as usize].get_or_init(|| self.family(leader));
        family.iter().find(|member| member.0 == leader).expect("in its own component").1.clone()
    }

    fn family(&self, leader: Role) -> Family {
        let component = self.component[leader.index()];
        let members = (0..self.leader.len()).filter(|&role| self.component[role] == component);
        let mut family: Family =
            members.map(Role::from_index).map(|r| (r, Arc::new(Automaton::single(r)))).collect();
        for _ in 0..UNFOLDINGS + family.len() {
            let (mut changed, mut recursive, mut large) = (false, false, false);
            for position in 0..family.len() {
                let next = self.build(family[position].0, &family, &mut recursive);
                changed |= next.transitions != family[position].1.transitions;
                large |= next.size() > RECURSIVE_STATES;
                family[position].1 = Arc::new(next);
            }
            if !changed || !recursive {
                return family;
            }
            if large {
                break;
            }
        }
        let productions = |role: Role| self.productions[role.index()].iter();
        let mut missing = Vec::new();
        for &(role, _) in &family {
            for production in productions(role) {
                let is_own =
                    |part: Role| self.component[self.leader[part.index()].index()] == component;
                let recursive = roles_of(&production.body).into_iter().any(is_own)
                    && !self.middle(role, &production.body).1.is_empty();
                missing.extend(recursive.then_some((production.axiom, role.property().into())));
            }
        }
        for (_, automaton) in &mut family {
            Arc::make_mut(automaton).missing.extend(&missing);
        }
        family
    }

    /// One round for one role.
    fn build(&self, role: Role, family: &Family, recursive: &mut bool) -> Automaton {
        let mut automaton = Automaton::new();
        let (start, end) = (automaton.add_state(), automaton.add_state());
        automaton.connect(State::START, Step::EMPTY, start);
        automaton.connect(end, Step::EMPTY, State::END);
        if role.property() == ObjectProperty::TOP {
            let (top, hub) = (Role::from(ObjectProperty::TOP), automaton.add_state());
            automaton.connect(start, Step::Role(top), hub);
            automaton.connect(hub, Step::Role(top.inverse()), end);
        }
        automaton.connect(start, Step::Role(role), end);
        let mut add_role = |automaton: &mut Automaton, from, part: Role, to| {
            let part = self.leader[part.index()];
            let own = family.iter().find(|member| member.0 == part);
            *recursive |= own.is_some();
            let inner = own.map_or_else(|| self.automaton(part), |member| member.1.clone());
            if automaton.size() + inner.size() <= MAX_STATES {
                automaton.embed(from, &inner, to);
            } else {
                automaton.connect(from, Step::Role(part), to);
                let cause = self.cause(part).or(self.cause(role));
                automaton.missing.extend(cause.map(|axiom| (axiom, part)));
            }
        };
        for &part in &self.parts[role.index()] {
            if part != role && self.is_sub_role(part, role) {
                add_role(&mut automaton, start, part, end);
            }
        }
        for production in &self.productions[role.index()] {
            let ((first, last), middle) = self.middle(role, &production.body);
            let (from, to) = (if first { end } else { start }, if last { start } else { end });
            let mut at = from;
            for path in middle {
                let next = automaton.add_state();
                automaton.add_path(at, path, next, &mut add_role);
                at = next;
            }
            automaton.connect(at, Step::EMPTY, to);
        }
        automaton.missing = sorted(automaton.missing);
        automaton.minimised(self)
    }

    /// The body without the role itself at its ends, and whether it stood first and last.
    fn middle<'a>(&self, role: Role, body: &'a Path) -> ((bool, bool), &'a [Path]) {
        let is_own = |path: &Path| matches!(path, Path::Role(r) if self.leader[r.index()] == role);
        match body {
            Path::Sequence(steps) => match &steps[..] {
                [first, last] if is_own(first) && is_own(last) => ((true, true), &[]),
                [first, rest @ ..] if is_own(first) => ((true, false), rest),
                [rest @ .., last] if is_own(last) => ((false, true), rest),
                all => ((false, false), all),
            },
            _ => ((false, false), std::slice::from_ref(body)),
        }
    }
}

impl Automaton {
    /// Accepts the path. Given `roles`, a role is spelt out as the walks over single edges that imply it.
    pub fn of_path(path: &Path, roles: Option<&Roles>) -> Self {
        let mut automaton = Self::new();
        automaton.add_path(State::START, path, State::END, &mut |all, from, role, to| match roles
            .filter(|roles| !roles.is_simple(role))
        {
            Some(roles) => all.embed(from, &roles.automaton(role), to),
            None => all.connect(from, Step::Role(role), to),
        });
        automaton
    }

    /// Lets the path lead from one state to another. No new transition enters `from` or leaves `to`.
    pub(crate) fn add_path(
        &mut self,
        from: State,
        path: &Path,
        to: State,
        add_role: &mut impl FnMut(&mut Self, State, Role, State),
    ) {
        match path {
            Path::Role(role) => add_role(self, from, *role, to),
            Path::Test(class) => self.connect(from, Step::Test(*class), to),
            Path::Sequence(parts) => {
                let Some((last, parts)) = parts.split_last() else {
                    return self.connect(from, Step::EMPTY, to);
                };
                let mut at = from;
                for part in parts {
                    let next = self.add_state();
                    self.add_path(at, part, next, add_role);
                    at = next;
                }
                self.add_path(at, last, to, add_role);
            }
            Path::Alternative(ways) => {
                ways.iter().for_each(|way| self.add_path(from, way, to, add_role))
            }
            Path::ZeroOrOne(part) => {
                self.connect(from, Step::EMPTY, to);
                self.add_path(from, part, to, add_role);
            }
            Path::ZeroOrMore(part) | Path::OneOrMore(part) => {
                let first = self.add_state();
                let last =
                    if matches!(path, Path::OneOrMore(_)) { self.add_state() } else { first };
                self.connect(from, Step::EMPTY, first);
                self.add_path(first, part, last, add_role);
                if first != last {
                    self.connect(last, Step::EMPTY, first);
                }
                self.connect(last, Step::EMPTY, to);
            }
        }
    }
}
