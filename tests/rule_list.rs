//! `lexer!`: its statements, its patterns and their precedence, and its likeness to the derive.

mod items;

use items::{all, show};
use lexgen::lexer;
use lexgen_core::{Compilation, compile, spec};

lexer! {
    #[derive(Debug, Clone, PartialEq)]
    enum Token<'s>;

    let digit  = ['0'-'9'];
    let letter = ['a'-'z' 'A'-'Z'];

    skip [' ' '\t' '\n']+;
    skip "/*" !(_* "*/" _*) "*/";
    "if" => If;
    digit+ => Num(i64);
    letter (letter | digit)* - "goto" => Id(&'s str);
    re(r"\p{Greek}+") => Greek(&'s str);
    '"' => Quote, push = Text;

    mode Text {
        [^'"']+ => Chunk(&'s str);
        '"' => Quote, pop;
    }
}

#[test]
fn every_kind_of_statement_lexes() {
    assert_eq!(
        show(Token::lexer(r#"if /* é **/ x1 /**/ 42 λμ "a if" goto"#)),
        r#"If Id("x1") Num(42) Greek("λμ") Quote Chunk("a if") Quote Id("got") Id("o")"#
    );
}

/// Checks that a pattern matches the whole of each of the first texts, and of none of the others.
macro_rules! assert_language {
    (($($pattern:tt)*) has $members:tt not $others:tt) => {{
        lexer! {
            enum Only;
            $($pattern)* => Match;
        }
        let is_member = |text: &str| matches!(all(Only::lexer(text))[..], [Ok(Only::Match)]);
        for text in $members {
            assert!(is_member(text), "{} lacks {text:?}", stringify!($($pattern)*));
        }
        for text in $others {
            assert!(!is_member(text), "{} has {text:?}", stringify!($($pattern)*));
        }
    }};
}

#[test]
fn atoms() {
    assert_language!(("a.c" '*') has ["a.c*"] not ["abc*", "a.c"]);
    assert_language!((['a'-'c' "xy" '🦀']) has ["a", "c", "y", "🦀"] not ["d", "xy", "-"]);
    assert_language!(([^'a'-'c' '\n']) has ["d", "\0", "\u{10FFFF}"] not ["b", "\n"]);
    assert_language!((_) has ["\n", "é", "🦀"] not ["ab"]);
    assert_language!(('<' re("a|b") '>') has ["<a>", "<b>"] not ["<a", "b>"]);
}

#[test]
fn repeats() {
    assert_language!(('x' "ab"*) has ["x", "xabab"] not ["xabb"]);
    assert_language!(('x' 'a'+) has ["xa", "xaa"] not ["x"]);
    assert_language!(('x' 'a'?) has ["x", "xa"] not ["xaa"]);
    assert_language!(('a'{2}) has ["aa"] not ["a", "aaa"]);
    assert_language!(('a'{2,}) has ["aa", "aaaaa"] not ["a"]);
    assert_language!(('a'{2,3}) has ["aa", "aaa"] not ["a", "aaaa"]);
    assert_language!(('a'{2}+) has ["aa", "aaaa"] not ["aaa"]);
}

#[test]
fn union_is_looser_than_intersection_and_difference() {
    assert_language!(('a' | ["abc"] & ["bd"]) has ["a", "b"] not ["c", "d"]);
    assert_language!(('a' | ["ab"] - 'a') has ["a", "b"] not ["c"]);
}

#[test]
fn intersection_and_difference_go_from_left_to_right() {
    assert_language!((["abc"] - ["ab"] - 'b') has ["c"] not ["a", "b"]);
    assert_language!((["abc"] - 'a' & ["ab"]) has ["b"] not ["a", "c"]);
}

#[test]
fn juxtaposition_is_tighter_than_intersection_and_difference() {
    assert_language!(('a' _ & _ 'b') has ["ab"] not ["aa", "bb", "aab"]);
    assert_language!((_ _ - 'a' 'b') has ["aa", "bb"] not ["ab"]);
}

#[test]
fn complement_is_tighter_than_juxtaposition_and_looser_than_repeats() {
    assert_language!((!'a' 'b') has ["b", "aab", "🦀b"] not ["ab", "c"]);
    assert_language!((!'a'*) has ["b", "aab"] not ["a", "aa"]);
    assert_language!((!!'a') has ["a"] not ["b"]);
}

#[test]
fn the_algebra_is_exact_over_unicode() {
    assert_language!((re(r"\pL+") & !re(r"(?s).*\p{Latin}.*")) has ["λд"] not ["λé", "λ1"]);
}

#[test]
fn rules_take_the_options_of_the_attributes() {
    lexer! {
        #[derive(Debug, PartialEq)]
        #[lexer(extras = usize)]
        enum Token<'s>;

        skip '\n', |lex| lex.extras += 1;
        skip ' ';
        word => Word(&'s str);
        word => Label { line: usize }, |lex| lex.extras, followed_by = ":", priority = 1;
        "end" => End, ignore(ascii_case);
        ':' | ';' => Word;
        '#' re("(?&word)") => Word(&'s str), |lex| { let text = lex.slice(); &text[1..] };
        let word = ['a'-'z']+;

        #[eof] Eof;
        #[fallback] Bad(&'s str);
        #[allow(dead_code)] Unlexed(u8, u8)
    }
    assert_eq!(
        show(Token::lexer("a\nb: END #c?")),
        r#"Word("a") Label { line: 1 } Word(":") End Word("c") Bad("?") Eof"#
    );
}

#[test]
fn the_enum_keeps_its_attributes_generics_and_discriminants() {
    lexer! {
        #[derive(Clone, Copy, Debug, Default, PartialEq)]
        #[repr(u8)]
        enum Op;

        '+' => Add = 43, priority = 1;
        "plus" => Add;
        #[default]
        '-' => Sub = 1 << 6;
    }
    lexer! {
        #[derive(Debug, PartialEq)]
        enum Generic<N> where N: std::str::FromStr;
        ['0'-'9']+ => Num(N);
    }
    assert_eq!(Op::lexer("plus-").map(|op| op.unwrap() as u8).collect::<Vec<_>>(), [43, 64]);
    assert_eq!(Op::default(), Op::Sub);
    assert_eq!(show(Generic::<u8>::lexer("300")), "BadValue@0..3");
    assert_eq!(show(Generic::<f32>::lexer("300")), "Num(300.0)");
}

fn sound(compilation: Compilation) -> Compilation {
    assert!(compilation.diagnostics.is_empty(), "{:?}", compilation.diagnostics);
    compilation
}

fn rule_list(source: &str) -> Compilation {
    sound(compile(spec::from_rule_list(source.parse().unwrap())))
}

/// The expansion without its docs, which quote each pattern as written, and without the token enum.
fn code(compilation: &Compilation) -> String {
    let mut file: syn::File = syn::parse2(compilation.expansion()).unwrap();
    file.items.retain(|item| !matches!(item, syn::Item::Enum(item) if item.ident == "Token"));
    let text = prettyplease::unparse(&file);
    text.lines().filter(|line| !line.trim().starts_with("///")).collect::<Vec<_>>().join("\n")
}

#[test]
fn both_forms_give_the_same_tables_and_code() {
    let listed = rule_list(
        r#"enum Token<'s>;
        let letter = ['a'-'z'];
        skip [" \n"]+;
        "if" => If, ignore(case);
        letter+ => Id(&'s str), not_followed_by = ":";
        ['0'-'9']+ => Num(u8), |lex| lex.slice().parse();
        '"' => Open, push = Text;
        mode Text { [^'"']+ - "no" => Chunk; '"' => Close, pop; }
        #[eof] End;"#,
    );
    let derived = r#"#[lexer(subpattern letter = "[a-z]", skip "[ \n]+", modes(Text))]
        enum Token<'s> {
            #[token("if", ignore(case))] If,
            #[regex("(?&letter)+", not_followed_by = ":")] Id(&'s str),
            #[regex("[0-9]+", |lex| lex.slice().parse())] Num(u8),
            #[token("\"", push = Text)] Open,
            #[pattern([^'"']+ - "no", mode = Text)] Chunk,
            #[token("\"", mode = Text, pop)] Close,
            #[eof] End,
        }"#;
    let derived = sound(compile(spec::from_derive(derived.parse().unwrap())));
    assert!(code(&listed).contains("static "));
    assert_eq!(code(&listed), code(&derived));
}

#[test]
fn modes_and_context_leave_the_other_rules_their_shortcuts() {
    let shortcuts = |more: &str| {
        let lexer = rule_list(&format!(
            r#"enum Token;
            skip ' '+; "if" => If; "else" => Else; ['a'-'z']+ => Id; '+' => Plus; ';' => Semi; {more}"#
        ));
        let first = &lexer.plan.shortcuts[0];
        let is_one_byte = |byte| first.one_byte.rules.values()[0].iter().any(|rule| rule.0 == byte);
        (first.spaces.is_some(), first.words.len(), is_one_byte(b'+'), is_one_byte(b';'))
    };
    for more in [
        "",
        r#"'"' => Open, push = Text; mode Text { [^'"']+ => Chunk; '"' => Close, pop; }"#,
        r#"'-' => Sign, followed_by = "[0-9]"; '-' => Minus;"#,
        r#"re("(?m)^#") => Directive;"#,
        r#"re(r"1\b") => One;"#,
    ] {
        assert_eq!(shortcuts(more), (true, 1, true, true), "with {more}");
    }
}

#[test]
fn starts_that_differ_in_a_few_rules_share_one_copy_of_the_shortcuts() {
    let lexer = rule_list(
        r#"#[lexer(modes(Top, Group))] enum Token<'s>;
        mode _ {
            skip ' '+; "if" => If; '.' => Dot; ';' => Semi; '+' => Plus; '/' => Slash; '(' => Open, push = Group;
            ['a'-'z']+ => Name(&'s str), after = Dot, priority = 1;
            ['a'-'z']+ => Name;
            '/' ['a'-'z']+ '/' => Regex, not_after = [Name, Close];
        }
        mode Group { ')' => Close, pop; "of" => Of; }"#,
    );
    let [shortcuts] = &lexer.plan.shortcuts[..] else { panic!("there are several copies") };
    assert_eq!(shortcuts.starts.values().len(), 6);
    assert_eq!(shortcuts.words[0].keywords.keywords().count(), 2);
    // Only `/` leads to different states in different starts.
    assert_eq!(shortcuts.branches.nodes.iter().filter(|node| node.is_fork()).count(), 1);
}

#[test]
fn a_difference_of_literals_is_valid_unless_it_reads_as_a_range() {
    lexer! {
        #[derive(Debug)]
        enum Token;
        "ab" - "ca" => Ab;
        "c" - "e" => C;
        'z' - 'y' => Z;
    }
    assert_eq!(show(Token::lexer("abczd")), "Ab C Z UnexpectedChar@4..5");
}
