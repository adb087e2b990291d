//! Fields from groups, `radix`, `separator` and `unescape`.
#![deny(warnings)]

mod items;

use std::borrow::Cow;

use items::show;
use lexgen::Lexer;
use lexgen::escapes::{C, Escape, Escapes, JSON, RUST};

#[derive(Lexer, Debug, PartialEq)]
#[lexer(skip " +")]
enum Token<'s> {
    #[regex(r"(?<year>[0-9]{4})-(?<month>[0-9]{2})(-(?<day>[0-9]{2}))?")]
    #[regex(r"(?<month>[0-9]+)/(?<year>[0-9]+)")]
    Date { year: u16, month: u8, day: Option<u8> },
    #[regex("0x(?<digits>[0-9a-f_]+)", capture = digits, radix = 16, separator = '_')]
    #[regex("-?0b[01_-]+", radix = 2, separator = '_')]
    Int(i16),
    #[regex(r"[0-9][0-9_]*\.[0-9_]+", separator = '_')]
    Float(f64),
    #[regex("#(?<value>[0-9a-f]+)(:(?<unit>[a-z]+))?(=(?<on>true|false))?", radix = 16)]
    Measure { value: u32, unit: Option<String>, on: Option<bool> },
    #[regex(r#""(?<body>([^"\\]|\\.)*)""#, capture = body, unescape = JSON)]
    Str(Cow<'s, str>),
    #[regex(r"'(?<c>([^'\\]|\\.)*)'", unescape = RUST)]
    Char { c: char },
    #[regex(r"b'(?<c>([^'\\]|\\.)*)'", capture = c, unescape = RUST)]
    Byte(u8),
    #[regex(r#"(?<prefix>[bc])(?<id>[0-9])"(?<text>([^"\\]|\\.)*)""#, unescape = RUST)]
    Bytes { prefix: &'s str, id: u8, text: Vec<u8> },
    #[regex(r"@(?<stem>\S+)\.(?<type>[^. ]+)")]
    File { stem: &'s str, r#type: &'s str },
    #[regex("%(?<whole>[a-z]+)")]
    Lone { whole: &'s str },
}

fn lex(input: &str) -> String {
    show(Token::lexer(input))
}

#[test]
fn groups_fill_the_fields_of_their_names() {
    assert_eq!(lex("2026-12-24"), "Date { year: 2026, month: 12, day: Some(24) }");
    assert_eq!(lex("2026-12"), "Date { year: 2026, month: 12, day: None }");
    assert_eq!(lex("3/1999 300/1"), "Date { year: 1999, month: 3, day: None } BadValue@7..12");
    assert_eq!(lex("@añ.tar.gz"), r#"File { stem: "añ.tar", type: "gz" }"#);
}

#[test]
fn a_lone_field_gets_the_whole_token_unless_the_rule_asks_otherwise() {
    assert_eq!(lex("%abc"), r#"Lone { whole: "%abc" }"#);
    assert_eq!(lex("'a'"), "Char { c: 'a' }");
}

#[test]
fn numbers_have_a_radix_and_separators() {
    assert_eq!(lex("0x7f_ff 0b1_0 -0b1000_0000_0000_0000"), "Int(32767) Int(2) Int(-32768)");
    assert_eq!(lex("0b-1 0b_-1"), "BadValue@0..4 BadValue@5..10");
    assert_eq!(lex("1_000.2_5 0x8000 0x_"), "Float(1000.25) BadValue@10..16 BadValue@17..20");
    assert_eq!(lex(&format!("0x{}1_0", "0_".repeat(1000))), "Int(16)");
    assert_eq!(lex("#10:be=true"), r#"Measure { value: 16, unit: Some("be"), on: Some(true) }"#);
    let error = Token::lexer("0x1_0000").next().unwrap().unwrap_err();
    assert_eq!(error.message(), "integer overflow: the number is too large");
}

#[test]
fn text_stays_borrowed_if_it_has_no_escape() {
    let tokens = items::all(Token::lexer(r#""año" "a\n\ud83e\udd80""#));
    assert!(matches!(tokens[0], Ok(Token::Str(Cow::Borrowed("año")))));
    assert_eq!(tokens[1], Ok(Token::Str("a\n🦀".into())));
}

#[test]
fn a_bad_escape_is_one_error_that_points_to_it() {
    let input = r#" "a\qb\q" 0x1"#;
    let mut lexer = Token::lexer(input);
    let error = lexer.next().unwrap().unwrap_err();
    assert_eq!((error.to_string(), lexer.span()), ("unknown escape at bytes 3..5".into(), 1..9));
    assert_eq!(lexer.next(), Some(Ok(Token::Int(1))));

    let mut feeder = Token::feeder();
    for _ in 0..3 {
        feeder.feed(" ".repeat(99) + "0x1 ");
        assert!(feeder.next_token().is_some() && feeder.next_token().is_none());
    }
    feeder.feed(input);
    let Some(Err(lexgen::StreamError::Lex(error))) = feeder.next_token() else { panic!() };
    assert_eq!(error.span(), 312..314);
}

#[test]
fn escapes_also_make_characters_and_bytes() {
    assert_eq!(lex(r"'\u{1_F980}' '\'' b'\xFF'"), r"Char { c: '🦀' } Char { c: '\'' } Byte(255)");
    assert_eq!(
        lex(r"'ab' '' '\xFF' b'é'"),
        "BadValue@0..4 BadValue@5..7 BadValue@9..13 BadValue@15..20"
    );
    assert_eq!(lex(r#"b7"\xFF\0é""#), r#"Bytes { prefix: "b", id: 7, text: [255, 0, 195, 169] }"#);
}

#[test]
fn each_table_has_its_languages_escapes() {
    const OWN: Escapes =
        Escapes::new(&[Escape::text("''", "'"), Escape::character("%", 16, 2..=2)]);
    const THREE_STARTS: Escapes =
        Escapes::new(&[Escape::text("<", "1"), Escape::text(">", "2"), Escape::text("+", "3")]);
    let good = [
        (JSON, r#"\"\\\/\b\f\n\r\t\u00e9\uD83E\uDD80"#, "\"\\/\x08\x0C\n\r\té🦀"),
        (RUST, "\\'\\\"\\\\\\0\\n\\r\\t\\x41a\\\n \t\r\n b\\\r\n c", "'\"\\\0\n\r\tAabc"),
        (RUST, "a line longer than a vector\r\nb\\r\nc", "a line longer than a vector\nb\r\nc"),
        (
            C,
            "\\a\\b\\f\\v\\?\\0\\101\\1011\\x00041\\303\\xA9\\u00e9\\U0001F980\\\n!",
            "\x07\x08\x0C\x0B?\0AA1Aéé🦀!",
        ),
        (THREE_STARTS, "<&>+", "1&23"),
        (OWN, r"it''s '\%e9", r"it's '\é"),
    ];
    for (escapes, text, value) in good {
        assert_eq!(escapes.unescape(text).unwrap(), value);
        assert_eq!(escapes.unescape_bytes(text.as_bytes()).unwrap(), value.as_bytes());
    }
    let bad = [
        (JSON, r"a\'", r"\'"),
        (JSON, r"a\éb", r"\é"),
        (JSON, "a\\", "\\"),
        (JSON, r"a\u12g4", r"\u12"),
        (JSON, r"a\uD83Eb", r"\uD83E"),
        (JSON, r"a\uD83E\u0041", r"\uD83E"),
        (JSON, r"a\uDD80", r"\uDD80"),
        (RUST, r"a\xC3\xA9", r"\xC3"),
        (RUST, r"a\u{D800}", r"\u{D800}"),
        (RUST, r"a\u{1234567}", r"\u{123456"),
        (RUST, r"a\u{_1}", r"\u{"),
        (RUST, "a\rb", "\r"),
        (C, r"a\8", r"\8"),
        (C, r"a\xFFFFFFFFF41", r"\xFFFFFFFFF41"),
        (C, r"a\xC3z", r"\xC3"),
        (OWN, "a%g", "%g"),
    ];
    for (escapes, text, blamed) in bad {
        assert_eq!(escapes.unescape(text).unwrap_err().span(), 1..1 + blamed.len(), "{text}");
    }
    assert_eq!(C.unescape_bytes(br"\377\400").unwrap_err().span(), 4..8);
    assert_eq!(RUST.unescape(r"\u{e9}\u{4_1}").unwrap(), "éA");
    assert_eq!(RUST.unescape_bytes(br"a\u{41}").unwrap_err().span(), 1..7);
}

lexgen::lexer! {
    #[derive(Debug, PartialEq)]
    #[lexer(utf8 = false, error = Failure)]
    enum Listed<'s>;

    let number = ['0'-'9']+;
    let size = (number as width) 'x' (number as height);

    skip ' ';
    size => Size { width: u8, height: u8 };
    (number as width) "px" => Pixels { width: u8 };
    '<' ((['a'-'z']+ - "no" as key) | '?' (_ as key)) '>' => Key(&'s [u8]), capture = key;
    '$' number => Money(u8), radix;
}

/// A callback may have the name of an option.
fn radix<'s>(_: &mut Lexer<'s, Listed<'s>>) -> u8 {
    0
}

#[derive(Debug, Default, PartialEq)]
struct Failure(Option<std::num::ParseIntError>);

impl From<std::num::ParseIntError> for Failure {
    fn from(error: std::num::ParseIntError) -> Self {
        Self(Some(error))
    }
}

#[test]
fn in_a_rule_list_a_group_is_written_with_as() {
    let expected = [
        Ok(Listed::Size { width: 3, height: 40 }),
        Ok(Listed::Pixels { width: 7 }),
        Ok(Listed::Key(b"yes")),
        Ok(Listed::Key(b"\xFF")),
        Ok(Listed::Money(0)),
        Err(Failure("400".parse::<u8>().err())),
    ];
    assert_eq!(items::all(Listed::lexer(b"3x40 7px <yes> <?\xFF> $5 3x400")), expected);
}
