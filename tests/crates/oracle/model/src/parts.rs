//! The model of the parts of a token. The `regex` crate's engine finds groups, and plain loops find closers and
//! replace escapes.

use std::ops::Range;

use regex_automata::Anchored;
use regex_automata::nfa::thompson::pikevm::{Cache, PikeVM};
use regex_automata::nfa::thompson::{Compiler, Config};

use crate::translate::parse;
use crate::{Case, digest};

/// Finds the groups of one regex.
pub struct Groups {
    engine: PikeVM,
    cache: Cache,
}

impl Groups {
    /// Compiles the regex so that it must match the whole of a text.
    pub fn new(regex: &str, case: Case) -> Self {
        let hir = parse(&format!(r"(?:{regex})\z"), case);
        let nfa = Compiler::new().configure(Config::new().utf8(false)).build_from_hir(&hir);
        let engine = PikeVM::new_from_nfa(nfa.expect("it is small")).expect("it has its tables");
        Self { cache: engine.create_cache(), engine }
    }

    /// Where the groups of these names lie, if the text matches.
    pub fn find<const N: usize>(
        &mut self,
        text: &[u8],
        names: [&str; N],
    ) -> Option<[Option<Range<usize>>; N]> {
        let mut found = self.engine.create_captures();
        self.engine.captures(
            &mut self.cache,
            regex_automata::Input::new(text).anchored(Anchored::Yes),
            &mut found,
        );
        found
            .is_match()
            .then(|| names.map(|name| found.get_group_by_name(name).map(|it| it.range())))
    }
}

/// A number that stands for the two fields of a token, as `digest` does for one.
pub fn digest_of_groups(groups: [Option<impl AsRef<[u8]>>; 2]) -> u64 {
    let [a, b] = groups.map(|group| group.map_or(0, |text| digest(text) + 1));
    a.rotate_left(32) ^ b
}

/// Where the last closer ends, from `at` on.
pub(crate) fn close(
    input: &[u8],
    mut at: usize,
    closer: &[u8],
    opener: Option<&[u8]>,
) -> Option<usize> {
    let mut depth = 1;
    while depth > 0 {
        let rest = input.get(at..)?;
        (depth, at) = match opener {
            _ if rest.starts_with(closer) => (depth - 1, at + closer.len()),
            Some(opener) if rest.starts_with(opener) => (depth + 1, at + opener.len()),
            _ => (depth, at + 1),
        };
    }
    Some(at)
}

/// The end of the first line that starts at or after `at` and consists of the closer.
pub(crate) fn close_line(
    input: &[u8],
    at: usize,
    closer: &[u8],
    is_indented: bool,
) -> Option<usize> {
    (at..=input.len()).filter(|&start| b"\r\n".contains(&input[start - 1])).find_map(|start| {
        let line = input[start..].split(|byte| b"\r\n".contains(byte)).next()?;
        let margin = line.iter().take_while(|byte| is_indented && b" \t".contains(byte)).count();
        (&line[margin..] == closer).then_some(start + line.len())
    })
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
