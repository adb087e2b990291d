//! The attributes and options of `#[derive(Lexer)]`, and payloads that need no callback.

mod items;

use std::borrow::Cow;
use std::net::Ipv4Addr;

use items::{all, show};
use lexgen::{Error, ErrorKind, Lexer};

#[test]
fn a_variant_has_any_number_of_patterns_of_any_kind() {
    #[derive(Lexer, Debug)]
    #[lexer(skip " +")]
    enum Token {
        #[token("<=")]
        #[token('≤')]
        #[regex("le+")]
        #[pattern('.' ('L' | 'l') "e.")]
        Leq,
        #[allow(dead_code)]
        Unlexed(u8, u8),
    }
    assert_eq!(show(Token::lexer("<= ≤ lee .Le.")), "Leq Leq Leq Leq");
}

#[test]
fn skip_has_three_spellings() {
    #[derive(Lexer, Debug)]
    #[lexer(skip " ", skip("rem", ignore(case), priority = 1))]
    #[lexer(skip pattern('#' [^'\n']* '\n'))]
    enum Token {
        #[regex("[a-zA-Z]+")]
        Word,
    }
    assert_eq!(show(Token::lexer("a REM # b\nremark")), "Word Word");
}

#[test]
fn ties_go_to_priority_then_literals_then_the_first_written() {
    #[derive(Lexer, Debug)]
    #[lexer(skip " ")]
    enum Token {
        #[regex(".", priority = -1)]
        Other,
        #[regex("[a-f]+")]
        Hex,
        #[regex("[a-z]+")]
        Word,
        #[token("add")]
        Add,
        #[token("be", ignore(case))]
        Be,
        #[regex("b[a-z]", priority = 1)]
        Pair,
    }
    assert_eq!(show(Token::lexer("a ax add adda be BE ?")), "Hex Word Add Hex Pair Be Other");
}

#[test]
fn case_is_ignored_by_unicode_or_in_ascii_only() {
    #[derive(Lexer, Debug)]
    #[lexer(skip " ")]
    enum Token {
        #[token("straße", ignore(case))]
        Street,
        #[token("ké", ignore(ascii_case))]
        Ascii,
        #[regex("0x[a-f][^g ]", ignore(ascii_case))]
        Hex,
        #[regex(r"\w+")]
        Word,
    }
    assert_eq!(show(Token::lexer("ſTRAẞE Ké KÉ \u{212A}é")), "Street Ascii Word Word");
    assert_eq!(show(Token::lexer("0XAz 0xaG")), "Hex Word");
}

#[test]
fn the_enum_ignores_case_for_all_its_rules_unless_they_say() {
    #[derive(Lexer, Debug)]
    #[lexer(ignore(case), skip " |x", subpattern ess = "s")]
    enum Token {
        #[regex("a(?&ess)", followed_by = "x")]
        As,
        #[token("is", ignore(ascii_case))]
        Is,
        #[regex("(?-i)q")]
        Q,
    }
    assert_eq!(show(Token::lexer("AſX IS q")), "As Is Q");
    assert_eq!(show(Token::lexer("Q")), "UnexpectedChar@0..1");
    assert!(Token::lexer("iſ").all(|item| item.is_err()));
}

#[test]
fn a_regex_opts_out_of_ignoring_ascii_case_to_the_end_of_a_group() {
    #[derive(Lexer, Debug)]
    #[lexer(ignore(ascii_case), skip " ")]
    enum Token {
        #[regex("(?-i:0x)[a-f]|(a(?-i)b|c)d")]
        Hit,
        #[regex(r"\w+")]
        Miss,
    }
    assert_eq!(show(Token::lexer("0xF AbD cD")), "Hit Hit Hit");
    assert_eq!(show(Token::lexer("0Xf aBd Cd")), "Miss Miss Miss");
}

