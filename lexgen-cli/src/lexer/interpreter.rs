//! Runs a spec with no compile step: the runtime's own scanner, over tables that are built here.
//!
//! All that this adds is what an expansion would: each rule's closer, its change of mode, and its variant.

use std::cell::RefCell;
use std::ops::Range;

use lexgen::__private::{
    ABSENT, Event, Halt, History, Layout, Machine, Marker, Mode, ModeChange, ModeStack, Modes,
    Previous, Scanner, SecondPass, Tables, Text,
};
use lexgen::{Error, ErrorKind};
use lexgen_core::automata::{Mdd, ModeId, RuleId};
use lexgen_core::plan::unfinished::Unfinished;
use lexgen_core::resolve::Rule;
use lexgen_core::spec::{self, Duty, GREATEST_MAX_MODE_DEPTH, Target};

use super::subject::Subject;
use super::tables;

/// A token, a skip or an error.
pub struct Item {
    pub span: Range<usize>,
    pub kind: Kind,
    /// The start that it was lexed from: its mode, and the token before.
    pub start: ModeId,
    /// How many modes were pushed when it was lexed.
    pub depth: usize,
    /// The rule that matched, even if its match became a skip or an error.
    pub rule: Option<RuleId>,
}

pub enum Kind {
    Token(RuleId),
    Skip,
    Error(Error),
    /// The `#[fallback]` variant, in place of this error.
    Fallback(Error),
    /// A token that `layout` makes.
    Marker(Marker),
    Eof,
}

impl Kind {
    /// The variant that the lexer yields, if it yields one.
    pub fn variant<'s>(&self, subject: &'s Subject) -> Option<&'s str> {
        match self {
            Self::Token(rule) => Some(&subject.rule(*rule).name),
            Self::Fallback(_) => subject.fallback.as_deref(),
            Self::Marker(marker) => subject.marker(duty_of(*marker)).map(|(name, _)| name),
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
    /// Indexed by [`RuleId`].
    prepared: &'static [Prepared],
    pub keeps_trivia: bool,
    pub first_mode: ModeId,
    /// Where the walks record what they do, if anywhere.
    pub events: Option<&'a RefCell<Vec<Event>>>,
}

/// What the runtime needs of one rule. It is never freed, since the runtime takes it to be static.
struct Prepared {
    second_pass: Option<SecondPass>,
    /// The message if the rule's closer never comes.
    if_unclosed: Option<&'static str>,
    /// The message of a `reject` rule.
    rejection: Option<&'static str>,
}

impl Tables for Interpreter<'_> {
    type GuardBits = Vec<u64>;

    fn machine(self) -> &'static Machine {
        self.machine
    }

    fn leaves_line_blank(self, number: u32) -> bool {
        rule_of(number).is_some_and(|rule| self.subject.rule(rule).leaves_line_blank())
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

    fn of_index(index: usize) -> Self {
        Self(ModeId::new(index))
    }
}

type AnyScanner<'a, S, H> =
    Scanner<'a, S, Interpreter<'a>, ModeStack<AnyMode, GREATEST_MAX_MODE_DEPTH>, H>;

impl<'a> Interpreter<'a> {
    pub fn new(subject: &'a Subject, mdd: &Mdd) -> Self {
        let machine = Box::leak(Box::new(tables::machine(subject, mdd)));
        let prepared = subject.rules.iter().map(|rule| Prepared {
            second_pass: rule.parts.as_ref().and_then(tables::second_pass),
            if_unclosed: rule.shown_as.as_deref().map(|name| {
                let [at_end, _] = Unfinished::messages(name);
                &*at_end.leak()
            }),
            rejection: match &rule.target {
                Target::Reject(message) => Some(message.clone().leak()),
                Target::Skip | Target::Variant(_) => None,
            },
        });
        Self {
            subject,
            machine,
            prepared: Vec::leak(prepared.collect()),
            keeps_trivia: false,
            first_mode: AnyMode::FIRST.0,
            events: None,
        }
    }

