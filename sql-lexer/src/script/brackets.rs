//! Follows PostgreSQL's square brackets, to tell a slice from one of psql's variables.
//!
//! The rules take `:'2'` for a variable wherever it stands. But a variable is an operand, and in a subscript it
//! cannot follow another operand:
//!
//! ```text
//! x[1:'2']            a colon and a string
//! x[1 + :'n']         a variable
//! x[f(date :'d')]     a variable, since no slice stands in parentheses
//! ARRAY[date :'d']    a variable, since these brackets are no subscript
//! ```

use crate::Kind;

/// The state from a `[` or an `ARRAY` on, up to the bracket that closes it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Brackets {
    /// How many square brackets and parentheses are open.
    depth: usize,
    /// A stack of bits, one for each open bracket, with the innermost in the lowest bit. A bit is set if its bracket
    /// is a subscript. Only the innermost 64 are kept.
    subscripts: u64,
    last: Last,
}

/// What the last token was. The token before an outermost `[` bypasses the reader unless it is `ARRAY`, so it is
/// taken to be an operand.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Last {
    #[default]
    Operand,
    Array,
    Dot,
    Other,
}

impl Brackets {
    /// Whether a colon here would make a slice.
    pub fn expects_slice(self) -> bool {
        self.subscripts & 1 == 1 && self.last == Last::Operand
    }

    /// The state after one more token, or `None` if there is nothing more to follow.
    pub fn after(mut self, kind: Kind) -> Option<Self> {
        match kind {
            Kind::LBracket => self.open(self.last == Last::Operand),
            Kind::LParen if self.depth > 0 => self.open(false),
            Kind::RBracket | Kind::RParen if self.depth > 0 => {
                self.depth -= 1;
                self.subscripts >>= 1;
            }
            _ => {}
        }
        self.last = match kind {
            _ if self.last == Last::Dot && kind.is_keyword() => Last::Operand,
            Kind::Array => Last::Array,
            Kind::Dot => Last::Dot,
            _ if ends_operand(kind) => Last::Operand,
            _ => Last::Other,
        };
        (self.depth > 0 || self.last == Last::Array).then_some(self)
    }

    fn open(&mut self, is_subscript: bool) {
        self.depth += 1;
        self.subscripts = self.subscripts << 1 | u64::from(is_subscript);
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
