//! The groups of many more regexes than could be compiled as lexers, against the `regex` crate's.

use fastrand::Rng;
use lexgen::__private::{ABSENT, GroupTable, Groups, Ints, Offset, Trie, Wide};
use lexgen_core::parts;
use lexgen_core::plan::classes::{self, ClassMap};
use lexgen_model::random::Soup;
use lexgen_model::{Case, Input};

fn ints(table: &[usize]) -> Ints {
    Ints::U32(Vec::leak(table.iter().map(|&it| it as u32).collect()))
}

fn runtime_groups(groups: &parts::Groups) -> Groups {
    let table = match groups {
        parts::Groups::Walked(table) => table,
        parts::Groups::Fixed(offsets) => {
            let offsets = offsets.iter().map(|offset| match *offset {
                parts::Offset::FromStart(bytes) => Offset::FromStart(bytes),
                parts::Offset::FromEnd(bytes) => Offset::FromEnd(bytes),
            });
            return Groups::Fixed(Vec::leak(offsets.collect()));
        }
    };
    let map = ClassMap::new(&table.alphabet);
    Groups::Walked(Box::leak(Box::new(GroupTable {
        classes: ints(&map.bytes),
        wide: match &map.wide {
            classes::Wide::Absent => Wide::Absent,
            classes::Wide::Uniform(class) => Wide::Uniform(*class),
            classes::Wide::Trie(it) => Wide::Trie(Trie {
                top: ints(&it.top),
                middle: ints(&it.middle),
                leaves: ints(&it.leaves),
            }),
        },
        class_count: table.alphabet.class_count(),
        starts: ints(&table.starts),
        next: ints(&table.next),
        on_step: ints(&table.on_step),
        on_end: ints(&table.on_end),
        writes: ints(&table.writes),
    })))
}

#[test]
fn groups_hold_what_the_regex_crates_do() {
    const LETTERS: [&str; 8] = ["a", "a", "a", "b", "b", "c", " ", "é"];
    let setting = |name| std::env::var(name).ok().and_then(|value| value.parse().ok());
    let rng = &mut Rng::with_seed(setting("LEXGEN_ORACLE_SEED").unwrap_or(1));
    let (mut fixed, mut walked) = (0, 0);
    for round in 0..10 * setting("LEXGEN_ORACLE_COUNT").unwrap_or(36) {
        let mut soup = Soup::new(rng, Input::Text);
        (soup.has_looks, soup.is_lazy) = (round % 4 == 0, round % 3 == 0);
        let regex = format!("!{}", soup.grouped_regex());
        let spec =
            format!("enum T<'s>; re({regex:?}) => V {{ a: Option<&'s str>, b: Option<&'s str> }};");
        let lexer = lexgen_core::compile(lexgen_core::spec::from_rule_list(spec.parse().unwrap()));
        let parts =
            lexer.parts[0].as_ref().unwrap_or_else(|| panic!("{regex}: {:?}", lexer.diagnostics));
        let groups = runtime_groups(&parts.groups);
        // Looks see the character after the token, which is no part of it.
        let mut reference = lexgen_model::Groups::new(&format!("(?:{regex})(?s:.)"), Case::Exact);
        for _ in 0..100 {
            let token = String::from_iter(
                ["!"].into_iter().chain((0..rng.usize(..7)).map(|_| LETTERS[rng.usize(..8)])),
            );
            let text = format!("{token}{}", rng.choice(["a", " ", "\n"]).unwrap());
            let Some(expected) = reference.find(text.as_bytes(), ["a", "b"]) else { continue };
            let mut registers = vec![ABSENT; parts.groups.register_count()];
            groups.locate(format!("é{text}").as_bytes(), 2..2 + token.len(), &mut registers);
            let found = [0, 2]
                .map(|at| (registers[at] != ABSENT).then(|| registers[at]..registers[at + 1]));
            assert_eq!(found, expected, "{regex:?} on {token:?} in {text:?}");
            *if matches!(groups, Groups::Fixed(_)) { &mut fixed } else { &mut walked } += 1;
        }
    }
    assert!(fixed > 0 && walked > 0, "{fixed} matches had fixed groups, and {walked} took a walk");
}
