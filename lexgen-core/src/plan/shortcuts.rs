//! Plans the shortcuts of one set of starts: the fast paths that find a token without walking the table.
//!
//! The lexer tries them in order on a token's first byte: spaces, words, one-byte tokens, and branches. Each
//! is derived from the MDD, and finds the token that the table walk would find. No shortcut backs up. A token
//! that needs backing up is left to the walk.

use super::branches::Branches;
use super::byte_view::ByteView;
use super::chosen::Prefix;
use super::first_bytes::FirstBytes;
use super::one_byte::OneByte;
use super::run::Run;
use super::starts::Start;
use super::words::Words;
use super::{ByStart, Role};
use crate::automata::{ModeId, StateId};

/// What each node of the branches takes from the budget. It stands for rustc's time on the node's code, which
/// is far more than the time to plan the node.
const STEPS_PER_NODE: usize = 1500;

/// The shortcuts of one set of starts.
pub struct Shortcuts {
    /// The starts that use these shortcuts. Starts that the MDD does not tell apart form one member.
    pub starts: ByStart<Vec<ModeId>>,
    /// Bytes that are skipped whatever follows them.
    pub spaces: Option<Run>,
    /// If some of the spaces are trivia, the code that matches them when the lexer keeps trivia.
    pub kept_spaces: Option<Branches>,
    /// Families of identifiers, each with the keywords among them.
    pub words: Vec<Words>,
    /// Tokens that are one byte long.
    pub one_byte: OneByte,
    /// Code for the states that the other first bytes lead to.
    pub branches: Branches,
}

impl Shortcuts {
    /// Plans one of `set_count` sets of starts.
    pub(super) fn new(
        view: &ByteView,
        starts: &ByStart<Start>,
        set_count: usize,
        roles: &[Role],
    ) -> Self {
        let spaces = starts.values()[0].spaces.clone();
        let space_bytes = Run::bytes_of(spaces.as_ref());
        let of_spaces = starts.map(|start| start.firsts.without(!space_bytes));
        let is_trivia = |(_, state)| view.role_in(state, roles) == Some(Role::Trivia);
        let has_trivia = of_spaces.values().iter().any(|firsts| firsts.iter().any(is_trivia));
        let kept_spaces = has_trivia.then(|| Branches::new(view, &of_spaces, &[], set_count));

        let words = Words::merge_all(view, &starts.map(|start| &start.words[..]));
        let taken = words.iter().fold(space_bytes, |bytes, words| bytes | words.firsts);
        let mut firsts = starts.map(|start| start.firsts.without(taken));
        let one_byte = OneByte::find(view, &mut firsts, roles);

        let mut prefixes = Vec::new();
        for words in &words {
            for (start, firsts) in starts.values().iter().zip(firsts.values_mut()) {
                give_back_prefixes(view, words, &start.firsts, firsts, &mut prefixes);
            }
        }
        let branches = Branches::new(view, &firsts, &prefixes, set_count);
        let kept_nodes = kept_spaces.as_ref().map_or(0, |kept| kept.nodes.len());
        view.spend(STEPS_PER_NODE * (kept_nodes + branches.nodes.len()));
        let starts = starts.map(|start| start.modes.clone());
        Self { starts, spaces, kept_spaces, words, one_byte, branches }
    }
}

/// Gives back to the branches each first byte of a word that can also open another token, as `b` opens
/// `b"…"`. The shortcut for words gives up on such a token, and the branches then match it.
fn give_back_prefixes(
    view: &ByteView,
    words: &Words,
    all: &FirstBytes,
    firsts: &mut FirstBytes,
    prefixes: &mut Vec<Prefix>,
) {
    let exits = view.classes_of(!words.run.bytes & view.narrow_bytes());
    for (byte, state) in all.without(!words.firsts).iter() {
        if exits.iter().all(|&exit| view.mdd.table.step(state, exit) == StateId::DEAD) {
            continue;
        }
        firsts.0[usize::from(byte)] = Some(state);
        if prefixes.iter().all(|prefix| prefix.state != state) {
            prefixes.push(Prefix { state, letters: view.classes_of(words.run.bytes) });
        }
    }
}
