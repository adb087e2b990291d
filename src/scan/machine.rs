//! The runtime's view of a lexer's MDD: the minimal DFA whose states name the rule that wins in them.
//!
//! Each unit of input (a character, or a byte) has a class. A state and a class give the next state. Each
//! state has a verdict, which says what matches if the token ends there. For
//! `"if" => If; ['a'-'z']+ => Name; skip ' ';` the tables could be:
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
//! State 0 is the dead state. It is the only state from which no match can be reached.
//!
//! Verdicts are numbered so that one comparison tells what to do. 0 is no match. Then come plain tokens,
//! tokens that also change the mode, skips, trivia, rules that run code, and probes. A *probe* is the verdict
//! of a state whose winner depends on the text after the match. It names a row of `probes`, which has a
//! verdict for each class of the next unit and one for the end of the input. That verdict may be another
//! probe, which reads one unit further.
//!
//! `starts` has a start state for each mode. If `looks_behind` is set, each mode has a row of them instead,
//! indexed by the class of the unit before the token. If rules use `after`, all of that is repeated for each
//! set of previous tokens that the rules tell apart.
//!
//! A compiled machine is a constant and its methods are inlined, so each `match` on a table's layout folds
//! away. Every lookup is bounds-checked: wrong tables can give wrong tokens or a panic, but are never
//! unsound.

use super::behind::Anchors;
use crate::steps::count_steps;
use crate::text::lossy;
use crate::unchecked::arrays;

/// A rule's number in the tables, from 1. Generated code matches on it, so it is a plain integer.
pub type Rule = u32;

/// The verdict of a state that does not accept.
pub(crate) const NO_RULE: Rule = 0;

/// A table of unsigned integers, in the narrowest type that holds them.
///
/// The packed forms are little-endian bytes, so that generated code can write a table as one byte string.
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
    /// The lexer reads bytes, so it has no such characters.
    Absent,
    /// All such characters have this class.
    Uniform(usize),
    /// Their classes are looked up in a trie.
    Trie(Trie),
}

impl Wide {
    /// The class of the unit at `at` and the offset of the next unit, or `None` at the end of the input.
    ///
    /// `narrow` has the classes of the units of one byte. For `stray`, see [`Machine::stray`].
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
        Class(match self {
            Self::Absent => unreachable!("a lexer of bytes has no characters"),
            Self::Uniform(class) => *class,
            Self::Trie(trie) => trie.class_of_code(wide as usize),
        })
    }
}

/// A three-level trie from code points to classes.
///
/// The two lower levels each take six bits, as UTF-8's continuation bytes do, so a lookup needs no decoding.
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
    fn class(&self, top: usize, middle: usize, low: usize) -> usize {
        let node = self.top.get(top);
        let leaf = self.middle.get(node * 64 + middle);
        self.leaves.get(leaf * 64 + low)
    }

    /// The class of the character with this code point.
    #[inline(always)]
    pub(crate) fn class_of_code(&self, code: usize) -> usize {
        self.class(code >> 12, code >> 6 & 0x3F, code & 0x3F)
    }
}

/// The transition table, which maps a state and a class to the next state.
#[derive(Clone, Copy)]
#[allow(missing_docs)]
pub enum Transitions {
    /// A row for each state, and a column for each class.
    Rows(Ints),
    /// States share rows. A state uses the row `row_of[state]`, except that the class `odd_class[state]`
    /// leads to `odd_target[state]`.
    Packed { rows: Ints, row_of: Ints, odd_class: Ints, odd_target: Ints },
}

