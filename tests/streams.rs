//! Streams: cuts, promptness, modes, and callbacks. Faulty input is in `streams/faults.rs`.
//! `tests/crates/oracle` tries random cuts on random lexers.

#[path = "streams/faults.rs"]
mod faults;

use std::cell::Cell;
use std::io::{self, Read};

use lexgen::{Error, Feeder, Lexer, Position, Span, StreamError, Streamable};

lexgen::lexer! {
    #[derive(Clone, Debug, PartialEq)]
    enum Token;

    skip [' ' '\r' '\n']+;
    skip re(r"(?s)/\*.*?\*/");
    re(r"\p{L}+") => Word(String);
    re(r"\p{L}+") => Call, followed_by = r" {0,2}\(", priority = 1;
    re(r"[0-9]+(\.[0-9]+)?") => Number;
    re(r"(?m)^#") => Directive;
    re(r"\$[a-z]*\$") => Quoted, extend = closing_tag;
    ['.' '(' ';' '/' '*' '#'] => Mark;
    '"' => Quote, push = Text;
    #[eof] End;

    mode Text {
        [^'"']+ => Chars;
        '"' => Quote, pop;
    }
}

thread_local! {
    static BYTES_OFFERED_TO_EXTEND: Cell<usize> = const { Cell::new(0) };
}

fn closing_tag(tag: &str, rest: &str) -> Option<usize> {
    BYTES_OFFERED_TO_EXTEND.set(BYTES_OFFERED_TO_EXTEND.get() + rest.len());
    rest.find(tag).map(|place| place + tag.len())
}

fn word(text: &str) -> Token {
    Token::Word(text.into())
}

/// Gives one result for each read, and then the end.
struct Script<'a>(std::vec::IntoIter<io::Result<&'a [u8]>>);

fn script<'a>(reads: impl IntoIterator<Item = io::Result<&'a [u8]>>) -> Script<'a> {
    Script(Vec::from_iter(reads).into_iter())
}

impl Read for Script<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.next().map_or(Ok(0), |read| read?.read(buffer))
    }
}

/// The items that are ready, as `Debug` shows them.
fn ready<T>(feeder: &mut Feeder<T>) -> Vec<String>
where
    T: for<'a> Streamable<Token<'a>: std::fmt::Debug, Failure: std::fmt::Debug>,
{
    let mut items = Vec::new();
    while let Some(item) = feeder.next_token() {
        items.push(match item {
            Ok(token) => format!("{token:?}"),
            Err(error) => format!("{error:?}"),
        });
    }
    items
}

type Placed = (Result<Token, Error>, Span, Position);

fn whole(input: &str) -> Vec<Placed> {
    let mut lex = Token::lexer(input);
    std::iter::from_fn(|| Some((lex.next_token()?, lex.span(), lex.position()))).collect()
}

#[test]
fn every_pair_of_cuts_gives_the_items_of_the_whole_input() {
    let input = "añ🦀 f  (1.5.\r\n#x # \"é \r\" /* \n*/ $a$ $ $a$;\r/* g \"open";
    let (expected, bytes) = (whole(input), input.as_bytes());
    for second in 0..=bytes.len() {
        for first in 0..=second {
            let chunks = [&bytes[..first], &bytes[first..second], &bytes[second..]];
            let reads = chunks.into_iter().filter(|chunk| !chunk.is_empty()).map(Ok);
            let (mut reader, mut actual) = (Token::reader(script(reads)), Vec::new());
            while let Some(lexeme) = reader.next_lexeme() {
                let lexeme = lexeme.unwrap();
                assert_eq!(lexeme.text, &input[lexeme.span.clone()]);
                actual.push((lexeme.token, lexeme.span, lexeme.position));
            }
            assert_eq!(actual, expected, "cut at {first} and {second}");
        }
    }
}

#[test]
fn asking_for_the_position_between_cr_and_lf_counts_one_line() {
    #[derive(Lexer)]
    #[lexer(skip r"[\r\n]")]
    enum Letter {
        #[token("a")]
        A,
    }
    let mut feeder = Letter::feeder();
    feeder.feed("\r");
    assert!(feeder.next_token().is_none());
    feeder.position();
    feeder.feed("\na");
    assert!(feeder.next_token().is_some());
    assert_eq!(feeder.position().to_string(), "2:1");
}

