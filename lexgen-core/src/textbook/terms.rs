//! Regular expressions over classes, as the derivatives and Arden's lemma use them.
//!
//! Terms are interned: equal terms share one id, so comparing two terms takes constant time. The constructors
//! simplify as they build. In particular, unions and intersections are flattened, sorted and free of
//! duplicates, so `(b|a)|b` and `a|b` are the same term. Without that, an expression could have infinitely
//! many distinct derivatives, and its DFA would never be finished.

use std::collections::HashMap;
use std::rc::Rc;

use crate::automata::ClassId;

/// The id of an interned regular expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TermId(usize);

/// `∅`, which matches nothing.
pub(super) const NOTHING: TermId = TermId(0);
/// `ε`, which matches the empty string.
pub(super) const EMPTY: TermId = TermId(1);
/// `!∅`, which matches every string.
pub(super) const EVERYTHING: TermId = TermId(2);

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Term {
    Nothing,
    Empty,
    /// One unit of these classes, which are sorted.
    Set(Rc<[ClassId]>),
    /// A head, then a tail. The head is never a `Concat`, so a concatenation is a list that nests to the
    /// right.
    Concat(TermId, TermId),
    /// Two or more members, sorted. None of them is a `Union`, and at most one is a `Set`.
    Union(Rc<[TermId]>),
    /// Two or more members, sorted. None of them is an `And`.
    And(Rc<[TermId]>),
    Not(TermId),
    Repeat {
        inner: TermId,
        min: u32,
        max: Option<u32>,
    },
}

struct Entry {
    term: Term,
    nullable: bool,
    /// An upper bound on how deep the term nests when it is written as a regex.
    nesting: usize,
}

/// Every term made so far.
pub(super) struct Terms {
    entries: Vec<Entry>,
    ids: HashMap<Term, TermId>,
    /// The steps of work that have not been charged to a budget yet.
    work: usize,
}

impl Terms {
    pub(super) fn new() -> Self {
        let mut terms = Self { entries: Vec::new(), ids: HashMap::new(), work: 0 };
        let ids = [Term::Nothing, Term::Empty, Term::Not(NOTHING)].map(|term| terms.intern(term));
        debug_assert_eq!(ids, [NOTHING, EMPTY, EVERYTHING]);
        terms
    }

    pub(super) fn get(&self, id: TermId) -> &Term {
        &self.entries[id.0].term
    }

    pub(super) fn is_nullable(&self, id: TermId) -> bool {
        self.entries[id.0].nullable
    }

    pub(super) fn nesting(&self, id: TermId) -> usize {
        self.entries[id.0].nesting
    }

