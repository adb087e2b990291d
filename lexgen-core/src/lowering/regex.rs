//! Regexes: regex-syntax parses them, and this module turns the result into an expression.

use std::fmt;
use std::ops::Range;

use regex_syntax::ast::{self, Ast, parse::ParserBuilder};
use regex_syntax::hir::translate::TranslatorBuilder;
use regex_syntax::hir::{self, Class, Hir, HirKind};

use super::cost::Costs;
use super::flags::Flags;
use super::{SetNames, ascii_case, units};
use crate::automata::expr::{Group, Repeat};
use crate::automata::limits::MAX_NESTING;
use crate::automata::{CharSet, Expr, Grammar, Universe, look};
use crate::spec::{Alternatives, Case, Conventions};

/// A group whose name starts so stands for an expression that was lowered already. No user
/// can write such a name.
const PLACEHOLDER: &str = "&";

/// How to read a regex.
#[derive(Clone, Copy)]
pub(super) struct Reading {
    /// What the lexer reads.
    pub(super) lexer: Universe,
    /// Whether the regex was written as a string or as a byte string.
    pub(super) written: Universe,
    pub(super) case: Case,
    /// The flags that hold where the regex starts.
    pub(super) flags: Flags,
    pub(super) conventions: Conventions,
    pub(super) alternatives: Alternatives,
}

/// What is wrong with a regex, and where.
#[derive(Debug)]
pub struct RegexError {
    pub(super) regex: String,
    pub(super) place: Range<usize>,
    pub(super) problem: String,
    pub(super) help: String,
}

/// One regex over Unicode, on its own.
pub fn parse_regex(regex: &str) -> Result<Expr, RegexError> {
    Ok(lone_regex(regex, Alternatives::Merged)?.0.rules.remove(0).expr)
}

/// One regex over Unicode as a grammar of one rule, with the names of its classes.
pub fn lone_regex(
    regex: &str,
    alternatives: Alternatives,
) -> Result<(Grammar, SetNames), RegexError> {
    let unicode = Universe::Unicode;
    let flags = Flags::default();
    let reading = Reading {
        lexer: unicode,
        written: unicode,
        case: Case::Sensitive,
        flags,
        conventions: Conventions::LEXGEN,
        alternatives,
    };
    let (mut ast, _) = parse(regex)?;
    let mut is_lazy = false;
    let mut costs = Costs::default();
    flags.walk(&mut ast, &mut |part, flags| {
        is_lazy |= flags.is_lazy(part);
        costs.of(part, regex, false, unicode);
    });
    let mut expr = to_expr(&translate(regex, ast, reading)?, reading, &[]);
    expr.ungroup();
    let grammar = Grammar::plain(unicode, [if is_lazy { expr.into_lazy() } else { expr }]);
    let names = SetNames::new(costs.classes(), &grammar);
    Ok((grammar, names))
}

impl Reading {
    /// Whether Unicode's folding applies under these flags.
    pub(super) fn folds_case(self, flags: Flags) -> bool {
        flags.ignores_case.unwrap_or(self.case == Case::Ignore)
    }
}

fn place(span: &ast::Span) -> Range<usize> {
    span.start.offset..span.end.offset
}

/// The syntax tree, and where the comments are.
pub(super) fn parse(regex: &str) -> Result<(Ast, Vec<Range<usize>>), RegexError> {
    let mut parser = ParserBuilder::new().nest_limit(MAX_NESTING as u32).build();
    let parsed = parser.parse_with_comments(regex).map_err(|error| {
        // The parser knows only numbered backreferences, and takes a named one for a bad escape or flag.
        let rest = &regex[error.span().start.offset..];
        let is_named = rest.starts_with(r"\k") || rest.starts_with("P=");
        let kind = if is_named { &ast::ErrorKind::UnsupportedBackreference } else { error.kind() };
        let (problem, help) = explain_syntax(kind);
        RegexError { regex: regex.into(), place: place(error.span()), problem, help: help.into() }
    })?;
    Ok((parsed.ast, parsed.comments.iter().map(|comment| place(&comment.span)).collect()))
}

