//! Says which shortcuts the generated code takes beside the table walk.

use lexgen_core::Compilation;
use lexgen_core::automata::{CharSet, Unit, Universe};
use lexgen_core::plan::{ByteSet, Shortcuts};

use crate::render::columns::count;

/// A line for each shortcut, with the modes that take it if not all do.
pub fn describe(lexer: &Compilation) -> Vec<String> {
    let starts = lexer.history.start_names(&lexer.modes);
    let mut shortcuts: Vec<(String, Vec<&str>)> = Vec::new();
    for set in &lexer.plan.shortcuts {
        let modes = || set.starts.values().iter().flatten().map(|mode| &*starts[mode.index()]);
        for line in of_set(lexer, set) {
            match shortcuts.iter_mut().find(|(known, _)| *known == line) {
                Some((_, known_modes)) => known_modes.extend(modes()),
                None => shortcuts.push((line, modes().collect())),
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

fn of_set(lexer: &Compilation, shortcuts: &Shortcuts) -> Vec<String> {
    let Shortcuts { spaces, words, one_byte, branches, .. } = shortcuts;
    let mut lines = Vec::new();
    lines.extend(spaces.as_ref().map(|run| format!("skips runs of {}", label(run.bytes))));
    for family in words {
        let name = &lexer.spec.rules[family.rule.values()[0].index()].name;
        let keywords = match family.keywords.slots.iter().flatten().count() {
            0 => String::new(),
            number => format!(", and finds {} by a perfect hash", count(number, "keyword")),
        };
        lines.push(format!("reads `{name}` as a run of {}{keywords}", label(family.run.bytes)));
    }
    if !one_byte.is_empty() {
        let bytes = ByteSet::from_iter(one_byte.rules.values().iter().flatten().map(|it| it.0));
        lines.push(format!("looks up {} by the first byte", count(bytes.len(), "token")));
    }
    let nodes = Vec::from_iter(branches.nodes.iter().filter(|node| node.state.is_some()));
    if !nodes.is_empty() {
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
