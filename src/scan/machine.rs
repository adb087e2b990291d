//! The runtime's view of an MDD's tables.
//!
//! A unit (a character, or a byte) has a class, a state and a class give the next state, and a state
//! has a verdict. For `"if" => If; ['a'-'z']+ => Name; skip ' ';` the tables could be:
//!
//! ```text
//! classes:      other 0, ' ' 1, 'i' 2, 'f' 3, other letters 4         starts: [1]
//!
//! transitions   0  1  2  3  4     verdicts
//! 0 dead        0  0  0  0  0     0                  last_plain: 2
//! 1 start       0  2  3  4  4     0                  last_skip:  3
//! 2 " "         0  0  0  0  0     3 skip             last_rule:  3
//! 3 "i"         0  0  4  5  4     2 Name
//! 4 "a"         0  0  4  4  4     2 Name
//! 5 "if"        0  0  4  4  4     1 If
//! ```
//!
//! State 0 is dead, and only it can reach no match. Verdicts are ordered so that a comparison tells
//! what to do: 0 is no match, then come plain tokens, those that change the mode, skips, trivia, rules
//! that run code, and probes. A probe is a row of `probes`, with a verdict for each class of the next
//! unit and one for the end of input.
//!
//! `starts` has a state for each mode or, if `looks_behind`, such a row for the unit before. With `after`,
//! those come again for each set of previous tokens that the rules tell apart.
//!
//! A compiled machine is a constant, and every method is inlined, so the choices of layout fold away.
//! Every lookup is checked: wrong tables give wrong tokens, never unsoundness.

use super::behind::Anchors;
use crate::steps::count_steps;
use crate::text::lossy;
use crate::unchecked::arrays;

/// A rule's number in the tables, from 1. Generated code matches on it, so it is a plain integer.
pub type Rule = u32;

/// The verdict of a state that does not accept.
pub(crate) const NO_RULE: Rule = 0;

