//! The groups of many more regexes than could be compiled as lexers, against the `regex` crate's.

use fastrand::Rng;
use lexgen::__private::{ABSENT, Ends, GroupTable, Groups, Ints, Offset, Trie, Wide};
use lexgen_core::parts;
use lexgen_core::plan::classes::{self, ClassMap};
use lexgen_model::random::Soup;
use lexgen_model::{Case, Input};

fn ints(table: &[usize]) -> Ints {
    Ints::U32(Vec::leak(table.iter().map(|&it| it as u32).collect()))
}

fn offsets<'a>(offsets: impl Iterator<Item = &'a parts::Offset>) -> &'static [Offset] {
    let offsets = offsets.map(|offset| match *offset {
        parts::Offset::FromStart(bytes) => Offset::FromStart(bytes),
        parts::Offset::FromEnd(bytes) => Offset::FromEnd(bytes),
        parts::Offset::Absent => Offset::Absent,
    });
    Vec::leak(offsets.collect())
}

fn runtime_groups(groups: &parts::Groups) -> Groups {
    let table = match groups {
        parts::Groups::Walked(table) => table,
        parts::Groups::Fixed(fixed) => return Groups::Fixed(offsets(fixed.iter())),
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
        ends: table.ends.as_ref().map(|ends| {
            let [roots, nodes] = ends.tables().map(|table| ints(&table));
            Ends { roots, nodes, leaves: offsets(ends.leaves.iter().flatten()) }
        }),
    })))
}

#[test]
fn groups_hold_what_the_regex_crates_do() {
    const LETTERS: [&str; 8] = ["a", "a", "a", "b", "b", "c", " ", "é"];
    let setting = |name| std::env::var(name).ok().and_then(|value| value.parse().ok());
    let rng = &mut Rng::with_seed(setting("LEXGEN_ORACLE_SEED").unwrap_or(1));
    let mut fixed = 0;
    let mut decided = 0;
    let mut walked = 0;
    for round in 0..10 * setting("LEXGEN_ORACLE_COUNT").unwrap_or(36) {
        let mut soup = Soup::new(rng, Input::Text);
        soup.has_looks = round % 4 == 0;
        soup.is_lazy = round % 3 == 0;
        let regex = format!("!{}", soup.grouped_regex());
        let spec =
            format!("enum T<'s>; re({regex:?}) => V {{ a: Option<&'s str>, b: Option<&'s str> }};");
        let lexer = lexgen_core::compile(lexgen_core::spec::from_rule_list(spec.parse().unwrap()));
        let parts = lexer.spec.rules[0]
            .parts
            .as_ref()
            .unwrap_or_else(|| panic!("{regex}: {:?}", lexer.diagnostics));
        let groups = runtime_groups(&parts.groups);
        let mut reference = lexgen_model::Groups::new(&regex, Case::Exact, Input::Text);
        for _ in 0..100 {
            let token = String::from_iter(
                ["!"].into_iter().chain((0..rng.usize(..7)).map(|_| LETTERS[rng.usize(..8)])),
            );
            let text = format!("{token}{}", rng.choice(["a", " ", "\n"]).unwrap());
            let Some(expected) = reference.find(text.as_bytes(), 0..token.len(), ["a", "b"]) else {
                continue;
            };
            let mut registers = vec![ABSENT; parts.groups.register_count()];
            groups.locate("é".as_bytes(), text.as_bytes(), token.len(), None, &mut registers);
            let spans =
                |all: &[usize]| [0, 2].map(|at| (all[at] != ABSENT).then(|| all[at]..all[at + 1]));
            assert_eq!(spans(&registers), expected, "{regex:?} on {token:?} in {text:?}");
            let mut borders = vec![ABSENT; parts.groups.border_count()];
            if groups.locate_by_ends(token.as_bytes(), &mut borders) {
                assert_eq!(spans(&borders), expected, "{regex:?} by the ends of {token:?}");
                *if matches!(groups, Groups::Fixed(_)) { &mut fixed } else { &mut decided } += 1;
            } else {
                walked += 1;
            }
        }
    }
    assert!(fixed > 0 && decided > 0 && walked > 0, "{fixed}, {decided} and {walked} of each kind");
}

#[test]
fn the_ends_of_a_quoted_text_decide_its_groups() {
    let spec = r#"enum T<'s>;
        re(r"(?<a>r?)('(?<b>[^']*)'|'{3}(?<b2>.+)'{3})(?<c>[a-z]+)?")
            => V { a: &'s str, b: Option<&'s str>, b2: Option<&'s str>, c: Option<&'s str> };"#;
    let lexer = lexgen_core::compile(lexgen_core::spec::from_rule_list(spec.parse().unwrap()));
    let groups = runtime_groups(&lexer.spec.rules[0].parts.as_ref().unwrap().groups);
    let by_ends = |text: String| {
        let mut borders = [ABSENT; 8];
        groups.locate_by_ends(text.as_bytes(), &mut borders).then_some(borders)
    };
    let body = "aé".repeat(100);
    let none = ABSENT;
    assert_eq!(by_ends(format!("r'{body}'")), Some([0, 1, 2, 302, none, none, none, none]));
    assert_eq!(by_ends(format!("'''{body}'''")), Some([0, 0, none, none, 3, 303, none, none]));
    assert_eq!(by_ends(format!("'{body}'suffix")), None);
}
