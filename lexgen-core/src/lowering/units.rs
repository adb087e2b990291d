//! Sets and literals, from characters or bytes to the units that the lexer reads.

use std::rc::Rc;

use regex_syntax::ast::{Ast, ClassBracketed, ClassSet, ClassSetItem};
use regex_syntax::hir::translate::Translator;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};
use regex_syntax::utf8::Utf8Sequences;

use crate::automata::{CharSet, Expr, Unit, Universe};
use crate::spec::Case;

/// The set with the other cases of its letters. `kind` says whether it holds characters or bytes.
pub(super) fn fold(set: CharSet, case: Case, kind: Universe) -> CharSet {
    match (case, kind) {
        (Case::Sensitive, _) => set,
        (Case::Ignore, Universe::Unicode) => {
            let ranges = char_ranges(&set).map(|(low, high)| ClassUnicodeRange::new(low, high));
            let mut class = ClassUnicode::new(ranges);
            class.case_fold_simple();
            from_class(&class)
        }
        _ => CharSet::new(set.ranges().iter().copied().chain(other_ascii_case(&set))),
    }
}

/// The ASCII letters of the set, each in the other case.
pub(super) fn other_ascii_case(set: &CharSet) -> Vec<(Unit, Unit)> {
    const CASE_BIT: Unit = 0x20;
    let mut others = Vec::new();
    for &(low, high) in set.ranges() {
        for (first, last) in [(b'A', b'Z'), (b'a', b'z')] {
            let low = low.max(first.into());
            let high = high.min(last.into());
            if low <= high {
                others.push((low ^ CASE_BIT, high ^ CASE_BIT));
            }
        }
    }
    others
}

pub(super) fn from_class(class: &ClassUnicode) -> CharSet {
    CharSet::new(class.iter().map(|range| (range.start().into(), range.end().into())))
}

pub(super) fn is_ascii(set: &CharSet) -> bool {
    set.ranges().last().is_none_or(|&(_, high)| high < 0x80)
}

/// One member of a set of `kind`. A byte lexer reads a character as its UTF-8 bytes.
pub(super) fn one_of(set: CharSet, kind: Universe, lexer: Universe) -> Expr {
    if kind == lexer || is_ascii(&set) {
        return Expr::Set(Rc::new(set));
    }
    let sequences = char_ranges(&set).flat_map(|(low, high)| Utf8Sequences::new(low, high));
    let bytes = |sequence: regex_syntax::utf8::Utf8Sequence| {
        sequence.as_slice().iter().map(|range| (range.start.into(), range.end.into())).collect()
    };
    byte_trie(&sequences.map(bytes).collect::<Vec<Vec<_>>>(), 0)
}

/// Sorted sequences share their prefixes, which keeps the subsets of a large class small.
fn byte_trie(sequences: &[Vec<(Unit, Unit)>], depth: usize) -> Expr {
    let mut branches = Vec::new();
    let mut last_bytes = Vec::new();
    for alike in sequences.chunk_by(|a, b| a[depth] == b[depth]) {
        let range = alike[0][depth];
        if alike[0].len() == depth + 1 {
            last_bytes.push(range);
        } else {
            let byte = Expr::Set(Rc::new(CharSet::new([range])));
            branches.push(Expr::Concat(vec![byte, byte_trie(alike, depth + 1)]));
        }
    }
    branches.extend((!last_bytes.is_empty()).then(|| Expr::Set(Rc::new(CharSet::new(last_bytes)))));
    if branches.len() == 1 { branches.remove(0) } else { Expr::Union(branches) }
}

fn char_ranges(set: &CharSet) -> impl Iterator<Item = (char, char)> {
    set.ranges().iter().filter_map(|&(low, high)| char::from_u32(low).zip(char::from_u32(high)))
}

/// An item that is wrong has no members here. Translating the whole regex reports it.
pub(super) fn members(item: &ClassSetItem) -> CharSet {
    let ast = Ast::class_bracketed(bracketed(item.clone(), false));
    match Translator::new().translate("", &ast).map(|hir| hir.into_kind()) {
        Ok(HirKind::Class(Class::Unicode(class))) => from_class(&class),
        Ok(HirKind::Literal(literal)) => CharSet::single(literal.0[0].into()),
        _ => CharSet::default(),
    }
}

pub(super) fn bracketed(item: ClassSetItem, negated: bool) -> ClassBracketed {
    ClassBracketed { span: *item.span(), negated, kind: ClassSet::Item(item) }
}
