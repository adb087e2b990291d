//! Prints the random specs as Rust, each in a module with what the tests need to drive it.

use std::path::{Path, PathBuf};
use std::{env, fs};

use lexgen_model::{Action, Spec, Syntax};

#[path = "src/compile.rs"]
mod compile;

const DEFAULT_SEED: usize = 1;
const DEFAULT_COUNT: usize = 36;

fn main() {
    let seed = setting("LEXGEN_ORACLE_SEED").unwrap_or(DEFAULT_SEED) as u64;
    let count = setting("LEXGEN_ORACLE_COUNT").unwrap_or(DEFAULT_COUNT);
    let directory = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets it"));
    let mut modules = String::new();
    let mut subjects = String::new();
    for index in 0..count {
        let spec = lexgen_model::random::spec(seed, index);
        let kept = winning_rules(&spec);
        let mut source = spec.source(&kept);
        if spec.syntax == Syntax::RuleList && index % 3 == 0 {
            source = moved_to(&directory.join(format!("{index}.rules")), &source);
        }
        modules += &format!("mod spec_{index} {{\n{}}}\n\n", module(&spec, &kept, &source));
        subjects += &format!("Subject::of::<spec_{index}::Token>({seed}, {index}, &{kept:?}),\n");
    }
    let code = format!("{modules}pub(crate) static ALL: &[Subject] = &[\n{subjects}];\n");
    fs::write(directory.join("lexers.rs"), code).expect("OUT_DIR is writable");
}

/// Moves the statements of a `lexer!` to a file, and returns the body that includes it.
fn moved_to(file: &Path, source: &str) -> String {
    let (header, statements) = source.split_once(";\n").expect("the `enum` line comes first");
    fs::write(file, statements).expect("OUT_DIR is writable");
    format!("{header};\ninclude {file:?};")
}

fn setting(name: &str) -> Option<usize> {
    println!("cargo::rerun-if-env-changed={name}");
    let value = env::var(name).ok()?;
    Some(value.parse().unwrap_or_else(|_| panic!("{name} must be a number, not {value:?}")))
}

/// The rules that can win. The macros refuse the others, so those are left out of the generated lexer. The
/// model keeps them, so the tests also check that they really never win.
fn winning_rules(spec: &Spec) -> Vec<usize> {
    let mut rules: Vec<usize> = (0..spec.rules.len()).collect();
    // Dropping a rule may drop the only token after which another rule wins, so repeat until none is dropped.
    loop {
        let mut wins = compile::compile(spec, &rules).stages.mdd.winners(rules.len()).into_iter();
        let count = rules.len();
        rules.retain(|_| wins.next() == Some(true));
        if rules.len() == count || !spec.has_history() {
            return rules;
        }
    }
}

fn module(spec: &Spec, kept: &[usize], source: &str) -> String {
    let token = spec.token_type(kept);
    let lexer = match spec.syntax {
        Syntax::Derive => format!("#[derive(lexgen::Lexer, Clone)]\n{source}"),
        Syntax::RuleList => format!("lexgen::lexer! {{\n#[derive(Clone)]\n{source}\n}}"),
    };
    let mut arms: String = kept.iter().map(|&rule| arm(rule, spec.rules[rule].action)).collect();
    if spec.has_layout {
        arms.extend(
            ["Indent", "Dedent", "Ignored"].map(|it| format!("Self::{it} => Kind::{it},\n")),
        );
    }
    arms.extend(spec.has_eof.then_some("Self::Eof => Kind::Eof,\n"));
    arms.extend(spec.has_fallback.then_some("Self::Fallback => Kind::Fallback,\n"));
    let modes: String = (0..spec.mode_count)
        .map(|mode| format!("TokenMode::{}, ", Spec::mode_name(mode)))
        .collect();
    let enter = match spec.mode_count {
        1 => String::new(),
        _ => format!(
            "fn enter(lex: &mut Lexer<'s, Self>, mode: usize) {{ lex.switch_mode([{modes}][mode]) }}\n\
             fn push_current(lex: &mut Lexer<'s, Self>) {{ lex.push_mode(lex.mode()) }}"
        ),
    };
    let keeps_trivia = spec.keeps_trivia;
    format!(
        "use super::*;\n{lexer}\n\
         impl<'s> Observed<'s> for {token} {{\n\
         const KEEPS_TRIVIA: bool = {keeps_trivia};\n\
         fn kind(&self) -> Kind {{ match self {{\n{arms}}} }}\n{enter}\n}}\n"
    )
}

fn arm(rule: usize, action: Action) -> String {
    let (field, value) = match action {
        Action::Skip | Action::Reject => return String::new(),
        Action::Borrow => ("(text)", "digest(text)"),
        Action::Unescape => ("(text)", "digest(&**text)"),
        Action::Groups => (" { a, b }", "lexgen_model::digest_of_groups([*a, *b])"),
        Action::Parse | Action::Hex => ("(number)", "u64::from(*number)"),
        _ => ("", "0"),
    };
    format!("Self::R{rule}{field} => Kind::Token({rule}, {value}),\n")
}
