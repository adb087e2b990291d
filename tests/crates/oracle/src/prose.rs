//! Long inputs, made of whole tokens so that one open string or comment does not swallow the rest.

use lexgen_model::{Action, Input, MAX_MODE_DEPTH, Matcher, ModeChange, Rule};

use crate::inputs::Writer;

/// What a long input is like.
#[derive(Clone, Copy, Debug)]
pub struct Style {
    /// Whether it has line breaks.
    pub has_newlines: bool,
    /// The longest run within a token.
    pub max_run: usize,
    /// The mean distance between stray units, if it has any.
    pub stray_distance: Option<usize>,
}

/// About `len` bytes. A paragraph is repeated, since writing one is slow; each copy lies elsewhere
/// in a block, and has its own stray units.
pub fn write(writer: &mut Writer, matcher: &mut Matcher, style: Style, len: usize) -> Vec<u8> {
    let paragraph = paragraph(writer, matcher, style);
    let kind = matcher.spec.input;
    let mut text = paragraph.repeat(len.div_ceil(paragraph.len()));
    text.truncate(boundary_from(kind, &text, len));
    let Some(distance) = style.stray_distance else { return text };
    let mut spoiled = Vec::new();
    let mut at = 0;
    while at < text.len() {
        let end = boundary_from(kind, &text, at + writer.rng.usize(..2 * distance));
        spoiled.extend(&text[at..end]);
        writer.push_stray(&mut spoiled);
        if spoiled.ends_with(b"\n") && !style.has_newlines {
            spoiled.pop();
        }
        at = end;
    }
    spoiled
}

fn boundary_from(kind: Input, text: &[u8], at: usize) -> usize {
    (at..text.len()).find(|&at| kind.is_boundary(text, at)).unwrap_or(text.len())
}

/// A token in a paragraph, and the modes that are open after it.
#[derive(Clone)]
struct Written {
    start: usize,
    mode: usize,
    modes_after: Vec<usize>,
}

fn paragraph(writer: &mut Writer, matcher: &mut Matcher, style: Style) -> Vec<u8> {
    const ATTEMPTS: usize = 1500;
    /// After this many failed tries to find a token that can follow the last one, the last one is taken back.
    const PATIENCE: usize = 25;
    let wanted = 3000 + 4 * style.max_run;
    let mut text = Vec::new();
    let mut tokens = Vec::<Written>::new();
    let mut failures = 0;
    for _ in 0..ATTEMPTS {
        let modes = tokens.last().map_or(vec![0], |last| last.modes_after.clone());
        let start = text.len();
        let mode = modes[modes.len() - 1];
        if start >= wanted && modes == [0] {
            break;
        }
        let max_run = if writer.rng.usize(..8) == 0 { style.max_run } else { 6 };
        match writer.rng.usize(..12) {
            0 => text.push(b'\n'),
            1..=3 => text.push(b' '),
            _ => text.extend(writer.token(mode, max_run)),
        }
        if !style.has_newlines {
            text[start..].iter_mut().filter(|byte| **byte == b'\n').for_each(|byte| *byte = b' ');
        }
        let mut rule_ending = |mode, start, end| {
            matcher.longest(mode, &text, start).filter(|found| found.end == end).map(|m| m.rule)
        };
        let keeps_last =
            tokens.last().is_none_or(|l| rule_ending(l.mode, l.start, start).is_some());
        let rule = if keeps_last { rule_ending(mode, start, text.len()) } else { None };
        let rule = rule.map(|rule| &matcher.spec.rules[rule]);
        let rule = rule.filter(|rule| style.stray_distance.is_some() || never_fails(rule));
        if let Some(modes_after) = rule.and_then(|rule| changed(modes, rule.change)) {
            tokens.push(Written { start, mode, modes_after });
            failures = 0;
        } else if failures < PATIENCE {
            text.truncate(start);
            failures += 1;
        } else {
            text.truncate(tokens.pop().map_or(0, |last| last.start));
            failures = 0;
        }
    }
    text.truncate(tokens.last().map_or(0, |last| last.start));
    text.push(if style.has_newlines { b'\n' } else { b' ' });
    text
}

fn never_fails(rule: &Rule) -> bool {
    !rule.goes_past_match()
        && matches!(rule.action, Action::Plain | Action::Skip | Action::Borrow | Action::SkipEven)
}

/// The stack of modes after a change, unless that is an error.
fn changed(mut modes: Vec<usize>, change: Option<ModeChange>) -> Option<Vec<usize>> {
    match change {
        None => {}
        Some(ModeChange::Push(mode)) => modes.push(mode),
        Some(ModeChange::Pop) => modes.truncate(modes.len() - 1),
        Some(ModeChange::PopTo(mode)) => {
            modes.truncate(modes.iter().rposition(|&it| it == mode)? + 1)
        }
        Some(ModeChange::Switch(mode)) => *modes.last_mut()? = mode,
    }
    (1..=MAX_MODE_DEPTH + 1).contains(&modes.len()).then_some(modes)
}