#[test]
fn a_token_comes_as_soon_as_no_input_could_change_it() {
    let steps: [(&str, &[&str]); 10] = [
        (";", &["Mark"]),
        ("1.", &[]),
        (";", &["Number", "Mark", "Mark"]),
        ("f  ", &[]),
        ("(", &["Call", "Mark"]),
        ("g  ", &[]),
        (" ", &["Word(\"g\")"]),
        ("$$ $$", &[]),
        ("\"a", &["Quoted", "Quote"]),
        ("\"", &["Chars", "Quote"]),
    ];
    let mut feeder = Token::feeder();
    for (chunk, expected) in steps {
        feeder.feed(chunk);
        assert_eq!(ready(&mut feeder), expected, "after {chunk:?}");
    }
    assert!(!feeder.is_finished());
    feeder.finish();
    feeder.feed("ignored");
    assert_eq!(ready(&mut feeder), ["End"]);
    assert!(feeder.is_finished());
}

#[test]
fn a_reader_does_not_read_while_it_has_a_token() {
    let mut input = script([Ok(&b"a;"[..]), Ok(b"b")]);
    assert_eq!(
        Token::reader(&mut input).take(2).flatten().collect::<Vec<_>>(),
        [word("a"), Token::Mark]
    );
    assert_eq!(input.0.len(), 1);
}

#[test]
fn a_token_borrows_from_the_stream_and_bytes_need_not_be_text() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(utf8 = false, skip b"\0")]
    enum Field<'s> {
        #[regex(br"[^\x00]+")]
        Bytes(&'s [u8]),
    }
    let mut reader = Field::reader(script([Ok(&b"\xFF"[..]), Ok(b"\xC3\0\x80")]));
    assert_eq!(reader.next_token().unwrap().unwrap(), Field::Bytes(b"\xFF\xC3"));
    assert_eq!(reader.next_token().unwrap().unwrap(), Field::Bytes(b"\x80"));
    assert_eq!((reader.span(), reader.slice()), (3..4, &b"\x80"[..]));
    assert!(reader.next_token().is_none());
}

#[test]
fn a_stream_can_start_in_another_mode() {
    let mut reader = Token::reader("a b".as_bytes());
    reader.switch_mode(TokenMode::Text);
    assert_eq!(reader.mode(), TokenMode::Text);
    assert_eq!(reader.flatten().collect::<Vec<_>>(), [Token::Chars, Token::End]);
}

#[test]
fn switching_the_mode_applies_to_a_token_that_is_waiting() {
    let mut feeder = Token::feeder();
    feeder.switch_mode(TokenMode::Text);
    feeder.feed("a;");
    assert!(feeder.next_token().is_none());
    feeder.switch_mode(TokenMode::Initial);
    assert_eq!(ready(&mut feeder), ["Word(\"a\")", "Mark"]);
}

#[test]
fn extend_reads_a_token_that_trickles_in_a_bounded_number_of_times() {
    const LEN: usize = 200_000;
    let input = format!("$tag${}$tag$", "x".repeat(LEN));
    let mut reader = Token::reader(script(input.as_bytes().chunks(1).map(Ok)));
    assert_eq!(reader.next_token().unwrap().unwrap(), Token::Quoted);
    assert_eq!(reader.span(), 0..input.len());
    assert!(BYTES_OFFERED_TO_EXTEND.get() < 100 * LEN, "{}", BYTES_OFFERED_TO_EXTEND.get());
}

#[derive(Lexer, Debug, PartialEq)]
#[lexer(skip " ", skip("~", |lex| { lex.bump(0); lexgen::Skip }), extras = Vec<String>)]
#[lexer(modes(Other))]
enum Nosy {
    #[token("remainder", |lex| { lex.remainder(); })]
    #[token("source", |lex| { lex.source(); })]
    #[token("bump", |lex| lex.bump(1))]
    #[token("seek", |lex| lex.seek(lex.span().end))]
    #[token("clone", |lex| drop(Lexer::clone(lex)))]
    #[token("next", |lex| { lex.next_token(); })]
    #[token("again", lex_again_in_other_mode)]
    ReadsAhead,
    #[regex("[0-9]+;", note_and_unread)]
    Behaves,
    #[token(";")]
    #[regex("[a-z ;]+", mode = Other)]
    Plain,
}

fn lex_again_in_other_mode(lex: &mut Lexer<Nosy>) {
    lex.unread(lex.slice().len());
    lex.switch_mode(NosyMode::Other);
    lex.next_token();
}

