//! A lexer's state can be saved, compared, and resumed in another text.

use std::collections::HashSet;

use lexgen::{Error, ErrorKind, Lex, Lexer, Snapshot, Span, lexer};

lexer! {
    #[derive(Clone, Copy, Debug, PartialEq)]
    #[lexer(layout(newline = Newline, indent = Indent, dedent = Dedent, open = [Open], close = [Close]))]
    enum Line;

    #[lexer(trivia)] [' ' '\t' '\x0C'] => Blank;
    #[lexer(trivia)] "/**/" => Comment;
    skip '\u{FEFF}';
    ['a'-'z']+ => Name;
    '(' => Open;
    ')' => Close;
    '\n' => Newline;
    Indent;
    Dedent;
    #[eof] End;
}

lexer! {
    #[derive(Clone, Copy, Debug, PartialEq)]
    #[lexer(modes(Code, Braces, Brackets), max_mode_depth = 100)]
    enum Script;

    mode _ {
        skip ' '+;
        re(r"\A#!.*") => Shebang;
        '#' => Hash;
        '!' => Not;
        ['a'-'z']+ => Name;
        '/' [^'/']* '/' => Regex, not_after = Name;
        '/' => Slash;
        '{' => LBrace, push = Braces;
        '[' => LBracket, push = Brackets;
    }
    mode Braces { '}' => RBrace, pop; }
    mode Brackets { ']' => RBracket, pop; }
}

/// The state after all the items that the start of an input settles.
fn after<'s, T: Lex<'s, Source = str, Extras = ()>>(text: &'s str) -> Snapshot {
    let mut lex = Lexer::<T>::new(text).with_trivia().partial();
    while lex.next_token().is_some() {}
    assert_eq!(lex.remainder(), "");
    lex.snapshot()
}

/// The state after the last item that ends at `offset`, in a lexer that can see beyond it.
fn at(text: &str, offset: usize) -> Snapshot {
    let mut lex = Line::lexer(text).with_trivia();
    while lex.span().end < offset {
        lex.next_token().expect("an item ends there").ok();
    }
    lex.snapshot()
}

fn tokens<'s, T: Lex<'s, Error = Error>>(lex: Lexer<'s, T>) -> Vec<Result<T, (ErrorKind, Span)>> {
    lex.map(|item| item.map_err(|error| (error.kind(), error.span()))).collect()
}

fn lines(text: &str, snapshot: &Snapshot) -> Vec<Line> {
    Line::lexer(text).resume(0, snapshot).map(Result::unwrap).collect()
}

#[test]
fn a_snapshot_is_a_plain_value() {
    fn assert_plain<T: Clone + Eq + std::hash::Hash + std::fmt::Debug + Send + Sync + 'static>() {}
    assert_plain::<Snapshot>();
    let texts =
        ["a\n", "b c\n\n", "a\n  b\nc\n", "a\n  b\n", "a\n  (b)\n  c\n", "a\n\tb\n", "(a\n"];
    assert_eq!(HashSet::<Snapshot>::from_iter(texts.map(after::<Line>)).len(), 4);
}

#[test]
fn the_margin_of_the_next_line_is_no_part_of_it() {
    use Line::{Dedent, End, Indent, Name, Newline};
    let saved = at("a\n  b\n  c", 6);
    assert_eq!(saved, at("a\n  b\nc", 6));
    assert_eq!(saved, at("a\n  b\n\t\x0C     c", 6));
    assert_eq!(lines("c", &saved), [Dedent, Name, Newline, End]);
    assert_eq!(lines("  c", &saved), [Name, Newline, Dedent, End]);
    assert_eq!(lines("   c", &saved), [Indent, Name, Newline, Dedent, Dedent, End]);
}

