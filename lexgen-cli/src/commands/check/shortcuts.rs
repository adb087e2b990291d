//! Says which shortcuts the generated code takes beside the table walk.

use lexgen_core::Compilation;
use lexgen_core::automata::{CharSet, Unit, Universe};
use lexgen_core::plan::{ByteSet, Shortcuts};

use crate::render::columns::count;

/// A line for each shortcut, with the modes that take it if not all do.
pub fn describe(lexer: &Compilation) -> Vec<String> {
    let starts = lexer.history.start_names(&lexer.spec, &lexer.modes);
    let mut shortcuts: Vec<(String, Vec<&str>)> = Vec::new();
    for (mode, &index) in starts.iter().zip(&lexer.plan.shortcuts_of_mode) {
        for line in of_mode(lexer, &lexer.plan.shortcuts[index]) {
            match shortcuts.iter_mut().find(|(known, _)| *known == line) {
                Some((_, modes)) => modes.push(mode),
                None => shortcuts.push((line, vec![mode])),
            }
        }
    }
    let line = |(line, modes): (String, Vec<&str>)| match modes[..] {
        _ if modes.len() == starts.len() => line,
        [first, _, _, _, ..] => format!("in {first} and {} more: {line}", modes.len() - 1),
        _ => format!("in {}: {line}", modes.join(", ")),
    };
    shortcuts.into_iter().map(line).collect()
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
