//! The model of `until`. It tries the escape, the closer and the opener at each unit in turn.

use std::ops::Range;

use crate::{Case, Match, Matcher, Rule};

/// Finds the closer of a match that starts at `start`, with its indentation if it may have one.
pub(crate) fn closer(
    matcher: &mut Matcher,
    input: &[u8],
    start: usize,
    Match { rule: index, end }: Match,
) -> Option<Range<usize>> {
    let kind = matcher.spec.input;
    let rule = &matcher.spec.rules[index];
    let (closer, is_nested) = rule.until.expect("the rule has `until`");
    let mut spell = |text: &str| match text.strip_suffix("{tag}") {
        Some(before_tag) => {
            let [tag] = matcher.groups(index, input, start..end, ["tag"]).expect("it has matched");
            [before_tag.as_bytes(), &input[tag.expect("every match has a tag")]].concat()
        }
        None => text.into(),
    };
    let closer = spell(closer);
    let escape = spell(rule.escape.unwrap_or_default());
    let opener = rule.nested_text().map_or(&input[start..end], str::as_bytes);
    let earliest = if rule.is_exclusive { kind.unit_at(input, start)?.1 } else { end };

    let mut at = if rule.is_exclusive { start } else { end };
    let mut depth = 1;
    loop {
        let len_if_next = |text: &[u8], is_sought: bool| {
            let next = input.get(at..at + text.len())?;
            (is_sought && is_same(next, text, rule.case)).then_some(text.len())
        };
        let escape_len = len_if_next(&escape, !escape.is_empty());
        let closer_len = len_if_next(&closer, at >= earliest);
        let opener_len = len_if_next(opener, is_nested && at >= end);
        let found = at..at + closer.len();
        let counts = closer_len.is_some() && matcher.is_closer_followed(index, input, found.end);
        let closing = if counts { placed(rule, input, found, earliest) } else { None };
        let rival_len = match closer_len {
            Some(_) if closing.is_some() || escape_len > closer_len => closer_len,
            _ => opener_len,
        };
        if escape_len > rival_len {
            at = kind.unit_at(input, at + escape.len())?.1;
        } else if let Some(closing) = closing {
            depth -= 1;
            at = closing.end;
            if depth == 0 {
                return Some(closing);
            }
        } else if opener_len.is_some() {
            depth += 1;
            at += opener.len();
        } else {
            at = kind.unit_at(input, at)?.1;
        }
    }
}

/// A closer ignores ASCII case if its rule ignores any.
fn is_same(text: &[u8], closer: &[u8], case: Case) -> bool {
    if case == Case::Exact { text == closer } else { text.eq_ignore_ascii_case(closer) }
}

/// Applies `own_line` to an occurrence of the closer. Its line may not start before `earliest`.
fn placed(rule: &Rule, input: &[u8], found: Range<usize>, earliest: usize) -> Option<Range<usize>> {
    let Some(is_indented) = rule.own_line else { return Some(found) };
    let is_line_end = |byte: &u8| b"\r\n".contains(byte);
    let start = input[..found.start].iter().rposition(is_line_end)? + 1;
    let has_margin = input[start..found.start].iter().all(|it| is_indented && b" \t".contains(it));
    let ends_line = input.get(found.end).is_none_or(is_line_end);
    (start >= earliest && has_margin && ends_line).then_some(start..found.end)
}
