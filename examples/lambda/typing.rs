//! The type checker.

use super::error::Error;
use super::syntax::{Kind, Term, Type};

/// The variables in scope, innermost last.
pub type Scope = Vec<(String, Type)>;

pub fn type_of(term: &Term, scope: &mut Scope) -> Result<Type, Error> {
    match &*term.kind {
        Kind::Bool(_) => Ok(Type::Bool),
        Kind::Nat(_) => Ok(Type::Nat),
        Kind::Variable(name) => match scope.iter().rfind(|(bound, _)| bound == name) {
            Some((_, ty)) => Ok(ty.clone()),
            None => Err(Error::at(&term.span, format!("`{name}` is not bound"))),
        },
        Kind::Lambda(name, from, body) => {
            scope.push((name.clone(), from.clone()));
            let to = type_of(body, scope);
            scope.pop();
            Ok(Type::Function(from.clone().into(), to?.into()))
        }
        Kind::Apply(function, argument) => match type_of(function, scope)? {
            Type::Function(from, to) => require(argument, &from, scope).map(|()| *to),
            ty => Err(Error::at(&function.span, format!("expected a function, found {ty}"))),
        },
        Kind::If(condition, then, otherwise) => {
            require(condition, &Type::Bool, scope)?;
            let ty = type_of(then, scope)?;
            require(otherwise, &ty, scope).map(|()| ty)
        }
    }
}

fn require(term: &Term, wanted: &Type, scope: &mut Scope) -> Result<(), Error> {
    match type_of(term, scope)? {
        found if found == *wanted => Ok(()),
        found => Err(Error::at(&term.span, format!("expected {wanted}, found {found}"))),
    }
}
