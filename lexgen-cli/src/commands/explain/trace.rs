//! `explain --trace`: each step of maximal munch, each backing up, and why one rule beat another.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io::Write;
use std::ops::Range;

use lexgen::__private::Event;
use lexgen_core::automata::{Mdd, ModeId, RuleId, StateId, Unit, Universe};
use lexgen_core::resolve::Advantage;
use lexgen_core::textbook::rivals::Rivals;
use serde_json::json;

use crate::lexer::automata::Automata;
use crate::lexer::interpreter::{Interpreter, Item, Kind, rule_of};
use crate::lexer::subject::Subject;
use crate::render::columns::{align, count};
use crate::render::labels::state_name;
use crate::status::{Outcome, Status};

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Table,
    Json,
}

/// An item, with all that led to it.
struct Account<'a> {
    subject: &'a Subject,
    input: &'a str,
    item: Item,
    /// Where its started. What comes at the end of the input has none.
    start: Option<StateId>,
    steps: Vec<Step>,
    is_known_failure: bool,
    /// The other rules whose patterns match the same text, each with whether its context holds.
    rivals: Vec<(RuleId, bool)>,
    /// The rules whose patterns match a longer text, with its end, but whose contexts fail there.
    refused: BTreeMap<RuleId, usize>,
}

/// The reading of one unit.
#[derive(Clone, Copy)]
struct Step {
    /// The offset after it.
    end: usize,
    state: StateId,
    winner: Option<RuleId>,
}

/// Writes an account of each item of the input.
pub fn write(
    automata: &Automata,
    mode: Option<ModeId>,
    input: &str,
    style: Style,
    out: &mut impl Write,
) -> Outcome {
    let (subject, events, mut status) = (automata.subject, RefCell::default(), Status::Clean);
    let (mdd, contexts) = (automata.mdd()?, automata.rivals());
    let run = subject.is_regex().then(|| Run::of(&mdd, input));
    let mut lexer = Interpreter::new(subject, &mdd);
    lexer.first_mode = mode.unwrap_or(lexer.first_mode);
    lexer.events = Some(&events);
    let items = match subject.grammar.universe {
        Universe::Unicode => lexer.items(input),
        Universe::Bytes => lexer.items(input.as_bytes()),
    };
    for item in items {
        if matches!(item.kind, Kind::Error(_)) {
            status = Status::Errors;
        }
        let (start, steps, rivals, refused) = Default::default();
        let mut account = Account {
            subject,
            input,
            item,
            start,
            steps,
            is_known_failure: false,
            rivals,
            refused,
        };
        // A match that gives way to a token of `layout` is found again, and told of then.
        let Item { kind, span, .. } = &account.item;
        let is_bad_margin = matches!(kind, Kind::Error(error) if !error.span().is_empty());
        let has_given_way = span.is_empty() || is_bad_margin;
        for event in events.take().into_iter().filter(|_| !has_given_way) {
            match event {
                Event::Start { state } => account.start = Some(StateId::new(state)),
                Event::Step { state, end, rule } => {
                    account.steps.push(Step {
                        end,
                        state: StateId::new(state),
                        winner: rule_of(rule),
                    });
                }
                Event::KnownFailure => account.is_known_failure = true,
            }
        }
        account.find_rivals(automata, contexts.as_ref());
        match style {
            Style::Table => writeln!(out, "{}", table(&account))?,
            Style::Json => writeln!(out, "{}", json(&account, run.as_ref()))?,
        }
    }
    if let Some(run) = run.filter(|_| style == Style::Table) {
        writeln!(out, "{}", run.sentence(input))?;
    }
    Ok(status)
}

/// The way of a whole input through a regex's automaton, with no backing up.
struct Run {
    states: Vec<StateId>,
    is_accepted: bool,
}

