//! A lexer for Python 3.11. It shows `layout` for indentation, and groups for the prefix and body of a string.
//!
//! The keywords in `reset` start only statements. So where one starts a line, no bracket can be open.

lexgen::lexer! {
    #[derive(Clone, Copy, Debug, PartialEq)]
    #[lexer(kind = Kind)]
    #[lexer(layout(
        newline = Newline, indent = Indent, dedent = Dedent, ignored = Nl,
        open = [LParen, LBracket, LBrace], close = [RParen, RBracket, RBrace],
        reset = [
            Assert, Break, Class, Continue, Def, Del, Elif, Except, Finally, Global, Import, Nonlocal, Pass, Raise,
            Return, Try, While, With,
        ],
    ))]
    pub enum Token<'s>;

    let line_end = "\r\n" | ['\r' '\n'];

    skip [" \t\x0C"]+ | '\\' line_end | re(r"\A\u{FEFF}");
    #[lexer(trivia)] '#' [^'\r' '\n']* => Comment;
    line_end => Newline;
    #[lexer(trivia)] Nl;
    Indent;
    Dedent;
    #[eof] End;

    re(r"[\p{XID_Start}_]\p{XID_Continue}*") => Name(&'s str);

    let digits = ['0'-'9'] ('_'? ['0'-'9'])*;
    let real = (digits ('.' digits?)? | '.' digits) (['e' 'E'] ['+' '-']? digits)?;
    let based = re("(?i)0x(_?[0-9a-f])+|0o(_?[0-7])+|0b(_?[01])+");
    reject '0' ['0' '_']* ['1'-'9'] ('_'? ['0'-'9'])*, "a decimal integer cannot have a leading zero";
    real ['j' 'J']? | based => Number(&'s str);

    let prefix = re("(?i)u|[bf]?r?|r[bf]");
    let escape = '\\' (_ | "\r\n");
    let in_single = [^'\'' '\\' '\r' '\n'] | escape;
    let in_double = [^'"' '\\' '\r' '\n'] | escape;
    let in_long_single = '\''{0,2} ([^'\'' '\\'] | escape);
    let in_long_double = '"'{0,2} ([^'"' '\\'] | escape);

    (prefix as prefix) (
        '\'' (in_single* as body) '\'' | "'''" (in_long_single* as body) "'''"
        | '"' (in_double* as body) '"' | "\"\"\"" (in_long_double* as body) "\"\"\""
    ) => String { prefix: &'s str, body: &'s str };
    reject prefix (
        '\'' in_single* | "'''" in_long_single* '\''{0,2} | '"' in_double* | "\"\"\"" in_long_double* '"'{0,2}
    ), "this string is not closed";
    // No string can follow a dot. So these quotes end a sentence in a docstring, whose opener has been damaged.
    reject '.' ("'''" | "\"\"\""), "this string was not opened";

    "False" => False; "None" => None; "True" => True; "and" => And; "as" => As; "assert" => Assert;
    "async" => Async; "await" => Await; "break" => Break; "class" => Class;
    "continue" => Continue; "def" => Def; "del" => Del; "elif" => Elif; "else" => Else;
    "except" => Except; "finally" => Finally; "for" => For; "from" => From; "global" => Global;
    "if" => If; "import" => Import; "in" => In; "is" => Is; "lambda" => Lambda;
    "nonlocal" => Nonlocal; "not" => Not; "or" => Or; "pass" => Pass; "raise" => Raise;
    "return" => Return; "try" => Try; "while" => While; "with" => With; "yield" => Yield;

    '(' => LParen; ')' => RParen; '[' => LBracket; ']' => RBracket; '{' => LBrace; '}' => RBrace;
    ',' => Comma; ':' => Colon; ';' => Semicolon; '.' => Dot; "..." => Ellipsis; "->" => Arrow;
    '=' => Assign; ":=" => Walrus; '~' => Tilde;
    "==" => Eq; "!=" => Ne; '<' => Lt; "<=" => Le; '>' => Gt; ">=" => Ge;
    '+' => Plus; '-' => Minus; '*' => Star; '/' => Slash; '%' => Percent; '@' => At;
    '&' => Amp; '|' => Bar; '^' => Caret; "**" => Power; "//" => Floor; "<<" => Shl; ">>" => Shr;
    (["+-*/%@&|^"] | "**" | "//" | "<<" | ">>") '=' => Augmented(&'s str);
}
