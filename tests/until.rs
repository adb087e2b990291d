//! Tokens that end at a closer.
#![deny(warnings)]

mod items;

use items::show;
use lexgen::{Lexer, StreamError};

#[derive(Lexer, Debug, PartialEq)]
#[lexer(ignore(ascii_case), skip "[ \r\n]+", skip("#\\|", until = "|#"))]
enum Token<'s> {
    #[token("/*", until = "*/", nested = true)]
    #[lexer(name = "a comment")]
    Comment(&'s str),
    #[regex(r"\(\*[*!]", until = "*)", nested = "(*")]
    Doc { body: &'s str },
    #[regex("r(?<hashes>#*)\"", until = "\"{hashes}", capture = body)]
    Raw(&'s str),
    #[regex(r"(?<tag>\$[a-z]*\$)", until = "{tag}", capture = body)]
    Dollar(&'s str),
    #[regex("<<(?<tag>[a-z]+)", followed_by = "\n", until = "\n{tag}\n")]
    Heredoc { tag: &'s str, body: &'s str },
    #[regex("<<'(?<tag>[a-z]*)'\r?\n", until = "{tag}", own_line = true, capture = body)]
    #[regex("<<~(?<tag>[a-z]+)\r?\n", until = "{tag}", own_line = indented, capture = body)]
    Lines(&'s str),
    #[token("begin", until = "end", |lex| lex.slice().len())]
    Block(usize),
    #[token("{{", until = "}}}}")]
    Braces,
    #[token("a>b", until = ">", nested = true)]
    Overlapping(&'s str),
    #[token("x")]
    X,
}

/// The items, which a feeder must also give when it gets a byte at a time.
fn lex(input: &str) -> String {
    let (mut feeder, mut fed) = (Token::feeder(), Vec::new());
    for byte in input.bytes().map(Some).chain([None]) {
        match byte {
            Some(byte) => feeder.feed([byte]),
            None => feeder.finish(),
        }
        while let Some(item) = feeder.next_token() {
            fed.push(match item {
                Ok(token) => format!("{token:?}"),
                Err(StreamError::Lex(error)) => format!("{:?}@{:?}", error.kind(), error.span()),
                Err(error) => panic!("{error}"),
            });
        }
    }
    assert_eq!(fed.join(" "), show(Token::lexer(input)));
    fed.join(" ")
}

#[test]
fn a_nested_token_ends_at_the_closer_that_balances_it() {
    assert_eq!(lex("/* /* é */ */x/**/"), r#"Comment("/* /* é */ */") X Comment("/**/")"#);
    assert_eq!(lex("/*/*/*/*/*/"), "UnexpectedEnd@0..11");
    assert_eq!(lex("/*/**/*/x"), r#"Comment("/*/**/*/") X"#);
    assert_eq!(lex("(*! (* *) *)x"), r#"Doc { body: " (* *) " } X"#);
    assert_eq!(lex("a>b a>b >>x"), r#"Overlapping("a>b a>b >>") X"#);
    assert_eq!(lex("a>b a>"), r#"Overlapping("a>b a>")"#);
}

#[test]
fn braces_name_a_group() {
    assert_eq!(lex(r###"r"a" r##"b"#"##x"###), r##"Raw("a") Raw("b\"#") X"##);
    assert_eq!(lex("<<e\n<<e\n e\ne\nx"), r#"Heredoc { tag: "e", body: "\n<<e\n e" } X"#);
    assert_eq!(lex("<<e\ne\n{{ } }}x"), r#"Heredoc { tag: "e", body: "" } Braces X"#);
    let tag = format!("${}$", "ab".repeat(20));
    assert_eq!(
        lex(&format!("{tag}${}{tag}", "ab".repeat(19))),
        format!("Dollar(\"${}\")", "ab".repeat(19))
    );
}

#[test]
fn the_case_of_the_enum_holds_for_a_closer_without_a_group() {
    assert_eq!(lex("Begin 0123456789012345678 END x"), "Block(29) X");
    assert_eq!(lex("$a$ $A$ $a$"), r#"Dollar(" $A$ ")"#);
}

#[test]
fn with_no_closer_it_is_one_error_to_the_end() {
    assert_eq!(lex("#| |# x #| r\" /* x"), "X UnexpectedEnd@8..18");
    let error = Token::lexer("/* /* */").next().unwrap().unwrap_err();
    assert_eq!(error.message(), "the input ends inside a comment");
}

#[test]
fn a_stream_yields_a_long_token_with_its_last_byte() {
    let mut feeder = Token::feeder();
    for byte in format!("/*{}*", "/* * / */".repeat(2000)).bytes() {
        feeder.feed([byte]);
        assert!(feeder.next_token().is_none());
    }
    feeder.feed("/");
    assert!(matches!(feeder.next_token(), Some(Ok(Token::Comment(_)))));

    let mut bounded = Token::feeder().max_token_len(10);
    bounded.feed("/* 0123456789");
    assert!(matches!(bounded.next_token(), Some(Err(StreamError::TokenTooLong { .. }))));
}

#[test]
fn a_closer_on_its_own_line_ends_a_heredoc() {
    assert_eq!(lex("<<'e'\nex\n e\nee\ne\nx"), r#"Lines("ex\n e\nee\n") X"#);
    assert_eq!(lex("<<'e'\r\ne\r\n<<~e\n a e\n \te"), r#"Lines("") Lines(" a e\n")"#);
    assert_eq!(lex("<<''\r\na\r\n\r\nx<<'e'\ne "), r#"Lines("a\r\n") X UnexpectedEnd@12..20"#);
}
