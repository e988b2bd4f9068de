//! Takes an axiom out of a theory.
//!
//! The definitions of fresh atoms constrain nothing else, so they can stay. With those in place,
//! compiling the axiom again appends just the statements that it made the first time.

use crate::compiler::Compiler;
use finowl_ontology::Axiom;

/// Removes the items from position `length` on, and an earlier copy of each.
fn remove_twice<T: PartialEq>(list: &mut Vec<T>, length: usize) -> bool {
    list.split_off(length).iter().all(|item| {
        let position = list.iter().rposition(|other| other == item);
        position.map(|position| list.remove(position)).is_some()
    })
}

impl Compiler {
    pub fn retract(&mut self, index: usize, axiom: &Axiom) -> bool {
        macro_rules! retract_from {
            ($($list:ident),*) => {{
                $(let $list = self.theory.$list.len();)*
                let atoms = self.theory.atoms.len();
                self.axiom(index, axiom);
                atoms == self.theory.atoms.len() $(&& remove_twice(&mut self.theory.$list, $list))*
            }};
        }
        let done = retract_from!(
            clauses,
            disjoint_atoms,
            universals,
            at_least,
            at_most,
            disjoint_roles,
            data_restrictions,
            datatype_definitions,
            disjoint_data_properties,
            members,
            edges,
            values,
            same,
            different
        );
        self.keys_and_rules.retain(|&other| other != index);
        self.origins.retain(|origin| origin.2 as usize != index);
        done && self.gaps.iter().all(|gap| gap.axiom != Some(index))
    }
}