/// The tables of one lexer. The module's comment shows how they fit together, and the doc comments in an
/// expansion explain each table.
#[derive(Clone, Copy)]
#[allow(missing_docs)]
pub struct Machine {
    pub classes: Ints,
    pub wide: Wide,
    /// Set if the lexer reads characters from input that may not be UTF-8. A byte that is part of no
    /// well-formed character then has the class of this character.
    pub stray: Option<char>,
    pub class_count: usize,
    pub transitions: Transitions,
    pub verdicts: Ints,
    pub starts: Ints,
    pub looks_behind: bool,
    pub anchors: Anchors,
    pub probes: Ints,
    /// Whether a start state can accept, so that a match may be empty.
    pub matches_empty: bool,
    /// The rules from 1 to this one yield a variant with no payload.
    pub last_plain: Rule,
    /// The following rules, up to this one, yield a variant with no payload and also change the mode.
    pub last_fieldless: Rule,
    /// The following rules, up to this one, are skipped.
    pub last_skip: Rule,
    /// The following rules, up to this one, are trivia. Their actions only skip, unless the lexer keeps
    /// trivia.
    pub last_trivia: Rule,
    /// The following rules, up to this one, run code. Verdicts above it are probes.
    pub last_rule: Rule,
    /// The rules of the variants in the layout's `reset`.
    pub resetting: &'static [Rule],
    /// The rules that have a `mark`, among those that only change the mode and yield a variant.
    pub marked: &'static [Rule],
    /// For each state, 1 plus the index in `messages` for an error in that state, or 0 for the default
    /// message. The table may be empty if `messages` is.
    pub unfinished: Ints,
    /// Pairs of error messages that name an unfinished token. The first is for input that ends inside the
    /// token, and the second for a character that cannot continue it.
    pub messages: &'static [[&'static str; 2]],
    /// For each class, a bit for each byte from 0xC0 on that starts one of the class's characters.
    ///
    /// logos reads bytes, so its errors include a character whose first byte its DFA could read. This table
    /// lets a lexer report the same spans. It is empty in other lexers.
    pub lead_bytes: &'static [u64],
    /// A hash of the tables. A `TokenBuffer` uses it to tell whether its cached table is for this machine.
    pub fingerprint: u128,
}

/// A state of the DFA: a row of the transition table.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct State(pub(crate) usize);

impl State {
    pub(crate) const DEAD: Self = Self(0);
}

/// A set of units that no rule tells apart: a column of the transition table.
#[derive(Clone, Copy)]
pub(crate) struct Class(pub(crate) usize);

impl Machine {
    /// Whether any rule for a variant with no payload changes the mode.
    #[inline(always)]
    pub(crate) const fn has_mode_changes(&self) -> bool {
        self.last_plain < self.last_fieldless
    }

    /// Whether the lexer's `layout` has `reset`.
    #[inline(always)]
    pub(crate) const fn has_reset(&self) -> bool {
        !self.resetting.is_empty()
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

    /// Steps from `at` until the DFA would die or the input ends. Returns the last live state and its offset.
    /// Unlike a walk, it does not remember accepting states, so it cannot back up.
    #[inline(always)]
    pub(crate) fn run_out(&self, input: &[u8], mut state: State, mut at: usize) -> (State, usize) {
        while let Some((class, after)) = self.class_at(input, at) {
            let mut next = self.step(state, class);
            if let State::DEAD = next {
                break;
            }
            at = after;
            // The inner loop keeps `state` fixed, so the processor need not wait for one lookup before it
            // starts the next.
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

    /// The error messages for this state, if it can lead to only one token and that token has them.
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

    /// The state's verdict: a rule, `NO_RULE`, or a probe, which is any number above `last_rule`.
    #[inline(always)]
    pub(crate) fn verdict(&self, State(state): State) -> Rule {
        self.verdicts.get(state) as Rule
    }

    /// The verdict that a probe gives for the class of the next unit. `None` is the end of the input.
    #[inline(always)]
    pub(crate) fn ask(&self, probe: Rule, next: Option<Class>) -> Rule {
        self.probes.get(self.cell((probe - self.last_rule - 1) as usize, next)) as Rule
    }

    /// The rule that wins if a match ends in `state` at offset `at`, after any probes have read ahead. Also
    /// returns whether a probe reached the end of the input.
    #[inline(always)]
    pub(crate) fn winner(&self, state: State, input: &[u8], mut at: usize) -> (Rule, bool) {
        let mut verdict = self.verdict(state);
        while verdict > self.last_rule {
            let Some((class, after)) = self.class_at(input, at) else {
                let answer = self.ask(verdict, None);
                return (if answer > self.last_rule { NO_RULE } else { answer }, true);
            };
            verdict = self.ask(verdict, Some(class));
            at = after;
        }
        (verdict, false)
    }

    /// An index into `starts` or `probes`. Their rows have a column for each class, and a last column for the
    /// start or end of the input.
    #[inline(always)]
    fn cell(&self, row: usize, neighbor: Option<Class>) -> usize {
        row * (self.class_count + 1) + neighbor.map_or(self.class_count, |Class(class)| class)
    }
}
