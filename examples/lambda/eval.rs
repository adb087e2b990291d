//! Small-step evaluation, by value and from left to right.

use super::error::Error;
use super::syntax::{Kind, MAX_SIZE, Term};

/// Every well-typed term halts, but a short one can take longer than anyone would wait.
const MAX_STEPS: usize = 1000;

pub fn is_value(term: &Term) -> bool {
    matches!(*term.kind, Kind::Bool(_) | Kind::Nat(_) | Kind::Lambda(..))
}

/// What the term becomes at each step.
pub fn steps(term: &Term) -> Result<Vec<Term>, Error> {
    let mut steps = Vec::new();
    while let Some(next) = step(steps.last().unwrap_or(term)) {
        if next.size() > MAX_SIZE || steps.len() == MAX_STEPS {
            let message = format!("this takes more than {MAX_STEPS} steps or {MAX_SIZE} nodes");
            return Err(Error::at(&term.span, message));
        }
        steps.push(next);
    }
    Ok(steps)
}

/// One step, unless the term is a value or is stuck.
pub fn step(term: &Term) -> Option<Term> {
    let kind = match &*term.kind {
        Kind::Apply(function, argument) => match &*function.kind {
            Kind::Lambda(name, _, body) if is_value(argument) => {
                return Some(substitute(body, name, argument));
            }
            _ if is_value(function) => Kind::Apply(function.clone(), step(argument)?),
            _ => Kind::Apply(step(function)?, argument.clone()),
        },
        Kind::If(condition, then, otherwise) => match *condition.kind {
            Kind::Bool(true) => return Some(then.clone()),
            Kind::Bool(false) => return Some(otherwise.clone()),
            _ => Kind::If(step(condition)?, then.clone(), otherwise.clone()),
        },
        _ => return None,
    };
    Some(kind.at(term.span.clone()))
}

/// `term` with `value` for each free `name`. A binder that would capture is renamed.
pub fn substitute(term: &Term, name: &str, value: &Term) -> Term {
    let within = |part| substitute(part, name, value);
    let kind = match &*term.kind {
        Kind::Variable(found) if found == name => return value.clone(),
        Kind::Lambda(bound, ty, body) if is_free(name, term) => {
            let mut fresh = bound.clone();
            while is_free(&fresh, value) || is_free(&fresh, term) {
                fresh.push('\'');
            }
            let body = if fresh == *bound {
                within(body)
            } else {
                let variable = Kind::Variable(fresh.clone()).at(term.span.clone());
                substitute(&substitute(body, bound, &variable), name, value)
            };
            Kind::Lambda(fresh, ty.clone(), body)
        }
        Kind::Apply(function, argument) => Kind::Apply(within(function), within(argument)),
        Kind::If(condition, then, otherwise) => {
            Kind::If(within(condition), within(then), within(otherwise))
        }
        _ => return term.clone(),
    };
    kind.at(term.span.clone())
}

fn is_free(name: &str, term: &Term) -> bool {
    match &*term.kind {
        Kind::Variable(found) => found == name,
        Kind::Lambda(bound, ..) if bound == name => false,
        _ => term.parts().into_iter().any(|part| is_free(name, part)),
    }
}
