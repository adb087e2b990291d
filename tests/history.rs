//! Rules that depend on the previous token, and indentation.
#![deny(warnings)]

mod items;

use items::show;
use lexgen::{ErrorKind, Lexer};

#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(skip " +", skip("\n", not_after = [Name, Close, Number]))]
enum Script {
    #[regex("[a-z]+")]
    #[token("?", |_| Script::Close)]
    Name,
    #[regex("[0-9]+")]
    Number(u8),
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("/")]
    Slash,
    #[regex("/[a-z ]*/", not_after = [Name, Close])]
    Regex,
    #[regex(r"\n|\z", after = [Name, Close, Number])]
    Semicolon,
    #[token("#")]
    #[lexer(trivia)]
    Comment,
    #[eof]
    End,
}

#[test]
fn a_rule_applies_only_after_its_variants() {
    let lex = |input| show(Script::lexer(input));
    assert_eq!(lex("/a/ a /a/("), "Regex Name Slash Name Slash Open End");
    assert_eq!(lex("a\n\n(\n1\n"), "Name Semicolon Open Number(1) Semicolon End");
    assert_eq!(lex("? /a/("), "Close Slash Name Slash Open End");
}

#[test]
fn skips_trivia_and_errors_are_no_previous_token() {
    assert_eq!(show(Script::lexer("a # $\n")), "Name UnexpectedChar@4..5 Semicolon End");
    assert_eq!(show(Script::lexer("a#\n").with_trivia()), "Name Comment Semicolon End");
    assert_eq!(show(Script::lexer("(999\n")), "Open BadValue@1..4 End");
}

#[test]
fn the_end_of_the_input_can_be_an_empty_token() {
    let items = Vec::from_iter(Script::lexer("a ").spanned());
    assert_eq!(items[1..], [(Ok(Script::Semicolon), 2..2), (Ok(Script::End), 2..2)]);
    assert_eq!(show(Script::lexer("")), "End");
}

lexgen::lexer! {
    #[derive(Clone, Copy, Debug, PartialEq)]
    #[lexer(kind = Self, extras = usize, entry_modes(Raw))]
    #[lexer(layout(newline = Nl, indent = In, dedent = Out, open = [Open], close = [Close], ignored = Break))]
    enum Block;

    ['a'-'z'] => W, |lex| lex.extras += 1;
    '!' => Lead, after = [In];
    '(' => Open;
    ')' => Close;
    '%' [^'\n']* => Unseen, lexgen::skip;
    #[lexer(trivia)] '#' [^'\r' '\n']* => Comment;
    mode _ {
        '\r'? '\n' => Nl;
        #[lexer(trivia)] [" \t\x0C\u{FEFF}"]+ | "\\\n" => Blank;
    }
    mode Raw { ['a'-'z']+ => Text; }
    In;
    Out;
    #[lexer(trivia)] Break;
}

/// The items, which a reader must also give when it gets a byte at a time.
fn blocks(input: &str) -> String {
    let fed = items::fed_bytewise(Block::feeder(), input);
    assert_eq!(fed, Vec::from_iter(Block::lexer(input).spanned()));
    show(Block::lexer(input))
}

#[test]
fn an_empty_margin_goes_on_after_a_backslash_that_joins_lines() {
    let indented = "W Nl In W Nl W Nl Out";
    assert_eq!(blocks("a\n  b\n\\\n  c"), indented);
    assert_eq!(blocks("a\n\\\n\x0C\\\n  b\n  c"), indented);
    assert_eq!(blocks("\u{FEFF}\\\n  a"), "In W Nl Out");
    // The first margin that has a blank counts.
    assert_eq!(blocks("a\n\\\n  \\\n      b\n  \\\nc"), indented);
    // A backslash that follows a token, or that is not skipped, is no part of a margin.
    assert_eq!(blocks("a\\\n\\\n  b"), "W W Nl");
    assert_eq!(blocks("a\n  b\n\\  c"), "W Nl In W Nl Out UnexpectedChar@6..7 W Nl");
    assert_eq!(blocks("a\n  b\n\\\n\n  c"), indented);

    lexgen::lexer! {
        #[derive(Debug)]
        #[lexer(layout(newline = Nl, indent = In, dedent = Out))]
        enum Paged;
        skip ' ';
        skip '\x0C', until = ";";
        'a' => W;
        '\n' => Nl;
        In;
        Out;
    }
    assert_eq!(show(Paged::lexer("a\n\x0C\\; a")), "W Nl W Nl");
}

#[test]
fn a_backslash_joins_no_margin_if_a_callback_other_than_skip_takes_it() {
    fn keep(_: &mut lexgen::Lexer<Joined>) {}
    lexgen::lexer! {
        #[derive(Debug)]
        #[lexer(layout(newline = Nl, indent = In, dedent = Out))]
        enum Joined;
        skip ' ';
        "\\\n" => Kept, keep;
        "\\\r" => Dropped, lexgen::skip;
        'a' => W;
        '\n' => Nl;
        In;
        Out;
    }
    assert_eq!(show(Joined::lexer("a\n\\\n  a")), "W Nl Kept W Nl");
    assert_eq!(show(Joined::lexer("a\n\\\r  a")), "W Nl In W Nl Out");
}

