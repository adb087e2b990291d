//! A feeder lends its lexer to code that reads some of the text by itself.

use std::ops::ControlFlow::{self, Break, Continue};

use lexgen::{ErrorKind, Feeder, Lexer, Span, StreamError, lexer};

lexer! {
    #[derive(Clone, Copy, Debug, PartialEq)]
    #[lexer(layout(newline = Newline, indent = Indent, dedent = Dedent), modes(Code, Group))]
    enum Token;

    mode _ {
        skip ' '+, |lex| { lex.remainder(); };
        re(r"\b[a-z]+") => Word;
        ['0'-'9'] => Digit;
        '!' => Bang;
        '"' [^'"']* '"' => Text;
        "/*" => Comment, until = "*/";
        '\n' => Newline;
        '(' => Open, push = Group;
    }
    mode Group { ')' => Close, pop; }
    Indent;
    Dedent;
}

type Item = (Result<Token, ErrorKind>, Span);

/// Takes one item. A `!` takes the rest of its line, which this finds by itself.
fn read(
    lex: &mut Lexer<Token>,
    origin: usize,
    is_last: bool,
    items: &mut Vec<Item>,
) -> ControlFlow<()> {
    let Some(item) = lex.next_token() else { return Break(()) };
    if item == Ok(Token::Bang) {
        match lex.remainder().find('\n') {
            Some(len) => lex.bump(len),
            None if is_last => lex.bump(lex.remainder().len()),
            None => {
                lex.seek(lex.span().start);
                return Break(());
            }
        }
    }
    let span = origin + lex.span().start..origin + lex.span().end;
    items.push((item.map_err(|error| error.kind()), span));
    Continue(())
}

/// Reads all that it can, and returns how many times it was lent the lexer.
fn read_all(feeder: &mut Feeder<Token>, items: &mut Vec<Item>) -> Result<usize, StreamError> {
    std::iter::from_fn(|| feeder.lend(|lex, loan| read(lex, loan.origin, loan.is_last, items)))
        .try_fold(0, |count, result| result.map(|()| count + 1))
}

#[test]
fn the_same_code_reads_the_whole_input_and_any_chunks() {
    let pieces = [" ", "\n", "\n  ", "\n    ", "ab", "1", "!", "\"", "/*", "*/", "(", ")", "é"];
    for seed in 0..2000 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let text = String::from_iter((0..rng.usize(..40)).map(|_| *rng.choice(&pieces).unwrap()));
        let (mut lex, mut expected) = (Token::lexer(&text), Vec::new());
        while read(&mut lex, 0, true, &mut expected).is_continue() {}

        let (mut feeder, mut items) = (Token::feeder(), Vec::new());
        for chunk in text.as_bytes().chunks(rng.usize(1..9)) {
            feeder.feed(chunk);
            read_all(&mut feeder, &mut items).unwrap();
        }
        feeder.finish();
        read_all(&mut feeder, &mut items).unwrap();
        assert!(feeder.is_finished());
        assert_eq!(items, expected, "{text:?}");
    }
}

#[test]
fn a_long_item_comes_with_its_last_byte_and_takes_few_tries() {
    for (opening, closing) in [("\"", "\""), ("/*", "*/"), ("!", "\n")] {
        let (mut feeder, mut items, mut tries) = (Token::feeder(), Vec::new(), 0);
        let text = format!("{opening}{}{closing}", "x".repeat(50_000));
        for byte in text.bytes() {
            assert!(items.is_empty());
            feeder.feed([byte]);
            tries += read_all(&mut feeder, &mut items).unwrap();
        }
        assert!(items[0].1.len() > 50_000, "{opening}");
        assert!(tries < 120, "{opening}: {tries}");
    }
}

#[test]
fn kept_text_stays_and_counts_toward_the_limit() {
    let (mut feeder, mut items) = (Token::feeder().max_token_len(100), Vec::new());
    let mut feed = |feeder: &mut Feeder<Token>, count| {
        (0..count).try_for_each(|_| {
            feeder.feed("ab 1 ");
            read_all(feeder, &mut items).map(drop)
        })
    };
    feed(&mut feeder, 100).unwrap();
    assert_eq!(feeder.text(0..2), None);
    feeder.keep_from(500);
    feed(&mut feeder, 20).unwrap();
    assert_eq!(feeder.text(500..504), Some("ab 1"));
    assert_eq!(feeder.text(590..601), None);
    assert_eq!(feed(&mut feeder, 1), Err(StreamError::token_too_long(500, 100)));
    assert!(feeder.is_finished());
}

#[test]
fn bad_bytes_end_it_after_the_text_before_them() {
    let mut feeder = Token::feeder();
    feeder.feed(b"ab\xFF");
    let result = feeder.lend(|lex, loan| {
        assert!(loan.is_last && loan.is_broken);
        assert_eq!(Vec::from_iter(lex), [Token::Word, Token::Newline].map(Ok));
        Break(())
    });
    assert_eq!(result, Some(Ok(())));
    assert_eq!(read_all(&mut feeder, &mut Vec::new()), Err(StreamError::invalid_utf8(2)));
}

#[test]
fn the_feeder_goes_on_from_wherever_the_borrower_leaves_the_lexer() {
    let mut feeder = Token::feeder();
    feeder.feed("111111111111");
    while feeder.next_token().is_some() {}
    feeder.feed("(ab");
    feeder.lend(|lex, loan| {
        assert!(loan.origin > 0);
        assert_eq!(lex.next_token(), Some(Ok(Token::Open)));
        *lex = lex.clone().resume(lex.span().end + 1, &lex.snapshot());
        lex.push_mode(TokenMode::Group);
        Continue(())
    });
    feeder.feed("c");
    feeder.finish();
    assert_eq!((feeder.next_token(), feeder.span()), (Some(Ok(Token::Word)), 14..16));
    let Some(Err(StreamError::Lex(error))) = feeder.next_token() else { panic!("a mode is open") };
    assert_eq!(error.span(), 14..14);

    let mut feeder = Token::feeder();
    feeder.feed("1");
    feeder.lend(|lex, _| {
        *lex = Token::lexer("a much longer text");
        lex.seek(10);
        Continue(())
    });
    feeder.feed("2");
    assert_eq!((feeder.next_token(), feeder.span()), (Some(Ok(Token::Digit)), 1..2));
}

#[test]
fn a_snapshot_of_the_lent_lexer_has_all_of_its_margin() {
    let text = "ab\n                ab";
    let mut whole = Token::lexer(text).partial();
    while whole.next_token().is_some() {}

    let mut feeder = Token::feeder();
    feeder.feed(text);
    read_all(&mut feeder, &mut Vec::new()).unwrap();
    feeder.feed("c");
    let mut saved = None;
    feeder.lend(|lex, _| {
        saved = Some(lex.snapshot());
        Continue(())
    });
    assert_eq!(saved, Some(whole.snapshot()));
}
