//! `explain --trace`: each step of maximal munch, each backing up, and why one rule beat another.

use std::io::{self, Write};

use lexgen_core::automata::{Mdd, RuleId, StateId, Unit};
use serde_json::json;

use super::automata::Automata;
use super::columns::{align, count};
use super::munch::{self, Item, Kind, Muncher, Step, Stop, Text, Walk};
use super::subject::Subject;
use crate::status::Status;

/// An item, with all that led to it.
pub struct Account<'a> {
    subject: &'a Subject,
    item: Item,
    units: Vec<Unit>,
    steps: Vec<Step>,
    /// The other rules whose patterns match the same text, each with why it lost.
    rivals: Vec<(RuleId, &'static str)>,
}

/// Writes an account of each item of the input.
pub fn write(
    automata: &Automata,
    mdd: &Mdd,
    input: &str,
    style: fn(&Account) -> String,
    out: &mut impl Write,
) -> io::Result<Status> {
    let subject = automata.subject;
    let text = Text::new(input, subject.grammar.universe);
    let (mut muncher, mut status) = (Muncher::new(subject, mdd, text), Status::Clean);
    loop {
        let mut steps = Vec::new();
        let Some(item) = muncher.next_item(|step| steps.push(step)) else { return Ok(status) };
        if matches!(item.kind, Kind::Error(_)) {
            status = Status::Errors;
        }
        let covered = text.units(item.span.start).take_while(|&(_, end)| end <= item.span.end);
        let units: Vec<Unit> = covered.map(|(unit, _)| unit).collect();
        let behind = text.unit_before(item.span.start);
        let rivals = item.walk.as_ref().and_then(|walk| rivals(automata, walk, behind, &units));
        let rivals = rivals.unwrap_or_default();
        writeln!(out, "{}", style(&Account { subject, item, units, steps, rivals }))?;
    }
}

/// The MDD knows only the winner, so the match is walked again in the DFA, which knows them all.
fn rivals(
    automata: &Automata,
    walk: &Walk,
    behind: Option<Unit>,
    units: &[Unit],
) -> Option<Vec<(RuleId, &'static str)>> {
    let (dfa, class_of) = (automata.dfa(), |unit| automata.alphabet.class_of(unit));
    let winner = walk.best?.winner?;
    let start = dfa.start(walk.mode, behind.map(class_of));
    let state = units.iter().fold(start, |state, &unit| dfa.step(state, class_of(unit)));
    let mut sides = automata.matching(state).split(|&rule| rule == winner);
    let stronger = sides.next()?.iter().map(|&rule| (rule, "whose context does not hold here"));
    let weaker = sides.next()?.iter().map(|&rule| (rule, automata.subject.reason(winner, rule)));
    Some(stronger.chain(weaker).collect())
}

impl Account<'_> {
    fn name(&self, rule: Option<RuleId>) -> Option<&str> {
        rule.map(|rule| self.subject.rule(rule).name.as_str())
    }

    /// How many units it read in vain, besides the one that stopped it.
    fn backed_up(&self) -> usize {
        let is_in_vain =
            |step: &&Step| step.end > self.item.span.end && step.state != StateId::DEAD;
        self.steps.iter().filter(is_in_vain).count()
    }

    fn error(&self) -> Option<String> {
        match self.item.kind {
            Kind::Error(error) | Kind::Fallback(error) => Some(munch::message(error)),
            Kind::Token(_) | Kind::Skip(_) | Kind::Eof => None,
        }
    }

    fn quote(&self, units: &[Unit]) -> String {
        self.subject.grammar.universe.quote(units)
    }

    fn step_table(&self, walk: &Walk) -> String {
        let headings = ["  BYTE", "READ", "STATE", "ACCEPTS", "LAST ACCEPTING"];
        let mut rows = vec![headings.map(str::to_owned).to_vec()];
        let mut at = self.item.span.start;
        let state_name = |state: StateId| match state {
            StateId::DEAD => "dead".to_owned(),
            _ => state.index().to_string(),
        };
        rows.push(vec![String::new(), String::new(), state_name(walk.start)]);
        let mut last_accepting = String::new();
        for step in &self.steps {
            if step.winner.is_some() {
                last_accepting = format!("{}, up to byte {}", step.state.index(), step.end);
            }
            let (read, accepts) = (self.quote(&[step.unit]), self.name(step.winner));
            let (state, accepts) = (state_name(step.state), accepts.unwrap_or_default().to_owned());
            rows.push(vec![format!("  {at}"), read, state, accepts, last_accepting.clone()]);
            at = step.end;
        }
        align(&rows)
    }

    fn remarks(&self, walk: &Walk) -> Vec<String> {
        let subject = self.subject;
        let mut remarks = Vec::new();
        remarks.extend(match walk.stop {
            Stop::Dead => None,
            Stop::EndOfInput => Some("the input ends".to_owned()),
            Stop::KnownFailure => Some("stops: this state has failed from here before".to_owned()),
        });
        let Some(Step { state, end, winner: Some(winner), .. }) = walk.best else { return remarks };
        if self.backed_up() > 0 {
            let distance = count(self.backed_up(), subject.unit_name());
            remarks.push(format!("backs up {distance}, to state {} at byte {end}", state.index()));
        }
        for &(rival, reason) in &self.rivals {
            let (winner, rival) = (subject.describe(winner), subject.describe(rival));
            remarks.push(match reason.starts_with("which") {
                true => format!("{winner}, {reason}, beats {rival}"),
                false => format!("{winner} beats {rival}, {reason}"),
            });
        }
        let action = subject.rule(winner).action;
        remarks.extend(action.map(|action| subject.describe_action(action)));
        remarks
    }
}

/// A paragraph: what was found, the steps, and remarks on them.
pub fn table(account: &Account) -> String {
    let Account { subject, item, .. } = account;
    let kind = match item.kind {
        Kind::Skip(_) => "skip",
        kind => kind.variant(subject).unwrap_or("error"),
    };
    let mut text = format!("{kind} {} at {:?}", account.quote(&account.units), item.span);
    if let Some(walk) = item.walk.as_ref().filter(|_| subject.has_modes()) {
        text += &format!(" in {}", subject.modes[walk.mode.index()]);
    }
    text += &account.error().map_or("\n".to_owned(), |error| format!(": {error}\n"));
    if let Some(walk) = &item.walk {
        text += &account.step_table(walk);
        text.extend(account.remarks(walk).iter().map(|remark| format!("  {remark}\n")));
    }
    text
}

/// One object on one line.
pub fn json(account: &Account) -> String {
    let Account { subject, item, .. } = account;
    let state = |state: StateId| (state != StateId::DEAD).then_some(state.index());
    let step = |step: &Step| {
        let accepts = account.name(step.winner);
        json!({ "end": step.end, "state": state(step.state), "accepts": accepts })
    };
    let rival = |&(rule, _): &(RuleId, _)| account.name(Some(rule));
    let object = json!({
        "kind": item.kind.variant(subject),
        "error": account.error(),
        "start": item.span.start,
        "end": item.span.end,
        "mode": item.walk.as_ref().map(|walk| &subject.modes[walk.mode.index()]),
        "steps": account.steps.iter().map(step).collect::<Vec<_>>(),
        "backed_up": account.backed_up(),
        "beats": account.rivals.iter().map(rival).collect::<Vec<_>>(),
    });
    object.to_string()
}