impl Run {
    fn of(mdd: &Mdd, input: &str) -> Self {
        let mut state = mdd.table.first_start();
        let mut states = vec![state];
        for character in input.chars() {
            if state != StateId::DEAD {
                state = mdd.table.step(state, mdd.alphabet.class_of(character.into()));
                states.push(state);
            }
        }
        Self { states, is_accepted: mdd.winner_at_end(state).is_some() }
    }

    fn sentence(&self, input: &str) -> String {
        let verb = if self.is_accepted { "accepts" } else { "rejects" };
        let input = Universe::Unicode.quote(&Vec::from_iter(input.chars().map(Unit::from)));
        let states = Vec::from_iter(self.states.iter().copied().map(state_name));
        format!("The regex {verb} {input}: {}", states.join(" → "))
    }
}

impl Account<'_> {
    fn units(&self, span: Range<usize>) -> impl DoubleEndedIterator<Item = Unit> {
        let (text, bytes) = match self.subject.grammar.universe {
            Universe::Unicode => (&self.input[span], &[][..]),
            Universe::Bytes => ("", &self.input.as_bytes()[span]),
        };
        text.chars().map(Unit::from).chain(bytes.iter().copied().map(Unit::from))
    }

    /// The last step that accepted.
    fn best(&self) -> Option<Step> {
        self.steps.iter().copied().rfind(|step| step.winner.is_some())
    }

    /// The MDD knows only the winner, so the steps are taken again in the DFA, which knows them all.
    fn find_rivals(&mut self, automata: &Automata, contexts: Option<&Rivals>) {
        let classes = |span| self.units(span).map(|unit| automata.alphabet.class_of(unit));
        let (dfa, best, mut at) = (automata.dfa(), self.best(), self.item.span.start);
        let mut state = dfa.start(self.item.start, classes(0..at).next_back());
        let (mut rivals, mut refused) = (Vec::new(), BTreeMap::new());
        for step in &self.steps {
            state = classes(at..step.end).fold(state, |state, class| dfa.step(state, class));
            at = step.end;
            let matching = automata.matching(state).iter().copied();
            match step.winner {
                _ if best.is_some_and(|best| at < best.end) => {}
                None => refused.extend(matching.map(|rule| (rule, at))),
                Some(winner) => {
                    let holds = |rule| {
                        contexts
                            .is_none_or(|it| it.holds(state, rule, classes(at..self.input.len())))
                    };
                    rivals
                        .extend(matching.filter(|&rule| rule != winner).map(|it| (it, holds(it))));
                }
            }
        }
        (self.rivals, self.refused) = (rivals, refused);
    }

    fn name(&self, rule: Option<RuleId>) -> Option<&str> {
        rule.map(|rule| self.subject.rule(rule).name.as_str())
    }

    /// How many units it read in vain, besides the one that stopped it.
    fn backed_up(&self) -> usize {
        let is_in_vain =
            |step: &&Step| step.end > self.item.span.end && step.state != StateId::DEAD;
        self.steps.iter().filter(is_in_vain).count()
    }

    fn error(&self) -> Option<&str> {
        match &self.item.kind {
            Kind::Error(error) | Kind::Fallback(error) => Some(error.message()),
            Kind::Token(_) | Kind::Skip | Kind::Marker(_) | Kind::Eof => None,
        }
    }

    fn quote(&self, span: Range<usize>) -> String {
        self.subject.grammar.universe.quote(&Vec::from_iter(self.units(span)))
    }

    fn step_table(&self, start: StateId) -> String {
        let headings = ["  BYTE", "READ", "STATE", "ACCEPTS", "LAST ACCEPTING"];
        let mut rows = vec![headings.map(str::to_owned).to_vec()];
        let mut at = self.item.span.start;
        rows.push(vec![String::new(), String::new(), state_name(start)]);
        let mut last_accepting = String::new();
        for step in &self.steps {
            if step.winner.is_some() {
                last_accepting = format!("{}, up to byte {}", step.state.index(), step.end);
            }
            let (read, accepts) = (self.quote(at..step.end), self.name(step.winner));
            let (state, accepts) = (state_name(step.state), accepts.unwrap_or_default().to_owned());
            rows.push(vec![format!("  {at}"), read, state, accepts, last_accepting.clone()]);
            at = step.end;
        }
        align(&rows)
    }

    fn remarks(&self) -> Vec<String> {
        let subject = self.subject;
        let mut remarks = Vec::new();
        if self.is_known_failure {
            remarks.push("stops: this state has failed from here before".to_owned());
        } else if self.steps.last().is_none_or(|step| step.state != StateId::DEAD) {
            remarks.push("the input ends".to_owned());
        }
        for (&rule, end) in &self.refused {
            let rule = subject.describe(rule);
            remarks.push(format!(
                "{rule} would end at byte {end}, but its context does not hold there"
            ));
        }
        let Some(Step { state, end, winner: Some(winner), .. }) = self.best() else {
            return remarks;
        };
        if self.backed_up() > 0 {
            let distance = count(self.backed_up(), subject.unit_name());
            remarks.push(format!("backs up {distance}, to state {} at byte {end}", state.index()));
        }
        let is_other = |&(rule, _): &(RuleId, _)| {
            rule != winner && self.rivals.iter().all(|&(rival, _)| rival != rule)
        };
        let matches = self.steps.iter().filter_map(|step| Some((step.winner?, step.end)));
        if let Some((shorter, end)) = matches.rev().find(is_other) {
            let (winner, shorter) = (subject.describe(winner), subject.describe(shorter));
            remarks.push(format!("{winner} is longer than {shorter}, which ends at byte {end}"));
        }
        for &(rival, holds) in &self.rivals {
            let advantage = subject.advantage(winner, rival);
            let (winner, rival) = (subject.describe(winner), subject.describe(rival));
            remarks.push(match advantage {
                _ if !holds => format!("{winner} beats {rival}, whose context does not hold here"),
                Advantage::Literal => format!("{winner} beats {rival}, {}", advantage.clause()),
                _ => format!("{winner}, {}, beats {rival}", advantage.clause()),
            });
        }
        if self.item.span.end > end {
            remarks.push(format!("`until` takes it on from byte {end}"));
        }
        let action = subject.rule(winner).mode_change;
        remarks.extend(action.map(|action| subject.describe_change(action)));
        remarks
    }
}

