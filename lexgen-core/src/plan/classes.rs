//! Lays out an alphabet as the tables in which the lexer looks up the class of a byte or a character.
//!
//! A byte, or an ASCII character, takes one lookup. Other characters go through a [`Trie`], unless they are
//! all in one class.

use crate::automata::interner::Interner;
use crate::automata::{Alphabet, Unit, Universe};

/// The entries in one node of the trie.
pub const NODE_LEN: usize = 64;

/// From units to classes.
pub struct ClassMap {
    /// The class of each byte. In a lexer of characters it covers ASCII only.
    pub bytes: Vec<usize>,
    /// The classes of the characters beyond ASCII.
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

/// A trie of three levels, indexed by the bits of a character. Equal nodes are stored once.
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
        let classes_below = |end: Unit| {
            let mut classes = Vec::new();
            for unit in 0..end {
                classes.push(alphabet.class_of(unit).index());
            }
            classes
        };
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
        let mut middle = Level::new(alphabet);
        let mut leaves = Level::new(alphabet);
        let mut class = |unit| alphabet.class_of(unit).index();
        let mut leaf = |first| leaves.node(alphabet, first, 1, &mut class);
        let mut top = Vec::new();
        for index in 0..=Unit::from(char::MAX) / MIDDLE_SPAN {
            top.push(middle.node(alphabet, index * MIDDLE_SPAN, LEAF_SPAN, &mut leaf));
        }
        Self { top, middle: middle.entries, leaves: leaves.entries }
    }
}

/// One level of a trie, while it is being built.
struct Level {
    entries: Vec<usize>,
    nodes: Interner,
    /// For each class, the node that holds only that class. Most of Unicode lies in long stretches of one
    /// class, so this spares computing most nodes.
    uniform_nodes: Vec<Option<usize>>,
}

impl Level {
    fn new(alphabet: &Alphabet) -> Self {
        Self {
            entries: Vec::new(),
            nodes: Interner::default(),
            uniform_nodes: vec![None; alphabet.class_count()],
        }
    }

    /// The index of the node whose entries cover `stride` units each, from the unit `first` on. `entry` gives
    /// the entry that starts at a unit.
    fn node(
        &mut self,
        alphabet: &Alphabet,
        first: Unit,
        stride: Unit,
        entry: &mut dyn FnMut(Unit) -> usize,
    ) -> usize {
        let end = first + stride * NODE_LEN as Unit;
        let (class, stretch_end) = alphabet.stretch_at(first);
        let is_uniform = stretch_end >= end;
        match self.uniform_nodes[class.index()] {
            Some(known) if is_uniform => return known,
            _ => {}
        }
        let mut entries = Vec::with_capacity(NODE_LEN);
        for index in 0..NODE_LEN as Unit {
            entries.push(entry(first + index * stride));
        }
        let node = self.nodes.intern(entries.clone());
        if node == self.entries.len() / NODE_LEN {
            self.entries.extend_from_slice(&entries);
        }
        if is_uniform {
            self.uniform_nodes[class.index()] = Some(node);
        }
        node
    }
}
