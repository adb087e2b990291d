//! Broken input: `pop_to`, empty rules that pop, the layout's `reset`, and the cursor's part in recovery.
#![deny(warnings)]

mod items;

use items::{fed_bytewise, show};
use lexgen::{ErrorKind, Lexer, TokenBuffer, kinds};

lexgen::lexer! {
    #[derive(Clone, Debug, PartialEq)]
    #[lexer(modes(Code, Text, Hole, Group))]
    enum Moded;

    mode Code, Hole, Group {
        ['a'-'z']+ => Name;
        '"' => Quote, push = Text;
        '(' => Open, push = Group;
        ';' => Semi, pop_to = Code;
        '!' => Bang, pop_to = Text;
        '=' => Swap, switch = Hole;
        '1' => One;
        "\n1" '1'* '2' => Long;
    }
    mode Code { '\n' => Line; }
    mode Text { ['a'-'z']+ => Chunk; '{' => Open, push = Hole; '"' => Quote, pop; }
    mode Hole { '}' => Close, pop; }
    mode Group { ')' => Close, pop; 'a'* => Close, not_followed_by = r"[^}\n]", pop; }
    mode Hole, Text { reject "", "not closed", followed_by = r"\n", pop; }
}

fn moded(input: &str) -> String {
    let expected = Vec::from_iter(Moded::lexer(input).spanned());
    assert_eq!(Vec::from_iter(Moded::lexer(input).cursor()), expected);
    assert_eq!(fed_bytewise(Moded::feeder(), input), expected);
    show(Moded::lexer(input))
}

#[test]
fn pop_to_leaves_every_mode_above_the_nearest_of_its_name() {
    assert_eq!(moded("(\"{(;a;"), "Open Quote Open Open Semi Name Semi");
    assert_eq!(
        moded("\"{\"{((!a\"}\""),
        "Quote Open Quote Open Open Open Bang Chunk Quote Close Quote"
    );
    assert_eq!(moded("(!)"), "Open NothingToPop@1..2 Close");
}

#[test]
fn an_empty_rule_pops_where_nothing_longer_matches() {
    assert_eq!(moded("\"{a\nb"), "Quote Open Name BadValue@3..3 BadValue@3..3 Line Name");
    assert_eq!(moded("\"{((}\""), "Quote Open Open Open Close Close Close Quote");
    assert_eq!(moded("(\n12)"), "Open Long Close");
    assert_eq!(moded("(\n11"), "Open Close Line One One");
    assert_eq!(moded("(("), "Open Open Close Close");
}

#[test]
fn an_empty_rule_that_cannot_pop_is_an_error_for_the_next_character() {
    assert_eq!(moded("=\n\na"), "Swap NothingToPop@1..2 NothingToPop@2..3 Name");
}

#[test]
fn a_buffer_gets_the_same_items() {
    let input = "abc;(a\n\"{a\n".repeat(3000);
    let mut buffer = TokenBuffer::new();
    Moded::lexer(&input).drain_into(&mut buffer);
    assert_eq!(buffer.tokens(), Vec::from_iter(Moded::lexer(&input).flatten()));
}

#[test]
fn a_callback_that_pushes_again_cannot_make_an_empty_rule_loop() {
    #[derive(Lexer, Debug)]
    #[lexer(modes(Outer, Inner), error(ErrorKind, pushing))]
    #[lexer(reject("", "no", followed_by = "!", pop, mode = Inner))]
    enum Stuck {
        #[token("(", push = Inner, mode = Outer)]
        Open,
        #[token("", followed_by = "a", pop, mode = Inner, callback = again)]
        Again,
    }
    fn again(lex: &mut Lexer<Stuck>) {
        lex.push_mode(StuckMode::Inner);
    }
    fn pushing(lex: &mut Lexer<Stuck>) -> ErrorKind {
        lex.push_mode(StuckMode::Inner);
        ErrorKind::BadValue
    }
    for input in ["(aa", "(!!"] {
        assert!(Stuck::lexer(input).take(20).count() < 20, "{input}");
    }
}

macro_rules! blocks {
    ($name:ident $($reset:tt)*) => {
        lexgen::lexer! {
            #[derive(Clone, Copy, Debug, PartialEq)]
            #[lexer(kind = Self)]
            #[lexer(layout(newline = Nl, indent = In, dedent = Out, ignored = Break, open = [Open], close = [Close] $($reset)*))]
            enum $name;

            skip ' '+;
            #[lexer(trivia)] '#' => Comment;
            '\n' => Nl;
            "def" => Def;
            '@' => At, |_| ();
            ['a'-'c'] => W;
            '(' | "[|" => Open;
            ')' => Close;
            In;
            Out;
            #[lexer(trivia)] Break;
        }
    };
}
blocks!(Reset, reset = [Def, At]);
blocks!(Plain);

fn reset(input: &str) -> String {
    let expected = Vec::from_iter(Reset::lexer(input).spanned());
    assert_eq!(fed_bytewise(Reset::feeder(), input), expected);
    // Each item is peeked at from some distance, and those peeks are undone.
    for distance in 0..4 {
        let mut cursor = Reset::lexer(input).cursor();
        let mut end = 0;
        for item in &expected {
            cursor.peek_nth(distance);
            cursor.seek(end);
            assert_eq!(cursor.next_token().as_ref(), Some(item), "{input:?}");
            end = item.1.end;
        }
    }
    let mut lex = Reset::lexer(input);
    let mut unbroken = lex.clone();
    for (item, span) in &expected {
        assert_eq!(lex.snapshot(), unbroken.snapshot(), "{input:?} before {span:?}");
        unbroken.next_token();
        lex = Reset::lexer(input).resume(lex.span().end, &lex.snapshot());
        assert_eq!((lex.next_token().unwrap().ok(), &lex.span()), (item.clone().ok(), span));
    }
    show(Reset::lexer(input))
}

