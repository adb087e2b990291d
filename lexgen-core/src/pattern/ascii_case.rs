//! `ignore(ascii_case)` for regexes, which regex-syntax has no flag for.
//!
//! It rewrites the syntax tree, since the other case must be added before a class is negated:
//! `[^a]` is to match neither `a` nor `A`.

use regex_syntax::ast::{
    Ast, ClassBracketed, ClassSet, ClassSetItem, ClassSetRange, ClassSetUnion, ClassUnicodeKind,
    ClassUnicodeOpKind, Flag, Flags, Literal, LiteralKind,
};
use regex_syntax::hir::translate::Translator;
use regex_syntax::hir::{Class, HirKind};

use super::units;
use crate::automata::{CharSet, Unit};

/// Makes every ASCII letter in the tree match in both cases, but where `(?-i)` holds.
pub(super) fn fold(ast: &mut Ast) {
    fold_while(ast, &mut true);
}

/// A flag holds to the end of its group, so `is_on` is carried from each part to the next.
fn fold_while(ast: &mut Ast, is_on: &mut bool) {
    let after = |flags: &Flags| flags.flag_state(Flag::CaseInsensitive).unwrap_or(*is_on);
    let mut item = match ast {
        Ast::Flags(set) => {
            *is_on = after(&set.flags);
            return;
        }
        Ast::Group(group) => {
            let mut is_on_inside = group.flags().map_or(*is_on, after);
            return fold_while(&mut group.ast, &mut is_on_inside);
        }
        Ast::Repetition(repetition) => return fold_while(&mut repetition.ast, is_on),
        Ast::Alternation(all) => return all.asts.iter_mut().for_each(|ast| fold_while(ast, is_on)),
        Ast::Concat(all) => return all.asts.iter_mut().for_each(|ast| fold_while(ast, is_on)),
        _ if !*is_on => return,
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

/// An item that is wrong has no members here. Translating the whole regex reports it.
fn members(item: &ClassSetItem) -> CharSet {
    let ast = Ast::class_bracketed(bracketed(item.clone(), false));
    match Translator::new().translate("", &ast).map(|hir| hir.into_kind()) {
        Ok(HirKind::Class(Class::Unicode(class))) => units::from_class(&class),
        Ok(HirKind::Literal(literal)) => CharSet::single(literal.0[0].into()),
        _ => CharSet::default(),
    }
}

fn bracketed(item: ClassSetItem, negated: bool) -> ClassBracketed {
    ClassBracketed { span: *item.span(), negated, kind: ClassSet::Item(item) }
}
