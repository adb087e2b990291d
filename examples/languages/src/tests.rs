//! What is hard in each language. `tests/references/` compares whole libraries.

use std::fmt::Debug;

use crate::{go, javascript, python, python312, rust, template};

fn show<T: Debug>(items: impl Iterator<Item = Result<T, lexgen::Error>>) -> String {
    let shown = items.map(|item| match item {
        Ok(token) => format!("{token:?}"),
        Err(error) => format!("<{error}>"),
    });
    Vec::from_iter(shown).join(" ")
}

#[test]
fn python_has_blocks_and_continued_lines() {
    let kinds = |source| show(python::Token::lexer(source).map(|item| item.map(|it| it.kind())));
    assert_eq!(
        kinds("if (a,\nb):\r\n\n  c \\\n+ 1if d # e"),
        "If LParen Name Comma Name RParen Colon Newline Indent Name Plus Number If Name Newline Dedent End"
    );
    assert_eq!(
        kinds("'a\n007"),
        "<this string is not closed at bytes 0..2> Newline \
         <a decimal integer cannot have a leading zero at bytes 3..6> Newline End"
    );
    assert_eq!(
        show(python::Token::lexer("Rb'''a''b'''''").take(2)),
        r#"String { prefix: "Rb", body: "a''b" } String { prefix: "", body: "" }"#
    );
}

#[test]
fn go_inserts_semicolons_around_comments_and_at_the_end() {
    let kinds = |source| show(go::Token::lexer(source).map(|item| item.map(|it| it.kind())));
    assert_eq!(
        kinds("a // b\nc /* d */\n\ne +\nf"),
        "Ident Semicolon Ident Semicolon Ident Plus Ident Semicolon"
    );
    assert_eq!(kinds("a /*\n*/ b /**/ , /*\n*/"), "Ident Semicolon Ident Comma");
    assert_eq!(
        kinds("0x1p-2i 1. /* a"),
        "Imaginary Float <this comment is not closed at bytes 11..15> Semicolon"
    );
}

