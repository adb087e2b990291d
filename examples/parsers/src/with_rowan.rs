//! A lossless rowan tree. No rule skips, and `#[fallback]` keeps the text of errors, so the tree
//! holds every byte of any input.

use lexgen::Lexer;
use rowan::{GreenNodeBuilder, Language, SyntaxKind, SyntaxNode};

/// The kinds of tokens, and of nodes: those have no pattern.
#[derive(Lexer, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[lexer(kind = Self)]
pub enum Kind {
    /// White space.
    #[regex(r"\s+")]
    Space,
    /// From `;` to the end of the line.
    #[regex(r";[^\r\n]*")]
    Comment,
    /// A word, number or operator.
    #[regex(r"[\w+*/-]+")]
    Atom,
    /// `(`
    #[token("(", push = Initial)]
    Open,
    /// `)`
    #[token(")", pop)]
    Close,
    /// Text that is no token, a `)` too many, or no text where a `)` is missing.
    #[fallback]
    Error,
    /// From `(` to `)`.
    List,
    /// The whole input.
    Root,
}

impl Language for Kind {
    type Kind = Self;

    fn kind_from_raw(raw: SyntaxKind) -> Self {
        raw.0.try_into().expect("the tree holds only our kinds")
    }

    fn kind_to_raw(kind: Self) -> SyntaxKind {
        SyntaxKind(kind.into())
    }
}

/// The tree of some S-expressions, however broken.
pub fn parse(source: &str) -> SyntaxNode<Kind> {
    let mut tree = GreenNodeBuilder::new();
    let mut open_lists = 0;
    tree.start_node(Kind::kind_to_raw(Kind::Root));
    let mut lex = Kind::lexer(source);
    while let Some(Ok(kind)) = lex.next_token() {
        if kind == Kind::Open {
            tree.start_node(Kind::kind_to_raw(Kind::List));
            open_lists += 1;
        }
        tree.token(Kind::kind_to_raw(kind), lex.slice());
        if kind == Kind::Close {
            tree.finish_node();
            open_lists -= 1;
        }
    }
    (0..=open_lists).for_each(|_| tree.finish_node());
    SyntaxNode::new_root(tree.finish())
}
