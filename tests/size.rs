//! Huge inputs and many rules need no more stack than small ones, even unoptimised.

mod items;

use lexgen::{Lexer, Span, TokenBuffer};

const STACK_LEN: usize = 256 << 10;
const MILLION: usize = 1_000_000;

#[derive(Lexer, Clone, Copy, Debug, PartialEq)]
#[lexer(skip r"//[^\n]*\n", skip " ")]
enum Token {
    #[regex(r#""([^"\\]|\\.)*""#)]
    Text,
    #[regex(r"#[^\n]*\n", lexgen::skip)]
    Unseen,
    #[token("g")]
    G,
    #[regex("g+h")]
    Gh,
    #[token("/")]
    Slash,
    #[token("*")]
    Star,
    #[regex(r"/\*([^*]|\*+[^*/])*\*+/")]
    Comment,
}

/// The tokens, on which `next_token`, `drain_into` and a reader must agree, each on a small stack.
fn lex_on_small_stack(input: String) -> Vec<(Token, Span)> {
    let lex = move || {
        let spanned = Token::lexer(&input).spanned();
        let tokens: Vec<_> = spanned.map(|(token, span)| (token.unwrap(), span)).collect();
        let kinds = || tokens.iter().map(|(token, _)| *token);
        let mut buffer = TokenBuffer::new();
        Token::lexer(&input).drain_into(&mut buffer);
        assert!(kinds().eq(buffer.tokens().iter().copied()) && buffer.errors().is_empty());
        assert!(kinds().eq(Token::reader(input.as_bytes()).map(Result::unwrap)));
        tokens
    };
    std::thread::Builder::new().stack_size(STACK_LEN).spawn(lex).unwrap().join().unwrap()
}

#[test]
fn a_string_of_a_million_wide_characters() {
    let tokens = lex_on_small_stack(format!("\"{}\"", "ñ".repeat(MILLION)));
    assert_eq!(tokens, [(Token::Text, 0..2 * MILLION + 2)]);
}

#[test]
fn a_million_comment_lines_skipped_by_rule() {
    let tokens = lex_on_small_stack("//\n".repeat(MILLION) + "g");
    assert_eq!(tokens, [(Token::G, 3 * MILLION..3 * MILLION + 1)]);
}

#[test]
fn a_million_comment_lines_skipped_by_callback() {
    let tokens = lex_on_small_stack("#\n".repeat(MILLION) + "g");
    assert_eq!(tokens, [(Token::G, 2 * MILLION..2 * MILLION + 1)]);
}

#[test]
fn a_run_that_backs_up_from_the_end_at_every_token() {
    let tokens = lex_on_small_stack("g".repeat(100_000));
    assert!(tokens.into_iter().eq((0..100_000).map(|at| (Token::G, at..at + 1))));
}

#[test]
fn comments_that_open_and_never_close() {
    let tokens = lex_on_small_stack("/* ".repeat(30_000));
    assert!(tokens.iter().map(|(token, _)| *token).eq([Token::Slash, Token::Star].repeat(30_000)));
}

#[test]
fn a_counted_repeat_of_a_large_class() {
    #[derive(Lexer)]
    enum Letters {
        #[regex(r"\pL{1,10}")]
        UpToTen,
    }
    let input = "aж漢".repeat(4);
    let spans = Letters::lexer(&input).spanned().map(|(token, span)| token.map(|_| span));
    assert_eq!(spans.collect::<Vec<_>>(), [Ok(0..19), Ok(19..24)]);
}

#[test]
fn hundreds_of_callbacks_share_their_checks_and_a_small_frame() {
    macro_rules! with_a_callback_each {
        ([$($first:literal)*] $seconds:tt) => { with_a_callback_each!(@rules [] $($first $seconds)*); };
        (@rules [$($rules:tt)*] $first:literal [$($second:literal)*] $($rest:tt)*) => {
            with_a_callback_each!(
                @rules [$($rules)* $($first $second => Pair(u32), |lex| lex.slice().parse().ok();)*] $($rest)*
            );
        };
        (@rules [$($rules:tt)*]) => {
            lexgen::lexer! {
                #[derive(Debug)]
                #[allow(dead_code)]
                enum Token<'s>;
                $($rules)*
                skip ' ', |_| ();
                '!' => Stuck, |lex| lex.unread(1);
                '<' => Quoted(&'s str), extend = |_, rest: &str| Some(rest.find('>')? + 1);
                '"' => Open, push = Text;
                mode Text { [^'"']+ => Chunk(&'s str); '"' => Close, pop; }
            }
        };
    }
    with_a_callback_each!(
        ['0' '1' '2' '3' '4' '5' '6' '7' '8' '9' 'a' 'b' 'c' 'd' 'e' 'f']
        ['0' '1' '2' '3' '4' '5' '6' '7' '8' '9' 'a' 'b' 'c' 'd' 'e' 'f']
    );
    let lex = || items::show(Token::lexer("42 4f ! <a b>\"07\"07"));
    let thread = std::thread::Builder::new().stack_size(STACK_LEN / 2).spawn(lex).unwrap();
    assert_eq!(
        thread.join().unwrap(),
        r#"Pair(42) BadValue@3..5 NoProgress@6..7 Quoted("<a b>") Open Chunk("07") Close Pair(7)"#
    );
}
