//! Prints a diagram as JSON. Other programs read this format, so a field may be added but never changed or
//! removed.

use std::collections::HashMap;

use serde_json::{Value, json};

use super::{Diagram, Edge, Label, Origin, Start, State};
use crate::lexer::automata::name_of;
use lexgen_core::resolve::Rule;

impl Diagram<'_> {
    pub fn to_json(&self) -> Value {
        let Self { subject, labels, .. } = self;
        // Most labels recur, so each is formatted only once.
        let mut listed = HashMap::new();
        let all = self.edges().map(|(_, edge)| &edge.label);
        for label in all.chain(self.starts.iter().flat_map(|start| &start.after)) {
            listed.entry(label).or_insert_with(|| match label {
                Label::Word(word) => (*word).to_owned(),
                Label::Classes(classes) => labels.listed(classes),
            });
        }
        let rule = |rule: &Rule| json!({ "name": rule.name, "pattern": rule.pattern });
        let class = |class| {
            let label = labels.listed(&[class]);
            let name = labels.named(&[class]);
            json!({ "label": label, "name": name, "ranges": labels.alphabet.members(class).ranges() })
        };
        let start = |Start { state, mode, after }: &Start| {
            let after = after.as_ref().map(|after| &listed[after]);
            json!({ "state": state, "mode": subject.starts[mode.index()], "after": after })
        };
        let edge = |Edge { to, label }: &Edge| {
            let classes = Value::from_iter(label.classes().iter().map(|class| class.index()));
            json!({ "to": to, "label": listed[label], "name": self.text(label), "classes": classes })
        };
        json!({
            "stage": name_of(self.stage),
            "folded": self.folding.is_some(),
            "rules": Value::from_iter(subject.rules.iter().map(rule)),
            "classes": Value::from_iter(labels.alphabet.classes().map(class)),
            "starts": Value::from_iter(self.starts.iter().map(start)),
            "states": Value::from_iter(self.states.iter().map(|it| state(it, edge))),
        })
    }
}

fn state(state: &State, edge: impl Fn(&Edge) -> Value) -> Value {
    let origin = |origin: &Origin| match origin {
        Origin::Number(number) => json!(number),
        Origin::Derivative(text) => json!(text),
    };
    json!({
        "id": state.id,
        "accepting": state.acceptance.is_accepting,
        "conditional": state.acceptance.is_conditional,
        "rules": state.acceptance.rules,
        "stands_for": Value::from_iter(state.stands_for.iter().map(origin)),
        "edges": Value::from_iter(state.edges.iter().map(edge)),
    })
}
