//! A lexer for Jinja's templates, with their default delimiters. It shows `until` for text that has no opener.
//!
//! A `-` or a `+` in a delimiter is a part of that token. The blanks that it asks to trim stay in the `Text` beside
//! it, for the parser to remove.
//!
//! It differs from Jinja's own in two ways. The tag that ends a raw block may have at most 64 blanks on each side of
//! `endraw`, since a closer's context is bounded. And inside a tag, `{%` and `{{` show that the tag was not closed. Jinja
//! would read a dictionary there that starts with `%` or has a dictionary as a key, and neither can be evaluated.

lexgen::lexer! {
    #[derive(Clone, Copy, Debug, PartialEq)]
    #[lexer(kind = Kind)]
    pub enum Token<'s>;

    let blank = re(r"[\s\x1C-\x1F]");
    let trim = ['-' '+']?;

    // In `until`, `{{` stands for one brace.
    _ => Text(&'s str), until = "{{", closer_followed_by = "[{%#]", exclusive = true, or_end = true;
    #[lexer(name = "a comment", trivia)] "{#" => Comment, until = "#}}";
    "{{" trim => ExpressionStart, push = Expression;
    "{%" trim => StatementStart, push = Statement;
    "{%" trim blank* "raw" blank* '-'? "%}" => RawStart, push = Raw;

    let endraw = trim blank{0,64} "endraw" blank{0,64} trim "%}";
    mode Raw {
        _ => Text, until = "{{%", closer_followed_by = pattern(endraw), exclusive = true, or_end = true;
        "{%" endraw => RawEnd, pop;
    }

    // No tag ends inside brackets, where `}}` may close two dictionaries.
    mode Expression { '-'? "}}" => ExpressionEnd, pop; }
    mode Statement { trim "%}" => StatementEnd, pop; }
    mode Brackets { ')' => RParen, pop; ']' => RBracket, pop; '}' => RBrace, pop; }

    // These rules match only in broken code.
    mode Expression, Statement { reject "", "this tag is not closed", followed_by = r"\{[{%]", pop; }
    mode Brackets { skip "", followed_by = r"\{[{%]", pop; }

    let digits = ['0'-'9'] ('_'? ['0'-'9'])*;
    let exponent = ['e' 'E'] ['+' '-']? digits;
    mode Expression, Statement, Brackets {
        skip blank+;
        re(r"[\p{XID_Start}_]\p{XID_Continue}*") => Name(&'s str);
        re("(?i)0b(_?[01])+|0o(_?[0-7])+|0x(_?[0-9a-f])+|[1-9](_?[0-9])*|0(_?0)*") => Integer(&'s str);
        // In `rows.0.1` each number is an index.
        digits ('.' digits exponent? | exponent) => Float(&'s str), not_after = Dot;
        #[lexer(name = "a string")]
        (["'\""] as quote) => String { body: &'s str }, until = "{quote}", escape = "\\";

        '(' => LParen, push = Brackets; '[' => LBracket, push = Brackets;
        '{' => LBrace, push = Brackets, not_followed_by = "[{%]";
        '+' => Plus; '-' => Minus; '*' => Star; "**" => Power; '/' => Slash; "//" => Floor; '%' => Percent;
        "==" => Eq; "!=" => Ne; '<' => Lt; "<=" => Le; '>' => Gt; ">=" => Ge;
        '=' => Assign; '~' => Tilde; '|' => Pipe; '.' => Dot; ',' => Comma; ':' => Colon; ';' => Semicolon;
    }
}