#[test]
fn a_cursor_undoes_a_peek_into_any_block() {
    let wide = " ".repeat(70);
    for input in [
        "a\n  b(\n)\n    c\n\n  d\ne".to_owned(),
        "a\n\\\n  b\n\\\n\\\n  c\n\\\nd".to_owned(),
        "a\n  b\n  \tc\n d\n d\n  \te\nf".to_owned(),
        format!("a\n{wide}b\n{wide} c\n{wide}d\ne"),
    ] {
        let mut cursor = Block::lexer(&input).cursor();
        let mut end = 0;
        for expected in Block::lexer(&input).spanned() {
            cursor.peek();
            cursor.seek(end);
            end = expected.1.end;
            assert_eq!(cursor.next_token(), Some(expected), "{input:?}");
        }
    }
}

#[test]
fn margins_open_and_close_blocks() {
    assert_eq!(blocks("a\n  b\n  \tc\n  \td\ne\n"), "W Nl In W Nl In W Nl W Nl Out Out W Nl");
    assert_eq!(blocks("a\r\n b\r\n  c"), "W Nl In W Nl In W Nl Out Out");
    assert_eq!(blocks("\u{FEFF} a\n \x0C b\n\x0Cc\n  "), "In W Nl W Nl Out W Nl");
    assert_eq!(blocks("a\n !\n !"), "W Nl In Lead Nl UnexpectedChar@6..7 Nl Out");
}

#[test]
fn the_tokens_of_layout_are_empty_and_stand_before_the_first_token() {
    let mut lexer = Block::lexer("a\n  b\n# c\nd");
    let spans = Vec::from_iter(std::iter::from_fn(|| lexer.next().map(|_| lexer.span())));
    assert_eq!(spans, [0..1, 1..2, 4..4, 4..5, 5..6, 10..10, 10..11, 11..11]);
    assert_eq!(lexer.extras, 3, "each callback runs once");
}

#[test]
fn blank_lines_brackets_and_skipped_line_ends_give_nothing() {
    assert_eq!(blocks("\n   \na\n\n\t# c\n  % c\nb # c\n # c"), "W Nl W Nl");
    assert_eq!(blocks("a((\n  b)\n\t)\n c"), "W Open Open W Close Close Nl In W Nl Out");
    assert_eq!(blocks("a\\\n    b\nc"), "W W Nl W Nl");
    assert_eq!(blocks(")\n (\na"), "Close Nl In Open W Nl Out");
    assert_eq!(blocks("") + &blocks(" # c"), "");
}

#[test]
fn with_trivia_no_text_is_lost() {
    assert_eq!(
        show(Block::lexer("(\n)\n\n #\n a").with_trivia()),
        "Open Break Close Nl Break Blank Comment Break Blank In W Nl Out"
    );
}

#[test]
fn a_bad_margin_is_one_error_and_its_line_stays_in_the_block() {
    assert_eq!(blocks("a\n    b\n  c\n  d\ne"), "W Nl In W Nl BadIndent@8..10 W Nl W Nl Out W Nl");
    assert_eq!(
        blocks(" a\n\tb\n c\n\t d"),
        "In W Nl BadIndent@3..4 W Nl W Nl BadIndent@9..11 W Nl Out"
    );
    assert_eq!(blocks("a\n $\nb"), "W Nl In UnexpectedChar@3..4 Nl Out W Nl");
}

#[test]
fn a_margin_has_up_to_1024_blanks() {
    let stairs = String::from_iter((0..=1025).map(|width| " ".repeat(width) + "a\n"));
    let items = Vec::from_iter(Block::lexer(&stairs));
    let count = |token| items.iter().filter(|item| **item == Ok(token)).count();
    assert_eq!([Block::In, Block::Out, Block::W].map(count), [1024, 1024, 1026]);
    let errors = Vec::from_iter(
        items.into_iter().filter_map(Result::err).map(|it| (it.kind(), it.span().len())),
    );
    assert_eq!(errors, [(ErrorKind::IndentTooDeep, 1025)]);
}

#[test]
fn a_cursor_undoes_what_its_peeks_did_to_the_blocks() {
    let input = "a\n b\n  cc\nd";
    let rest = |cursor: lexgen::Cursor<Block>| {
        Vec::from_iter(cursor.map(|(item, _)| format!("{:?}", item.unwrap()))).join(" ")
    };
    let mut cursor = Block::lexer(input).cursor();
    cursor.by_ref().take(5).for_each(drop);
    let checkpoint = cursor.checkpoint();
    cursor.peek_nth(7);
    cursor.switch_mode(BlockMode::Raw);
    assert_eq!(rest(cursor.clone()), "In Text Nl Out Out Text Nl");
    cursor.rewind(checkpoint);
    cursor.peek();
    cursor.seek(7);
    assert_eq!(rest(cursor), "In W W Nl Out Out W Nl");

    let mut cursor = Script::lexer("a/b/(").cursor();
    cursor.next_token();
    cursor.peek_nth(9);
    cursor.seek(1);
    assert_eq!(cursor.next_token(), Some((Ok(Script::Slash), 1..2)));
}

#[test]
fn a_seek_to_where_the_lexer_stands_changes_nothing() {
    let mut lexer = Block::lexer("a\n\\\n  b\n c").with_trivia();
    let expected = Vec::from_iter(lexer.clone());
    let seeking = std::iter::from_fn(|| {
        lexer.seek(lexer.span().end);
        lexer.next()
    });
    assert_eq!(Vec::from_iter(seeking), expected);
}
