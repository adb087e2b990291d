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
    let len = |elements: &[Element]| {
        let mut sum = 0_usize;
        for element in elements {
            if let Element::Text(len) = element {
                sum = sum.checked_add((*len)?)?;
            }
        }
        Some(sum)
    };
    let groups = super::groups_in(expr);
    let mut offsets = Vec::new();
    for (index, name) in names.iter().enumerate() {
        for at in (0..elements.len())
            .filter(|&at| matches!(elements[at], Element::Border(it) if it == name))
        {
            let from_start = len(&elements[..at]).map(Offset::FromStart);
            offsets.push(from_start.or_else(|| len(&elements[at..]).map(Offset::FromEnd))?);
        }
        let is_unique = groups.iter().filter(|group| group.name == *name).count() == 1;
        if !is_unique || offsets.len() != 2 * (index + 1) {
            return None;
        }
    }
    Some(offsets)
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