/// Makes a group stand for the expression at `index`.
pub(super) fn make_placeholder(group: &mut ast::Group, index: usize) {
    let span = group.span;
    let name = format!("{PLACEHOLDER}{index}");
    let name = ast::CaptureName { span, name, index: 0 };
    group.kind = ast::GroupKind::CaptureName { starts_with_p: false, name };
    *group.ast = Ast::literal(ast::Literal { span, kind: ast::LiteralKind::Verbatim, c: '0' });
}

/// The index of the expression that a group stands for, if it does.
pub(super) fn placeholder(group: &hir::Capture) -> Option<usize> {
    group.name.as_ref()?.strip_prefix(PLACEHOLDER)?.parse().ok()
}

pub(super) fn translate(regex: &str, mut ast: Ast, reading: Reading) -> Result<Hir, RegexError> {
    let fail = |place: Range<usize>, problem: String, help: &str| RegexError {
        regex: regex.into(),
        place,
        problem,
        help: help.into(),
    };
    let flags = reading.flags;
    if reading.case == Case::IgnoreAscii {
        flags.walk(&mut ast, &mut ascii_case::fold);
    }
    if reading.alternatives == Alternatives::AsWritten {
        flags.walk(&mut ast, &mut |part, _| keep_apart(part));
    }
    let mut translator = TranslatorBuilder::new()
        .utf8(reading.lexer == Universe::Unicode && !reading.conventions.joins_bytes)
        .unicode(reading.written == Universe::Unicode)
        .case_insensitive(reading.folds_case(flags))
        .multi_line(flags.multi_line)
        .dot_matches_new_line(flags.dot_matches_new_line)
        .swap_greed(flags.swaps_greed)
        .crlf(flags.crlf)
        .build();
    let hir = translator.translate(regex, &ast).map_err(|error| {
        fail(place(error.span()), error.kind().to_string(), meaning_help(error.kind()))
    })?;
    if reading.lexer == Universe::Unicode && !hir.properties().is_utf8() {
        let problem = "it can match bytes that are not UTF-8".into();
        return Err(fail(0..regex.len(), problem, "to lex bytes, add `#[logos(utf8 = false)]`"));
    }
    if reading.lexer == Universe::Bytes
        && hir.properties().look_set().iter().any(look::is_unicode_word)
    {
        let problem = "a byte lexer cannot test for Unicode word boundaries".into();
        return Err(fail(0..regex.len(), problem, r"write `(?-u:\b)` for the ASCII one"));
    }
    Ok(hir)
}

/// Wraps each alternative in a capturing group, which keeps regex-syntax from merging it with the others.
fn keep_apart(part: &mut Ast) {
    let Ast::Alternation(alternation) = part else { return };
    for branch in &mut alternation.asts {
        let span = *branch.span();
        let kind = ast::GroupKind::CaptureIndex(1);
        let ast = Box::new(std::mem::replace(branch, Ast::empty(span)));
        *branch = Ast::group(ast::Group { span, kind, ast });
    }
}

fn explain_syntax(kind: &ast::ErrorKind) -> (String, &'static str) {
    use ast::ErrorKind as Kind;
    let help = match kind {
        Kind::NestLimitExceeded(limit) => {
            let problem = format!("it nests more than {limit} levels deep");
            return (problem, "flatten it, or split it into several rules");
        }
        Kind::UnsupportedBackreference => {
            "no automaton can match one: name the group in an opener, and repeat it in `until = \"{name}\"`"
        }
        Kind::UnsupportedLookAround => {
            "use the rule options `followed_by` and `not_followed_by`; to look back, `\\b` or a mode"
        }
        Kind::ClassRangeInvalid | Kind::ClassRangeLiteral => {
            "put the lower character first, or write `\\-` for a hyphen"
        }
        Kind::RepetitionCountInvalid => "put the lower count first",
        Kind::EscapeUnrecognized | Kind::EscapeUnexpectedEof => "write `\\\\` to match a backslash",
        Kind::FlagUnrecognized => "the flags are `i`, `m`, `s`, `x`, `u`, `R` and `U`",
        Kind::GroupUnclosed | Kind::GroupUnopened | Kind::ClassUnclosed => {
            "add the missing bracket, or put `\\` before this one to match it"
        }
        _ => "to match a special character, put `\\` before it, or use a literal for the rule",
    };
    (kind.to_string(), help)
}

