//! Translates a grammar for re2c and flex. Both get patterns over bytes, and the same fold loop.

use std::fmt::Write;

use common::{Grammar, Rule, RuleKind};
use regex_syntax::hir::{Class, Hir, HirKind};
use regex_syntax::utf8::Utf8Sequences;

#[derive(Clone, Copy)]
pub enum Tool {
    Re2c,
    Flex,
}

const PRELUDE: &str = "#include <stddef.h>
#include <stdint.h>
#define MIX(kind, start, end) sum = (sum << 5 | sum >> 59) ^ ((kind) + (uint64_t)(start) + 2 * (uint64_t)(end))
";

/// A spec that defines `uint64_t function(input, len)`. Two NULs must follow the input.
pub fn lexer(tool: Tool, grammar: &Grammar, function: &str) -> String {
    let (mut rules, mut kinds) = (String::new(), 0..);
    for rule in &grammar.rules {
        let kind = (rule.kind != RuleKind::Skip).then(|| kinds.next().unwrap());
        let action = match (tool, kind) {
            (Tool::Re2c, Some(kind)) => {
                format!("MIX({kind}, start - input, YYCURSOR - input); continue;")
            }
            (Tool::Re2c, None) => "continue;".into(),
            (Tool::Flex, Some(kind)) => {
                format!("MIX({kind}, yytext - base, yytext - base + yyleng);")
            }
            (Tool::Flex, None) => String::new(),
        };
        writeln!(rules, "{} {{ {action} }}", pattern(&parse(rule), false)).unwrap();
    }
    match tool {
        Tool::Re2c => format!(
            "{PRELUDE}uint64_t {function}(unsigned char *input, size_t len) {{
                const unsigned char *YYCURSOR = input, *YYLIMIT = input + len, *YYMARKER;
                for (uint64_t sum = 0;;) {{
                    const unsigned char *start = YYCURSOR;
                    /*!re2c
                    re2c:define:YYCTYPE = \"unsigned char\"; re2c:yyfill:enable = 0; re2c:eof = 0;
                    {rules}
                    * {{ continue; }}
                    $ {{ return sum; }}
                    */
                }}
            }}"
        ),
        Tool::Flex => format!(
            "%option noyywrap prefix=\"{function}_\"\n%{{\n{PRELUDE}static uint64_t sum; static char *base;\n%}}\n\
             %%\n{rules}.|\\n {{ }}\n%%
            uint64_t {function}(char *input, size_t len) {{
                YY_BUFFER_STATE buffer = yy_scan_buffer(input, len + 2);
                sum = 0;
                base = input;
                yylex();
                yy_delete_buffer(buffer);
                return sum;
            }}"
        ),
    }
}

fn parse(rule: &Rule) -> Hir {
    let regex = match rule.kind {
        RuleKind::Skip | RuleKind::Regex => rule.pattern.clone(),
        RuleKind::Token => regex_syntax::escape(&rule.pattern),
        RuleKind::Keyword => format!("(?i-u){}", rule.pattern),
    };
    regex_syntax::parse(&regex).expect("the grammars are valid")
}

fn pattern(hir: &Hir, is_repeated: bool) -> String {
    let part = |part| pattern(part, is_repeated);
    let any_of = |parts: Vec<String>| format!("({})", parts.join("|"));
    match hir.kind() {
        HirKind::Literal(literal) => literal.0.iter().map(|&byte| set([(byte, byte)])).collect(),
        HirKind::Class(Class::Bytes(class)) => {
            set(class.iter().map(|range| (range.start(), range.end())))
        }
        HirKind::Class(Class::Unicode(class)) => {
            let ascii = class.iter().filter(|range| range.start().is_ascii());
            let mut bytes: Vec<_> =
                ascii.map(|range| (range.start() as u8, range.end().min('\x7f') as u8)).collect();
            // A repeated class with all that lies beyond ASCII is written as its users would: by bytes.
            if is_repeated
                && class
                    .ranges()
                    .last()
                    .is_some_and(|last| last.start() <= '\u{80}' && last.end() == char::MAX)
            {
                bytes.push((0x80, 0xFF));
                return set(bytes);
            }
            let sequences =
                class.iter().flat_map(|range| Utf8Sequences::new(range.start(), range.end()));
            let wide = sequences.filter(|sequence| sequence.len() > 1);
            let wide = wide.map(|sequence| {
                sequence.as_slice().iter().map(|r| set([(r.start, r.end)])).collect()
            });
            any_of(std::iter::once(set(bytes)).chain(wide).collect())
        }
        HirKind::Repetition(repeat) => {
            let max = repeat.max.map_or(String::new(), |max| max.to_string());
            let inner = pattern(&repeat.sub, is_repeated || repeat.max.is_none());
            match (repeat.min, repeat.max) {
                (0, None) => format!("({inner})*"),
                (min, _) => format!("({inner}){{{min},{max}}}"),
            }
        }
        HirKind::Capture(capture) => part(&capture.sub),
        HirKind::Concat(parts) => parts.iter().map(part).collect(),
        HirKind::Alternation(parts) => any_of(parts.iter().map(part).collect()),
        HirKind::Empty | HirKind::Look(_) => panic!("the grammars have no anchors or empty parts"),
    }
}

fn set(ranges: impl IntoIterator<Item = (u8, u8)>) -> String {
    let ranges: String =
        ranges.into_iter().map(|(low, high)| format!("\\x{low:02x}-\\x{high:02x}")).collect();
    format!("[{ranges}]")
}
