//! Finds the groups that need no second pass, because they always lie the same distance from an end of
//! the match.
//!
//! In `0x(?<digits>[0-9a-f]+)u` the group starts 2 bytes from the start, and ends 1 byte from the end.

use crate::automata::groups::Offset;
use crate::automata::{Expr, Unit, Universe};
use crate::spec::EnumOptions;

/// One element of a pattern, seen as a flat sequence.
enum Element<'e> {
    /// The start or the end of a group of this name.
    Border(&'e str),
    /// Anything else, and its length in bytes if that is fixed.
    Text(Option<usize>),
}

/// The start and the end of each of these groups, if all are fixed.
pub(super) fn of_groups(
    expr: &Expr,
    names: &[String],
    options: &EnumOptions,
) -> Option<Vec<Offset>> {
    let mut elements = Vec::new();
    flatten(expr, options, &mut elements);
    // The distance of each element from the start of the match, as far as that is fixed, and likewise from
    // the end, counting backwards.
    let from_start = distances(&mut elements.iter());
    let from_end = distances(&mut elements.iter().rev());
    let groups = super::groups_in(expr);
    let mut offsets = Vec::new();
    for (index, name) in names.iter().enumerate() {
        if groups.iter().filter(|group| group.name == *name).count() > 1 {
            return None;
        }
        for (at, element) in elements.iter().enumerate() {
            if matches!(element, Element::Border(it) if it == name) {
                offsets.push(match from_start.get(at) {
                    Some(&bytes) => Offset::FromStart(bytes),
                    None => Offset::FromEnd(*from_end.get(elements.len() - 1 - at)?),
                });
            }
        }
        // A group inside a repeat or an alternation has no borders in the flat sequence.
        if offsets.len() != 2 * (index + 1) {
            return None;
        }
    }
    Some(offsets)
}

/// How many bytes come before each element, up to the first element whose length is not fixed.
fn distances(elements: &mut dyn Iterator<Item = &Element>) -> Vec<usize> {
    let mut distances = Vec::new();
    let mut distance = Some(0_usize);
    for element in elements {
        let Some(bytes) = distance else { break };
        distances.push(bytes);
        if let Element::Text(len) = element {
            distance = len.and_then(|len| bytes.checked_add(len));
        }
    }
    distances
}

fn flatten<'e>(expr: &'e Expr, options: &EnumOptions, elements: &mut Vec<Element<'e>>) {
    match expr {
        Expr::Concat(parts) => parts.iter().for_each(|part| flatten(part, options, elements)),
        Expr::Group(group, inner) => {
            elements.push(Element::Border(&group.name));
            flatten(inner, options, elements);
            elements.push(Element::Border(&group.name));
        }
        _ => elements.push(Element::Text(fixed_len(expr, options))),
    }
}

/// The length in bytes of every match of the expression, if all have the same.
fn fixed_len(expr: &Expr, options: &EnumOptions) -> Option<usize> {
    let mut lengths = expr.children().iter().map(|child| fixed_len(child, options));
    match expr {
        Expr::Set(_) if options.universe == Universe::Bytes => Some(1),
        // A stray byte is shorter than the character that it is matched as.
        Expr::Set(set)
            if options.lossy.as_ref().is_some_and(|it| set.contains(it.stray.into())) =>
        {
            None
        }
        Expr::Set(set) => {
            let len = |unit: Unit| char::from_u32(unit).map(char::len_utf8);
            let shortest = len(set.ranges().first()?.0);
            let longest = len(set.ranges().last()?.1);
            if shortest == longest { shortest } else { None }
        }
        Expr::Look(_) => Some(0),
        Expr::Concat(_) | Expr::Group(..) => {
            lengths.try_fold(0_usize, |sum, len| sum.checked_add(len?))
        }
        Expr::Union(_) => lengths.next()?.filter(|&first| lengths.all(|len| len == Some(first))),
        Expr::And(_) => lengths.flatten().next(),
        Expr::Repeat(_, repeat) if repeat.max == Some(repeat.min) => {
            lengths.next()??.checked_mul(repeat.min as usize)
        }
        Expr::Repeat(..) | Expr::Not(_) => None,
    }
}
