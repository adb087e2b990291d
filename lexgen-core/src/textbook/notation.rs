//! Writes terms in regex syntax. Without `!` and `&`, the result parses back to the same language.

use std::collections::HashMap;

use super::terms::{EMPTY, Term, TermId, Terms};
use crate::automata::{Alphabet, ClassId, Unit, Universe};

/// How tightly an operator binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Union,
    And,
    Concat,
    Postfix,
    Atom,
}

/// The text has passed its limit. Terms share their parts, so it could be exponentially long.
struct Full;

pub(super) struct Notation<'a> {
    terms: &'a Terms,
    alphabet: &'a Alphabet,
    max_len: usize,
    sets: HashMap<TermId, String>,
    text: String,
}

impl<'a> Notation<'a> {
    pub(super) fn new(terms: &'a Terms, alphabet: &'a Alphabet, max_len: usize) -> Self {
        Self { terms, alphabet, max_len, sets: HashMap::new(), text: String::new() }
    }

    /// The whole text, or as the error its first `max_len` bytes.
    pub(super) fn write(&mut self, id: TermId) -> Result<String, String> {
        self.write_within(id, Binding::Union)
    }

    /// The same, with brackets if it needs them to have something written after it.
    pub(super) fn write_factor(&mut self, id: TermId) -> Result<String, String> {
        self.write_within(id, Binding::Concat)
    }

    fn write_within(&mut self, id: TermId, context: Binding) -> Result<String, String> {
        let outcome = self.term(id, context);
        let text = std::mem::take(&mut self.text);
        if outcome.is_ok() { Ok(text) } else { Err(text) }
    }

    fn push(&mut self, piece: &str) -> Result<(), Full> {
        let room = piece.len().min(self.max_len - self.text.len());
        let fits = (0..=room).rfind(|&at| piece.is_char_boundary(at)).unwrap_or(0);
        self.text.push_str(&piece[..fits]);
        if fits == piece.len() { Ok(()) } else { Err(Full) }
    }

    fn term(&mut self, id: TermId, context: Binding) -> Result<(), Full> {
        let terms = self.terms;
        let binding = match terms.get(id) {
            Term::Union(parts) if parts[0] == EMPTY => Binding::Postfix,
            Term::Union(_) => Binding::Union,
            Term::And(_) => Binding::And,
            Term::Concat(..) => Binding::Concat,
            Term::Not(_) | Term::Repeat { .. } => Binding::Postfix,
            Term::Nothing | Term::Empty | Term::Set(_) => Binding::Atom,
        };
        if binding < context {
            return self.group(&[id]);
        }
        match *terms.get(id) {
            Term::Nothing => self.push(r"[^\s\S]"),
            Term::Empty => self.push("()"),
            Term::Set(ref classes) => {
                let written = self.sets.entry(id).or_insert_with(|| set(classes, self.alphabet));
                let written = written.clone();
                self.push(&written)
            }
            Term::Concat(..) => self.concat(id),
            Term::Union(ref parts) => match parts[..] {
                [EMPTY, only] => self.term(only, Binding::Atom).and_then(|()| self.push("?")),
                [EMPTY, ..] => self.group(&parts[1..]).and_then(|()| self.push("?")),
                _ => self.joined(parts, "|", Binding::Union),
            },
            Term::And(ref parts) => self.joined(parts, " & ", Binding::Concat),
            Term::Not(inner) => self.push("!").and_then(|()| self.term(inner, Binding::Atom)),
            Term::Repeat { inner, min, max } => self.repeat(inner, min, max),
        }
    }

    fn group(&mut self, choices: &[TermId]) -> Result<(), Full> {
        self.push("(")?;
        self.joined(choices, "|", Binding::Union)?;
        self.push(")")
    }

    fn joined(&mut self, parts: &[TermId], joint: &str, context: Binding) -> Result<(), Full> {
        parts.iter().enumerate().try_for_each(|(index, &part)| {
            self.push(if index == 0 { "" } else { joint })?;
            self.term(part, context)
        })
    }

    /// Writes `xx*` as `x+`.
    fn concat(&mut self, mut rest: TermId) -> Result<(), Full> {
        let terms = self.terms;
        let split = |id: TermId| match *terms.get(id) {
            Term::Concat(head, tail) => (head, tail),
            _ => (id, EMPTY),
        };
        while rest != EMPTY {
            let (head, tail) = split(rest);
            let (second, after_second) = split(tail);
            if *terms.get(second) == (Term::Repeat { inner: head, min: 0, max: None }) {
                self.repeat(head, 1, None)?;
                rest = after_second;
            } else {
                self.term(head, Binding::Concat)?;
                rest = tail;
            }
        }
        Ok(())
    }

    fn repeat(&mut self, inner: TermId, min: u32, max: Option<u32>) -> Result<(), Full> {
        self.term(inner, Binding::Atom)?;
        self.push(&match (min, max) {
            (0, None) => "*".to_owned(),
            (1, None) => "+".to_owned(),
            (0, Some(1)) => "?".to_owned(),
            (_, None) => format!("{{{min},}}"),
            (_, Some(max)) if min == max => format!("{{{min}}}"),
            (_, Some(max)) => format!("{{{min},{max}}}"),
        })
    }
}

/// Exactly the members of these classes, as one atom.
fn set(classes: &[ClassId], alphabet: &Alphabet) -> String {
    let universe = alphabet.universe();
    let members = alphabet.union(classes);
    let others = members.complement(universe);
    let (opening, listed) = match (members.ranges(), others.ranges()) {
        (_, []) => return r"[\s\S]".to_owned(),
        (&[(low, high)], _) if low == high && low != Unit::from(b' ') => {
            return unit(low, universe, r"\.+*?()|[]{}^$&");
        }
        (members, others) if others.len() < members.len() => ("[^", others),
        (members, _) => ("[", members),
    };
    let member = |member| unit(member, universe, r"\[]^-&~");
    let range = |&(low, high): &(Unit, Unit)| match high - low {
        0 => member(low),
        1 => member(low) + &member(high),
        _ => format!("{}-{}", member(low), member(high)),
    };
    format!("{opening}{}]", listed.iter().map(range).collect::<String>())
}

fn unit(unit: Unit, universe: Universe, special: &str) -> String {
    match char::from_u32(unit) {
        Some(c) if special.contains(c) => format!("\\{c}"),
        Some(c @ ('\t' | '\n' | '\r')) => c.escape_default().to_string(),
        Some(c @ ' '..='~') => c.to_string(),
        Some(c) if universe == Universe::Unicode && c.is_alphanumeric() => c.to_string(),
        _ if unit <= 0xFF => format!("\\x{unit:02X}"),
        _ => format!("\\x{{{unit:X}}}"),
    }
}