    /// Returns the steps of work done since the last call, for the caller to charge to its budget. This
    /// spares the constructors from returning errors.
    pub(super) fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }

    /// The factors of a concatenation. Any other term is its own only factor.
    fn factors(&self, mut id: TermId) -> Vec<TermId> {
        let mut factors = Vec::new();
        while let Term::Concat(head, tail) = *self.get(id) {
            factors.push(head);
            id = tail;
        }
        factors.push(id);
        factors
    }

    pub(super) fn set(&mut self, mut classes: Vec<ClassId>) -> TermId {
        self.work += classes.len();
        classes.sort();
        classes.dedup();
        if classes.is_empty() { NOTHING } else { self.intern(Term::Set(classes.into())) }
    }

    /// This rebuilds the list of `left`, so its cost grows with the length of `left` but not of `right`.
    pub(super) fn concat(&mut self, left: TermId, right: TermId) -> TermId {
        match (left, right) {
            (NOTHING, _) | (_, NOTHING) => NOTHING,
            (EMPTY, other) | (other, EMPTY) => other,
            _ => {
                let heads = self.factors(left).into_iter();
                heads.rfold(right, |tail, head| self.intern(Term::Concat(head, tail)))
            }
        }
    }

    pub(super) fn union(&mut self, parts: &[TermId]) -> TermId {
        let mut flat = Vec::new();
        let mut classes = Vec::new();
        for part in parts {
            let members = match self.get(*part) {
                Term::Union(members) => members,
                _ => std::slice::from_ref(part),
            };
            for &member in members {
                match self.get(member) {
                    Term::Set(more) => classes.extend_from_slice(more),
                    _ => flat.push(member),
                }
            }
        }
        flat.push(self.set(classes));
        // `ε` adds nothing if another member already matches the empty string.
        if flat.iter().any(|&part| part != EMPTY && self.is_nullable(part)) {
            flat.retain(|&part| part != EMPTY);
        }
        self.combine(flat, NOTHING, EVERYTHING, Term::Union)
    }

    pub(super) fn and(&mut self, parts: &[TermId]) -> TermId {
        let mut flat = Vec::new();
        for &part in parts {
            match self.get(part) {
                Term::And(members) => flat.extend_from_slice(members),
                _ => flat.push(part),
            }
        }
        if flat.contains(&EMPTY) {
            return if flat.iter().all(|&part| self.is_nullable(part)) { EMPTY } else { NOTHING };
        }
        self.combine(flat, EVERYTHING, NOTHING, Term::And)
    }

    pub(super) fn not(&mut self, id: TermId) -> TermId {
        match *self.get(id) {
            Term::Not(inner) => inner,
            _ => self.intern(Term::Not(id)),
        }
    }

    pub(super) fn repeat(&mut self, inner: TermId, min: u32, max: Option<u32>) -> TermId {
        let min = if self.is_nullable(inner) { 0 } else { min };
        match (self.get(inner), min, max) {
            (Term::Empty, ..) | (Term::Nothing, 0, _) | (_, _, Some(0)) => EMPTY,
            (Term::Nothing | Term::Repeat { min: 0, max: None, .. }, ..) | (_, 1, Some(1)) => inner,
            _ => self.intern(Term::Repeat { inner, min, max }),
        }
    }

    /// Builds the normal form of an operation that is associative, commutative and idempotent. An operand
    /// that is `neutral` is dropped, and an operand that is `absorbing` is the whole result.
    fn combine(
        &mut self,
        mut parts: Vec<TermId>,
        neutral: TermId,
        absorbing: TermId,
        build: fn(Rc<[TermId]>) -> Term,
    ) -> TermId {
        const STEPS_PER_OPERAND: usize = 4;
        self.work += parts.len() * STEPS_PER_OPERAND;
        parts.retain(|&part| part != neutral);
        parts.sort();
        parts.dedup();
        match parts[..] {
            [] => neutral,
            [only] => only,
            _ if parts.contains(&absorbing) => absorbing,
            _ => self.intern(build(parts.into())),
        }
    }

    fn intern(&mut self, term: Term) -> TermId {
        const STEPS_PER_LOOKUP: usize = 12;
        self.work += STEPS_PER_LOOKUP;
        if let Some(&known) = self.ids.get(&term) {
            return known;
        }
        // The parser counts one level of nesting for an operator, and another for the parentheses around it
        // or around its operand.
        let deepest = |parts: &[TermId]| parts.iter().map(|&p| self.nesting(p)).max().unwrap_or(0);
        let (nullable, nesting) = match term {
            Term::Nothing | Term::Set(_) => (false, 2),
            Term::Empty => (true, 1),
            Term::Concat(head, tail) => {
                let tail_level = usize::from(!matches!(self.get(tail), Term::Concat(..)));
                let nesting = (self.nesting(head) + 1).max(self.nesting(tail) + tail_level);
                (self.is_nullable(head) && self.is_nullable(tail), nesting)
            }
            Term::Union(ref parts) => {
                let optional_level = usize::from(parts.contains(&EMPTY));
                (parts.iter().any(|&p| self.is_nullable(p)), deepest(parts) + 2 + optional_level)
            }
            Term::And(ref parts) => {
                (parts.iter().all(|&p| self.is_nullable(p)), deepest(parts) + 2)
            }
            Term::Not(inner) => (!self.is_nullable(inner), self.nesting(inner) + 2),
            Term::Repeat { inner, min, .. } => (min == 0, self.nesting(inner) + 2),
        };
        let id = TermId(self.entries.len());
        self.entries.push(Entry { term: term.clone(), nullable, nesting });
        self.ids.insert(term, id);
        id
    }
}
