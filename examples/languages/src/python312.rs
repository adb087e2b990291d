//! A lexer for Python 3.12 and later, in which the parts of an f-string are tokens of their own, and may nest.
//!
//! ```text
//! f"            a              {       x     :      >              {       w     }       }       "
//! FStringStart  FStringMiddle  LBrace  Name  Colon  FStringMiddle  LBrace  Name  RBrace  RBrace  FStringEnd
//! ```
//!
//! As in `tokenize`, one text may come as several `FStringMiddle` tokens. A t-string of Python 3.14 has the
//! same tokens, and its `FStringStart` has the prefix that tells it apart.
//!
//! The text of an f-string has a mode for each sort of quote, since that decides where it ends. Each has a raw
//! twin, in which `\N{…}` names no character. A *hole* is the code between `{` and `}`, and its format spec
//! follows a `:` that is in no further brackets. Holes and specs have raw twins too, and `Long` ones for triple quotes.
//!
//! It differs from `tokenize` in one way. In a format spec a `{` always opens a hole, where CPython reads `{{` after a hole as text.

lexgen::lexer! {
    #[derive(Clone, Copy, Debug, PartialEq)]
    #[lexer(kind = Kind, modes(Code))]
    #[lexer(layout(
        newline = Newline, indent = Indent, dedent = Dedent, ignored = Nl,
        open = openers, close = closers, reset = statement_keywords,
    ))]
    pub enum Token<'s>;

    set single = [Single, RawSingle];
    set double = [Double, RawDouble];
    set long_single = [LongSingle, RawLongSingle];
    set long_double = [LongDouble, RawLongDouble];
    set specs = [Spec, RawSpec, LongSpec, RawLongSpec];
    set short_text = [Single, Double, Spec];
    set raw_short_text = [RawSingle, RawDouble, RawSpec];
    set long_text = [LongSingle, LongDouble, LongSpec];
    set raw_long_text = [RawLongSingle, RawLongDouble, RawLongSpec];
    set inner_code = [Hole, RawHole, LongHole, RawLongHole, Brackets];

    // These come before the shared rules for the same text, and so win over them.
    mode inner_code {
        '(' => LParen, push = Brackets; '[' => LBracket, push = Brackets; '{' => LBrace, push = Brackets;
        // A definition cannot stand in a hole, so the f-string around it was not closed.
        "def" => Def, pop_to = Code; "class" => Class, pop_to = Code;
    }
    mode Brackets { ')' => RParen, pop; ']' => RBracket, pop; }
    mode inner_code, specs { '}' => RBrace, pop; }
    mode Hole { ':' => Colon, switch = Spec; }
    mode RawHole { ':' => Colon, switch = RawSpec; }
    mode LongHole { ':' => Colon, switch = LongSpec; }
    mode RawLongHole { ':' => Colon, switch = RawLongSpec; }
    mode Code, Brackets { ":=" => Walrus; }

    let prefix = re("(?i)u|b?r?|rb");
    let cooked = re("(?i)[ft]");
    let raw = re("(?i)[ft]r|r[ft]");
    mode Code, inner_code {
        include "src/python.rules";
        '!' => Exclamation;
        cooked '\'' => FStringStart, push = Single; raw '\'' => FStringStart, push = RawSingle;
        cooked '"' => FStringStart, push = Double; raw '"' => FStringStart, push = RawDouble;
        cooked "'''" => FStringStart, push = LongSingle; raw "'''" => FStringStart, push = RawLongSingle;
        cooked "\"\"\"" => FStringStart, push = LongDouble; raw "\"\"\"" => FStringStart, push = RawLongDouble;
    }

    #[lexer(name = "the end of an f-string")] FStringEnd;

    // A backslash does not escape a brace.
    let escaped = '\\' ([^"{}N"] | "\r\n");
    let text = [^"{}\\'\"\r\n"] | escaped | '\\'? ("{{" | "}}");
    mode single { (text | '"')+ => FStringMiddle; '\'' => FStringEnd, pop; }
    mode double { (text | '\'')+ => FStringMiddle; '"' => FStringEnd, pop; }
    mode single, double { reject "", "this f-string is not closed", followed_by = "[\r\n]", pop; }
    mode long_single {
        ('\''{0,2} (text | '"' | line_end))+ | '\''{1,2} => FStringMiddle;
        "'''" => FStringEnd, pop;
    }
    mode long_double {
        ('"'{0,2} (text | '\'' | line_end))+ | '"'{1,2} => FStringMiddle;
        "\"\"\"" => FStringEnd, pop;
    }
    mode specs { ([^"{}\\\r\n"] | escaped)+ => FStringMiddle; }
    mode LongSpec, RawLongSpec { line_end => FStringMiddle; }
    // Unless the quotes are triple, a line end ends the spec, and the hole goes on.
    mode Spec { line_end => Newline, switch = Hole; }
    mode RawSpec { line_end => Newline, switch = RawHole; }

    mode short_text { '{' => LBrace, push = Hole; }
    mode raw_short_text { '{' => LBrace, push = RawHole; }
    mode long_text { '{' => LBrace, push = LongHole; }
    mode raw_long_text { '{' => LBrace, push = RawLongHole; }
    mode short_text, long_text { "\\N{" [^"{}\r\n"]* '}' => FStringMiddle; }
    mode short_text, raw_short_text, long_text, raw_long_text { '\\' 'N'? => FStringMiddle; }
    mode single, double, long_single, long_double { reject '}', "a single `}` must be written `}}` in an f-string"; }
}