#[test]
fn subpatterns_are_groups_and_may_come_in_any_order() {
    #[derive(Lexer, Debug)]
    #[lexer(subpattern pair = "(?&bit){2}", subpattern bit = "0|1")]
    #[lexer(subpattern consonant = pattern(['a'-'z'] - ["aeiou"]), skip "(?&pair)_")]
    enum Token {
        #[regex("#(?&pair)+")]
        Bits,
        #[regex("(?&consonant)+")]
        Consonants,
        #[pattern('%' bit)]
        Bit,
        #[regex(r"\(?&bit\)")]
        Escaped,
    }
    assert_eq!(
        show(Token::lexer("#011001_#01%1xz&bit)")),
        "Bits UnexpectedChar@7..8 Bits Bit Consonants Escaped"
    );
    assert_eq!(show(Token::lexer("01_ba")), "Consonants UnexpectedChar@4..5");
}

#[test]
fn flags_reach_into_a_subpattern() {
    #[derive(Lexer, Debug)]
    #[lexer(subpattern word = "on")]
    enum Token {
        #[regex("(?i:(?&word))(?&word)")]
        Twice,
    }
    assert_eq!(show(Token::lexer("ONon")), "Twice");
    assert!(Token::lexer("onON").all(|item| item.is_err()));
}

#[test]
fn payloads_are_borrowed_parsed_or_converted() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(skip " ")]
    enum Token<'s> {
        #[regex("a+")]
        Str(&'s str),
        #[regex("b+")]
        Bytes(&'s [u8]),
        #[regex("c+")]
        Owned(String),
        #[regex("d+")]
        Cow(Cow<'s, str>),
        #[regex("e+")]
        Boxed(Box<str>),
        #[regex("é")]
        Char(char),
        #[regex(r"[0-9]+\.[0-9]+")]
        Float { value: f64 },
        #[regex(r"[0-9]+(\.[0-9]+){3}")]
        Address(Ipv4Addr),
        #[token("()")]
        Empty(),
        #[token("{}")]
        Braces {},
    }
    assert_eq!(
        show(Token::lexer("aa b cc dd ee é 1.5 10.0.0.1 () {}")),
        r#"Str("aa") Bytes([98]) Owned("cc") Cow("dd") Boxed("ee") Char('é') Float { value: 1.5 } Address(10.0.0.1) Empty Braces"#
    );
    assert!(matches!(Token::lexer("d").next(), Some(Ok(Token::Cow(Cow::Borrowed("d"))))));
    assert_eq!(show(Token::lexer("a 1.2.3.256 a")), r#"Str("a") BadValue@2..11 Str("a")"#);
}

#[test]
fn a_payload_that_does_not_parse_says_why_and_where() {
    #[derive(Lexer, Debug)]
    #[lexer(skip " ")]
    #[allow(dead_code)]
    enum Token {
        #[regex("[0-9]+")]
        Byte(u8),
    }
    let error: Box<dyn std::error::Error> =
        Token::lexer(" 256").next().unwrap().unwrap_err().into();
    assert_eq!(error.to_string(), "integer overflow: the number is too large at bytes 1..4");
}

#[test]
fn a_byte_lexer_reads_any_bytes() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(utf8 = false, skip b" ")]
    enum Token<'s> {
        #[token(b"\xFF\xFE")]
        Mark,
        #[token("é")]
        Acute,
        #[regex(r"\p{Greek}+")]
        Greek(String),
        #[regex(b"<[^>]*>")]
        Raw(&'s [u8]),
        #[regex(b"'.")]
        Quoted(String),
        #[pattern(b'\0' _)]
        Pair(Vec<u8>),
        #[regex("[0-9]+")]
        Num(u16),
    }
    assert_eq!(
        show(Token::lexer(b"\xFF\xFE \xC3\xA9 \xCE\xBB <\x80> \0\xF0 300 'a")),
        r#"Mark Acute Greek("λ") Raw([60, 128, 62]) Pair([0, 240]) Num(300) Quoted("'a")"#
    );
    assert_eq!(
        show(Token::lexer(b"'\x80\x80\x80")),
        "BadValue@0..2 UnexpectedChar@2..3 UnexpectedChar@3..4"
    );
}

