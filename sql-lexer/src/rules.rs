//! The rules of all five dialects, as one lexer. It has a mode for each dialect, and more modes for the
//! settings that change how quotes are lexed. `reader` handles whatever depends on the script so far.
//!
//! All the dialects have the same keywords, and all but SQL Server allow the same characters inside a name.
//! Their modes can therefore share the DFA states of the keywords, which are most of the automaton.

use crate::errors::unclosed;

lexgen::lexer! {
    /// What a [`Token`](crate::Token) is.
    ///
    /// Lex with [`lex`](crate::lex) or [`Feeder`](crate::Feeder), which choose the dialect; the
    /// constructors here are lexgen's own, and know only the generic one.
    ///
    /// Each keyword has a kind of its own. Every dialect has them all, except that only SQL Server has
    /// `Stoplist`. New kinds may be added anywhere in the list, so their numeric values mean nothing.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    #[non_exhaustive]
    #[lexer(ignore(ascii_case), max_mode_depth = 1)]
    // A byte that is not UTF-8 is lexed as a letter, which is what most such bytes are in an older encoding.
    #[lexer(lossy(ByteKind, stray = 'é'))]
    #[lexer(modes(Generic, Postgres, MySql, Sqlite, MsSql, PgEscaping, MyRaw, MyAnsi, MyAnsiRaw))]
    #[lexer(entry_modes(any_dialect))]
    pub enum Kind;

    // `PgEscaping` is PostgreSQL with `standard_conforming_strings` off. In the names of MySQL's modes, `Raw`
    // stands for `NO_BACKSLASH_ESCAPES`, and `Ansi` for `ANSI_QUOTES`.
    set any_postgres = [Postgres, PgEscaping];
    set any_mysql = [MySql, MyRaw, MyAnsi, MyAnsiRaw];
    set any_dialect = [Generic, any_postgres, any_mysql, Sqlite, MsSql];

    // The order of the kinds matters to `Unwatched`. The reader must see every token of the first nine.

    /// MySQL's `/*!`, or MariaDB's `/*M!`, with its version number. The SQL after it is live, and is lexed.
    ConditionalStart;
    /// The `*/` that ends MySQL's `/*!`.
    ConditionalEnd;
    /// A command for the client, such as psql's `\connect shop`, mysql's `DELIMITER //` or sqlite3's `.mode csv`.
    MetaCommand;
    /// One line of the data that follows PostgreSQL's `COPY … FROM stdin;`, or sqlite3's `.import <<END`.
    CopyRow;
    /// What ends a statement in place of `;`: the text that `DELIMITER` chose, or `GO` with its count.
    Terminator;
    /// `;`
    Semicolon;
    /// `:`
    Colon;
    /// `/`
    Slash;
    /// `[`
    LBracket;

    // After the first words of a statement, the reader need not see any of the kinds below except `Begin` and `Array`.
    /// From `--`, or MySQL's `#`, up to the end of the line. Only with trivia.
    LineComment;
    /// `/* … */`. Only with trivia.
    BlockComment;
    /// Spaces, line ends and byte-order marks. Only with trivia.
    #[lexer(trivia)]
    Whitespace;
    /// MySQL's optimizer hint, `/*+ … */`.
    Hint;
    /// A name that is no keyword.
    Ident;
    /// A name in double quotes, backticks or square brackets.
    QuotedIdent;
    /// A character string, with any prefix, or in dollar quotes.
    String;
    /// `X'1F'`
    HexString;
    /// `B'101'`
    BitString;
    /// An integer in any base, a decimal or a float. A sign is a token of its own.
    Number;
    /// SQL Server's `$12.50`.
    Money;
    /// A placeholder, such as `?`, `$1` or `:name`.
    Parameter;
    /// A variable, such as `@name`, `@@version` or psql's `:'name'`.
    Variable;
    /// Any operator that has no kind of its own.
    Operator;

    let space = [' ' '\t'-'\r'];
    let wide_space = re(r"[\s&&[^\x00-\x7F]]");
    let newline = ['\r' '\n'];
    let in_line = [^'\r' '\n'];

    let digit = ['0'-'9'];
    let hex_digit = ['0'-'9' 'a'-'f'];
    let exponent = 'e' ['+' '-']?;
    let mantissa = digit+ ('.' digit*)? | '.' digit+;
    let decimal = mantissa (exponent digit+)?;
    let grouped = digit+ ('_' digit+)*;
    let grouped_mantissa = grouped ('.' grouped?)? | '.' grouped;
    let grouped_decimal = grouped_mantissa (exponent grouped)?;

    // The servers allow any character beyond ASCII in a name. Those that are left out here, such as typographic
    // quotes and no-break spaces, are nearly always mistakes or operators, which a name would hide.
    let wide = re(r"[^\x00-\x9F\s\u{FEFF}\u{200B}≠≤≥‘’“”]");
    let letter = ['a'-'z' '_'];
    let name_start = letter | wide;
    let name_char = name_start | digit | '$';
    let name = name_start name_char*;
    let wide_letter = wide & re(r"\p{XID_Start}");
    let mssql_char = name_char | ['@' '#'];

    // Quoted text without its closing quote, so that a rule can also match it unclosed.
    let single = '\'' ([^'\''] | "''")*;
    let double = '"' ([^'"'] | "\"\"")*;
    let backtick = '`' ([^'`'] | "``")*;
    let escaped_single = '\'' ([^'\'' '\\'] | "''" | '\\' _)*;
    let escaped_double = '"' ([^'"' '\\'] | "\"\"" | '\\' _)*;
    let raw = '\'' [^'\'']*;
    let end = re(r"\z");
    let flat_comment = !(_* "*/" _*) "*/";

    // No server has version 999999, so MariaDB's dumps put prose after it.
    let conditional = re("(?-i)M?!");
    let live = conditional _* - conditional "999999" _*;

    // An argument of a psql command ends at a backslash, unless that is in quotes.
    let in_quotes = [^'\'' '\\' '\r' '\n'] | '\\' in_line;
    let in_name = [^'"' '\r' '\n'];
    let in_shell = [^'`' '\r' '\n'];
    let arguments = ([^"\\'\"`\r\n"] | '\'' in_quotes* '\'' | '"' in_name* '"' | '`' in_shell* '`')*;
    let unclosed_argument = '\'' in_quotes* '\\'? | '"' in_name* | '`' in_shell*;
    let takes_line = re(r"!|(copy|e[fv]|s[fv]\+?|h|help)[ \t]|(gx?|o|out|w|write)[ \t]+\|");

    // PostgreSQL reads strings with a line break between them as one.
    let continued = '\'' [' ' '\t' '\x0B' '\x0C']* ("--" in_line*)? newline
        (space | "--" in_line* newline)*;
    let strings = (single continued)* single;
    let escaped_strings = (escaped_single continued)* escaped_single;
    let raws = (raw continued)* raw;

    // A PostgreSQL operator stops before a comment. It can end in `+` or `-` only if it contains a
    // `rare_op_char`, which no operator of standard SQL does. So `*-` is two operators, and `@-` is one.
    let rare_op_char = ['~' '!' '@' '#' '%' '^' '&' '|' '`' '?'];
    let op_char = rare_op_char | ['+' '-' '*' '/' '<' '>' '='];
    let operator = (op_char* (op_char - ['+' '-']) | op_char* rare_op_char op_char*)
        - _* ("--" | "/*") _*;

    mode any_dialect {
        ';' => Semicolon; ',' => Comma; '(' => LParen; ')' => RParen;
        '=' => Eq; "<>" => Neq; "!=" => Neq; '≠' => Neq;
        '<' => Lt; "<=" => Leq; '≤' => Leq;
        '>' => Gt; ">=" => Geq; '≥' => Geq;
        '+' => Plus; '-' => Minus; '*' => Star; '/' => Slash; '%' => Modulo;
    }

    mode Generic, any_postgres, Sqlite, MsSql {
        '.' => Dot;
        "||" => Concat;
        "--" in_line* => LineComment;
        double '"' => QuotedIdent, not_followed_by = "\"";
    }

    mode Generic, any_mysql, Sqlite, MsSql {
        '?' => Parameter;
        ['&' '|' '~'] | "<<" | ">>" => Operator;
    }

    mode any_postgres, any_mysql, Sqlite { (space | '\u{FEFF}')+ => Whitespace; }
    mode Generic, any_postgres, any_mysql, MsSql { ':' => Colon; }
    mode Generic, any_postgres, any_mysql { ":=" => Assign; }
    mode Generic, any_mysql, MsSql { '{' => LBrace; '}' => RBrace; '^' => Operator; }
    mode Generic, any_mysql, Sqlite { "->" | "->>" => Operator; }
    mode Generic, Sqlite, MsSql { single '\'' => String, not_followed_by = "'"; }

    mode Generic, any_mysql {
        '!' | "&&" | "<=>" => Operator;
        "b'" ['0' '1']* '\'' => BitString;
        reject 'b' raw '\'', "expected only the digits 0 and 1";
    }

    mode Generic, any_postgres, MsSql {
        "::" => DoubleColon;
        "/*" => BlockComment, until = "*/", nested = true;
    }

    mode Generic, any_mysql, Sqlite {
        backtick '`' => QuotedIdent, not_followed_by = "`";
        "x'" (hex_digit hex_digit)* '\'' => HexString;
        reject 'x' raw '\'', "expected an even number of hexadecimal digits";
    }

    mode Generic, any_postgres {
        '[' => LBracket; ']' => RBracket;
        ('$' (name - _* '$' _*)? '$' as tag) => String, until = "{tag}";
        "u&" double '"' => QuotedIdent, not_followed_by = "\"";
        '$' digit+ => Parameter;
        "0x" ('_'? hex_digit)+ | "0o" ('_'? ['0'-'7'])+ | "0b" ('_'? ['0' '1'])+ => Number;
    }

    mode Generic, Sqlite {
        "==" => Eq;
        '?' digit+ => Parameter;
        grouped_decimal => Number;
    }

    mode Generic, MsSql {
        (space | wide_space | ['\u{FEFF}' '\u{200B}'])+ => Whitespace;
        'n' single '\'' => String, not_followed_by = "'";
        "!<" | "!>" | ['+' '-' '*' '/' '%' '&' '|' '^'] '=' => Operator;
    }

    mode Generic {
        wide_letter name_char* => Ident;
        '\\' in_line* => MetaCommand;
        "u&" single '\'' | 'e' escaped_single '\'' => String, not_followed_by = "'";
        (('n' | "u&") single | 'e' escaped_single '\\'? | ['b' 'x'] raw | "u&" double) end
            => String, unclosed;
        [':' '$'] (name - _* '$' _*) => Parameter;
        '@' '@'? name_char+ => Variable;
        "=>" | "@>" | "@@" | "#>" | "#>>" | "#-" | '!'? "~*" | "!~" | "<->" => Operator;
        "<@" => Operator, not_followed_by = pattern(name_char | '@');
    }

    mode any_postgres {
        "\\;" => Semicolon;
        "\\:" => Colon;
        '\\' (takes_line in_line* | (arguments (unclosed_argument | "\\\\")? - [';' ':'] _*)) => MetaCommand;
        ':' ('\'' (name_char - '$')+ '\'' | '"' (name_char - '$')+ '"' | "{?" (name_char - '$')+ '}') => Variable;

        ".." => Operator;
        operator - _* ['/' '-'] => Operator;
        operator & _* '/' => Operator, not_followed_by = r"\*";
        operator & _* '-' => Operator, not_followed_by = "-";
        reject "\"\"", "a quoted name cannot be empty", not_followed_by = "\"";

        ("u&" strings | 'e' escaped_strings) '\'' => String, not_followed_by = "'";
        'x' raws '\'' => HexString;
        'b' raws '\'' => BitString;
        ("u&" strings | 'e' escaped_strings '\\'? | ['b' 'x'] raws | "u&" double) end
            => String, unclosed;

        grouped => Number;
        grouped '.' => Number, not_followed_by = r"\.";
        grouped_decimal - grouped '.'? => Number;
        reject (grouped_decimal | '$' digit+) name | grouped_mantissa 'e' ['+' '-'],
            "a number cannot run into a name; put a space between them";
    }

    mode Postgres {
        'n'? strings '\'' => String, not_followed_by = "'";
        'n' strings end => String, unclosed;
    }

    mode PgEscaping {
        'n'? escaped_strings '\'' => String, not_followed_by = "'";
        'n' escaped_strings '\\'? end => String, unclosed;
    }

    mode Sqlite, MsSql { "go" => Terminator; }

    mode Sqlite {
        '[' [^']']* ']' => QuotedIdent;
        "/*" flat_comment => BlockComment;
        ("/*" !(_* "*/" _*) | 'x' raw) end => String, unclosed;
        [':' '@' '$' '#'] "::"* name_char (name_char | "::")* ('(' [^')' ' ' '\t'-'\r']* ')')?
            - '#' digit _* => Parameter;
        "0x" hex_digit+ ('_' hex_digit+)* => Number;
        reject grouped_decimal (name_char - digit) name_char*,
            "a number cannot run into a name; put a space between them";
    }

    mode any_mysql {
        ('#' | "--" ['\0'-' ' '\x7F'] - _* newline) in_line* => LineComment;
        "--" => LineComment, not_followed_by = r"[^\r\n]";
        "/*" (flat_comment - live - '+' _*) => BlockComment;
        "/*+" flat_comment => Hint;
        "/*" conditional (digit{5} digit?)? - _* "999999" => ConditionalStart;
        "*/" => ConditionalEnd;
        ("/*" (!(_* "*/" _*) - live) | ['b' 'x'] raw) end => String, unclosed;
        "||" | '@' => Operator;
        '\\' ['!'-'~'] => MetaCommand;
        '@' '@'? (name_char | '.')+ => Variable;

        decimal - '.' _* | re("(?-i)0x") hex_digit+ | re("(?-i)0b") ['0' '1']+ => Number;
        digit+ (name_char - digit) name_char* - digit+ 'e' digit _* => Ident;

        // A word that starts with `$` opens a string at its second `$`, as it does from MySQL 8.1 on.
        '$' (name_char - '$')* => Ident;
        ('$' (name_char - '$')* '$' as tag) => String, until = "{tag}";

        // After a qualifier's dot any word is a name, even `1e5` or `select`.
        '.' => Dot, followed_by = pattern(name_char), push = Qualified;
        '.' => Dot, not_followed_by = pattern(name_char);
        re(r"\B") (decimal & '.' _*) => Number;
    }

    mode MySql, MyAnsi {
        'n'? escaped_single '\'' => String, not_followed_by = "'";
        '@' (escaped_single '\'' | backtick '`') => Variable, not_followed_by = "['\"`]";
        (['n' '@'] escaped_single '\\'? | '@' backtick) end => String, unclosed;
    }

    mode MyRaw, MyAnsiRaw {
        'n'? single '\'' => String, not_followed_by = "'";
        '@' (single '\'' | backtick '`') => Variable, not_followed_by = "['\"`]";
        (['n' '@'] single | '@' backtick) end => String, unclosed;
    }

    mode MySql {
        escaped_double '"' => String, not_followed_by = "\"";
        '@' escaped_double '"' => Variable, not_followed_by = "['\"`]";
        '@' escaped_double '\\'? end => String, unclosed;
    }

    mode MyRaw, MyAnsi, MyAnsiRaw {
        '@' double '"' => Variable, not_followed_by = "['\"`]";
        '@' double end => String, unclosed;
    }

    mode MyRaw { double '"' => String, not_followed_by = "\""; }
    mode MyAnsi, MyAnsiRaw { double '"' => QuotedIdent, not_followed_by = "\""; }
    mode Qualified { name_char+ => Ident, pop; }

    mode MsSql {
        // These are sqlcmd's commands if they are alone on a line. Otherwise the reader makes them words again.
        "ed" | "exit" | "quit" | "reset" => MetaCommand, priority = 1;
        (wide_letter | '$'? letter | '#') mssql_char* => Ident;
        '[' ([^']'] | "]]")* ']' => QuotedIdent, not_followed_by = r"\]";
        'n' single end => String, unclosed;
        '@' mssql_char* | "$(" [^')' '\r' '\n']+ ')' => Variable;
        mantissa (exponent digit*)? | "0x" (hex_digit | '\\' ("\r\n" | newline))* => Number;
        re(r"\p{Sc}") ' '* ['+' '-']? mantissa (exponent digit*)? => Money;
    }

    mode Generic, any_postgres, any_mysql, Sqlite { letter name_char* => Ident; }
    mode any_postgres, any_mysql, Sqlite { wide name_char* => Ident; }

    // `is_keyword` relies on the keywords being the last kinds.
    mode any_dialect { include "src/keywords.rules"; }
    mode MsSql { "stoplist" => Stoplist; }
    // These are the last kinds, so that the kinds which can bypass the reader form one range.
    mode any_dialect { "begin" => Begin; "array" => Array; }
}

// `Unwatched` takes these kinds for the ends of its ranges.
const _: () = {
    assert!(Kind::LineComment as usize + 1 == Kind::BlockComment as usize);
    assert!(Kind::BlockComment as usize + 1 == Kind::Whitespace as usize);
    assert!(Kind::Whitespace as usize + 1 == Kind::Hint as usize);
    assert!(Kind::Stoplist as usize + 1 == Kind::Begin as usize);
};

impl Kind {
    /// Whether it is a keyword. Many are not reserved in a given dialect, and can be names there.
    #[inline]
    #[must_use]
    pub const fn is_keyword(self) -> bool {
        self as usize >= Self::Abort as usize
    }

    /// Whether it is whitespace or a comment, which a lexer leaves out unless asked.
    #[inline]
    #[must_use]
    pub const fn is_trivia(self) -> bool {
        matches!(self, Self::Whitespace | Self::LineComment | Self::BlockComment)
    }
}
