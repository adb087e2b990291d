//! `explain --trace`: shows each step of maximal munch, where the lexer backs up, and why one rule beats
//! another.
//!
//! The runtime's own scanner lexes the input and records an [`Event`] for each step, so the trace cannot
//! differ from a real lexer. The events of each token or error become an [`Account`], which is printed as a
//! table or as JSON.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io::Write;
use std::ops::Range;

use lexgen::__private::Event;
use lexgen_core::automata::{Mdd, ModeId, RuleId, StateId, Unit, Universe};
use lexgen_core::resolve::Advantage;
use lexgen_core::textbook::rivals::Rivals;
use serde_json::json;

use super::setting::Setting;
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

/// A token, a skipped match or an error, with the steps that led to it.
struct Account<'a> {
    subject: &'a Subject,
    input: &'a str,
    item: Item,
    /// The state in which the walk began. An item that no walk found, such as the end-of-input token, has
    /// `None`.
    start: Option<StateId>,
    steps: Vec<Step>,
    /// Whether the guard stopped the walk, because an earlier walk had failed from the same state and offset.
    is_known_failure: bool,
    /// The other rules whose patterns match the same text, each with whether its context holds.
    rivals: Vec<(RuleId, bool)>,
    /// The rules whose patterns match a longer text but whose contexts fail there, each with the end of that
    /// text.
    refused: BTreeMap<RuleId, usize>,
}

/// One transition of the MDD, which reads one unit.
#[derive(Clone, Copy)]
struct Step {
    /// The offset after the unit.
    end: usize,
    state: StateId,
    /// The rule that wins if the match ends here.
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
    let subject = automata.subject;
    let mdd = automata.mdd()?;
    let contexts = automata.rivals();
    let events = RefCell::default();
    let mut status = Status::Clean;
    let run = subject.is_regex().then(|| Run::of(&mdd, input));
    let mut lexer = Interpreter::new(subject, &mdd);
    lexer.first_mode = mode.unwrap_or(lexer.first_mode);
    lexer.events = Some(&events);
    let items = match subject.grammar.universe {
        Universe::Unicode => lexer.items(input),
        Universe::Bytes => lexer.items(input.as_bytes()),
    };
    let mut setting = Setting::new(subject);
    for item in items {
        let setting = setting.pass(&item);
        if matches!(item.kind, Kind::Error(_)) {
            status = Status::Errors;
        }
        let mut account = Account::new(subject, input, item, events.take());
        account.find_rivals(automata, contexts.as_ref());
        match style {
            Style::Table => writeln!(out, "{}", table(&account, &setting))?,
            Style::Json => writeln!(out, "{}", json(&account, run.as_ref()))?,
        }
    }
    if let (Style::Table, Some(run)) = (style, run) {
        writeln!(out, "{}", run.sentence(input))?;
    }
    Ok(status)
}

/// The path of the whole input through a regex's automaton, with no backing up. It tells whether the regex
/// matches the input as a whole, which the list of tokens does not.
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

impl<'a> Account<'a> {
    /// `events` holds what the scanner recorded while it looked for `item`.
    fn new(subject: &'a Subject, input: &'a str, item: Item, events: Vec<Event>) -> Self {
        // `layout` can give up a match in order to put a token or an indentation error before it. The events
        // then belong to that match, which the scanner finds again, and not to this item.
        let is_bad_margin = matches!(&item.kind, Kind::Error(error) if !error.span().is_empty());
        let has_own_walk = item.rule.is_some() || !item.span.is_empty() && !is_bad_margin;
        let mut account = Self {
            subject,
            input,
            item,
            start: None,
            steps: Vec::new(),
            is_known_failure: false,
            rivals: Vec::new(),
            refused: BTreeMap::new(),
        };
        if has_own_walk {
            events.into_iter().for_each(|event| account.record(event));
        }
        account
    }

    fn record(&mut self, event: Event) {
        match event {
            Event::Start { state } => self.start = Some(StateId::new(state)),
            Event::Step { state, end, rule } => {
                self.steps.push(Step { end, state: StateId::new(state), winner: rule_of(rule) });
            }
            Event::KnownFailure => self.is_known_failure = true,
        }
    }

    /// The characters in a span of the input, or the bytes if the lexer reads bytes.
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

    /// Fills in `rivals` and `refused`. A state of the MDD knows only its winner, so this repeats the steps
    /// in the DFA, whose states know every rule that matches.
    fn find_rivals(&mut self, automata: &Automata, contexts: Option<&Rivals>) {
        let classes = |span| self.units(span).map(|unit| automata.alphabet.class_of(unit));
        let dfa = automata.dfa();
        let best = self.best();
        let mut at = self.item.span.start;
        let mut state = dfa.start(self.item.start, classes(0..at).next_back());
        let mut rivals = Vec::new();
        let mut refused = BTreeMap::new();
        for step in &self.steps {
            state = classes(at..step.end).fold(state, |state, class| dfa.step(state, class));
            at = step.end;
            let matching = automata.matching(state).iter().copied();
            match step.winner {
                // A shorter match loses by its length, whatever its rule.
                _ if best.is_some_and(|best| at < best.end) => {}
                None => refused.extend(matching.map(|rule| (rule, at))),
                Some(winner) => {
                    for rule in matching.filter(|&rule| rule != winner) {
                        let following = classes(at..self.input.len());
                        let holds = contexts.is_none_or(|it| it.holds(state, rule, following));
                        rivals.push((rule, holds));
                    }
                }
            }
        }
        self.rivals = rivals;
        self.refused = refused;
    }

    fn name(&self, rule: Option<RuleId>) -> Option<&str> {
        rule.map(|rule| self.subject.rule(rule).name.as_str())
    }

    /// How many units the walk read beyond the item's end, not counting a unit that led to the dead state.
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
            let read = self.quote(at..step.end);
            let state = state_name(step.state);
            let accepts = self.name(step.winner).unwrap_or_default().to_owned();
            rows.push(vec![format!("  {at}"), read, state, accepts, last_accepting.clone()]);
            at = step.end;
        }
        align(&rows)
    }

    /// The sentences under the table of steps: why the walk stopped, and why its winner beat each other rule.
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
            let [winner, shorter] = [winner, shorter].map(|rule| subject.describe(rule));
            remarks.push(format!("{winner} is longer than {shorter}, which ends at byte {end}"));
        }
        for &(rival, holds) in &self.rivals {
            let advantage = subject.advantage(winner, rival);
            let [winner, rival] = [winner, rival].map(|rule| subject.describe(rule));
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

/// Formats an account as a paragraph: the item, the table of its steps, and the remarks.
fn table(account: &Account, setting: &str) -> String {
    let Account { subject, item, .. } = account;
    let kind = match &item.kind {
        Kind::Skip => "skip",
        kind => kind.variant(subject).unwrap_or("error"),
    };
    let mut text = format!("{kind} {} at {:?}", account.quote(item.span.clone()), item.span);
    if account.start.is_some() {
        text += setting;
    }
    text += &account.error().map_or("\n".to_owned(), |error| format!(": {error}\n"));
    if let Some(start) = account.start {
        text += &account.step_table(start);
        text.extend(account.remarks().iter().map(|remark| format!("  {remark}\n")));
    }
    text
}

/// Formats an account as one line of JSON.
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
