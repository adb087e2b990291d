//! The MDD as the shortcuts see it: one byte at a time, with no decoding and no backing up.
//!
//! A unit is *narrow* if it is one byte long: an ASCII character, or any byte in a byte lexer. Other
//! characters are *wide*. Wherever the next byte alone does not settle what happens, the view answers
//! [`Step::Table`], and the shortcut hands over to the table walk.
//!
//! The view also holds the budget of work for planning shortcuts, since every planner has it at hand.

use std::cell::Cell;

use super::{ByteSet, Role};
use crate::automata::limits::MAX_SHORTCUT_STEPS;
use crate::automata::sorting::sort_and_dedup;
use crate::automata::{
    Alphabet, CharSet, ClassId, Mdd, ModeId, RuleId, StateId, Universe, Verdict,
};

/// What one byte does in a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Step {
    /// The byte is read, and leads to this state.
    To(StateId),
    /// The token ends before the byte, and this rule wins.
    Stop(RuleId),
    /// The table must decide, because the byte needs decoding, backing up or more lookahead, or is an error.
    Table,
}

pub(super) struct ByteView<'m> {
    pub(super) mdd: &'m Mdd,
    /// The class of each byte that is a unit by itself.
    classes: Vec<ClassId>,
    /// The classes that hold a character beyond ASCII.
    wide_classes: Vec<ClassId>,
    steps_left: Cell<usize>,
}

/// The classes that hold a character beyond ASCII.
pub(super) fn wide_classes(alphabet: &Alphabet) -> Vec<ClassId> {
    match alphabet.universe() {
        Universe::Unicode => alphabet.classes_in(&CharSet::new([(0x80, char::MAX.into())])),
        Universe::Bytes => Vec::new(),
    }
}

impl<'m> ByteView<'m> {
    pub(super) fn new(mdd: &'m Mdd) -> Self {
        let wide_classes = wide_classes(&mdd.alphabet);
        let end = if wide_classes.is_empty() { 0x100 } else { 0x80 };
        let mut classes = Vec::new();
        for unit in 0..end {
            classes.push(mdd.alphabet.class_of(unit));
        }
        Self { mdd, classes, wide_classes, steps_left: Cell::new(MAX_SHORTCUT_STEPS) }
    }

    /// Counts work, and returns whether any more may be done. No shortcut is worth a slow build.
    #[inline(always)]
    pub(super) fn spend(&self, steps: usize) -> bool {
        self.steps_left.set(self.steps_left.get().saturating_sub(steps));
        self.steps_left.get() > 0
    }

    /// The bytes that are units by themselves.
    pub(super) fn narrow_bytes(&self) -> ByteSet {
        ByteSet::matching(|byte| self.class(byte).is_some())
    }

    /// The class of a byte that is a unit by itself.
    #[inline(always)]
    pub(super) fn class(&self, byte: u8) -> Option<ClassId> {
        self.classes.get(byte as usize).copied()
    }

    /// The classes of all the units that start with one of these bytes.
    pub(super) fn classes_of(&self, bytes: ByteSet) -> Vec<ClassId> {
        let mut classes = Vec::new();
        let mut has_wide = false;
        for byte in bytes.iter() {
            match self.class(byte) {
                Some(class) => classes.push(class),
                None => has_wide = true,
            }
        }
        if has_wide {
            classes.extend_from_slice(&self.wide_classes);
        }
        sort_and_dedup(&mut classes);
        classes
    }

    /// What a unit of this class does in a state.
    pub(super) fn class_step(&self, state: StateId, class: ClassId) -> Step {
        match self.mdd.table.step(state, class) {
            StateId::DEAD => match self.mdd.verdict_before(state, Some(class)) {
                Verdict::Accept(rule) => Step::Stop(rule),
                _ => Step::Table,
            },
            target => Step::To(target),
        }
    }

    /// The step of each of the 256 bytes in a state.
    pub(super) fn steps(&self, state: StateId) -> Vec<Step> {
        self.spend(0x400 + self.mdd.table.class_count);
        let mut steps = Vec::with_capacity(0x100);
        for &class in &self.classes {
            steps.push(self.class_step(state, class));
        }
        steps.resize(0x100, self.wide_step(state));
        steps
    }

    /// The step of the bytes beyond ASCII. They need no decoding if every wide character ends the token in
    /// the same way. Nor do they if every wide character loops, since the loop then takes each of its bytes
    /// in turn.
    fn wide_step(&self, state: StateId) -> Step {
        let Some(&first) = self.wide_classes.first() else { return Step::Table };
        let step = self.class_step(state, first);
        let leaves_state = matches!(step, Step::To(target) if target != state);
        let is_uniform =
            self.wide_classes.iter().all(|&class| self.class_step(state, class) == step);
        if is_uniform && !leaves_state { step } else { Step::Table }
    }

    /// The bytes on which a state leads to itself.
    pub(super) fn loop_bytes(&self, state: StateId) -> ByteSet {
        if !self.mdd.table.row(state).contains(&state) {
            return ByteSet::default();
        }
        let steps = self.steps(state);
        ByteSet::matching(|byte| steps[usize::from(byte)] == Step::To(state))
    }

    /// Where a token's first unit leads, unless that depends on the unit before.
    pub(super) fn first_step(&self, mode: ModeId, class: ClassId) -> Option<StateId> {
        let starts = &self.mdd.table.starts[mode.index()];
        self.spend(1 + starts.by_class.len() / 8);
        let target = self.mdd.table.step(starts.at_edge, class);
        let agrees = |&start: &StateId| {
            start == starts.at_edge || self.mdd.table.step(start, class) == target
        };
        starts.by_class.iter().all(agrees).then_some(target)
    }

    /// The role of the rule that wins in a state, if the same rule wins whatever follows.
    pub(super) fn role_in(&self, state: StateId, roles: &[Role]) -> Option<Role> {
        let Verdict::Accept(rule) = self.mdd.table.verdict(state) else { return None };
        Some(roles[rule.index()])
    }

    /// The rule that wins in a state, if the state has no transitions and needs no lookahead.
    pub(super) fn final_rule(&self, state: StateId) -> Option<RuleId> {
        let is_final = self.mdd.table.row(state).iter().all(|&target| target == StateId::DEAD);
        match self.mdd.table.verdict(state) {
            Verdict::Accept(rule) if is_final => Some(rule),
            _ => None,
        }
    }
}
