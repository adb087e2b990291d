//! A diagram as JSON. Programs read it, so a field may be added but never changed.

use serde_json::{Value, json};

use super::label;
use super::{Diagram, Edge, Origin, Start, State};
use crate::lexer::automata::name_of;
use crate::lexer::subject::{Rule, Subject};

impl Diagram {
    pub fn to_json(&self, subject: &Subject) -> Value {
        let rule = |rule: &Rule| json!({ "name": rule.name, "pattern": rule.pattern });
        let class = |class| {
            let ranges = self.alphabet.members(class).ranges();
            json!({ "label": label(&[class], &self.alphabet), "ranges": ranges })
        };
        let start = |it: &Start| json!({ "state": it.state, "mode": it.mode, "after": it.after });
        json!({
            "stage": name_of(self.stage),
            "rules": Value::from_iter(subject.rules.iter().map(rule)),
            "classes": Value::from_iter(self.alphabet.classes().map(class)),
            "starts": Value::from_iter(self.starts.iter().map(start)),
            "states": Value::from_iter(self.states.iter().map(state)),
        })
    }
}

fn state(state: &State) -> Value {
    let origin = |origin: &Origin| match origin {
        Origin::Number(number) => json!(number),
        Origin::Derivative(text) => json!(text),
    };
    let edge = |edge: &Edge| {
        let classes = Value::from_iter(edge.classes.iter().map(|class| class.index()));
        json!({ "to": edge.to, "label": edge.label, "classes": classes })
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