    pub fn items<S: Text + ?Sized>(self, text: &'a S) -> Box<dyn Iterator<Item = Item> + 'a> {
        match self.subject.markers[..] {
            [] if !self.subject.has_history => Box::new(self.items_with::<S, ()>(text)),
            [] => Box::new(self.items_with::<S, Previous>(text)),
            _ => Box::new(self.items_with::<S, (Previous, Layout)>(text)),
        }
    }

    fn items_with<S: Text + ?Sized, H: History>(self, text: &'a S) -> impl Iterator<Item = Item> {
        let mut scanner = AnyScanner::<S, H>::with_tables(text, self);
        let first_mode = ModeChange::Switch(AnyMode(self.first_mode));
        scanner.change_mode(first_mode).expect("a switch cannot fail");
        std::iter::from_fn(move || {
            let start = ModeId::new(scanner.start_index());
            let depth = scanner.modes().depth();
            let matched = scanner.next_match().and_then(|it| rule_of(it).ok_or(Halt::Nothing));
            let rule = matched.as_ref().ok().copied();
            let outcome = matched.and_then(|rule| self.act(rule, &mut scanner));
            if let Some(mark) = rule.and_then(|rule| self.subject.rule(rule).mark) {
                scanner.set_previous(tables::narrow(mark));
            }
            let mut span = scanner.span();
            let kind = match outcome {
                Ok(kind) => kind,
                Err(Halt::Error(error)) => {
                    scanner.remember_error();
                    if self.subject.fallback.is_some() {
                        return Some(Item {
                            span,
                            kind: Kind::Fallback(error),
                            start,
                            depth,
                            rule,
                        });
                    }
                    // The error for an unclosed mode or a bad margin points elsewhere than the current token.
                    if !error.span().is_empty() {
                        span = error.span();
                    }
                    Kind::Error(error)
                }
                Err(Halt::Marker(marker)) => {
                    let (_, trace) = self.subject.marker(duty_of(marker))?;
                    scanner.remember_marker(tables::trace(trace));
                    Kind::Marker(marker)
                }
                Err(Halt::End) if self.subject.eof.is_some() => Kind::Eof,
                Err(Halt::End | Halt::Nothing) => return None,
            };
            Some(Item { span, kind, start, depth, rule })
        })
    }

    fn act<S: Text + ?Sized, H: History>(
        self,
        id: RuleId,
        scanner: &mut AnyScanner<S, H>,
    ) -> Result<Kind, Halt> {
        let rule = self.subject.rule(id);
        // Every field is named, so that a new one cannot be overlooked.
        let Rule {
            mode_change,
            target,
            trace,
            pops_on_empty,
            // The caller notes the mark, and the machine lists the rules that reset.
            mark: _,
            resets: _,
            // `Prepared` has these.
            parts: _,
            shown_as: _,
            // These need Rust, or bear only on the payload.
            extend: _,
            callback: _,
            has_fields: _,
            // These bear only on the match, or on messages.
            written: _,
            name: _,
            pattern: _,
            is_broken: _,
            modes: _,
            after: _,
            priority: _,
        } = rule;
        let prepared = &self.prepared[id.index()];
        if let Some(SecondPass { register_count, groups, closer: Some(closer), .. }) =
            &prepared.second_pass
        {
            let mut registers = vec![ABSENT; *register_count];
            scanner.locate(groups, &mut registers)?;
            scanner.close(closer, &mut registers, prepared.if_unclosed)?;
        }
        let depth = scanner.modes().depth();
        match *mode_change {
            None => {}
            Some(spec::ModeChange::Switch(mode)) => {
                scanner.change_mode_or_owe(ModeChange::Switch(AnyMode(mode)));
            }
            Some(spec::ModeChange::Pop) => scanner.change_mode_or_owe(ModeChange::Pop),
            Some(spec::ModeChange::PopTo(mode)) => scanner.pop_to_or_owe(AnyMode(mode)),
            Some(spec::ModeChange::Push(_)) if depth == self.subject.max_mode_depth => {
                return Err(Halt::Error(ErrorKind::ModeTooDeep.into()));
            }
            Some(spec::ModeChange::Push(mode)) => {
                scanner.change_mode_or_owe(ModeChange::Push(AnyMode(mode)));
            }
        }
        if *pops_on_empty {
            scanner.require_progress(depth);
        }
        let fault = scanner.take_fault().map(Error::from);
        if let Some(error) = fault.or(prepared.rejection.map(Error::from)) {
            return Err(Halt::Error(error));
        }
        let counts = trace.is_none_or(|trace| scanner.remember(tables::trace(trace)));
        let keeps_line_ends = self.keeps_trivia && self.subject.marker(Duty::Ignored).is_some();
        Ok(match counts {
            true if *target == Target::Skip || rule.is_trivia() && !self.keeps_trivia => Kind::Skip,
            true => Kind::Token(id),
            false if keeps_line_ends => Kind::Marker(Marker::Ignored),
            false => Kind::Skip,
        })
    }
}

fn duty_of(marker: Marker) -> Duty {
    match marker {
        Marker::Newline => Duty::Newline,
        Marker::Indent => Duty::Indent,
        Marker::Dedent => Duty::Dedent,
        Marker::Ignored => Duty::Ignored,
    }
}

/// The rule of a number in the tables, unless that means no match.
pub fn rule_of(number: u32) -> Option<RuleId> {
    Some(RuleId::new(number.checked_sub(1)? as usize))
}
