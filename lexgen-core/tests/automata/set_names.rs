//! A set is written in its spec's words, and exactly.

use fastrand::Rng;
use lexgen_core::automata::{CharSet, Expr, Universe};
use lexgen_core::lowering::{lone_regex, parse_regex};
use lexgen_core::spec::Alternatives;

use crate::compile;

fn set(regex: &str) -> CharSet {
    members(parse_regex(regex).unwrap())
}

fn members(expr: Expr) -> CharSet {
    match expr {
        Expr::Set(set) => CharSet::clone(&set),
        Expr::Concat(mut parts) if parts.len() == 1 => members(parts.remove(0)),
        other => panic!("{other:?} is no set"),
    }
}

#[test]
fn definitions_and_classes_are_named_less_their_exceptions() {
    let lexer = compile(
        r#"enum T; let digit = ['0'-'9']; let letter = ['a'-'z'] | ['A'-'Z']; let quote = '"';
           digit | letter | quote => A; re(r"\p{Greek}\s[!-/]") => B;"#,
    );
    for (regex, name) in [
        ("[0-9]", "digit"),
        ("[0-9a-zA-Z]", "letter | digit"),
        ("[a-zA-Z_--w]", "letter - [w] | [_]"),
        (r"[\p{Greek}--λ]", r"\p{Greek} - [λ]"),
        (r"[^\p{Greek}\s]", r"any - (\p{Greek} | \s)"),
        ("[!-/--%]", "[!-/] - [%]"),
        ("[^a]", "[^a]"),
        ("[xz]", "[xz]"),
        ("\"", "\""),
    ] {
        assert_eq!(lexer.set_names.describe(&set(regex), 12), name);
    }
}

#[test]
fn what_is_written_is_the_set() {
    let classes = [r"\d", r"\s", r"\w", r"\p{Lu}", r"\p{Greek}", "[a-m]", "[x]", "[é-ü]"];
    let (_, names) = lone_regex(&classes.concat(), Alternatives::Merged).unwrap();
    let mut rng = Rng::with_seed(1);
    for _ in 0..150 {
        let mut regex = classes[rng.usize(..classes.len())].to_owned();
        for _ in 0..rng.usize(..4) {
            let (negation, operator) = (["", "^"][rng.usize(..2)], ["", "--"][rng.usize(..2)]);
            regex = format!("[{negation}{regex}{operator}{}]", classes[rng.usize(..classes.len())]);
        }
        let members = set(&regex);
        if members.ranges().len() > 1 {
            // As a regex's class, in which `--` is looser than a union.
            let written = names.describe(&members, usize::MAX).replace("any", r"[\s\S]");
            let class = written.replace(" - (", "--[[").replace(" - ", "--").replace(" | ", "][");
            let is_plain = !written.contains(" - (");
            let class = if is_plain { class } else { class.replace(')', "]]") };
            assert_eq!(set(&format!("[[{class}]]")), members, "{regex} as {written}");
        }
    }
}

#[test]
fn a_difference_has_the_members_of_one_that_the_other_lacks() {
    let mut rng = Rng::with_seed(2);
    let mut random = || {
        let units = (0..40).filter(|_| rng.u8(..3) > 0);
        CharSet::new(units.map(|unit| (unit, unit)))
    };
    for _ in 0..200 {
        let (one, other) = (random(), random());
        let units = (0..40).filter(|&unit| one.contains(unit) && !other.contains(unit));
        assert_eq!(one.without(&other), CharSet::new(units.map(|unit| (unit, unit))));
        assert_eq!(one.complement(Universe::Bytes).complement(Universe::Bytes), one);
    }
}
