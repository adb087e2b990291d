//! Tokens that end at a closer.
#![deny(warnings)]

mod items;

use items::show;
use lexgen::{Feeder, Lexer, StreamError, Streamable};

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

lexgen::lexer! {
    #[derive(Debug, PartialEq)]
    enum Page<'s>;

    "<?php" => Open;
    _ => Text(&'s str), until = "<?php", exclusive = true, or_end = true, escape = "\\";
    re("@(?<name>[a-z]{1,4})(?<mark>!)?") => Cut { name: &'s str, mark: Option<&'s str>, body: &'s str },
        until = "c", exclusive = true;
    "```" => Fence { body: &'s str }, until = "```", or_end = true;
    re("(?<hashes>#*)\"") => Swift(&'s str), capture = body, until = "\"{hashes}", escape = "\\{hashes}", priority = 1;
    "<script>" => Script { body: &'s str }, ignore(ascii_case),
        until = "</script", exclusive = true, closer_followed_by = r"[\s/>]";
    "%(" => Ruby { body: &'s str }, until = ")", nested = "(", escape = "\\";
    r"\[" => Math { body: &'s str }, until = r"\]", escape = "\\";
    "''" => Nix { body: &'s str }, until = "''", escape = "''\\";
    "do " => Block { body: &'s str }, until = "end", nested = true, closer_followed_by = r"\b";
    re("=(?<tag>é*)=") => Tagged(&'s str), until = "{tag}", closer_followed_by = "[^é]|$";
}

fn lex(input: &str) -> String {
    let whole = show(Token::lexer(input));
    assert_eq!(fed_bytewise(Token::feeder(), input), whole);
    whole
}

fn page(input: &str) -> String {
    let whole = show(Page::lexer(input));
    assert_eq!(fed_bytewise(Page::feeder(), input), whole);
    whole
}

fn fed_bytewise<T: Streamable<Failure = lexgen::Error>>(
    mut feeder: Feeder<T>,
    input: &str,
) -> String
where
    for<'s> T::Token<'s>: std::fmt::Debug,
{
    let mut fed = Vec::new();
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

#[test]
fn exclusive_text_ends_before_its_closer_or_with_the_input() {
    assert_eq!(page("é<?<?php<?phpa"), r#"Text("é<?") Open Open Text("a")"#);
    assert_eq!(page("<<?php<?ph"), r#"Text("<") Open Text("<?ph")"#);
    assert_eq!(page("```a`````b``"), r#"Fence { body: "a" } Text("``b``")"#);
    assert_eq!(page("```a``"), r#"Fence { body: "a``" }"#);
}

#[test]
fn an_exclusive_closer_may_start_inside_the_match_and_cuts_its_groups() {
    assert_eq!(page("@abcd!"), r#"Cut { name: "ab", mark: Some(""), body: "" } Text("cd!")"#);
    assert_eq!(page("@ab! c"), r#"Cut { name: "ab", mark: Some("!"), body: " " } Text("c")"#);
    assert_eq!(page("@ab"), "UnexpectedEnd@0..3");
}

#[test]
fn an_exclusive_pattern_may_be_unbounded_if_it_stops_inside_the_closer() {
    lexgen::lexer! {
        #[derive(Debug, PartialEq)]
        enum Text<'s>;

        "/*" '*'* => Comment(&'s str), until = "*/", exclusive = true;
        'a' [^'%']* => Section(&'s str), until = "%%", own_line = true, exclusive = true;
        "*/" | "%%" => Closer;
    }
    let tokens = Vec::from_iter(Text::lexer("/****/a\nb\n%%").map(Result::unwrap));
    let expected = [Text::Comment("/***"), Text::Closer, Text::Section("a\nb\n"), Text::Closer];
    assert_eq!(tokens, expected);
}

#[test]
fn an_escape_hides_the_character_after_it() {
    assert_eq!(page(r#""a\"\\""#), r#"Swift("a\\\"\\\\")"#);
    assert_eq!(page(r###"#"\"#"###), r#"Swift("\\")"#);
    assert_eq!(page(r###"#"\#"#\#é"#"###), r###"Swift("\\#\"#\\#é")"###);
    assert_eq!(page(r#""\"#), "UnexpectedEnd@0..2");
    assert_eq!(page(r"%(a\((\)))"), r#"Ruby { body: "a\\((\\))" }"#);
    assert_eq!(page(r"\<?php\\<?php\"), r#"Text("\\<?php\\\\") Open Text("\\")"#);
}

#[test]
fn of_an_escape_and_a_closer_that_start_together_the_longer_counts() {
    assert_eq!(page(r"\[a\\]\]"), r#"Math { body: "a\\\\]" }"#);
    assert_eq!(page(r"''a''\''b''"), r#"Nix { body: "a''\\''b" }"#);
}

#[test]
fn a_closer_counts_only_before_its_context() {
    assert_eq!(
        page("<script>a</scripts</SCRIPT >"),
        r#"Script { body: "a</scripts" } Text("</SCRIPT >")"#
    );
    assert_eq!(page("<script></script"), "UnexpectedEnd@0..16");
    assert_eq!(page("do do end endé end"), r#"Block { body: "do end endé " }"#);
    assert_eq!(page("==ééa"), r#"Tagged("==éé") Text("a")"#);
    assert_eq!(page("=éé=ééé"), r#"Tagged("=éé=ééé")"#);
}

#[test]
fn rules_that_share_one_search_each_find_their_own_closer() {
    macro_rules! with_a_closer_each {
        ($($letter:literal)*) => {
            lexgen::lexer! {
                #[derive(Debug)]
                #[allow(dead_code)]
                enum Many<'s>;
                $('<' $letter => Tag { body: &'s str }, until = $letter;)*
                '(' => Group { body: &'s str }, until = ")", nested = true, escape = "\\";
            }
        };
    }
    with_a_closer_each!("a" "b" "c" "d" "e" "f" "g" "h" "i" "j" "k" "l" "m" "n");
    let input = r"<amna<mnam<nman(a(\))b)<n";
    let expected = r#"Tag { body: "mn" } Tag { body: "na" } Tag { body: "ma" } Group { body: "a(\\))b" } UnexpectedEnd@23..25"#;
    assert_eq!(show(Many::lexer(input)), expected);
    assert_eq!(fed_bytewise(Many::feeder(), input), expected);
}
