//! Groups that always lie so far from the start or the end of a match, and so need no walk.

use crate::automata::groups::Offset;
use crate::automata::{Expr, Unit, Universe};
use crate::spec::EnumOptions;

/// What a pattern is a sequence of.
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
        let len = |it: &Element| if let Element::Text(len) = it { *len } else { Some(0) };
        elements.iter().try_fold(0_usize, |sum, it| sum.checked_add(len(it)?))
    };
    let (groups, mut offsets) = (super::groups_in(expr), Vec::new());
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
            let (least, greatest) = (set.ranges().first()?.0, set.ranges().last()?.1);
            len(least).filter(|_| len(least) == len(greatest))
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
