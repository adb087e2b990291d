//! What `cargo expand` shows, and that the README's example is the one that it says to run.

use std::path::Path;

const SPEC: &str = r#"
    #[lexer(skip " +")]
    enum Token {
        #[token("if")] If,
        #[regex("[a-z]+")] Name,
        #[regex("[0-9]+")] Number(u8),
        #[token("+")] Plus,
    }
"#;

/// `UPDATE_SNAPSHOT=1 cargo test --test expansion` accepts a change.
#[test]
fn a_small_lexer_expands_to_its_snapshot() {
    let tokens = lexgen_core::expand_derive(SPEC.parse().unwrap());
    let expansion = prettyplease::unparse(&syn::parse2(tokens).unwrap());
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/expansion/small.snap");
    if std::env::var_os("UPDATE_SNAPSHOT").is_some() {
        std::fs::write(&path, &expansion).unwrap();
    }
    assert_eq!(expansion, std::fs::read_to_string(path).unwrap().replace("\r\n", "\n"));
}

#[test]
fn the_readme_shows_the_quickstart_example() {
    let example = include_str!("../examples/quickstart.rs");
    let code = &example[example.find("use lexgen").unwrap()..];
    assert!(include_str!("../README.md").contains(code));
}

fn expansion(body: &str) -> String {
    prettyplease::unparse(
        &syn::parse2(lexgen_core::expand_rule_list(body.parse().unwrap())).unwrap(),
    )
}

#[test]
fn the_automaton_comes_first_and_a_token_can_be_followed_by_its_comments() {
    let text = expansion(
        r#"enum T; let digit = ['0'-'9']; digit+ => Number; "if" => If; "in" => In; "do" => Do;
           re(r"\p{XID_Start}\p{XID_Continue}*") => Name;"#,
    );
    assert!(text[text.find("static ").unwrap()..].starts_with("static TRANSITIONS"));
    for line in [
        "1 | `digit`",
        r"`\p{XID_Continue} - (\p{XID_Start} | digit)`",
        r"`digit` → 2, `\p{XID_Start} - [di]` → 3, `d` → 4, `i` → 5",
        "5: after `\"i\"`, accepts `Name`\n        /// `f` → 7, `n` → 8, else as in 3",
        "7: after `\"if\"`, accepts `If`",
        "RULE_2_IF,",
    ] {
        assert!(text.contains(line), "{line} is not in {text}");
    }
}

#[test]
fn packed_tables_have_short_lines_and_name_the_command_that_shows_them() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut keyword = |index| {
        let word = String::from_iter((0..8).map(|_| rng.lowercase()));
        format!("{word:?} => K{index};")
    };
    let keywords: String = (0..300).map(&mut keyword).collect();
    let text = expansion(&format!(r#"enum T; {keywords} re(r"\w+") => Name;"#));
    assert!(text.contains("`lexgen explain <this file> --enum T`"));
    let longest = text.lines().max_by_key(|line| line.len()).unwrap();
    assert!(longest.len() <= 100, "{longest}");
}