fn note_and_unread(lex: &mut Lexer<Nosy>) {
    lex.unread(1);
    let position = Lexer::position(lex);
    lex.extras.push(format!("{} {:?} {position}", lex.slice(), lex.span()));
}

#[test]
fn a_callback_that_reads_ahead_ends_the_stream_with_an_error() {
    for word in ["remainder", "source", "bump", "seek", "clone", "next", "again"] {
        let mut feeder = Nosy::feeder();
        feeder.feed(format!("; {word} ; ;"));
        assert_eq!(ready(&mut feeder), ["Plain", "ReadAhead { offset: 2 }"], "{word}");
        assert!(feeder.is_finished());
    }
}

#[test]
fn so_does_one_that_skips() {
    for input in ["~", "~;"] {
        let mut reader = Nosy::reader(input.as_bytes());
        let error = reader.next_token().unwrap().unwrap_err();
        assert!(matches!(error, StreamError::ReadAhead { offset: 1, .. }), "{error:?}");
        assert!(error.to_string().contains("`extend`"));
        assert!(reader.next_token().is_none());
    }
}

#[test]
fn so_does_an_error_callback_that_lexes_on() {
    #[derive(Lexer, Debug)]
    #[lexer(error((), |lex| { lex.next_token(); }))]
    enum Recovering {
        #[regex("[a-z]+")]
        Word,
    }
    for input in ["a?", "a?b", "a?b?"] {
        let mut feeder = Recovering::feeder();
        feeder.feed(input);
        assert_eq!(ready(&mut feeder), ["Word", "ReadAhead { offset: 1 }"], "{input}");
    }
}

#[test]
fn a_callback_runs_once_and_sees_its_place_in_the_whole_input() {
    let mut reader = Nosy::reader(script(b"12; 345;".chunks(1).map(Ok)));
    assert_eq!(reader.by_ref().flatten().count(), 4);
    assert_eq!(reader.extras(), &["12 0..2 1:1", "345 4..7 1:5"]);
}

#[test]
fn a_stream_is_still_usable_after_a_callback_panics() {
    #[derive(Lexer, Debug)]
    enum Touchy<'s> {
        #[token("!", |_| -> () { std::panic::resume_unwind(Box::new(())) })]
        Panics,
        #[regex("[a-z]+")]
        Word(#[allow(dead_code)] &'s str),
    }
    let mut feeder = Touchy::feeder();
    feeder.feed("!a");
    let attempt = std::panic::AssertUnwindSafe(|| feeder.next_token().is_some());
    assert!(std::panic::catch_unwind(attempt).is_err());
    // The buffer moves, so a lexer that still held it would dangle.
    feeder.feed("b".repeat(100));
    feeder.finish();
    assert_eq!(ready(&mut feeder), [format!("Word(\"a{}\")", "b".repeat(100))]);
}

lexgen::lexer! {
    #[derive(Clone, Debug, PartialEq)]
    enum Grouped;

    ['a' '\n' '!' '>']+ => Other;
    re("(?m)(?<last>;$)|;") => Semi(Option<String>), capture = last;
    re("(?<sign>[+-])x?") => Sign(String), capture = sign;
    re(r"<(?<tag>q\b)?q?") => Quote, until = "{tag}>";
}

#[test]
fn a_match_waits_for_the_character_that_settles_its_groups() {
    for (first, second) in [(";", "a"), (";", "\n"), (";", ""), ("<q", "a>q>"), ("<q", "!>q>")] {
        let mut feeder = Grouped::feeder();
        feeder.feed(first);
        assert_eq!(ready(&mut feeder), [""; 0], "{first}");
        assert_eq!(Grouped::lexer(first).partial().next_token(), None);

        feeder.feed(second);
        if second.is_empty() {
            feeder.finish();
        }
        let whole = format!("{first}{second}");
        let mut lex = Grouped::lexer(&whole);
        let expected = lex.next_token().unwrap().unwrap();
        assert_eq!(feeder.next_token(), Some(Ok(expected)));
        assert_eq!(feeder.span(), lex.span());
    }
    assert_eq!(Grouped::lexer(";a").next_token(), Some(Ok(Grouped::Semi(None))));

    // Groups that no later character can change do not hold their token back.
    let sign = Grouped::lexer("+x").partial().next_token();
    assert_eq!(sign, Some(Ok(Grouped::Sign("+".into()))));
}
