//! What `lexgen check` warns of, and that the remedy silences it.

use crate::command::{assert_has, lexgen, on_source, root};

fn warnings(report: &str) -> &str {
    report.split("\n\n").find(|section| section.starts_with("Warnings")).unwrap_or_default()
}

#[track_caller]
fn assert_trap(rules: &str, words: &[&str], [wrong, right]: [&str; 2]) {
    assert_trap_with("", rules, words, [wrong, right]);
}

#[track_caller]
fn assert_trap_with(options: &str, rules: &str, words: &[&str], [wrong, right]: [&str; 2]) {
    let check = |rules: &str| {
        on_source("check", &format!("lexer! {{ {options} enum T; {rules} }}"), &[]).clean()
    };
    let report = check(rules);
    assert_has(warnings(&report), words);
    assert_eq!(warnings(&report).lines().count(), 2, "{report}");
    assert_eq!(warnings(&check(&rules.replace(wrong, right))), "");
}

#[test]
fn a_rule_may_allow_one_warning_and_still_get_another() {
    let rules = r#"re(r"'([^'\\]|\\n)*'") => Text, allow = unclosed;"#;
    assert_trap(rules, &["[allow = unknown_escape]"], ["unclosed", "[unclosed, unknown_escape]"]);
    let ran = on_source("check", "lexer! { enum T; 'a' => A, allow = unclsed; }", &[]);
    ran.assert_fails(1, &["unknown warning `unclsed`", "did you mean `unclosed`?"]);
}

#[test]
fn an_opener_that_a_run_of_operators_goes_on_into() {
    let run = r#"["/*+"]+ - _* "/*" _*"#;
    let mended = format!(
        r#"({run}) - _* '/' => Op; ({run}) & _* '/' => Op, not_followed_by = r"\*", allow = split_run;"#
    );
    let others = r#"skip "/*", until = "*/"; 'b' => B;"#;
    for wrong in [r#"["/*+"]+ - "/*" _* => Op;"#, &format!("{run} => Op;")] {
        assert_trap(&format!("{wrong} {others}"), &["`Op`", "runs into it"], [wrong, &mended]);
    }
    let source = format!("lexer! {{ enum T; {mended} {others} }}");
    let tokens = on_source("run", &source, &["--format", "json", "-e", "+/* a */b"]).json_lines();
    assert_eq!(Vec::from_iter(tokens.iter().map(|it| &it["text"])), ["+", "b"]);
}

#[test]
fn an_opener_that_a_longer_match_swallows() {
    let line = r#""--" [^'\r' '\n']*"#;
    let long = r#"re(r"--\[(?<eq>=*)\[")"#;
    let mended = format!("{line} - {long} _*");
    let rules = |line: &str, options: &str| {
        format!(
            r#"{line} => Line; {long} => Long, until = "]{{eq}}]" {options}; ' ' => Gap; 'b' => B;"#
        )
    };
    let source = |rules: String| format!("lexer! {{ enum T; {rules} }}");

    // The error's help is not `priority = 1`, which leads to the warning.
    let ran = on_source("check", &source(rules(line, "")), &[]);
    ran.assert_fails(1, &["can never win", &format!("`{mended}`")]);
    assert_trap(
        &rules(line, ", priority = 1"),
        &["`Long`", &format!("`{mended}`")],
        [line, &mended],
    );

    let args = ["--format", "json", "-e", "--[[ a ]] b--[ b"];
    let tokens = on_source("run", &source(rules(&mended, "")), &args).json_lines();
    assert_eq!(Vec::from_iter(tokens.iter().map(|it| &it["kind"])), ["Long", "Gap", "B", "Line"]);

    // A longer literal, or a longer opener, is there on purpose.
    let docs = r#"skip "/*", until = "*/"; "/**" => Doc, until = "*/"; "/**/" => Empty;"#;
    assert_eq!(warnings(&on_source("check", &source(docs.into()), &[]).clean()), "");
}

