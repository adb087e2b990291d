//! The MDD as the shortcuts see it: one byte at a time, with no decoding and no backing up.

use std::cell::Cell;

use super::{ByteSet, Role};
use crate::automata::limits::MAX_SHORTCUT_STEPS;
use crate::automata::{
    Alphabet, CharSet, ClassId, Mdd, ModeId, RuleId, StateId, Universe, Verdict,
};

/// What one byte does in a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Step {
    /// It is read, and leads here.
    To(StateId),
    /// The token ends before it, and this rule wins.
    Stop(RuleId),
    /// It takes decoding, backing up, more context, or an error.
    Table,
}

pub(super) struct ByteView<'m> {
    pub(super) mdd: &'m Mdd,
    /// The class of each byte that is a unit by itself.
    classes: Vec<ClassId>,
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
        Self {
            mdd,
            classes: (0..end).map(|unit| mdd.alphabet.class_of(unit)).collect(),
            wide_classes,
            steps_left: Cell::new(MAX_SHORTCUT_STEPS),
        }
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

    #[inline(always)]
    pub(super) fn class(&self, byte: u8) -> Option<ClassId> {
        self.classes.get(byte as usize).copied()
    }

    /// The classes of all the units that start with one of these bytes.
    pub(super) fn classes_of(&self, bytes: ByteSet) -> Vec<ClassId> {
        let mut classes: Vec<ClassId> = bytes.iter().filter_map(|byte| self.class(byte)).collect();
        if !(bytes & !self.narrow_bytes()).is_empty() {
            classes.extend(&self.wide_classes);
        }
        classes.sort_unstable();
        classes.dedup();
        classes
    }

    pub(super) fn class_step(&self, state: StateId, class: ClassId) -> Step {
        match self.mdd.table.step(state, class) {
            StateId::DEAD => match self.mdd.verdict_before(state, Some(class)) {
                Verdict::Accept(rule) => Step::Stop(rule),
                _ => Step::Table,
            },
            target => Step::To(target),
        }
    }

    /// The step of every byte. Those beyond ASCII need no decoding if all such characters stop the
    /// token, or all loop: a loop takes the later bytes of a character as it took the first.
    pub(super) fn steps(&self, state: StateId) -> Vec<Step> {
        self.spend(0x400 + self.mdd.table.class_count);
        let mut steps: Vec<Step> =
            self.classes.iter().map(|&c| self.class_step(state, c)).collect();
        let mut wide = self.wide_classes.iter().map(|&class| self.class_step(state, class));
        let first = wide.next().filter(|&first| wide.all(|step| step == first));
        let without_decoding = first.filter(|&step| !matches!(step, Step::To(to) if to != state));
        steps.resize(0x100, without_decoding.unwrap_or(Step::Table));
        steps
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

    /// The role of the rule that wins in a state whatever follows.
    pub(super) fn role_in(&self, state: StateId, roles: &[Role]) -> Option<Role> {
        let Verdict::Accept(rule) = self.mdd.table.verdict(state) else { return None };
        Some(roles[rule.index()])
    }

    /// The rule that wins in a state that has no way on and no context.
    pub(super) fn final_rule(&self, state: StateId) -> Option<RuleId> {
        let is_final = self.mdd.table.row(state).iter().all(|&target| target == StateId::DEAD);
        match self.mdd.table.verdict(state) {
            Verdict::Accept(rule) if is_final => Some(rule),
            _ => None,
        }
    }
}
