//! Runs a spec with no compile step: the runtime's own scanner, over tables that are built here.
//!
//! All that this adds is what an expansion would: each rule's change of mode, and its variant.

use std::cell::RefCell;
use std::ops::Range;

use lexgen::__private::{
    Event, Halt, Ints, Machine, Mode, ModeStack, Scanner, Tables, Text, Transitions, Trie, Wide,
};
use lexgen::{Error, ErrorKind};
use lexgen_core::automata::{Mdd, ModeId, RuleId};
use lexgen_core::plan::{Plan, Role, classes};
use lexgen_core::spec::GREATEST_MAX_MODE_DEPTH;

use super::subject::{Action, Subject};

/// A token, a skip or an error.
pub struct Item {
    pub span: Range<usize>,
    pub kind: Kind,
    /// The mode that it was lexed in.
    pub mode: ModeId,
}

pub enum Kind {
    Token(RuleId),
    Skip,
    Error(Error),
    /// The `#[fallback]` variant, in place of this error.
    Fallback(Error),
    Eof,
}

impl Kind {
    /// The variant that the lexer yields, if it yields one.
    pub fn variant<'s>(&self, subject: &'s Subject) -> Option<&'s str> {
        match self {
            Self::Token(rule) => Some(&subject.rule(*rule).name),
            Self::Fallback(_) => subject.fallback.as_deref(),
            Self::Eof => subject.eof.as_deref(),
            Self::Skip | Self::Error(_) => None,
        }
    }
}

/// A lexer of any number of inputs.
#[derive(Clone, Copy)]
pub struct Interpreter<'a> {
    subject: &'a Subject,
    machine: &'static Machine,
    pub keeps_trivia: bool,
    /// Where the walks record what they do, if anywhere.
    pub events: Option<&'a RefCell<Vec<Event>>>,
}

impl Tables for Interpreter<'_> {
    type GuardBits = Vec<u64>;

    fn machine(self) -> &'static Machine {
        self.machine
    }

    fn observe(self, event: Event) {
        self.events.inspect(|events| events.borrow_mut().push(event));
    }
}

#[derive(Clone, Copy)]
struct AnyMode(ModeId);

impl Mode for AnyMode {
    const FIRST: Self = Self(ModeId::new(0));

    fn index(self) -> usize {
        self.0.index()
    }
}

type Modes = ModeStack<AnyMode, GREATEST_MAX_MODE_DEPTH>;

impl<'a> Interpreter<'a> {
    /// Its tables are never freed: the runtime takes them to be static, and a command needs one set.
    pub fn new(subject: &'a Subject, mdd: &Mdd) -> Self {
        let machine = Box::leak(Box::new(machine(subject, mdd)));
        Self { subject, machine, keeps_trivia: false, events: None }
    }

    pub fn items<S: Text + ?Sized>(self, text: &'a S) -> impl Iterator<Item = Item> {
        let mut scanner = Scanner::<S, Self, Modes>::with_tables(text, self);
        std::iter::from_fn(move || {
            let (mode, found) = (scanner.modes.current.0, scanner.next_match());
            let mut span = scanner.span();
            let outcome = match found {
                Ok(number) => self.act(rule_of(number)?, &mut scanner.modes, span.clone()),
                Err(Halt::Error(error)) => Err(error),
                Err(Halt::End) if self.subject.eof.is_some() => Ok(Kind::Eof),
                Err(Halt::End | Halt::Nothing) => return None,
            };
            let kind = match outcome {
                Ok(kind) => kind,
                Err(error) if self.subject.fallback.is_some() => Kind::Fallback(error),
                Err(error) => {
                    // Only an unclosed mode's error has a span of its own.
                    if !error.span().is_empty() {
                        span = error.span();
                    }
                    Kind::Error(error)
                }
            };
            Some(Item { span, kind, mode })
        })
    }

    fn act(self, id: RuleId, modes: &mut Modes, span: Range<usize>) -> Result<Kind, Error> {
        let rule = self.subject.rule(id);
        match rule.action {
            None => {}
            Some(Action::Switch(mode)) => modes.current = AnyMode(mode),
            Some(Action::Pop) => modes.pop()?,
            Some(Action::Push(_)) if modes.depth == self.subject.max_mode_depth => {
                return Err(ErrorKind::ModeTooDeep.into());
            }
            Some(Action::Push(mode)) => modes.push(AnyMode(mode), span)?,
        }
        match rule.rejection {
            Some(message) => Err(message.into()),
            None if rule.is_skip || rule.is_trivia && !self.keeps_trivia => Ok(Kind::Skip),
            None => Ok(Kind::Token(id)),
        }
    }
}

/// The rule of a number in the tables, unless that means no match.
pub fn rule_of(number: u32) -> Option<RuleId> {
    Some(RuleId::new(number.checked_sub(1)? as usize))
}

fn machine(subject: &Subject, mdd: &Mdd) -> Machine {
    // With one role for all, the rules keep their order.
    let plan = Plan::new(mdd, &vec![Role::Action; subject.rules.len()]);
    let ints = |table: &[usize]| Ints::U32(Vec::leak(table.iter().map(|&it| it as u32).collect()));
    let classes_led = mdd.alphabet.classes().filter(|_| subject.errors_end_by_bytes);
    let unfinished = subject.unfinished(mdd);
    let messages = unfinished.messages.into_iter().map(|both| both.map(|it| &*it.leak()));
    Machine {
        classes: ints(&plan.classes.bytes),
        wide: match &plan.classes.wide {
            classes::Wide::Absent => Wide::Absent,
            classes::Wide::Uniform(class) => Wide::Uniform(*class),
            classes::Wide::Trie(classes::Trie { top, middle, leaves }) => {
                Wide::Trie(Trie { top: ints(top), middle: ints(middle), leaves: ints(leaves) })
            }
        },
        class_count: mdd.table.class_count,
        transitions: Transitions::Rows(ints(&Vec::from_iter(
            mdd.table.next.iter().map(|to| to.index()),
        ))),
        verdicts: ints(&plan.verdicts),
        starts: ints(&plan.starts),
        looks_behind: plan.looks_behind,
        probes: ints(&plan.probes),
        last_plain: 0,
        last_skip: 0,
        last_trivia: 0,
        last_rule: subject.rules.len() as u32,
        unfinished: ints(&unfinished.of_state),
        messages: Vec::leak(messages.collect()),
        lead_bytes: Vec::leak(classes_led.map(|class| mdd.alphabet.lead_bytes(class)).collect()),
        fingerprint: plan.fingerprint(),
    }
}