#[test]
fn inside_a_margin_it_has_the_blanks_that_were_passed() {
    use Line::{Dedent, Indent, Name};
    for rest in [" c", "c", "\tc", "\x0C c", "   c"] {
        let saved = at(&format!("a\n  b\n {rest}"), 7);
        assert_eq!(saved, at("a\n  b\n  c", 7), "{rest:?}");
        assert_eq!(lines(" c", &saved)[0], Name);
        assert_eq!(lines("  c", &saved)[0], Indent);
        assert_eq!(lines("\x0Cc", &saved)[0], Dedent);
    }
    let after_comment = at("a\n  b\n  /**/ c", 13);
    assert_eq!(lines("    c", &after_comment)[0], Name);
}

#[test]
fn a_resumed_lexer_adds_to_the_blanks_that_it_was_given() {
    let mut lex = Line::lexer("  c").with_trivia().resume(0, &at("a\n\t  b\n\t  c", 8));
    lex.next_token();
    assert_eq!(lex.snapshot(), at("a\n\t  b\n\t  c", 9));
}

#[test]
fn the_dedents_that_are_still_owed_are_part_of_it() {
    use Line::{Dedent, End, Name, Newline};
    let mut lex = Line::lexer("a\n b\n  c\n   d\n e");
    assert!(lex.any(|item| item == Ok(Dedent)));
    assert_eq!(lines("e", &lex.snapshot()), [Dedent, Name, Newline, Dedent, End]);
}

#[test]
fn wide_margins_and_deep_modes_are_kept_too() {
    let margin = " \t".repeat(300);
    let saved = after::<Line>(&format!("a\n \tb\n{margin}c\n"));
    assert_eq!(saved, after::<Line>(&format!("a\n \tb\n{margin}c\n{margin}\t\td\n{margin}e\n")));
    assert_eq!(lines(&format!("{margin}d"), &saved)[0], Line::Name);
    assert_eq!(lines(" \td", &saved)[..2], [Line::Dedent, Line::Name]);

    for depth in [10, 11, 50] {
        let saved = after::<Script>(&"{[".repeat(depth));
        assert_ne!(saved, after::<Script>(&"[{".repeat(depth)));
        let closers = "]}".repeat(depth);
        let lex = Script::lexer(&closers).resume(0, &saved);
        assert_eq!(lex.mode_depth(), 2 * depth);
        assert!(tokens(lex).iter().all(Result::is_ok));
    }
}

#[test]
fn a_bad_margin_that_was_reported_is_not_reported_again() {
    let saved = after::<Line>("a\n    b\n  c\n");
    assert_ne!(saved, after::<Line>("a\n    b\n"));
    assert_eq!(lines("  d", &saved)[0], Line::Name);
}

#[test]
fn the_previous_token_and_the_start_of_the_input_are_part_of_it() {
    use Script::{Hash, Name, Not, Regex, Shebang, Slash};
    let resumed = |text, offset, saved| tokens(Script::lexer(text).resume(offset, saved));
    let [start, name, not] = ["", "a ", "!"].map(|text| {
        let mut lex = Script::lexer(text);
        lex.next_token();
        lex.snapshot()
    });
    assert_eq!(resumed("/a/", 0, &name), [Slash, Name, Slash].map(Ok));
    assert_eq!(resumed("a/a/", 1, &not), [Ok(Regex)]);
    assert_eq!(resumed("#!", 0, &not), [Hash, Not].map(Ok));
    assert_eq!(resumed("a#!", 1, &start), [Ok(Shebang)]);

    let start = Line::lexer("").snapshot();
    assert_eq!(lines("\u{FEFF} a", &start)[0], Line::Indent);
    assert_eq!(lines("\u{FEFF} a", &after::<Line>("a\n"))[0], Line::Name);
}

