//! Sorts the starts of an MDD into sets that can share one copy of the shortcuts.
//!
//! A lexer has a start for each mode and each kind of previous token, and most of them differ in only
//! a few rules. In JavaScript, `/` may start a regex, and a keyword after a dot is a name. So starts
//! share their shortcuts if they skip the same spaces, find the ends of words in the same way, and
//! agree on most other first bytes. The code then tests the start only where they differ.

use std::rc::Rc;

use super::byte_view::ByteView;
use super::first_bytes::FirstBytes;
use super::run::Run;
use super::words::{WordFinder, WordList};
use super::{ByteSet, Role};
use crate::automata::interner::Interner;
use crate::automata::{ModeId, StateId};

/// What it costs to find the first bytes and the spaces of one start.
const STEPS_PER_START: usize = 2000;
/// The most distinct starts in a set. It bounds the work on values that differ between them.
const MAX_MEMBERS: usize = 256;
/// What it costs to give one keyword its rule in one more start.
const STEPS_PER_KEYWORD: usize = 4;
/// The most entries in a set's table of keyword rules, which has a row for each distinct list of keywords.
const MAX_KEYWORD_ENTRIES: usize = 40_000;

/// What the shortcuts must know of one start.
pub(super) struct Start {
    /// Every start of the MDD that begins in the same states as this start, including itself.
    pub(super) modes: Vec<ModeId>,
    pub(super) firsts: FirstBytes,
    /// Bytes that are skipped whatever follows them.
    pub(super) spaces: Option<Run>,
    pub(super) words: Vec<Rc<WordList>>,
    /// The first bytes that are not those of spaces or words.
    others: FirstBytes,
}

/// Groups the starts into sets. If the budget runs out, the remaining starts form one set with no shortcuts.
pub(super) fn alike(view: &ByteView, roles: &[Role]) -> Vec<Vec<Start>> {
    let mut equals: Vec<Vec<ModeId>> = Vec::new();
    let mut places = Interner::default();
    for (index, start) in view.mdd.table.starts.iter().enumerate() {
        let mut key = vec![start.at_edge.index()];
        for state in &start.by_class {
            key.push(state.index());
        }
        let place = places.intern(key);
        if place == equals.len() {
            equals.push(Vec::new());
        }
        equals[place].push(ModeId::new(index));
    }
    let mut sets: Vec<Vec<Start>> = Vec::new();
    let mut finder = WordFinder::new(view);
    let mut left_out = Vec::new();
    for modes in equals {
        if !view.spend(STEPS_PER_START) {
            left_out.extend_from_slice(&modes);
            continue;
        }
        let start = Start::new(view, modes, &mut finder, roles);
        match sets.iter_mut().find(|set| start.fits(view, set)) {
            Some(set) => set.push(start),
            None => {
                // Each set may need tables that have an entry for every start.
                view.spend(STEPS_PER_START * 20 + view.mdd.table.starts.len() * 10);
                sets.push(vec![start]);
            }
        }
    }
    if !left_out.is_empty() {
        sets.push(vec![Start::without_shortcuts(left_out)]);
    }
    sets
}

impl Start {
    fn new(view: &ByteView, modes: Vec<ModeId>, finder: &mut WordFinder, roles: &[Role]) -> Self {
        let mode = modes[0];
        let mut firsts = FirstBytes(vec![None; 0x100]);
        for byte in 0..=u8::MAX {
            let Some(class) = view.class(byte) else { continue };
            firsts.0[usize::from(byte)] =
                view.first_step(mode, class).filter(|&to| to != StateId::DEAD);
        }
        let spaces = spaces(view, mode, &firsts, roles);
        let mut others = firsts.without(Run::bytes_of(spaces.as_ref()));
        let words = finder.find(view, mode, &mut others);
        Self { modes, firsts, spaces, words, others }
    }

    fn without_shortcuts(modes: Vec<ModeId>) -> Self {
        let firsts = FirstBytes(vec![None; 0x100]);
        Self { modes, others: firsts.clone(), firsts, spaces: None, words: Vec::new() }
    }

    /// Whether this start can join a set.
    fn fits(&self, view: &ByteView, set: &[Self]) -> bool {
        let leader = &set[0];
        if set.len() == MAX_MEMBERS
            || self.spaces != leader.spaces
            || self.words.len() != leader.words.len()
        {
            return false;
        }
        view.spend(0x100 + set.len());
        let has_like_words = |member: &Self| {
            self.words.iter().zip(&member.words).all(|(own, other)| own.can_merge_with(other))
        };
        let mut alike = 0;
        let mut unlike = 0;
        for (own, other) in self.others.0.iter().zip(&leader.others.0) {
            alike += usize::from(own == other && own.is_some());
            unlike += usize::from(own != other);
        }
        unlike <= alike && set.iter().all(has_like_words) && self.keeps_tables_small(view, set)
    }

    /// Whether the set's tables of keyword rules stay small if this start joins. Such a table has a row for
    /// each distinct list of keywords, and a column for each keyword of any list.
    fn keeps_tables_small(&self, view: &ByteView, set: &[Self]) -> bool {
        for family in 0..self.words.len() {
            let mut lists: Vec<&Rc<WordList>> = Vec::new();
            let mut keywords = 0;
            for start in set.iter().chain([self]) {
                let list = &start.words[family];
                if !lists.iter().any(|known| Rc::ptr_eq(known, list)) {
                    lists.push(list);
                    keywords += list.keyword_count();
                }
            }
            view.spend(set.len() * lists.len() + STEPS_PER_KEYWORD * keywords);
            if lists.len() > 1 && lists.len() * keywords > MAX_KEYWORD_ENTRIES {
                return false;
            }
        }
        true
    }
}

/// The bytes that the lexer can skip without entering the automaton. A byte qualifies if it is a skipped
/// match by itself, and every unit that extends the match would also start the same match. It then makes no
/// difference where one match ends and the next begins, as with `[ \t]+`.
fn spaces(view: &ByteView, mode: ModeId, firsts: &FirstBytes, roles: &[Role]) -> Option<Run> {
    let is_space = |state: StateId| {
        let restarts = |(target, classes): &(StateId, Vec<_>)| {
            *target == state
                && classes.iter().all(|&class| view.first_step(mode, class) == Some(state))
        };
        matches!(view.role_in(state, roles), Some(Role::Skip | Role::Trivia))
            && view.mdd.table.edges(state).iter().all(restarts)
    };
    Run::over(ByteSet::matching(|byte| firsts.get(byte).is_some_and(is_space)))
}