/// A paragraph: what was found, the steps, and remarks on them.
fn table(account: &Account) -> String {
    let Account { subject, item, .. } = account;
    let kind = match &item.kind {
        Kind::Skip => "skip",
        kind => kind.variant(subject).unwrap_or("error"),
    };
    let mut text = format!("{kind} {} at {:?}", account.quote(item.span.clone()), item.span);
    if account.start.is_some() && subject.has_starts() {
        text += &format!(" in {}", subject.starts[item.start.index()]);
    }
    text += &account.error().map_or("\n".to_owned(), |error| format!(": {error}\n"));
    if let Some(start) = account.start {
        text += &account.step_table(start);
        text.extend(account.remarks().iter().map(|remark| format!("  {remark}\n")));
    }
    text
}

/// One object on one line.
fn json(account: &Account, run: Option<&Run>) -> String {
    let Account { subject, item, .. } = account;
    let state = |state: StateId| (state != StateId::DEAD).then_some(state.index());
    let step = |step: &Step| {
        let accepts = account.name(step.winner);
        json!({ "end": step.end, "state": state(step.state), "accepts": accepts })
    };
    let rival = |&(rule, _): &(RuleId, _)| account.name(Some(rule));
    let mut object = json!({
        "kind": item.kind.variant(subject),
        "error": account.error(),
        "start": item.span.start,
        "end": item.span.end,
        "mode": account.start.map(|_| subject.mode_name(item.start)),
        "steps": account.steps.iter().map(step).collect::<Vec<_>>(),
        "backed_up": account.backed_up(),
        "beats": account.rivals.iter().map(rival).collect::<Vec<_>>(),
    });
    if let Some(run) = run {
        object["accepted"] = json!(run.is_accepted);
    }
    object.to_string()
}
