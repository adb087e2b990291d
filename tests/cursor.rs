//! The cursor's look-ahead, its kinds, and its moves.

use fastrand::Rng;
use lexgen::{Cursor, Error, Lexer, Span, kinds};

lexgen::lexer! {
    #[derive(Clone, Debug, PartialEq)]
    #[lexer(kind = Kind, max_mode_depth = 5, extras = u32)]
    enum Token;

    mode _ {
        skip ' ';
        '(' => Open, push = Inner;
        ')' => Close, pop;
        skip '[', push = Initial;
        skip ']', pop;
        '%' => Switch, switch = Inner;
        '!' => Bang, |lex| lex.extras += 1;
    }
    #[lexer(name = "a name")] 'a'+ => Name;
    #[lexer(name = "a number")] '1'+ => Number(u8);
    mode Inner { 'a' => Letter; }
    #[eof] End;
}

type Item = Option<(Result<Token, Error>, Span)>;

fn take(lexer: &mut Lexer<'_, Token>) -> Item {
    lexer.next_token().map(|item| (item, lexer.span()))
}

/// Does the same to a cursor, and to a lexer that never peeks.
fn exercise<'s>(
    rng: &mut Rng,
    cursor: &mut Cursor<'s, Token>,
    lexer: &mut Lexer<'s, Token>,
    depth: u32,
) {
    let input = lexer.source();
    for _ in 0..rng.usize(..30) {
        let mode = [TokenMode::Initial, TokenMode::Inner][rng.usize(..2)];
        match rng.u8(..20) {
            0 => {
                cursor.push_mode(mode);
                lexer.push_mode(mode);
            }
            1 => {
                cursor.pop_mode();
                lexer.pop_mode();
            }
            2 => {
                cursor.switch_mode(mode);
                lexer.switch_mode(mode);
            }
            3 => {
                let offset = rng.usize(..input.len() + 2);
                cursor.seek(offset);
                lexer.seek(offset);
            }
            4 if depth < 2 => {
                let checkpoint = cursor.checkpoint();
                exercise(rng, cursor, &mut lexer.clone(), depth + 1);
                cursor.rewind(checkpoint);
            }
            5..12 => {
                let (n, mut ahead) = (rng.usize(..7), lexer.clone());
                let expected = std::iter::from_fn(|| take(&mut ahead)).nth(n);
                assert_eq!(cursor.peek_nth(n), expected.as_ref(), "{input:?}");
            }
            _ => {
                let expected = take(&mut lexer.clone());
                assert_eq!(cursor.next_token(), expected, "{input:?}");
                // Finding nothing takes nothing, not even skips.
                if expected.is_some() {
                    take(lexer);
                    assert_eq!(cursor.position(), lexer.position(), "{input:?}");
                }
            }
        }
    }
}

#[test]
fn peeking_changes_nothing_that_a_parser_takes_however_it_moves_the_lexer() {
    for seed in 0..6000 {
        let rng = &mut Rng::with_seed(seed);
        let input: String = (0..rng.usize(..25))
            .map(|_| char::from(*rng.choice(b"aaa ()[[]%?").unwrap()))
            .collect();
        exercise(rng, &mut Token::lexer(&input).cursor(), &mut Token::lexer(&input), 0);
    }
}

#[test]
fn a_peek_may_be_of_any_depth_and_runs_each_callback_once() {
    let input = "!".repeat(1000);
    let mut cursor = Token::lexer(&input).cursor();
    assert_eq!(cursor.peek_nth(999), Some(&(Ok(Token::Bang), 999..1000)));
    assert_eq!(cursor.peek_nth(usize::MAX), None);
    assert_eq!((cursor.by_ref().count(), cursor.lexer().extras), (1001, 1000));
}