#[test]
fn an_error_points_to_the_offset_in_place_of_what_came_before() {
    let saved = after::<Script>("{[");
    for offset in [0, 2] {
        let items = tokens(Script::lexer("a  a").resume(offset, &saved));
        assert_eq!(items.last(), Some(&Err((ErrorKind::UnclosedMode, offset..offset))));
    }

    let text = "a\n    b\n  c";
    let saved = at(text, 9);
    let error = |text, offset| tokens(Line::lexer(text).resume(offset, &saved)).remove(0);
    assert_eq!(error(text, 9), Err((ErrorKind::BadIndent, 8..10)));
    assert_eq!(error("é c", 2), Err((ErrorKind::BadIndent, 2..3)));
}

#[test]
fn a_foreign_snapshot_or_a_bad_offset_is_one_error() {
    lexer! { #[derive(Debug, PartialEq)] enum One; _ => Char; }
    lexer! { #[derive(Debug, PartialEq)] enum Twin; _ => Char; }
    let own = One::lexer("").snapshot();
    let resumed = |offset, saved| tokens(One::lexer("éa").resume(offset, saved));
    for foreign in [Twin::lexer("").snapshot(), after::<Script>("{[{"), after::<Line>("a\n b\n")] {
        let items = tokens(One::lexer("éa").resume(2, &foreign));
        assert_eq!(items, [Err((ErrorKind::BadSnapshot, 2..2)), Ok(One::Char)]);
    }
    assert_eq!(resumed(1, &own), [Err((ErrorKind::BadOffset, 2..2)), Ok(One::Char)]);
    assert_eq!(resumed(usize::MAX, &own), [Err((ErrorKind::BadOffset, 3..3))]);
    assert_eq!(tokens(Line::lexer("a\n b").resume(2, &own))[1], Ok(Line::Indent));
}

#[test]
fn after_a_foreign_snapshot_the_text_before_the_offset_affects_no_token() {
    let foreign = Script::lexer("").snapshot();
    assert_eq!(tokens(Line::lexer("a\n  b").resume(4, &foreign))[1], Ok(Line::Name));
    let foreign = Line::lexer("").snapshot();
    assert_eq!(tokens(Script::lexer("a#!").resume(1, &foreign))[1], Ok(Script::Shebang));
}

#[test]
fn an_error_that_is_owed_is_part_of_it() {
    let mut lex = Script::lexer("a");
    lex.pop_mode();
    let items = tokens(Script::lexer("a a").resume(2, &lex.snapshot()));
    assert_eq!(items, [Err((ErrorKind::NothingToPop, 2..2)), Ok(Script::Name)]);
}

#[test]
fn a_lexer_that_has_ended_ends_again_only_after_more_text() {
    let mut lex = Line::lexer("a");
    while lex.next_token().is_some() {}
    assert_eq!(lines("", &lex.snapshot()), []);
    assert_eq!(lines("b", &lex.snapshot()), [Line::Name, Line::Newline, Line::End]);
}

#[test]
fn a_cursor_saves_the_state_after_the_last_item_that_was_taken() {
    let mut cursor = Script::lexer("{[{ a").cursor();
    cursor.peek_nth(3);
    assert_eq!(cursor.snapshot(), after::<Script>(""));
    cursor.next_token();
    assert_eq!(cursor.snapshot(), after::<Script>("{"));
    cursor.peek();
    assert_eq!(cursor.snapshot(), after::<Script>("{"));
    cursor.push_mode(ScriptMode::Brackets);
    assert_eq!(cursor.snapshot(), after::<Script>("{["));
}

#[test]
fn a_snapshot_keeps_the_blocks_across_a_morph() {
    lexer! { enum Bang; '!' => Bang; }
    let mut lex = Line::lexer("a\n  b!\n  c");
    assert_eq!(lex.nth(3), Some(Ok(Line::Name)));
    let saved = lex.snapshot();
    let mut other = lex.morph::<Bang>();
    other.next_token();
    let offset = other.span().end;
    let rest = tokens(other.morph::<Line>().resume(offset, &saved));
    assert_eq!(rest[..2], [Line::Newline, Line::Name].map(Ok));
}
