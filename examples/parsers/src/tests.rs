//! The three calculators agree, and the tree loses nothing.

use lexgen::TokenBuffer;

use crate::with_rowan::{Kind, parse};
use crate::{Answer, with_chumsky, with_lalrpop, with_winnow};

#[track_caller]
fn assert_answer(source: &str, expected: Answer) {
    assert_eq!(with_lalrpop::evaluate(source), expected, "LALRPOP");
    assert_eq!(with_chumsky::evaluate(source), expected, "chumsky");
    assert_eq!(with_winnow::evaluate(source, &mut TokenBuffer::new()), expected, "winnow");
}

#[test]
fn operators_have_precedence_and_associate_to_the_left() {
    assert_answer("1 + 2 * 3", Ok(7.0));
    assert_answer("(1 + 2) * 3", Ok(9.0));
    assert_answer("8 - 2 - 1.5", Ok(4.5));
    assert_answer("8 / 2 / 2", Ok(2.0));
}

#[test]
fn syntax_errors_point_into_the_source() {
    assert_answer("1 +  * 3", Err(5..6));
    assert_answer("(1  23)", Err(4..6));
    assert_answer("1 +", Err(3..3));
    assert_answer("", Err(0..0));
}

#[test]
fn lexical_errors_point_into_the_source() {
    assert_answer("1 + é", Err(4..6));
    assert_answer("2 * (1 + 3", Err(4..5));
    assert_answer("1)", Err(1..2));
}

#[test]
fn deep_nesting_is_an_error_and_no_overflow() {
    assert_answer(&format!("{}1{}", "(".repeat(32), ")".repeat(32)), Ok(1.0));
    assert_answer(&"(".repeat(100_000), Err(32..33));
}

#[test]
fn the_tree_holds_every_byte() {
    for source in ["", "(a (b 1)) ; done\n", "(a ¿? (", "))(", &"(".repeat(1000)] {
        assert_eq!(parse(source).text(), source);
    }
}

#[test]
fn lists_nest_and_errors_stay_in_place() {
    let tree = parse("(a (?)) )");
    let lists = tree.descendants().filter(|node| node.kind() == Kind::List);
    assert_eq!(lists.map(|list| list.to_string()).collect::<Vec<_>>(), ["(a (?))", "(?)"]);
    let errors = tree.descendants_with_tokens().filter(|part| part.kind() == Kind::Error);
    assert_eq!(errors.map(|error| error.to_string()).collect::<Vec<_>>(), ["?", ")"]);
}
