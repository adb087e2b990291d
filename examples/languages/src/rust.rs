//! A lexer for Rust. It shows `until` for raw strings and nested comments, and groups for the suffixes of
//! literals. The longest match tells the character `'a'` from the lifetime `'a`.
//!
//! As in rustc's own lexer, every byte is in a token, a keyword is an `Ident`, and the parser joins punctuation.

lexgen::lexer! {
    #[derive(Clone, Copy, Debug, PartialEq)]
    #[lexer(kind = Kind)]
    pub enum Token<'s>;

    let name = re(r"[\p{XID_Start}_]\p{XID_Continue}*");
    let suffix = (name as suffix)?;

    skip re(r"\A\u{FEFF}");
    re(r"\p{Pattern_White_Space}+") => Whitespace;
    // Only LF ends a line in Rust, and a string may span lines.
    "//" [^'\n']* => LineComment, allow = lone_cr;
    "/*" => BlockComment, until = "*/", nested = true;
    re(r"\A#![ \t]*(/[^/*\n]|[^/\[\s])[^\n]*") => Shebang, allow = lone_cr;

    // `until` ends a token, so the suffix of a raw string has to be a token of its own.
    ['b' 'c']? 'r' ('#'{0,255} as hashes) '"' => RawStr { body: &'s str }, until = "\"{hashes}";
    name => Suffix(&'s str), after = RawStr;

    name => Ident(&'s str);
    "r#" (name as name) => RawIdent { name: &'s str };
    '\'' ("r#"? name as name) => Lifetime { name: &'s str };

    let character = [^'\'' '\\' '\n'] | '\\' [^'\n'] [^'\'' '\n']{0,16};
    let text = ([^'"' '\\'] | '\\' _)*;
    'b'? '\'' (character as body) '\'' suffix => Char { body: &'s str, suffix: Option<&'s str> };
    ['b' 'c']? '"' (text as body) '"' suffix => Str { body: &'s str, suffix: Option<&'s str> },
        allow = unclosed;

    let decimal = ['0'-'9'] ['0'-'9' '_']*;
    let exponent = ['e' 'E'] ['+' '-']? '_'* decimal;
    (decimal ('.' decimal exponent? | exponent) as digits) suffix
        => Float { digits: &'s str, suffix: Option<&'s str> };
    (decimal '.' as digits) => Float, not_followed_by = r"[._\p{XID_Start}]";
    (re("0x[0-9a-fA-F_]+|0[ob][0-9_]+") | decimal as digits) suffix
        => Int { digits: &'s str, suffix: Option<&'s str> };

    [";,.(){}[]@#~?:$=!<>-&|+*/^%"] => Punct(char);
}