#[test]
fn a_rewind_restores_the_extras_and_the_last_token() {
    let mut cursor = Token::lexer("a!!").cursor();
    cursor.next_token();
    let checkpoint = cursor.checkpoint();
    for _ in 0..2 {
        assert_eq!((cursor.by_ref().count(), cursor.lexer().extras), (3, 2));
        cursor.rewind(checkpoint.clone());
        assert_eq!(cursor.last_token(), Some(&(Ok(Token::Name), 0..1)));
    }
}

#[test]
fn eat_and_expect_take_only_what_is_asked_for() {
    let mut cursor = Token::lexer("aa 11 ? ").cursor();
    assert_eq!(cursor.eat(Kind::Number), None);
    let error = cursor.expect(kinds![Kind::Number, Kind::Open]).unwrap_err();
    assert_eq!(error.to_string(), "expected `(` or a number, found a name");
    assert_eq!((error.span(), error.found(), error.expected().len()), (0..2, Some(Kind::Name), 2));
    assert_eq!(cursor.eat(kinds![Kind::Name, Kind::Open]), Some((Token::Name, 0..2)));
    assert_eq!(cursor.expect(Kind::Number), Ok((Token::Number(11), 3..5)));

    let error = cursor.expect(Kind::Name).unwrap_err();
    assert_eq!(
        (error.to_string(), error.found()),
        ("unexpected character at bytes 6..7".into(), None)
    );
    assert_eq!(cursor.next_token().unwrap().0.as_ref().err(), error.lexical_error());

    assert!(cursor.eat(Kind::End).is_some());
    let error = cursor.expect(Kind::Name).unwrap_err();
    assert_eq!(
        (error.to_string(), error.span()),
        ("expected a name, found the end of the input".into(), 8..8)
    );
}

#[test]
fn an_unexpected_error_has_the_errors_own_span() {
    lexgen::lexer! {
        #[derive(Clone, Debug, PartialEq)]
        #[lexer(kind = Kind)]
        enum Quoted;

        '"' ([^'"']* as body) '"' => Text(String), capture = body, unescape = lexgen::escapes::JSON;
    }
    let error = Quoted::lexer(r#""abc\qdef""#).cursor().expect(Kind::Text).unwrap_err();
    assert_eq!(error.span(), 4..6);

    // This error is yielded at the end of the input, and points back to the bracket.
    let mut cursor = Token::lexer(" ( ").cursor();
    cursor.next_token();
    assert_eq!(cursor.expect(crate::Kind::Close).unwrap_err().span(), 1..2);
}

lexgen::lexer! {
    #[derive(Clone, Debug, PartialEq)]
    enum Lined;

    skip [" \r\n"]+;
    #[lexer(trivia)] '#' [^'#']* '#' => Comment;
    ['a'-'z'] | "'\n'" => Word;
}

#[test]
fn starts_line_sees_only_the_text_between_the_last_item_and_the_next() {
    let starts = |lex: lexgen::Lexer<Lined>, distance| {
        let mut cursor = lex.cursor();
        let mut answers = String::new();
        loop {
            cursor.peek_nth(distance);
            answers.push(if cursor.starts_line() { 'y' } else { 'n' });
            if cursor.next_token().is_none() {
                return answers;
            }
        }
    };
    let input = " a b\r\nc\r? '\n' d #\n# e\n";
    for distance in 0..6 {
        assert_eq!(starts(Lined::lexer(input), distance), "ynyynnyy");
        assert_eq!(starts(Lined::lexer(input).with_trivia(), distance), "ynyynnnny");
    }
    assert_eq!(starts(Lined::lexer("a "), 0), "yn");
}

#[test]
fn starts_line_follows_the_moves_of_the_lexer_and_the_cursor() {
    let mut lex = Lined::lexer("a b\nc");
    lex.next();
    assert!(!lex.clone().cursor().starts_line());
    lex.next();
    let mut cursor = lex.cursor();
    assert!(cursor.starts_line());
    cursor.next_token();
    for (offset, starts_line) in [(0, true), (1, false), (2, false), (3, true), (4, true)] {
        cursor.seek(offset);
        assert_eq!(cursor.starts_line(), starts_line, "at {offset}");
    }
}