#[test]
fn rust_tells_lifetimes_from_characters_and_cuts_off_suffixes() {
    let lex =
        |source| show(rust::Token::lexer(source).filter(|it| *it != Ok(rust::Token::Whitespace)));
    assert_eq!(lex("'a 'a'"), r#"Lifetime { name: "a" } Char { body: "a", suffix: None }"#);
    assert_eq!(
        lex("r#\"\"a\"#b c /*/**/*/"),
        r#"RawStr { body: "\"a" } Suffix("b") Ident("c") BlockComment"#
    );
    assert_eq!(
        lex("0x1f32u8..1e3f32 2."),
        r#"Int { digits: "0x1f32", suffix: Some("u8") } Punct('.') Punct('.') Float { digits: "1e3", suffix: Some("f32") } Float { digits: "2.", suffix: None }"#
    );
}

#[test]
fn javascript_tells_a_regex_from_a_division_by_what_precedes_it() {
    let has_regex = |before: &str| {
        let source = format!("{before} /b/ c");
        let mut items = javascript::Token::lexer(&source);
        items.any(|item| item == Ok(javascript::Token::Regex("/b/")))
    };
    let statements = [
        "",
        "a =",
        "return",
        "if (f(x))",
        "for await (a of b)",
        "for (a of",
        "if (a) {}",
        "function f() {}",
        "class A {}",
        "a = () => {}\n",
        "a: {}",
        "switch (a) { case b ? c : d: {}",
        "`${",
    ];
    for before in statements {
        assert!(has_regex(before), "{before}");
    }
    let operands = [
        "a++",
        "of",
        "o.if",
        "o?.return",
        "o.if (a)",
        "f(x)",
        "a[0]",
        "a = {}",
        "for (; {}",
        "a ? b : {}",
        "a = { b: 1, class: 2 }",
        "a = function* f(b = {}) {}",
        "a = class extends {}.b {}",
        "`${a}`",
        "this.#a",
    ];
    for before in operands {
        assert!(!has_regex(before), "{before}");
    }
}

#[test]
fn javascript_nests_templates_and_reports_what_is_not_closed() {
    let lex = |source| show(javascript::Token::lexer(source));
    assert_eq!(
        lex("`a$${{ b: `c` }}$ {${1n}`"),
        r#"TemplateHead { text: "a$" } LBrace Name("b") Colon Template { text: "c" } RBrace TemplateMiddle { text: "$ {" } BigInt("1n") TemplateTail { text: "" }"#
    );
    assert_eq!(
        lex("#!x\na?.5:\\u0062"),
        r#"Name("a") Question Number(".5") Colon Name("\\u0062")"#
    );
    assert_eq!(
        lex("'a\n`b"),
        "<this string is not closed on its line at bytes 0..2> <this template is not closed at bytes 3..5>"
    );
}

/// The text of each token, or the message of an error, with a `|` after it.
fn texts<'s, T: lexgen::Lex<'s, Source = str, Error = lexgen::Error>>(
    mut lex: lexgen::Lexer<'s, T>,
) -> String {
    let mut texts = String::new();
    while let Some(item) = lex.next_token() {
        texts += &item.map_or_else(|error| format!("<{error}>"), |_| lex.slice().to_owned());
        texts.push('|');
    }
    texts
}

#[test]
fn python312_nests_f_strings_and_their_format_specs() {
    let lex = |source| texts(python312::Token::lexer(source));
    assert_eq!(lex(r#"f"a{{{x!r:>{f"{w}"}}}}""#), r#"f"|a{{|{|x|!|r|:|>|{|f"|{|w|}|"|}|}|}}|"|||"#);
    assert_eq!(lex("f'{x:=1}{(x:=1)}'"), "f'|{|x|:|=1|}|{|(|x|:=|1|)|}|'|||");
    assert_eq!(lex(r"f'\N{DASH}' rf'\N{x}'"), r"f'|\N{DASH}|'|rf'|\N|{|x|}|'|||");
    assert_eq!(lex("f'a\nb"), "f'|a|<this f-string is not closed at bytes 3..3>|\n|b|||");
}

#[test]
fn python312_ends_a_short_spec_at_its_line_and_so_recovers_from_a_lost_brace() {
    let lex = |source| texts(python312::Token::lexer(source));
    assert_eq!(lex("f'{x:a\n#c\n}'"), "f'|{|x|:|a|}|'|||");
    assert_eq!(lex("f'''{x:a\n#c}'''"), "f'''|{|x|:|a|\n|#c|}|'''|||");
    for source in ["f'{a:>3'\ndef g(): pass", "f'{a'\nif y: pass\ndef g(): pass"] {
        let items = lex(source);
        assert!(
            items.ends_with("<this bracket is never closed at bytes 2..3>||def|g|(|)|:|pass|||"),
            "{items}"
        );
    }
}

#[test]
fn a_tag_that_is_not_closed_ends_at_the_next_tag() {
    let lex = |source| texts(template::Token::lexer(source));
    assert_eq!(
        lex("{{ f(a {{ b }}c"),
        "{{|f|(|a|<this tag is not closed at bytes 7..7>|{{|b|}}|c|"
    );
    assert_eq!(lex("{%a{%b%}c"), "{%|a|<this tag is not closed at bytes 3..3>|{%|b|%}|c|");
}

#[test]
fn a_template_has_text_between_its_tags() {
    let lex = |source| texts(template::Token::lexer(source).with_trivia());
    assert_eq!(lex("{ a{{-{1:{}}}}{#{{#}{"), "{ a|{{-|{|1|:|{|}|}|}}|{#{{#}|{|");
    assert_eq!(
        lex(r"{%raw%}{{{%a%}{%- endraw %}{%'%}\''%}"),
        r"{%raw%}|{{{%a%}|{%- endraw %}|{%|'%}\''|%}|"
    );
    assert_eq!(lex("a{# b"), "a|<the input ends inside a comment at bytes 1..5>|");
}
