//! Builds the runtime's tables in memory, from the same plan that the macro writes out as Rust.
//!
//! They are never freed: the runtime takes them to be static, and a command needs one set.

use lexgen::__private::{
    Anchors, Closer, Context, GroupTable, Groups, Ints, LayoutEffect, Machine, Offset, Piece,
    SecondPass, Trace, Transitions, Trie, Wide,
};
use lexgen_core::automata::{Mdd, look};
use lexgen_core::parts::{self, Parts};
use lexgen_core::plan::classes::{self, ClassMap};
use lexgen_core::plan::{Plan, Role};
use lexgen_core::resolve;
use lexgen_core::spec::Placement;

use super::subject::Subject;

fn ints(table: &[usize]) -> Ints {
    Ints::U32(Vec::leak(table.iter().map(|&it| it as u32).collect()))
}

fn wide(map: &ClassMap) -> Wide {
    match &map.wide {
        classes::Wide::Absent => Wide::Absent,
        classes::Wide::Uniform(class) => Wide::Uniform(*class),
        classes::Wide::Trie(classes::Trie { top, middle, leaves }) => {
            Wide::Trie(Trie { top: ints(top), middle: ints(middle), leaves: ints(leaves) })
        }
    }
}

pub fn machine(subject: &Subject, mdd: &Mdd) -> Machine {
    // With one role for all, the rules keep their order.
    let plan = Plan::new(mdd, &vec![Role::Action; subject.rules.len()]);
    let mut lead_bytes = Vec::new();
    if subject.errors_end_by_bytes {
        lead_bytes.extend(mdd.alphabet.classes().map(|class| mdd.alphabet.lead_bytes(class)));
    }
    let resetting = (1..).zip(&subject.rules).filter(|(_, rule)| rule.resets);
    let unfinished = subject.unfinished(mdd);
    let messages = unfinished.messages.into_iter().map(|both| both.map(|it| &*it.leak()));
    let look::Anchors { start, lines, words } = mdd.alphabet.anchors();
    Machine {
        classes: ints(&plan.classes.bytes),
        wide: wide(&plan.classes),
        stray: None,
        class_count: mdd.table.class_count,
        transitions: Transitions::Rows(ints(&Vec::from_iter(
            mdd.table.next.iter().map(|to| to.index()),
        ))),
        verdicts: ints(&plan.verdicts),
        starts: ints(&plan.starts),
        looks_behind: plan.looks_behind,
        anchors: Anchors { start, lines, words },
        probes: ints(&plan.probes),
        // A lone regex may match the empty string, but no lexer could move on from such a match.
        matches_empty: plan.matches_empty && !subject.is_regex(),
        last_plain: 0,
        last_fieldless: 0,
        last_skip: 0,
        last_trivia: 0,
        last_rule: subject.rules.len() as u32,
        resetting: Vec::leak(resetting.map(|(number, _)| number).collect()),
        marked: &[],
        unfinished: ints(&unfinished.of_state),
        messages: Vec::leak(messages.collect()),
        lead_bytes: lead_bytes.leak(),
        fingerprint: plan.fingerprint(),
    }
}

pub fn trace(resolve::Trace { start_offset, effect }: resolve::Trace) -> Trace {
    let effect = match effect {
        resolve::LayoutEffect::Close => LayoutEffect::Close,
        resolve::LayoutEffect::Other => LayoutEffect::Other,
        resolve::LayoutEffect::Open => LayoutEffect::Open,
        resolve::LayoutEffect::Trivia => LayoutEffect::Trivia,
        resolve::LayoutEffect::Newline => LayoutEffect::Newline,
        resolve::LayoutEffect::Marker => LayoutEffect::Marker,
    };
    Trace(narrow(start_offset), effect)
}

/// A start offset as the runtime holds it.
pub fn narrow(start_offset: usize) -> u16 {
    start_offset.try_into().expect("the number of starts is limited")
}

/// The second pass of a rule, if it has `until`. Payloads are not made here, so no other needs one.
pub fn second_pass(parts: &Parts) -> Option<SecondPass> {
    let parts::Closer {
        text,
        opener,
        escape,
        context,
        ignores_case,
        placement,
        is_exclusive,
        or_end,
    } = parts.closer.as_ref()?;
    let closer = Some(Closer {
        text: pieces(text),
        opener: pieces(opener),
        escape: pieces(escape),
        context: context.as_ref().map(context_tables),
        is_exclusive: *is_exclusive,
        or_end: *or_end,
        ignores_case: *ignores_case,
        placement: match placement {
            Placement::Anywhere => lexgen::__private::Placement::Anywhere,
            Placement::OwnLine => lexgen::__private::Placement::OwnLine,
            Placement::Indented => lexgen::__private::Placement::Indented,
        },
    });
    Some(SecondPass {
        rule: 0,
        register_count: parts.groups.register_count(),
        groups: groups(&parts.groups),
        closer,
    })
}

fn pieces(pieces: &[parts::Piece]) -> &'static [Piece] {
    let pieces = pieces.iter().map(|piece| match piece {
        parts::Piece::Text(text) => Piece::Text(text.clone().leak()),
        parts::Piece::Group(group) => Piece::Group(group.0),
        parts::Piece::Opening => Piece::Opening,
    });
    Vec::leak(pieces.collect())
}

fn context_tables(context: &parts::Context) -> &'static Context {
    let map = ClassMap::new(&context.alphabet);
    Box::leak(Box::new(Context {
        classes: ints(&map.bytes),
        wide: wide(&map),
        class_count: context.alphabet.class_count(),
        starts: ints(&context.starts),
        looks_behind: context.looks_behind,
        probes: ints(&context.probes),
    }))
}

fn groups(groups: &parts::Groups) -> Groups {
    let offset = |offset: &parts::Offset| match *offset {
        parts::Offset::FromStart(bytes) => Offset::FromStart(bytes),
        parts::Offset::FromEnd(bytes) => Offset::FromEnd(bytes),
        parts::Offset::Absent => Offset::Absent,
    };
    match groups {
        parts::Groups::Fixed(offsets) => {
            Groups::Fixed(Vec::leak(offsets.iter().map(offset).collect()))
        }
        parts::Groups::Walked(table) => {
            let map = ClassMap::new(&table.alphabet);
            Groups::Walked(Box::leak(Box::new(GroupTable {
                classes: ints(&map.bytes),
                wide: wide(&map),
                class_count: table.alphabet.class_count(),
                starts: ints(&table.starts),
                next: ints(&table.next),
                on_step: ints(&table.on_step),
                on_end: ints(&table.on_end),
                writes: ints(&table.writes),
                ends: None,
            })))
        }
    }
}