fn meaning_help(kind: &hir::ErrorKind) -> &'static str {
    match kind {
        hir::ErrorKind::InvalidUtf8 => "to lex bytes, add `#[lexer(utf8 = false)]`",
        hir::ErrorKind::UnicodeNotAllowed => "write the regex as a string, without `(?-u)`",
        _ => "name a category, script or property, such as `L`, `Greek` or `XID_Start`",
    }
}

pub(super) fn to_expr(hir: &Hir, reading: Reading, placeholders: &[Expr]) -> Expr {
    let lexer = reading.lexer;
    let convert = |hir| to_expr(hir, reading, placeholders);
    let single = |unit| units::one_of(CharSet::single(unit), lexer, lexer);
    match hir.kind() {
        HirKind::Empty => Expr::Concat(Vec::new()),
        HirKind::Literal(hir::Literal(bytes)) => Expr::Concat(match lexer {
            Universe::Unicode => {
                String::from_utf8_lossy(bytes).chars().map(|c| single(c.into())).collect()
            }
            Universe::Bytes => bytes.iter().map(|&byte| single(byte.into())).collect(),
        }),
        HirKind::Class(Class::Unicode(class)) => {
            units::one_of(units::from_class(class), Universe::Unicode, lexer)
        }
        HirKind::Class(Class::Bytes(class)) => {
            let ranges = class.iter().map(|range| (range.start().into(), range.end().into()));
            units::one_of(CharSet::new(ranges), lexer, lexer)
        }
        HirKind::Look(look) => Expr::Look(*look),
        HirKind::Repetition(hir::Repetition { min, max, greedy, sub }) => {
            let lazy = !greedy && reading.conventions.heeds_laziness;
            Expr::Repeat(Box::new(convert(sub)), Repeat { min: *min, max: *max, lazy })
        }
        HirKind::Capture(capture) => match (placeholder(capture), &capture.name) {
            (Some(index), _) => placeholders[index].clone(),
            (None, None) => convert(&capture.sub),
            (None, Some(name)) => {
                let group = Group { name: name.to_string(), is_in_regex: true };
                Expr::Group(group.into(), Box::new(convert(&capture.sub)))
            }
        },
        HirKind::Concat(parts) => Expr::Concat(parts.iter().map(convert).collect()),
        HirKind::Alternation(parts) => Expr::Union(parts.iter().map(convert).collect()),
    }
}

/// Shows the regex with the place marked, since a macro cannot point inside a literal.
impl fmt::Display for RegexError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MARGIN: usize = 40;
        let shown = |text: &str| -> Vec<char> {
            text.chars().map(|c| if c.is_control() { ' ' } else { c }).collect()
        };
        let (before, rest) = self.regex.split_at(self.place.start);
        let (marked, after) = rest.split_at(self.place.len());
        let before = shown(before.rsplit('\n').next().unwrap_or_default());
        let before = &before[before.len().saturating_sub(MARGIN)..];
        let mut from_mark = shown(marked);
        let width = from_mark.len().clamp(1, MARGIN);
        from_mark.extend(shown(after.split('\n').next().unwrap_or_default()));
        let line: String = before.iter().chain(from_mark.iter().take(width + MARGIN)).collect();
        let indent = " ".repeat(before.len());
        let carets = "^".repeat(width);
        write!(
            f,
            "invalid regex: {}\n    {line}\n    {indent}{carets}\nhelp: {}",
            self.problem, self.help
        )
    }
}

impl std::error::Error for RegexError {}
