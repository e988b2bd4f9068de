//! Atoms (unary predicates) and their signs.

use crate::ontology::{Class, ClassExpression, Id, ids};
use std::fmt;

ids!(Atom);

impl Atom {
    /// True at every element.
    pub const THING: Self = Self(0);

    #[inline]
    pub fn positive(self) -> Lit {
        Lit(self.0 << 1)
    }

    #[inline]
    pub fn negative(self) -> Lit {
        !self.positive()
    }
}

/// An atom or its complement. Atom `a` has the numbers `2a` and `2a + 1`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Lit(pub u32);

impl Lit {
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);

    #[inline]
    pub fn atom(self) -> Atom {
        Atom(self.0 >> 1)
    }

    #[inline]
    pub fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl From<Class> for Lit {
    #[inline]
    fn from(class: Class) -> Self {
        if class == Class::NOTHING { Self::FALSE } else { Atom(class.0).positive() }
    }
}

/// For a literal whose atom is a class of the vocabulary.
impl From<Lit> for ClassExpression {
    fn from(literal: Lit) -> Self {
        let class = Self::from(Class(literal.atom().0));
        if literal.is_positive() { class } else { !class }
    }
}

impl std::ops::Not for Lit {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

impl fmt::Debug for Lit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", if self.is_positive() { "" } else { "¬" }, self.atom().0)
    }
}

/// Whether a literal holds where exactly these atoms, which are sorted, are true.
#[inline]
pub fn has(atoms: &[Atom], lit: Lit) -> bool {
    let is_true = lit.atom() == Atom::THING || atoms.binary_search(&lit.atom()).is_ok();
    is_true == lit.is_positive()
}
