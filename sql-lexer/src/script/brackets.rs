//! Follows PostgreSQL's square brackets, to tell a slice from one of psql's variables.
//!
//! The rules take `:'2'` for a variable wherever it stands. But a variable is an operand, and inside brackets it
//! cannot follow another operand:
//!
//! ```text
//! x[1:'2']        a colon and a string
//! x[1 + :'n']     a variable
//! ```

use crate::Kind;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Brackets {
    /// How many square brackets are open.
    depth: usize,
    follows_operand: bool,
}

impl Brackets {
    pub fn follows_operand(self) -> bool {
        self.follows_operand
    }

    /// The state after one more token, of which the first must be a `[`. It is `None` once that is closed.
    pub fn after(self, kind: Kind) -> Option<Self> {
        let depth = match kind {
            Kind::LBracket => self.depth + 1,
            Kind::RBracket => self.depth - 1,
            _ => self.depth,
        };
        (depth > 0).then(|| Self { depth, follows_operand: ends_operand(kind) })
    }
}

fn ends_operand(kind: Kind) -> bool {
    use Kind::*;
    match kind {
        Ident | QuotedIdent | String | HexString | BitString | Number | Parameter | Variable
        | RParen | RBracket => true,
        // An operand follows each of these. Any other keyword is a value such as `NULL`, or names a column.
        And | As | Asymmetric | Between | Both | By | Case | Collate | Distinct | Else | Escape
        | For | From | Having | Ilike | In | Interval | Join | Leading | Like | Limit | Not
        | Offset | On | Or | Placing | Select | Symmetric | Then | Timestamp | To | Trailing
        | Variadic | When | Where => false,
        _ => kind.is_keyword(),
    }
}