#[test]
fn a_doubled_brace_that_was_meant_as_two() {
    let tag = r#""{{" => Tag, until = "}}";"#;
    assert_trap(tag, &["`Tag`", "one `}`", "write `}}}}`"], ["}}", "}}}}"]);
    let text = r#"_ => Text, until = "{{", exclusive = true; "{{" => Open;"#;
    assert_trap(text, &["`Text`", "write `{{{{`"], [r#"= "{{""#, r#"= "{{{{""#]);
}

#[test]
fn text_that_does_not_end_at_the_next_opener() {
    let mended = r#"_ => Text, until = "{{{{", exclusive = true, or_end = true;"#;
    for (text, words) in [
        (r#"re("(?s).+?") => Text, followed_by = r"\{\{";"#, "its shortest match"),
        (r#"_+ => Text, followed_by = r"\{\{";"#, "the last place"),
        (r#"_+ & !(_* "{{" _*) => Text;"#, r#"takes the start of `Open` ("{{")"#),
    ] {
        let rules = format!(r#"{text} "{{{{" => Open;"#);
        assert_trap(&rules, &["`Text`", words, "`until = ", "exclusive = true"], [text, mended]);
    }
    let text = r#"_+ & !(_* "{{" _*) => Text;"#;
    let rules = format!(r#"{text} "{{{{" ['a'-'z']* "}}}}" => Tag;"#);
    assert_trap(&rules, &["takes the start of `Tag`"], [text, mended]);
}

#[test]
fn line_ends() {
    assert_trap(r#"skip re("//[^\n]*");"#, &[r#""//\rx""#, r"`[^\r\n]`"], ["[^", r"[^\r"]);
    let last = r#"re("(?m)[a-z]+$") => Last; ['a'-'z']+ => Word; skip ["\r\n"];"#;
    assert_trap(last, &["`Last`", r#""a\r\n""#, "(?mR)"], ["(?m)", "(?mR)"]);
}

#[test]
fn contexts() {
    let float = r#"['0'-'9']+ '.' => Float, not_followed_by = r"."; ['0'-'9']+ => Int;"#;
    assert_trap(float, &["`Float`", r#""0.x""#, r#"`r"\."`"#], [r#"r".""#, r#"r"\.""#]);
    let int = r#"re("[0-9]+") => Int, not_followed_by = "[a-z]"; ['a'-'z']+ => Word;"#;
    assert_trap(int, &["`Int`", r#"takes "0" from "00a""#], [r#""[a-z]""#, r#""[a-z0-9]""#]);
}

#[test]
fn strings() {
    assert_trap(r#"re("'[^']*'") => Text;"#, &["`Text`", r#""'a\nb""#], ["[^", r"[^\n"]);
    let escapes = r#"re(r"'([^'\\\n]|\\[n'])*'") => Text;"#;
    assert_trap(escapes, &["`Text`", r#""'\\q""#, r"`\\.`"], ["[n']", "."]);
}

#[test]
fn a_skip_that_another_mode_lacks() {
    let rules = "skip ' '; '(' => Open, push = Inner; mode Inner { ')' => Close, pop; }";
    assert_trap(rules, &["only in Initial", "in Inner", "mode(_)"], ["' ';", "' ', mode(_);"]);
}

#[test]
fn a_rule_that_wins_only_beyond_ascii() {
    let rules = r#"re("[a-z0-9]+") => Word; re(r"\d+") => Number;"#;
    assert_trap(
        rules,
        &["`Number`", r#""0" goes to `Word`"#],
        ["Number;", "Number, priority = 1;"],
    );
}

#[test]
fn the_examples_have_none() {
    let examples =
        std::fs::read_dir(root().join("examples")).unwrap().map(|entry| entry.unwrap().path());
    let others = ["examples/lambda/token.rs", "examples/parsers/src/with_rowan.rs"]
        .map(|path| root().join(path));
    for path in examples.filter(|path| path.is_file()).chain(others) {
        assert_eq!(warnings(&lexgen(&["check", path.to_str().unwrap()]).clean()), "", "{path:?}");
    }
}

#[test]
fn the_manuals_examples_have_none() {
    let pages = std::fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut checked = 0;
    for page in pages.filter(|path| path.is_file()).chain([root().join("README.md")]) {
        let text = std::fs::read_to_string(&page).unwrap();
        for block in text.split("```rust\n").skip(1).filter_map(|rest| rest.split("```").next()) {
            let code = block.replace("\n# ", "\n");
            let ran = on_source("check", &format!("fn main() {{ {code} }}"), &[]);
            checked += usize::from(ran.status == 0);
            assert_eq!(warnings(&ran.out), "", "{page:?}");
        }
    }
    assert!(checked > 10, "only {checked} examples were checked");
}

#[test]
fn run_says_that_it_drops_a_byte_order_mark() {
    let rules = "lexer! { enum T; ['a'-'z']+ => Word; }";
    assert_has(
        &on_source("run", rules, &["-e", "\u{FEFF}ab"]).err,
        &["byte-order mark", r"\A\u{FEFF}"],
    );
    assert!(!on_source("run", rules, &["-e", "ab"]).err.contains("byte-order"));
}

#[test]
fn layout_and_groups() {
    let layout = "#[lexer(layout(newline = Nl, indent = In, dedent = Out))]";
    for (rule, words, remedy) in [
        (r#"skip [" \n"]+;"#, "hides a line end", [r#"" \n""#, r#"" ""#]),
        (r"skip '#', until = '\n';", "hides a line end", [r", until = '\n'", r" [^'\r' '\n']*"]),
        ("';' => Nl;", r#"after ";""#, ["';' => Nl", "';' => Semi"]),
    ] {
        assert_trap_with(
            layout,
            &format!(r"In; Out; '\n' => Nl; skip '\\' '\n'; {rule}"),
            &[words],
            remedy,
        );
    }
    assert_trap(
        r#"re("&(?<n>[0-9])") => A { n: u8 };"#,
        &["`capture = n`"],
        ["};", "}, capture = n;"],
    );
}

#[test]
fn an_error_that_leaves_after_with_an_older_token() {
    let slash = r#"'/' => Divide, after = [Number]; '/' => Regex;"#;
    let parsed = format!("{slash} ['0'-'9']+ => Number(u8);");
    assert_trap(&parsed, &["`Number`", "can fail", "`mark = …`"], ["(u8)", "(u8), mark = Number"]);
    assert_trap(&parsed, &["can fail"], ["(u8)", "(String)"]);
    let rejected = format!(r#"{slash} '1' => Number; reject '0', "no";"#);
    assert_trap(&rejected, &["`reject`", "is an error"], [r#""no""#, r#""no", mark = Number"#]);
    assert_trap(&rejected, &["is an error"], ["'/' => Divide, after = [Number];", ""]);
}

#[test]
fn a_variant_in_after_that_marks_always_hide() {
    let rules = "'b' => B, mark = M; 'c' => C, after = [M]; 'd' => D, after = [B];";
    assert_trap(rules, &["`D`", "never sees `B`", "name `M`"], ["[B]", "[M]"]);
    assert_trap(rules, &["never sees `B`"], ["'c' => C", "'e' => B; 'c' => C"]);
}

#[test]
fn an_empty_rule_that_a_longer_match_always_beats() {
    let rules = r#"'{' => L, push = M;
        mode M { skip [" \n"]+; '}' => R, pop; reject "", "open", followed_by = "\n", pop; }"#;
    assert_trap(
        rules,
        &["`reject`", "always loses to the longer match of `skip`"],
        [r#"" \n""#, r#"" ""#],
    );
    assert_trap(rules, &["always loses"], [r#"= "\n""#, r#"= "[;\n]""#]);
}
