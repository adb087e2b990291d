//! `ignore(ascii_case)` for regexes, which regex-syntax has no flag for.
//!
//! It rewrites the syntax tree, since the other case must be added before a class is negated:
//! `[^a]` is to match neither `a` nor `A`.

use regex_syntax::ast::{
    Ast, ClassSet, ClassSetItem, ClassSetRange, ClassSetUnion, ClassUnicodeKind,
    ClassUnicodeOpKind, Literal, LiteralKind,
};

use super::flags::Flags;
use super::units::{self, bracketed, members};
use crate::automata::Unit;

/// Makes the ASCII letters of one part of a regex match in both cases, unless `(?-i)` holds there.
pub(super) fn fold(ast: &mut Ast, flags: Flags) {
    let mut item = match ast {
        _ if flags.ignores_case == Some(false) => return,
        Ast::Literal(literal) if literal.c.is_ascii_alphabetic() => {
            ClassSetItem::Literal((**literal).clone())
        }
        Ast::ClassUnicode(class) => ClassSetItem::Unicode((**class).clone()),
        Ast::ClassBracketed(class) => return fold_set(&mut class.kind),
        _ => return,
    };
    fold_item(&mut item);
    *ast = Ast::class_bracketed(bracketed(item, false));
}

fn fold_set(set: &mut ClassSet) {
    match set {
        ClassSet::Item(item) => fold_item(item),
        ClassSet::BinaryOp(operation) => {
            fold_set(&mut operation.lhs);
            fold_set(&mut operation.rhs);
        }
    }
}

fn fold_item(item: &mut ClassSetItem) {
    let negated = match item {
        ClassSetItem::Bracketed(class) => return fold_set(&mut class.kind),
        ClassSetItem::Union(union) => return union.items.iter_mut().for_each(fold_item),
        ClassSetItem::Empty(_) | ClassSetItem::Perl(_) => return,
        ClassSetItem::Literal(_) | ClassSetItem::Range(_) => false,
        ClassSetItem::Ascii(class) => std::mem::take(&mut class.negated),
        ClassSetItem::Unicode(class) => {
            let negated = class.is_negated();
            class.negated = false;
            if let ClassUnicodeKind::NamedValue { op, .. } = &mut class.kind {
                *op = ClassUnicodeOpKind::Equal;
            }
            negated
        }
    };
    let span = *item.span();
    let letter =
        |unit: Unit| Literal { span, kind: LiteralKind::Verbatim, c: char::from(unit as u8) };
    let range = |(low, high)| ClassSetRange { span, start: letter(low), end: letter(high) };
    let others = units::other_ascii_case(&members(item)).into_iter().map(range);
    let items = others.map(ClassSetItem::Range).chain([item.clone()]).collect();
    let both_cases = ClassSetItem::Union(ClassSetUnion { span, items });
    *item = ClassSetItem::Bracketed(Box::new(bracketed(both_cases, negated)));
}
