//! Writes a [`Term`] in regex syntax, with only the parentheses that precedence requires.
//!
//! If the term has no `!` or `&`, the text parses back to the same language. Terms share their subterms, so
//! the text can be exponentially longer than the term. Writing therefore stops at a limit on the length.

use std::collections::HashMap;

use super::terms::{EMPTY, Term, TermId, Terms};
use crate::automata::{Alphabet, ClassId, Unit, Universe};

/// How tightly an operator binds, from the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Union,
    And,
    Concat,
    Postfix,
    Atom,
}

/// The text has reached its length limit.
struct Full;

pub(super) struct Notation<'a> {
    terms: &'a Terms,
    alphabet: &'a Alphabet,
    max_len: usize,
    /// The text of each [`Term::Set`] written so far, since the same few sets recur.
    sets: HashMap<TermId, String>,
    /// The output so far. It is never longer than `max_len`.
    text: String,
}

impl<'a> Notation<'a> {
    pub(super) fn new(terms: &'a Terms, alphabet: &'a Alphabet, max_len: usize) -> Self {
        Self { terms, alphabet, max_len, sets: HashMap::new(), text: String::new() }
    }

    /// Returns the term's text. If that is longer than `max_len` bytes, the error holds as much as fits.
    pub(super) fn write(&mut self, id: TermId) -> Result<String, String> {
        self.write_within(id, Binding::Union)
    }

    /// Like [`Self::write`], but adds parentheses if the term needs them as an operand of a concatenation.
    pub(super) fn write_factor(&mut self, id: TermId) -> Result<String, String> {
        self.write_within(id, Binding::Concat)
    }

    fn write_within(&mut self, id: TermId, context: Binding) -> Result<String, String> {
        let outcome = self.term(id, context);
        let text = std::mem::take(&mut self.text);
        if outcome.is_ok() { Ok(text) } else { Err(text) }
    }

    /// Appends as many whole characters of `more` as fit, and fails if any are left over.
    fn push(&mut self, more: &str) -> Result<(), Full> {
        let room = self.max_len - self.text.len();
        let fits = (0..=room.min(more.len())).rfind(|&at| more.is_char_boundary(at)).unwrap_or(0);
        self.text.push_str(&more[..fits]);
        if fits == more.len() { Ok(()) } else { Err(Full) }
    }

    /// Writes a term, in parentheses if its operator binds more loosely than `context`.
    fn term(&mut self, id: TermId, context: Binding) -> Result<(), Full> {
        let terms = self.terms;
        let binding = match terms.get(id) {
            // `ε|x` is written as `x?`. If a union contains `ε`, that member sorts first.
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

    /// Writes the factors of a concatenation in order, and shortens `xx*` to `x+`.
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

/// Writes the members of these classes as one atom: a single character, or a bracketed list of ranges. The
/// list is negated if that takes fewer ranges.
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

/// Writes one character or byte. The characters in `special` get a backslash.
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
