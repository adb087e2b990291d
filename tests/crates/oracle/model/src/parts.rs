//! The model of the parts of a token. The `regex` crate's engine finds groups, and a plain loop replaces
//! escapes.

use std::ops::Range;

use regex_automata::Anchored;
use regex_automata::nfa::thompson::pikevm::{Cache, PikeVM};
use regex_automata::nfa::thompson::{Compiler, Config};

use crate::translate::parse;
use crate::{Case, Input, digest};

/// Finds the groups of one regex.
///
/// The engine cannot be told where a match must end. So it is given the input only up to one unit after the
/// match, which is as far as a look can see, and its regex goes on to the end of that text.
pub struct Groups {
    kind: Input,
    /// For a match at the end of the input.
    at_end: (PikeVM, Cache),
    /// For a match that a unit follows.
    before_unit: (PikeVM, Cache),
}

impl Groups {
    /// Compiles the regex.
    pub fn new(regex: &str, case: Case, kind: Input) -> Self {
        let engine = |rest: &str| pike_vm(&format!(r"(?:{regex}){rest}\z"), case);
        let unit = if kind == Input::Text { "(?s:.)" } else { "(?s-u:.)" };
        Self { kind, at_end: engine(""), before_unit: engine(unit) }
    }

    /// Where in the input the groups of these names lie, if the regex matches exactly this span.
    pub fn find<const N: usize>(
        &mut self,
        input: &[u8],
        span: Range<usize>,
        names: [&str; N],
    ) -> Option<[Option<Range<usize>>; N]> {
        let ((engine, cache), end) = match self.kind.unit_at(input, span.end) {
            Some((_, end)) => (&mut self.before_unit, end),
            None => (&mut self.at_end, span.end),
        };
        let search = regex_automata::Input::new(&input[..end]).range(span.start..);
        let mut found = engine.create_captures();
        engine.captures(cache, search.anchored(Anchored::Yes), &mut found);
        found
            .is_match()
            .then(|| names.map(|name| found.get_group_by_name(name).map(|it| it.range())))
    }
}

/// The `regex` crate's engine for a regex.
pub(crate) fn pike_vm(regex: &str, case: Case) -> (PikeVM, Cache) {
    let hir = parse(regex, case);
    let nfa = Compiler::new().configure(Config::new().utf8(false)).build_from_hir(&hir);
    let engine = PikeVM::new_from_nfa(nfa.expect("it is small")).expect("it has its tables");
    let cache = engine.create_cache();
    (engine, cache)
}

/// A number that stands for the two fields of a token, as `digest` does for one.
pub fn digest_of_groups(groups: [Option<impl AsRef<[u8]>>; 2]) -> u64 {
    let [a, b] = groups.map(|group| group.map_or(0, |text| digest(text) + 1));
    a.rotate_left(32) ^ b
}

/// Replaces the escapes `\n` and `\\`. Any other escape is an error, which gives its offset.
pub(crate) fn unescape(text: &[u8]) -> Result<Vec<u8>, usize> {
    let mut value = Vec::new();
    let mut bytes = text.iter().enumerate();
    while let Some((at, &byte)) = bytes.next() {
        value.push(match (byte == b'\\').then(|| bytes.next()).flatten() {
            None | Some((_, b'\\')) => byte,
            Some((_, b'n')) => b'\n',
            Some(_) => return Err(at),
        });
    }
    Ok(value)
}
