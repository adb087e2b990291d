//! Reads that fail, bytes that are not UTF-8, and tokens that are too long.

use std::io::{self, ErrorKind, Read};

use lexgen::{Reader, StreamError};

use super::{Token, ready, script};

/// Each item in a word or two.
fn summary(reader: Reader<Token, impl Read>) -> Vec<String> {
    let brief = |item: Result<Token, StreamError>| match item {
        Ok(Token::Word(text)) => text,
        Ok(token) => format!("{token:?}"),
        Err(StreamError::Lex(error)) => format!("{:?} {:?}", error.kind(), error.span()),
        Err(StreamError::Io { offset, error, .. }) => format!("{:?} at {offset}", error.kind()),
        Err(error) => error.to_string(),
    };
    reader.map(brief).collect()
}

fn in_chunks(input: &[u8], len: usize) -> Reader<Token, impl Read> {
    Token::reader(script(input.chunks(len).map(Ok)))
}

#[test]
fn an_interrupted_read_is_retried() {
    let interrupted = || Err(ErrorKind::Interrupted.into());
    let reads =
        [interrupted(), Ok(&b"a"[..]), interrupted(), interrupted(), Ok(b"b c"), interrupted()];
    assert_eq!(summary(Token::reader(script(reads))), ["ab", "c", "End"]);
}

#[test]
fn a_read_that_would_block_is_reported_and_loses_nothing() {
    let fail = |kind: ErrorKind| Err(kind.into());
    let reads =
        [Ok(&b"a;b\xC3"[..]), fail(ErrorKind::WouldBlock), fail(ErrorKind::TimedOut), Ok(b"\xA9")];
    let expected = ["a", "Mark", "WouldBlock at 4", "TimedOut at 4", "bé", "End"];
    assert_eq!(summary(Token::reader(script(reads))), expected);
}

#[test]
fn an_io_error_comes_last_after_the_tokens_that_are_certain() {
    let reads = [Ok(&b"a;?"[..]), Ok(b"unfinis"), Err(ErrorKind::BrokenPipe.into()), Ok(b"hed;")];
    let expected = ["a", "Mark", "UnexpectedChar 2..3", "BrokenPipe at 10"];
    assert_eq!(summary(Token::reader(script(reads))), expected);
}

#[test]
fn a_read_that_claims_more_than_its_room_is_an_io_error() {
    struct Boastful;
    impl Read for Boastful {
        fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
            Ok(room.len() + 1)
        }
    }
    assert_eq!(summary(Token::reader(b"a;".chain(Boastful))), ["a", "Mark", "Other at 2"]);
}

#[test]
fn an_io_error_waits_for_a_token_that_extend_had_put_off() {
    let input = format!("$${}$$;", "x".repeat(20_000));
    let reads = input.as_bytes().chunks(1).map(Ok).chain([Err(ErrorKind::BrokenPipe.into())]);
    assert_eq!(summary(Token::reader(script(reads))), ["Quoted", "Mark", "BrokenPipe at 20005"]);
}

#[test]
fn invalid_utf8_comes_last_with_its_offset_wherever_the_chunks_are_cut() {
    let stray_or_cut: [&[u8]; 4] = [b"\xFF b", b"\x80", b"\xE2\x82", b"\xF0\x9F\xA6 b"];
    let overlong_surrogate_or_too_high: [&[u8]; 3] =
        [b"\xC0\x80", b"\xED\xA0\x80", b"\xF4\x90\x80\x80"];
    for bad in stray_or_cut.into_iter().chain(overlong_surrogate_or_too_high) {
        let input = ["é;ab".as_bytes(), bad].concat();
        for len in 1..=input.len() {
            let expected = ["é", "Mark", "ab", "invalid UTF-8 at byte 5"];
            assert_eq!(summary(in_chunks(&input, len)), expected, "{bad:?} in chunks of {len}");
        }
    }
}

#[test]
fn a_token_that_invalid_utf8_breaks_is_not_an_error_of_its_own() {
    for input in [&b"; $ab\xFF$"[..], b"; $$x\xFF$$"] {
        for len in 1..=input.len() {
            assert_eq!(summary(in_chunks(input, len)), ["Mark", "invalid UTF-8 at byte 5"]);
        }
    }
}

#[test]
fn a_feeder_ends_at_invalid_utf8_without_being_told_to() {
    let mut feeder = Token::feeder();
    feeder.feed(b";\xE2");
    assert_eq!(ready(&mut feeder), ["Mark"]);
    feeder.feed(";");
    assert_eq!(ready(&mut feeder), ["InvalidUtf8 { offset: 1 }"]);
    assert!(feeder.is_finished());
}

#[test]
fn input_that_ends_inside_extend_is_one_error() {
    assert_eq!(summary(in_chunks(b"; $a$ b $", 2)), ["Mark", "UnexpectedEnd 2..9", "End"]);
}

#[test]
fn a_token_may_be_as_long_as_the_limit_and_no_longer() {
    let input = b"12345678;123456789;";
    for len in 1..=input.len() {
        let expected =
            ["Number", "Mark", "the token at byte 9 is longer than the limit of 8 bytes"];
        assert_eq!(summary(in_chunks(input, len).max_token_len(8)), expected, "chunks of {len}");
    }
}

#[test]
fn a_token_that_never_ends_stops_the_reading() {
    for opening in [";x", ";/*", ";$$"] {
        let mut endless = opening.as_bytes().chain(io::repeat(b'x')).take(u64::MAX);
        let items = summary(Token::reader(&mut endless).max_token_len(100_000));
        assert_eq!(items, ["Mark", "the token at byte 1 is longer than the limit of 100000 bytes"]);
        assert!(u64::MAX - endless.limit() < 200_000);
    }
}
