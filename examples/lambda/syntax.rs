//! Types and terms, and how they are printed.

use std::fmt::{self, Display, Formatter};

use lexgen::Span;

/// Every pass recurses, so a term's size has a limit: in tokens, and in nodes as it is evaluated.
pub const MAX_SIZE: usize = 500;

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Bool,
    Nat,
    Function(Box<Type>, Box<Type>),
}

#[derive(Clone, Debug)]
pub struct Term {
    pub kind: Box<Kind>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Bool(bool),
    Nat(u64),
    Variable(String),
    Lambda(String, Type, Term),
    Apply(Term, Term),
    If(Term, Term, Term),
}

impl Kind {
    pub fn at(self, span: Span) -> Term {
        Term { kind: Box::new(self), span }
    }
}

impl Term {
    pub fn parts(&self) -> Vec<&Term> {
        match &*self.kind {
            Kind::Bool(_) | Kind::Nat(_) | Kind::Variable(_) => vec![],
            Kind::Lambda(_, _, body) => vec![body],
            Kind::Apply(function, argument) => vec![function, argument],
            Kind::If(condition, then, otherwise) => vec![condition, then, otherwise],
        }
    }

    pub fn size(&self) -> usize {
        1 + self.parts().into_iter().map(Term::size).sum::<usize>()
    }

    fn write_as_atom(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.parts().is_empty() { self.fmt(f) } else { write!(f, "({self})") }
    }
}

/// Terms are equal wherever they were written.
impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        self.kind == other.kind
    }
}

impl Display for Type {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool => f.write_str("Bool"),
            Self::Nat => f.write_str("Nat"),
            Self::Function(from, to) if matches!(**from, Self::Function(..)) => {
                write!(f, "({from}) -> {to}")
            }
            Self::Function(from, to) => write!(f, "{from} -> {to}"),
        }
    }
}

impl Display for Term {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &*self.kind {
            Kind::Bool(value) => value.fmt(f),
            Kind::Nat(value) => value.fmt(f),
            Kind::Variable(name) => name.fmt(f),
            Kind::Lambda(name, ty, body) => write!(f, "λ{name}:{ty}. {body}"),
            Kind::Apply(function, argument) => {
                match *function.kind {
                    Kind::Apply(..) => function.fmt(f)?,
                    _ => function.write_as_atom(f)?,
                }
                f.write_str(" ")?;
                argument.write_as_atom(f)
            }
            Kind::If(condition, then, otherwise) => {
                write!(f, "if {condition} then {then} else {otherwise}")
            }
        }
    }
}
