//! Regular expressions with complement and intersection, and Brzozowski's derivatives of them.
//!
//! The derivative of a term by a unit matches what may follow that unit. Equal terms are stored
//! once and unions are kept as sets, so a term has finitely many derivatives.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::rc::Rc;

use regex_automata::util::look::{Look, LookMatcher};

use crate::Input;

/// A term, by index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Term(usize);

pub(crate) const NOTHING: Term = Term(0);
pub(crate) const EMPTY: Term = Term(1);
pub(crate) const EVERYTHING: Term = Term(2);

/// Inclusive, sorted ranges of units.
pub(crate) type Ranges = Rc<[(u32, u32)]>;

/// What stands on one side of a place in the input. It is an index into [`Side::TEXTS`]: a sample text that
/// anchors and word boundaries treat just as they treat the real text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Side(pub(crate) usize);

impl Side {
    pub(crate) const TEXTS: [&str; 6] = ["", "\n", "\r", "a", "é", " "];
    pub(crate) const EDGE: Self = Self(0);

    pub(crate) fn of(unit: u32, input: Input) -> Self {
        Self(match char::from_u32(unit) {
            Some('\n') => 1,
            Some('\r') => 2,
            Some('0'..='9' | 'A'..='Z' | 'a'..='z' | '_') => 3,
            Some(c @ '\u{80}'..) if input == Input::Text && regex_syntax::is_word_character(c) => 4,
            _ => 5,
        })
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Node {
    Empty,
    Set(Ranges),
    /// An anchor or a word boundary, as its `Look::as_repr`, on which regex-syntax and regex-automata agree.
    Look(u32),
    Then(Term, Term),
    Star(Term),
    Or(Rc<[Term]>),
    Not(Term),
}

pub(crate) struct Terms {
    pub(crate) input: Input,
    nodes: Vec<Node>,
    ids: HashMap<Node, Term>,
    derivatives: HashMap<(Term, Side, u32), Term>,
}

impl Terms {
    pub(crate) fn new(input: Input) -> Self {
        let mut terms =
            Self { input, nodes: Vec::new(), ids: HashMap::new(), derivatives: HashMap::new() };
        for node in [Node::Or([].into()), Node::Empty, Node::Not(NOTHING)] {
            terms.intern(node);
        }
        terms
    }

    fn intern(&mut self, node: Node) -> Term {
        *self.ids.entry(node).or_insert_with_key(|node| {
            self.nodes.push(node.clone());
            Term(self.nodes.len() - 1)
        })
    }

    pub(crate) fn set(&mut self, ranges: Ranges) -> Term {
        self.intern(Node::Set(ranges))
    }

    pub(crate) fn look(&mut self, look: regex_syntax::hir::Look) -> Term {
        self.intern(Node::Look(look.as_repr()))
    }

    pub(crate) fn then(&mut self, first: Term, second: Term) -> Term {
        match (first, second, &self.nodes[first.0]) {
            (NOTHING, _, _) | (_, NOTHING, _) => NOTHING,
            (EMPTY, other, _) | (other, EMPTY, _) => other,
            (_, _, &Node::Then(head, tail)) => {
                let rest = self.then(tail, second);
                self.then(head, rest)
            }
            _ => self.intern(Node::Then(first, second)),
        }
    }

    pub(crate) fn sequence(&mut self, parts: Vec<Term>) -> Term {
        parts.into_iter().rfold(EMPTY, |rest, part| self.then(part, rest))
    }

    pub(crate) fn or(&mut self, parts: impl IntoIterator<Item = Term>) -> Term {
        let mut flat = BTreeSet::new();
        for part in parts {
            match &self.nodes[part.0] {
                Node::Or(inner) => flat.extend(inner.iter()),
                _ if part == EVERYTHING => return EVERYTHING,
                _ => flat.extend([part]),
            }
        }
        match flat.first() {
            Some(&only) if flat.len() == 1 => only,
            _ => self.intern(Node::Or(flat.into_iter().collect())),
        }
    }

    pub(crate) fn not(&mut self, term: Term) -> Term {
        match self.nodes[term.0] {
            Node::Not(inner) => inner,
            _ => self.intern(Node::Not(term)),
        }
    }

    pub(crate) fn minus(&mut self, wanted: Term, unwanted: Term) -> Term {
        let missing = self.not(wanted);
        let excluded = self.or([missing, unwanted]);
        self.not(excluded)
    }

    pub(crate) fn repeat(&mut self, inner: Term, min: u32, max: Option<u32>) -> Term {
        let optional = match max {
            None => self.intern(Node::Star(inner)),
            Some(max) => (min..max).fold(EMPTY, |rest, _| {
                let more = self.then(inner, rest);
                self.or([EMPTY, more])
            }),
        };
        (0..min).fold(optional, |rest, _| self.then(inner, rest))
    }

    /// Whether it matches the empty string between these two sides.
    pub(crate) fn is_nullable(&self, term: Term, behind: Side, ahead: Side) -> bool {
        let nullable = |&term: &Term| self.is_nullable(term, behind, ahead);
        match &self.nodes[term.0] {
            Node::Empty | Node::Star(_) => true,
            Node::Set(_) => false,
            Node::Look(look) => {
                let [behind, ahead] = [behind, ahead].map(|side| Side::TEXTS[side.0]);
                let look = Look::from_repr(*look).expect("both crates have each look");
                LookMatcher::new().matches(look, [behind, ahead].concat().as_bytes(), behind.len())
            }
            Node::Then(first, second) => nullable(first) && nullable(second),
            Node::Or(parts) => parts.iter().any(nullable),
            Node::Not(inner) => !nullable(inner),
        }
    }

    pub(crate) fn derive(&mut self, term: Term, behind: Side, unit: u32) -> Term {
        if let Some(&known) = self.derivatives.get(&(term, behind, unit)) {
            return known;
        }
        let derivative = match self.nodes[term.0].clone() {
            Node::Set(ranges) if contains(&ranges, unit) => EMPTY,
            Node::Empty | Node::Look(_) | Node::Set(_) => NOTHING,
            Node::Then(first, second) => {
                let begun = self.derive(first, behind, unit);
                let within_first = self.then(begun, second);
                let may_pass = self.is_nullable(first, behind, Side::of(unit, self.input));
                let past_first = if may_pass { self.derive(second, behind, unit) } else { NOTHING };
                self.or([within_first, past_first])
            }
            Node::Star(inner) => {
                let begun = self.derive(inner, behind, unit);
                self.then(begun, term)
            }
            Node::Or(parts) => {
                let parts: Vec<Term> =
                    parts.iter().map(|&p| self.derive(p, behind, unit)).collect();
                self.or(parts)
            }
            Node::Not(inner) => {
                let inner = self.derive(inner, behind, unit);
                self.not(inner)
            }
        };
        self.derivatives.insert((term, behind, unit), derivative);
        derivative
    }

    /// Whether the term matches some rest of an input. The caller gives one unit of each kind that the term
    /// tells apart.
    pub(crate) fn is_inhabited(&mut self, term: Term, behind: Side, units: &[u32]) -> bool {
        let mut seen = HashSet::new();
        let mut stack = vec![(term, behind)];
        while let Some((term, behind)) = stack.pop() {
            if self.is_nullable(term, behind, Side::EDGE) {
                return true;
            }
            if term != NOTHING && seen.insert((term, behind)) {
                for &unit in units {
                    stack.push((self.derive(term, behind, unit), Side::of(unit, self.input)));
                }
            }
        }
        false
    }

    /// One unit of each kind that the term, or a look, tells apart.
    pub(crate) fn telling_units(&self, term: Term) -> Vec<u32> {
        let mut sets = Vec::new();
        let mut seen = HashSet::new();
        let mut stack = vec![term];
        while let Some(term) = stack.pop() {
            match &self.nodes[term.0] {
                _ if !seen.insert(term) => {}
                Node::Empty | Node::Look(_) => {}
                Node::Set(ranges) => sets.push(ranges),
                Node::Then(first, second) => stack.extend([first, second]),
                Node::Star(inner) | Node::Not(inner) => stack.push(*inner),
                Node::Or(parts) => stack.extend(parts.iter()),
            }
        }
        let edges = sets.iter().flat_map(|set| set.iter()).flat_map(|&(low, high)| [low, high + 1]);
        let is_unit = |&unit: &u32| match self.input {
            Input::Text => char::from_u32(unit).is_some(),
            Input::Bytes => unit <= 0xFF,
        };
        let mut kinds = HashSet::new();
        let is_new_kind = |&unit: &u32| {
            let memberships: Vec<bool> = sets.iter().map(|set| contains(set, unit)).collect();
            kinds.insert((Side::of(unit, self.input), memberships))
        };
        let others = "€→漢ж\u{E000}".chars().map(u32::from);
        (0..=0xFF).chain(others).chain(edges).filter(is_unit).filter(is_new_kind).collect()
    }
}

fn contains(ranges: &[(u32, u32)], unit: u32) -> bool {
    ranges.get(ranges.partition_point(|range| range.1 < unit)).is_some_and(|range| range.0 <= unit)
}