#[test]
fn a_reset_token_that_starts_a_line_closes_the_brackets() {
    assert_eq!(reset("a [|b (\n c\ndef"), "W Open W Open W UnclosedBracket@2..4 Nl Def Nl");
    assert_eq!(reset("a\n  (\n\n  #\n@"), "W Nl In Open UnclosedBracket@4..5 Nl Out At Nl");
    assert_eq!(reset("(\n  # def\n  a"), "Open UnclosedBracket@0..1 Nl In Def Nl W Nl Out");
    assert_eq!(
        reset("()a(\ndef (\ndef"),
        "Open Close W Open UnclosedBracket@3..4 Nl Def Open UnclosedBracket@9..10 Nl Def Nl"
    );
}

#[test]
fn other_lines_inside_brackets_still_have_no_margin() {
    assert_eq!(
        reset("a(\n   b def\n ? def\n)\nc"),
        "W Open W Def UnexpectedChar@13..14 Def Close Nl W Nl"
    );
}

#[test]
fn with_reset_the_input_may_not_end_inside_brackets() {
    assert_eq!(reset("a\n (b\n"), "W Nl In Open W UnclosedBracket@3..4 Nl Out");
    assert_eq!(show(Plain::lexer("a\n (b\ndef\n")), "W Nl In Open W Def Nl Out");
}

#[test]
fn a_parser_closes_the_brackets_after_the_last_token_that_it_took() {
    let input = "a\n  ((b\nc";
    macro_rules! rest {
        ($lexer:expr, $taken:expr) => {{
            let mut cursor = $lexer.cursor();
            cursor.nth($taken - 1);
            cursor.peek_nth(3);
            cursor.close_brackets();
            show(cursor.map(|(item, _)| item))
        }};
    }
    assert_eq!(rest!(Plain::lexer(input), 6), "Nl Out W Nl");
    assert_eq!(rest!(Reset::lexer(input), 6), "Nl Out W Nl");
    assert_eq!(rest!(Plain::lexer(input), 5), "W Nl Out W Nl");
    assert_eq!(rest!(Plain::lexer(input), 1), "Nl In Open Open W W Nl Out");
    // Here the line end has been taken already, as trivia.
    assert_eq!(rest!(Plain::lexer(input).with_trivia(), 7), "Nl Out W Nl");
    assert_eq!(rest!(Reset::lexer(input).with_trivia(), 7), "Nl Out W Nl");
}

#[test]
fn unexpected_lists_what_was_tried_since_the_last_token() {
    let mut cursor = Plain::lexer("a)").cursor();
    assert!(cursor.eat(Plain::Def).is_none() && cursor.eat(Plain::W).is_some());
    assert!(cursor.unexpected().expected().is_empty());

    assert!(cursor.eat(kinds![Plain::At, Plain::Def]).is_none());
    let checkpoint = cursor.checkpoint();
    assert_eq!(cursor.expect(Plain::Nl).unwrap_err().expected(), kinds![Plain::Nl]);
    let error = cursor.unexpected();
    assert_eq!(error.to_string(), "expected `\\n`, `def` or `@`, found `)`");
    assert_eq!(error.span(), 1..2);

    cursor.rewind(checkpoint);
    assert_eq!(cursor.unexpected().expected(), kinds![Plain::At, Plain::Def]);
    cursor.nth(1);
    assert!(cursor.eat(Plain::W).is_none());
    assert_eq!(cursor.unexpected().to_string(), "expected W, found the end of the input");
}

#[test]
fn a_margin_that_was_complete_before_a_resumption_stays_so_when_the_brackets_close() {
    let input = "(\n # def";
    let mut partial = Reset::lexer(&input[..7]).partial();
    assert_eq!(partial.by_ref().count(), 1);
    let mut resumed = Reset::lexer(input).resume(partial.span().end, &partial.snapshot());
    let mut unbroken = Reset::lexer(input);
    assert!(unbroken.nth(1).unwrap().is_err() && resumed.next().unwrap().is_err());
    assert_eq!(resumed.span(), 5..5);
    assert_eq!(resumed.snapshot(), unbroken.snapshot());
}

#[test]
fn a_snapshot_at_the_end_of_the_input_keeps_the_line_end_that_closed_brackets_owe() {
    lexgen::lexer! {
        #[derive(Clone, Debug, PartialEq)]
        #[lexer(layout(newline = Nl, indent = In, dedent = Out, open = [Open], close = [Close], reset = [Def]))]
        enum Nested;

        mode _ { skip ' '; '\n' => Nl; 'd' => Def; '[' => Open, push = Inner; }
        mode Inner { ']' => Close, pop; }
        mode Initial { 'a' => Name; }
        In;
        Out;
    }
    for input in ["[\n", "[\n  ", "a\n [\n"] {
        let mut cursor = Nested::lexer(input).cursor();
        assert!(cursor.any(|(item, _)| item.is_err()));
        cursor.close_brackets();
        let resumed =
            Vec::from_iter(Nested::lexer(input).resume(input.len(), &cursor.snapshot()).spanned());
        assert_eq!(resumed[0].0, Ok(Nested::Nl));
        assert_eq!(resumed, Vec::from_iter(cursor));
    }
}
