//! Serialises the MDD and the rules' actions as JSON, for `munch.js` to lex with in the browser.

use lexgen::__private::MAX_UNGUARDED_BACKUP;
use lexgen::{Error, ErrorKind};
use lexgen_core::automata::{Mdd, StateId, Universe, Verdict};
use lexgen_core::resolve::Rule;
use lexgen_core::spec::{ModeChange, Target};
use serde_json::{Value, json};

use crate::lexer::subject::Subject;

/// `ranges` lists the first unit of each range with its class, in ascending order. A row of `starts` or
/// `probes` has an entry for each class, then one for the edge of the input.
pub(super) fn to_json(subject: &Subject, mdd: &Mdd, input: &str) -> Value {
    let Mdd { alphabet, table } = mdd;
    let unfinished = subject.unfinished(mdd);
    let mut ranges = Vec::new();
    for class in alphabet.classes() {
        let members = alphabet.members(class);
        ranges.extend(members.ranges().iter().map(|&(first, _)| (first, class.index())));
    }
    ranges.sort_unstable();
    let starts = table.starts.iter().map(|row| Value::from_iter(row.values().map(StateId::index)));
    let probes = table.probes.iter().map(|row| Value::from_iter(row.values().map(verdict)));
    let lead_bytes = |class| {
        let bits = if subject.errors_end_by_bytes { alphabet.lead_bytes(class) } else { 0 };
        Value::from_iter((0xC0..=u8::MAX).filter(|lead| bits >> (lead % 64) & 1 == 1))
    };
    let message = |kind| Error::new(kind).message().to_owned();
    let unnamed = [ErrorKind::UnexpectedEnd, ErrorKind::UnexpectedChar].map(message);
    json!({
        "readsBytes": alphabet.universe() == Universe::Bytes,
        "ranges": ranges,
        "leadBytes": Value::from_iter(alphabet.classes().map(lead_bytes)),
        "classCount": table.class_count,
        "next": Value::from_iter(table.next.iter().map(|state| state.index())),
        "verdicts": Value::from_iter(table.verdicts.iter().copied().map(verdict)),
        "starts": Value::from_iter(starts),
        "probes": Value::from_iter(probes),
        "rules": Value::from_iter(subject.rules.iter().map(rule)),
        "modes": subject.modes,
        "isRegex": subject.is_regex(),
        "eof": subject.eof,
        "fallback": subject.fallback,
        "maxModeDepth": subject.max_mode_depth,
        "maxUnguardedBackup": MAX_UNGUARDED_BACKUP,
        "unfinished": unfinished.of_state,
        "messages": {
            "noMatch": Value::from_iter([unnamed].into_iter().chain(unfinished.messages)),
            "unclosedMode": message(ErrorKind::UnclosedMode),
            "nothingToPop": message(ErrorKind::NothingToPop),
            "modeTooDeep": message(ErrorKind::ModeTooDeep),
        },
        "input": input,
    })
}

fn verdict(verdict: Verdict) -> Value {
    match verdict {
        Verdict::Reject => json!({}),
        Verdict::Accept(rule) => json!({ "rule": rule.index() }),
        Verdict::Ask(probe) => json!({ "probe": probe.index() }),
    }
}

fn rule(rule: &Rule) -> Value {
    let action = match rule.mode_change {
        None => json!({}),
        Some(ModeChange::Push(mode)) => json!({ "push": mode.index() }),
        Some(ModeChange::Pop) => json!({ "pop": true }),
        Some(ModeChange::PopTo(mode)) => json!({ "popTo": mode.index() }),
        Some(ModeChange::Switch(mode)) => json!({ "switch": mode.index() }),
    };
    // Trivia does not count as the previous token, so it leaves the start as it is.
    let offset = if rule.is_trivia() { None } else { rule.trace.map(|trace| trace.start_offset) };
    let rejection = if let Target::Reject(message) = &rule.target { Some(message) } else { None };
    json!({
        "name": rule.name,
        "startOffset": offset,
        "mark": rule.mark,
        "popsOnEmpty": rule.pops_on_empty,
        "isSkip": rule.is_skipped(),
        "rejection": rejection,
        "action": action,
    })
}
