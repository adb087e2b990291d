//! The grammars, and their translation into a token enum for either Rust generator.
//!
//! In `grammars/`, a line is `skip` or `regex` and a regex, or a list of `tokens` (literals) or
//! `keywords` (literals in any ASCII case).

use std::fmt::Write;

/// A named list of rules.
pub struct Grammar {
    pub name: &'static str,
    pub rules: Vec<Rule>,
}

pub struct Rule {
    pub kind: RuleKind,
    pub pattern: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RuleKind {
    Skip,
    Regex,
    Token,
    Keyword,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Generator {
    Lexgen,
    Logos,
}

impl Grammar {
    /// The grammars of the throughput benchmark.
    pub fn all() -> [Self; 4] {
        [
            Self::parse("sql", include_str!("../grammars/sql.txt")),
            Self::parse("json", include_str!("../grammars/json.txt")),
            Self::parse("c", include_str!("../grammars/c.txt")),
            Self::parse("rust", include_str!("../grammars/rust.txt")),
        ]
    }

    pub fn parse(name: &'static str, text: &str) -> Self {
        let mut rules = Vec::new();
        for line in text.lines() {
            let (kind, patterns): (_, Vec<&str>) = match line.split_once(' ') {
                Some(("skip", regex)) => (RuleKind::Skip, vec![regex]),
                Some(("regex", regex)) => (RuleKind::Regex, vec![regex]),
                Some(("tokens", list)) => (RuleKind::Token, list.split(' ').collect()),
                Some(("keywords", list)) => (RuleKind::Keyword, list.split(' ').collect()),
                _ => panic!("grammar {name} has a malformed line: {line}"),
            };
            rules
                .extend(patterns.into_iter().map(|pattern| Rule { kind, pattern: pattern.into() }));
        }
        Self { name, rules }
    }

    /// The rules that make tokens. A token's kind is its rule's place here.
    pub fn token_rules(&self) -> impl Iterator<Item = &Rule> {
        self.rules.iter().filter(|rule| rule.kind != RuleKind::Skip)
    }

    /// The enum `Token`. `keyword_case` is what keywords ignore: `case` or `ascii_case`.
    pub fn token_enum(&self, generator: Generator, keyword_case: &str) -> String {
        let (derive, attribute, greedy) = match generator {
            Generator::Lexgen => ("lexgen::Lexer", "lexer", ""),
            Generator::Logos => ("logos::Logos", "logos", ", allow_greedy = true"),
        };
        // Clippy takes two skips with the same option for one attribute written twice.
        let mut source =
            format!("#[derive({derive}, Clone, Copy)]\n#[allow(clippy::duplicated_attributes)]\n");
        for rule in self.rules.iter().filter(|rule| rule.kind == RuleKind::Skip) {
            writeln!(source, "#[{attribute}(skip({:?}{greedy}))]", rule.pattern).unwrap();
        }
        source.push_str("pub enum Token {\n");
        for (index, Rule { kind, pattern }) in self.token_rules().enumerate() {
            let rule = match kind {
                // logos has no `ascii_case`, and its `case` also lets `ſ` stand for `s`.
                RuleKind::Keyword
                    if generator == Generator::Logos && keyword_case == "ascii_case" =>
                {
                    format!("regex(\"(?i-u){pattern}\", priority = 100)")
                }
                RuleKind::Keyword => format!("token({pattern:?}, ignore({keyword_case}))"),
                RuleKind::Token => format!("token({pattern:?})"),
                RuleKind::Regex | RuleKind::Skip => format!("regex({pattern:?}{greedy})"),
            };
            writeln!(source, "    #[{rule}] T{index},").unwrap();
        }
        source + "}\n"
    }

    /// A module for each grammar, with its enum and a call of `measured!`, and a function that
    /// finds a module's contender by name.
    pub fn modules(generator: Generator) -> String {
        let (mut modules, mut arms) = (String::new(), String::new());
        for grammar in Self::all() {
            let (name, tokens) = (grammar.name, grammar.token_enum(generator, "ascii_case"));
            writeln!(modules, "pub mod {name} {{ measured! {{ {tokens} }} }}").unwrap();
            writeln!(arms, "{name:?} => {name}::contender(),").unwrap();
        }
        format!(
            "{modules} pub fn contender(grammar: &str) -> common::Contender {{
                match grammar {{ {arms} _ => panic!(\"no grammar {{grammar}}\") }}
            }}"
        )
    }
}