/// A table of unsigned integers.
#[derive(Clone, Copy)]
#[allow(missing_docs)]
pub enum Ints {
    U8(&'static [u8]),
    U16(&'static [u16]),
    U32(&'static [u32]),
    PackedU16(&'static [[u8; 2]]),
    PackedU32(&'static [[u8; 4]]),
}

#[allow(missing_docs)]
impl Ints {
    pub const fn packed_u8(bytes: &'static [u8]) -> Self {
        Self::U8(bytes)
    }

    pub const fn packed_u16(little_endian: &'static [u8]) -> Self {
        Self::PackedU16(arrays(little_endian))
    }

    pub const fn packed_u32(little_endian: &'static [u8]) -> Self {
        Self::PackedU32(arrays(little_endian))
    }

    #[inline(always)]
    pub(super) fn get(&self, index: usize) -> usize {
        match self {
            Self::U8(entries) => entries[index] as usize,
            Self::U16(entries) => entries[index] as usize,
            Self::U32(entries) => entries[index] as usize,
            Self::PackedU16(entries) => u16::from_le_bytes(entries[index]) as usize,
            Self::PackedU32(entries) => u32::from_le_bytes(entries[index]) as usize,
        }
    }

    #[inline(always)]
    fn len(&self) -> usize {
        match self {
            Self::U8(entries) => entries.len(),
            Self::U16(entries) => entries.len(),
            Self::U32(entries) => entries.len(),
            Self::PackedU16(entries) => entries.len(),
            Self::PackedU32(entries) => entries.len(),
        }
    }
}

/// How characters beyond ASCII find their class.
#[derive(Clone, Copy)]
#[allow(missing_docs)]
pub enum Wide {
    /// There are none: the lexer reads bytes.
    Absent,
    /// They are all of one class.
    Uniform(usize),
    /// They are looked up.
    Trie(Trie),
}

impl Wide {
    /// The class of the unit at `at`, and where the next unit starts. `narrow` is for units of one byte.
    /// For `stray`, see [`Machine::stray`].
    #[inline(always)]
    pub(super) fn class_at(
        &self,
        narrow: &Ints,
        stray: Option<char>,
        input: &[u8],
        at: usize,
    ) -> Option<(Class, usize)> {
        if at >= input.len() {
            return None;
        }
        let lead = input[at];
        if lead < 0x80 {
            return Some((Class(narrow.get(lead as usize)), at + 1));
        }
        match stray {
            Some(stray) if !lossy::starts_with_wide_char(&input[at..]) => {
                return Some((self.class_of(stray), at + 1));
            }
            _ => {}
        }
        let low_bits = |offset: usize| Some((*input.get(at + offset)? & 0x3F) as usize);
        let (class, len) = match self {
            Self::Absent => (narrow.get(lead as usize), 1),
            Self::Uniform(class) => (*class, lead.leading_ones() as usize),
            Self::Trie(trie) => {
                let lead = lead as usize;
                let (high, mid, low, len) = match lead {
                    ..0xE0 => (0, lead & 0x1F, low_bits(1)?, 2),
                    0xE0..0xF0 => (lead & 0x0F, low_bits(1)?, low_bits(2)?, 3),
                    _ => ((lead & 0x07) << 6 | low_bits(1)?, low_bits(2)?, low_bits(3)?, 4),
                };
                (trie.class(high, mid, low), len)
            }
        };
        Some((Class(class), at + len))
    }

    /// The class of the last unit of a text.
    #[inline(always)]
    pub(super) fn last_class(
        &self,
        narrow: &Ints,
        stray: Option<char>,
        text: &[u8],
    ) -> Option<Class> {
        let last = *text.last()?;
        if last < 0x80 || matches!(self, Self::Absent) {
            return Some(Class(narrow.get(last as usize)));
        }
        Some(self.class_at(narrow, stray, lossy::last_unit(text), 0)?.0)
    }

    /// The class of a character beyond ASCII, in a lexer of characters.
    #[inline(always)]
    fn class_of(&self, wide: char) -> Class {
        let code = wide as usize;
        Class(match self {
            Self::Absent => unreachable!("a lexer of bytes has no characters"),
            Self::Uniform(class) => *class,
            Self::Trie(trie) => trie.class(code >> 12, code >> 6 & 0x3F, code & 0x3F),
        })
    }
}

/// Three levels over the bits of a character, with 64 entries in a node.
#[derive(Clone, Copy)]
#[allow(missing_docs)]
pub struct Trie {
    pub top: Ints,
    pub middle: Ints,
    pub leaves: Ints,
}

impl Trie {
    /// The class of a character, given as its top bits and its two low groups of six.
    #[inline(always)]
    pub(crate) fn class(&self, top: usize, middle: usize, low: usize) -> usize {
        self.leaves.get(self.middle.get(self.top.get(top) * 64 + middle) * 64 + low)
    }
}

/// From states and classes to states.
#[derive(Clone, Copy)]
#[allow(missing_docs)]
pub enum Transitions {
    /// A row for each state.
    Rows(Ints),
    /// Shared rows, and one exception for each state.
    Packed { rows: Ints, row_of: Ints, odd_class: Ints, odd_target: Ints },
}

/// An MDD. The doc comments in an expansion explain each table.
#[derive(Clone, Copy)]
#[allow(missing_docs)]
pub struct Machine {
    pub classes: Ints,
    pub wide: Wide,
    /// If the input of a lexer of characters may not be UTF-8, the character whose class a stray byte has.
    pub stray: Option<char>,
    pub class_count: usize,
    pub transitions: Transitions,
    pub verdicts: Ints,
    pub starts: Ints,
    pub looks_behind: bool,
    pub anchors: Anchors,
    pub probes: Ints,
    /// Rules up to this yield a variant with no payload.
    pub last_plain: Rule,
    /// The next, up to this, do so too, and change the mode.
    pub last_fieldless: Rule,
    /// The next, up to this, are skipped.
    pub last_skip: Rule,
    /// The next, up to this, are trivia: actions that only skip, unless the lexer keeps trivia.
    pub last_trivia: Rule,
    /// The next, up to this, run code. Verdicts above it are probes.
    pub last_rule: Rule,
    /// For each state, the number from 1 of the messages for an error there, or 0. It may be empty.
    pub unfinished: Ints,
    /// Each names a token: for the end of the input inside it, and for a character that cannot go on.
    pub messages: &'static [[&'static str; 2]],
    /// For each class, a bit for each byte from 0xC0 on that starts one of its characters. If it is
    /// given, an error takes in a character whose first byte the automaton could have read, as in logos.
    pub lead_bytes: &'static [u64],
    /// A hash of the tables, by which a buffer knows that its table is for this machine.
    pub fingerprint: u128,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct State(pub(crate) usize);

impl State {
    pub(crate) const DEAD: Self = Self(0);
}

#[derive(Clone, Copy)]
pub(crate) struct Class(pub(crate) usize);

impl Machine {
    /// Whether any rule for a variant with no payload changes the mode.
    #[inline(always)]
    pub(crate) const fn has_mode_changes(&self) -> bool {
        self.last_plain < self.last_fieldless
    }

    #[inline(always)]
    pub(crate) fn state_count(&self) -> usize {
        self.verdicts.len()
    }

    /// The class of the unit at `at`, and where the next unit starts.
    #[inline(always)]
    pub(crate) fn class_at(&self, input: &[u8], at: usize) -> Option<(Class, usize)> {
        self.wide.class_at(&self.classes, self.stray, input, at)
    }

    #[inline(always)]
    pub(crate) fn step(&self, State(state): State, Class(class): Class) -> State {
        count_steps(1);
        State(match &self.transitions {
            Transitions::Rows(rows) => rows.get(state * self.class_count + class),
            Transitions::Packed { odd_class, odd_target, .. } if odd_class.get(state) == class => {
                odd_target.get(state)
            }
            Transitions::Packed { rows, row_of, .. } => {
                rows.get(row_of.get(state) * self.class_count + class)
            }
        })
    }

    /// Steps from `at` until the next unit leads nowhere. Returns the last live state, and where.
    #[inline(always)]
    pub(crate) fn run_out(&self, input: &[u8], mut state: State, mut at: usize) -> (State, usize) {
        while let Some((class, after)) = self.class_at(input, at) {
            let mut next = self.step(state, class);
            if let State::DEAD = next {
                break;
            }
            at = after;
            // While a state loops, no step has to wait for the one before it.
            state = next;
            while let Some((class, after)) = self.class_at(input, at) {
                next = self.step(state, class);
                if next.0 != state.0 {
                    break;
                }
                at = after;
            }
        }
        (state, at)
    }

    /// Whether more input could lead anywhere from this state.
    #[inline]
    pub(crate) fn can_continue(&self, state: State) -> bool {
        (0..self.class_count).any(|class| self.step(state, Class(class)) != State::DEAD)
    }

    /// The messages that name the only token which this state can lead to.
    #[inline(always)]
    pub(crate) fn messages_in(&self, State(state): State) -> Option<[&'static str; 2]> {
        if self.messages.is_empty() {
            return None;
        }
        self.unfinished.get(state).checked_sub(1).map(|index| self.messages[index])
    }

    /// The state in which a token starts after the text `before`.
    #[inline(always)]
    pub(crate) fn start(&self, mode: usize, before: &[u8]) -> State {
        if !self.looks_behind {
            return self.start_after(mode, None);
        }
        self.start_after(mode, self.wide.last_class(&self.classes, self.stray, before))
    }

    /// The state in which a token starts after a unit of this class, or at the start of input.
    #[inline(always)]
    pub(crate) fn start_after(&self, mode: usize, behind: Option<Class>) -> State {
        State(self.starts.get(if self.looks_behind { self.cell(mode, behind) } else { mode }))
    }

    /// A rule, `NO_RULE`, or above `last_rule` a probe.
    #[inline(always)]
    pub(crate) fn verdict(&self, State(state): State) -> Rule {
        self.verdicts.get(state) as Rule
    }

    /// The answer of a probe to the next unit, or to the end of input.
    #[inline(always)]
    pub(crate) fn ask(&self, probe: Rule, next: Option<Class>) -> Rule {
        self.probes.get(self.cell((probe - self.last_rule - 1) as usize, next)) as Rule
    }

    /// The rule that wins in `state` at `at`, and whether that took seeing the end of the input.
    #[inline(always)]
    pub(crate) fn winner(&self, state: State, input: &[u8], mut at: usize) -> (Rule, bool) {
        let mut verdict = self.verdict(state);
        while verdict > self.last_rule {
            let Some((class, after)) = self.class_at(input, at) else {
                let answer = self.ask(verdict, None);
                return (if answer > self.last_rule { NO_RULE } else { answer }, true);
            };
            (verdict, at) = (self.ask(verdict, Some(class)), after);
        }
        (verdict, false)
    }

    /// An entry in rows that have a column for each class and a last one for the edge of the input.
    #[inline(always)]
    fn cell(&self, row: usize, neighbor: Option<Class>) -> usize {
        row * (self.class_count + 1) + neighbor.map_or(self.class_count, |Class(class)| class)
    }
}
