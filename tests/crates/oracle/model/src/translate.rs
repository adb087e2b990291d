//! Translates patterns into terms. regex-syntax parses the regexes, and supplies the Unicode classes.

use regex_syntax::ParserBuilder;
use regex_syntax::ast::Ast;
use regex_syntax::ast::parse::Parser;
use regex_syntax::hir::{Class, Hir, HirKind};
use regex_syntax::utf8::Utf8Sequences;

use crate::terms::{EMPTY, Term, Terms};
use crate::{Case, Input, Pattern};

pub(crate) fn parse(regex: &str, case: Case) -> Hir {
    let mut parser =
        ParserBuilder::new().utf8(false).case_insensitive(case == Case::Ignore).build();
    parser.parse(regex).expect("the generator writes valid regexes")
}

/// Whether a lazy repeat is written, even one such as `{2}?` that translation drops.
pub(crate) fn is_lazy(regex: &str) -> bool {
    fn has_lazy(ast: &Ast) -> bool {
        match ast {
            Ast::Repetition(repeat) => !repeat.greedy || has_lazy(&repeat.ast),
            Ast::Group(group) => has_lazy(&group.ast),
            Ast::Alternation(all) => all.asts.iter().any(has_lazy),
            Ast::Concat(all) => all.asts.iter().any(has_lazy),
            _ => false,
        }
    }
    has_lazy(&Parser::new().parse(regex).expect("the generator writes valid regexes"))
}

impl Terms {
    pub(crate) fn pattern(&mut self, pattern: &Pattern, case: Case) -> Term {
        let flags = if self.input == Input::Bytes { "(?s-u)" } else { "(?s)" };
        let range =
            |low: char, high: char| format!(r"\x{{{:X}}}-\x{{{:X}}}", low as u32, high as u32);
        match pattern {
            Pattern::Literal(text) => self.regex(&regex_syntax::escape(text), case),
            Pattern::Regex(regex) => self.regex(regex, case),
            &Pattern::OneOf(low, high) => self.regex(&format!("[{}]", range(low, high)), case),
            &Pattern::NoneOf(low, high) => {
                self.regex(&format!("{flags}[^{}]", range(low, high)), case)
            }
            Pattern::Any => self.regex(&format!("{flags}."), case),
            Pattern::Not(inner) => {
                let inner = self.pattern(inner, case);
                self.not(inner)
            }
            Pattern::Repeat(inner, min, max) => {
                let inner = self.pattern(inner, case);
                self.repeat(inner, *min, *max)
            }
            Pattern::Then(a, b) | Pattern::Or(a, b) | Pattern::And(a, b) | Pattern::Minus(a, b) => {
                let a = self.pattern(a, case);
                let b = self.pattern(b, case);
                match pattern {
                    Pattern::Then(..) => self.then(a, b),
                    Pattern::Or(..) => self.or([a, b]),
                    Pattern::Minus(..) => self.minus(a, b),
                    _ => {
                        let outside_b = self.not(b);
                        self.minus(a, outside_b)
                    }
                }
            }
        }
    }

    pub(crate) fn regex(&mut self, regex: &str, case: Case) -> Term {
        self.hir(&parse(regex, case), case)
    }

    fn hir(&mut self, hir: &Hir, case: Case) -> Term {
        let parts: Vec<Term> = hir.kind().subs().iter().map(|sub| self.hir(sub, case)).collect();
        match hir.kind() {
            HirKind::Empty => EMPTY,
            HirKind::Literal(literal) => {
                let mut units = Vec::new();
                let mut at = 0;
                while let Some((unit, end)) = self.input.unit_at(&literal.0, at) {
                    units.push(self.cased_set([(unit, unit)], case));
                    at = end;
                }
                self.sequence(units)
            }
            HirKind::Class(Class::Bytes(class)) => {
                self.cased_set(class.iter().map(|r| (r.start().into(), r.end().into())), case)
            }
            HirKind::Class(Class::Unicode(class)) if self.input == Input::Text => {
                self.cased_set(class.iter().map(|r| (r.start().into(), r.end().into())), case)
            }
            HirKind::Class(Class::Unicode(class)) => {
                let mut encodings = Vec::new();
                for bytes in class.iter().flat_map(|r| Utf8Sequences::new(r.start(), r.end())) {
                    let ranges = bytes.into_iter().map(|r| (r.start.into(), r.end.into()));
                    let sets = ranges.map(|range| self.cased_set([range], case)).collect();
                    encodings.push(self.sequence(sets));
                }
                self.or(encodings)
            }
            HirKind::Look(look) => self.look(*look),
            HirKind::Repetition(repeat) => self.repeat(parts[0], repeat.min, repeat.max),
            HirKind::Capture(_) | HirKind::Concat(_) => self.sequence(parts),
            HirKind::Alternation(_) => self.or(parts),
        }
    }

    fn cased_set(&mut self, ranges: impl IntoIterator<Item = (u32, u32)>, case: Case) -> Term {
        let ranges: Vec<(u32, u32)> = ranges.into_iter().collect();
        let mut sets = Vec::new();
        if case == Case::IgnoreAscii {
            let letters = ranges.iter().flat_map(|&(low, high)| low..=high.min(0x7F));
            for letter in letters.filter(|&unit| (unit as u8).is_ascii_alphabetic()) {
                sets.push(self.set([(letter ^ 0x20, letter ^ 0x20)].into()));
            }
        }
        sets.push(self.set(ranges.into()));
        self.or(sets)
    }
}
