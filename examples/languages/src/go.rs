//! A lexer for Go. It shows `after`: a line end becomes a semicolon if the token before it can end a statement.

lexgen::lexer! {
    #[derive(Clone, Copy, Debug, PartialEq)]
    #[lexer(kind = Kind)]
    pub enum Token<'s>;

    let comment = "/*" !(_* "*/" _*) "*/";

    // A block comment that contains a line end acts as a line end, so it can become a semicolon too.
    ';' => Semicolon;
    '\n' | re(r"\z") | comment & _* '\n' _* => Semicolon, after = [
        Ident, Int, Float, Imaginary, Char, String, Break, Continue, Fallthrough, Return,
        Increment, Decrement, RParen, RBracket, RBrace,
    ];
    skip [" \t\r"]+ | '\n' | re(r"\A\u{FEFF}");
    // Only LF ends a line in Go.
    #[lexer(trivia)] "//" [^'\n']* | comment => Comment, allow = lone_cr;
    reject "/*" !(_* "*/" _*), "this comment is not closed", allow = older_token;

    re(r"[\pL_][\pL\p{Nd}_]*") => Ident(&'s str);

    let digits = ['0'-'9'] ('_'? ['0'-'9'])*;
    let hex_digits = re("[0-9a-fA-F](_?[0-9a-fA-F])*");
    let hex = '0' ['x' 'X'];
    let integer = digits | hex '_'? hex_digits | re("0[oO](_?[0-7])+|0[bB](_?[01])+");
    let power = ['+' '-']? digits;
    let float = (digits ('.' digits?)? | '.' digits) (['e' 'E'] power)? - digits
        | hex ('_'? hex_digits ('.' hex_digits?)? | '.' hex_digits) ['p' 'P'] power;
    integer => Int(&'s str);
    float => Float(&'s str);
    (integer | float) 'i' => Imaginary(&'s str);

    let in_char = [^'\'' '\\' '\n'] | '\\' [^'\n'];
    let in_string = [^'"' '\\' '\n'] | '\\' [^'\n'];
    '\'' (in_char+ as body) '\'' => Char { body: &'s str };
    '"' (in_string* as body) '"' | '`' ([^'`']* as body) '`' => String { body: &'s str }, allow = unclosed;
    reject '\'' in_char* | '"' in_string*, "this quote is not closed on its line", mark = String, allow = lone_cr;

    "break" => Break; "case" => Case; "chan" => Chan; "const" => Const; "continue" => Continue;
    "default" => Default; "defer" => Defer; "else" => Else; "fallthrough" => Fallthrough;
    "for" => For; "func" => Func; "go" => Go; "goto" => Goto; "if" => If; "import" => Import;
    "interface" => Interface; "map" => Map; "package" => Package; "range" => Range;
    "return" => Return; "select" => Select; "struct" => Struct; "switch" => Switch;
    "type" => Type; "var" => Var;

    '(' => LParen; ')' => RParen; '[' => LBracket; ']' => RBracket; '{' => LBrace; '}' => RBrace;
    ',' => Comma; ':' => Colon; '.' => Dot; "..." => Ellipsis; "<-" => Arrow; '~' => Tilde;
    '=' => Assign; ":=" => Define; "++" => Increment; "--" => Decrement;
    "==" => Eq; "!=" => Ne; '<' => Lt; "<=" => Le; '>' => Gt; ">=" => Ge;
    '!' => Not; "&&" => And; "||" => Or;
    '+' => Plus; '-' => Minus; '*' => Star; '/' => Slash; '%' => Percent;
    '&' => Amp; '|' => Bar; '^' => Caret; "&^" => AndNot; "<<" => Shl; ">>" => Shr;
    (["+-*/%&|^"] | "&^" | "<<" | ">>") '=' => Augmented(&'s str);
}
