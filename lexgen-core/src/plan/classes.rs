//! The tables that give the class of a byte or a character.

use std::collections::HashMap;

use crate::automata::{Alphabet, Unit, Universe};

/// The entries in one node of the trie.
pub const NODE_LEN: usize = 64;

/// From units to classes.
pub struct ClassMap {
    /// The class of each byte. In a lexer of characters it covers ASCII only.
    pub bytes: Vec<usize>,
    /// The rest.
    pub wide: Wide,
}

/// How characters beyond ASCII find their class.
pub enum Wide {
    /// There are none: the lexer reads bytes.
    Absent,
    /// They are all of this class, so they are never decoded.
    Uniform(usize),
    /// They are looked up.
    Trie(Trie),
}

/// Three levels over the bits of a character, six at a time. Equal nodes are stored once.
pub struct Trie {
    /// Indexed by all but the low twelve bits: a node of `middle`.
    pub top: Vec<usize>,
    /// Nodes indexed by the next six bits: a node of `leaves`.
    pub middle: Vec<usize>,
    /// Nodes indexed by the low six bits: a class.
    pub leaves: Vec<usize>,
}

impl ClassMap {
    /// The tables for an alphabet.
    pub fn new(alphabet: &Alphabet) -> Self {
        let classes_below =
            |end: Unit| (0..end).map(|unit| alphabet.class_of(unit).index()).collect();
        if alphabet.universe() == Universe::Bytes {
            return Self { bytes: classes_below(0x100), wide: Wide::Absent };
        }
        let wide = match super::byte_view::wide_classes(alphabet)[..] {
            [only] => Wide::Uniform(only.index()),
            _ => Wide::Trie(Trie::new(alphabet)),
        };
        Self { bytes: classes_below(0x80), wide }
    }
}

impl Trie {
    fn new(alphabet: &Alphabet) -> Self {
        const LEAF_SPAN: Unit = NODE_LEN as Unit;
        const MIDDLE_SPAN: Unit = LEAF_SPAN * LEAF_SPAN;
        let (mut middle, mut leaves) = (Level::default(), Level::default());
        let class = |unit| alphabet.class_of(unit).index();
        let mut leaf = |first| leaves.node(alphabet, first, 1, class);
        let firsts = (0..=Unit::from(char::MAX)).step_by(MIDDLE_SPAN as usize);
        let top = firsts.map(|first| middle.node(alphabet, first, LEAF_SPAN, &mut leaf)).collect();
        Self { top, middle: middle.entries, leaves: leaves.entries }
    }
}

#[derive(Default)]
struct Level {
    entries: Vec<usize>,
    nodes: HashMap<Vec<usize>, usize>,
    /// Most of Unicode lies in long stretches of one class. Their nodes are made once.
    uniform_nodes: HashMap<usize, usize>,
}

impl Level {
    /// The node whose entries cover `stride` units each, from `first`.
    fn node(
        &mut self,
        alphabet: &Alphabet,
        first: Unit,
        stride: Unit,
        entry: impl FnMut(Unit) -> usize,
    ) -> usize {
        let end = first + stride * NODE_LEN as Unit;
        let (class, stretch_end) = alphabet.stretch_at(first);
        let uniform_class = (stretch_end >= end).then_some(class.index());
        if let Some(&known) = uniform_class.and_then(|class| self.uniform_nodes.get(&class)) {
            return known;
        }
        let entries = (first..end).step_by(stride as usize).map(entry).collect();
        let node = *self.nodes.entry(entries).or_insert_with_key(|entries| {
            self.entries.extend(entries);
            self.entries.len() / NODE_LEN - 1
        });
        self.uniform_nodes.extend(uniform_class.map(|class| (class, node)));
        node
    }
}
