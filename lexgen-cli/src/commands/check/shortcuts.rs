//! Says which shortcuts the generated code takes beside the table walk.

use lexgen_core::Compilation;
use lexgen_core::automata::{CharSet, Unit, Universe};
use lexgen_core::plan::{ByteSet, Shortcuts};

use crate::render::columns::count;

/// A line for each shortcut of each mode.
pub fn describe(lexer: &Compilation) -> Vec<String> {
    let mut lines = Vec::new();
    let starts = lexer.history.start_names(&lexer.spec, &lexer.modes);
    for (mode, &index) in starts.iter().zip(&lexer.plan.shortcuts_of_mode) {
        let shortcuts = &lexer.plan.shortcuts[index];
        let place = if starts.len() > 1 { format!("in {mode}: ") } else { String::new() };
        lines.extend(of_mode(lexer, shortcuts).iter().map(|line| format!("{place}{line}")));
    }
    lines
}

fn of_mode(lexer: &Compilation, shortcuts: &Shortcuts) -> Vec<String> {
    let Shortcuts { spaces, words, one_byte, branches, .. } = shortcuts;
    let mut lines = Vec::new();
    lines.extend(spaces.as_ref().map(|run| format!("skips runs of {}", label(run.bytes))));
    for family in words {
        let name = lexer.spec.rule_name(&lexer.spec.rules[family.rule.index()]);
        let keywords = match family.keywords.slots.iter().flatten().count() {
            0 => String::new(),
            number => format!(", and finds {} by a perfect hash", count(number, "keyword")),
        };
        lines.push(format!("reads `{name}` as a run of {}{keywords}", label(family.run.bytes)));
    }
    if !one_byte.rules.is_empty() {
        lines.push(format!("looks up {} by the first byte", count(one_byte.rules.len(), "token")));
    }
    if let [_root, nodes @ ..] = &branches.nodes[..]
        && !nodes.is_empty()
    {
        let runs = nodes.iter().filter(|node| node.run.is_some()).count();
        lines
            .push(format!("has {} as code, {runs} with a vector run", count(nodes.len(), "state")));
    }
    lines
}

fn label(bytes: ByteSet) -> String {
    const MAX_RANGES: usize = 8;
    let ranges = bytes.iter().map(Unit::from).map(|byte| (byte, byte));
    CharSet::new(ranges).describe(Universe::Bytes, MAX_RANGES)
}