#[test]
fn context_is_a_condition_that_adds_no_length() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(skip "[ \n]")]
    enum Token<'s> {
        #[regex("[a-z]+", followed_by = r" ?\(")]
        Call(&'s str),
        #[regex("[a-z]+")]
        Name,
        #[regex(r"[0-9]+\.", not_followed_by = pattern('.' | ['a'-'z']))]
        Float,
        #[regex("[0-9]+")]
        Int,
        #[regex("(?m)^#")]
        Directive,
        #[regex(r"!\z")]
        Last,
        #[regex("[.(#!]")]
        Punct,
    }
    assert_eq!(
        show(Token::lexer("f (g 1. 1..2")),
        r#"Call("f") Punct Name Float Int Punct Punct Int"#
    );
    assert_eq!(show(Token::lexer("# #\n#!!")), "Directive Punct Directive Punct Last");
}

#[test]
fn eof_comes_once_and_last() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(skip " ")]
    enum Token {
        #[token("ab")]
        Ab,
        #[eof]
        End,
    }
    assert_eq!(show(Token::lexer("")), "End");
    assert_eq!(show(Token::lexer("aba")), "Ab UnexpectedEnd@2..3 End");
    assert_eq!(Token::lexer("ab  ").spanned().last(), Some((Ok(Token::End), 4..4)));
}

#[test]
fn the_fallback_holds_nothing_the_text_or_the_error() {
    macro_rules! lex_with_fallback {
        ($($field:ty)?) => {{
            #[derive(Lexer, Debug, PartialEq)]
            enum Token<'s> {
                #[regex("[0-9]+", |lex| (lex.slice().len() < 3).then(|| lex.slice()))]
                Num(&'s str),
                #[fallback]
                Bad$(($field))?,
            }
            show(Token::lexer("é1?123"))
        }};
    }
    assert_eq!(lex_with_fallback!(), r#"Bad Num("1") Bad Bad"#);
    assert_eq!(lex_with_fallback!(&'s str), r#"Bad("é") Num("1") Bad("?") Bad("123")"#);
    assert_eq!(lex_with_fallback!(String), r#"Bad("é") Num("1") Bad("?") Bad("123")"#);

    #[derive(Lexer)]
    enum Token {
        #[token("a", |_| false)]
        A,
        #[fallback]
        Bad(Error),
    }
    let describe = |item| match item {
        Ok(Token::Bad(error)) => Some((error.kind(), error.span())),
        _ => None,
    };
    assert_eq!(
        all(Token::lexer("?a")).into_iter().map(describe).collect::<Vec<_>>(),
        [Some((ErrorKind::UnexpectedChar, 0..1)), Some((ErrorKind::BadValue, 1..2))]
    );
}

#[test]
fn max_states_lets_a_larger_machine_through() {
    let spec = |limit: usize| {
        let source =
            format!(r#"#[lexer(max_states = {limit})] enum T {{ #[regex("[ab]*a[ab]{{6}}")] A }}"#);
        lexgen_core::compile(lexgen_core::spec::from_derive(source.parse().unwrap())).diagnostics
    };
    assert!(!spec(100).is_empty());
    assert!(spec(200).is_empty());
}

#[test]
fn options_that_only_logos_needs_are_accepted() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(utf8 = true, lifetime = none, error = ())]
    enum Token<'s> {
        #[regex("#.*", |_| "comment", allow_greedy = true)]
        Note(&'s str),
    }
    let tokens: Vec<Result<Token<'static>, ()>> = all(Token::lexer(&String::from("?# a")));
    assert_eq!(tokens, [Err(()), Ok(Token::Note("comment"))]);
}
