//! Lexers that between them use every kernel.

use crate::Plain;

lexgen::lexer! {
    #[derive(Clone, Copy, Debug, PartialEq)]
    #[lexer(ignore(ascii_case))]
    pub enum Query;

    skip [' ' '\t' '\r' '\n']+;
    skip "--" [^'\n']*;
    skip "/*" !(_* "*/" _*) "*/";
    "as" => As; "in" => In; "is" => Is; "is not" => IsNot; "on" => On; "or" => Or; "order" => Order;
    "select" => Select; "current_timestamp" => Now; "current_catalogs" => Catalogs;
    ['a'-'z' '_'] ['a'-'z' '0'-'9' '_']* => Name;
    ['0'-'9']+ ('.' ['0'-'9']*)? => Number, not_followed_by = r"\.\.";
    'n'? '\'' ([^'\''] | "''")* '\'' => Text;
    '<' => Less; "<=" => AtMost; "<>" => Differs; '-' => Minus; '/' => Slash; '*' => Star;
    '.' => Dot; ".." => Range; ['(' ')' ',' ';'] => Punctuation;
}

lexgen::lexer! {
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub enum Program;

    skip re(r"\s+");
    skip re(r"(?s)/\*.*?\*/");
    "if" => If; "in" => In; "self" => Receiver; "Self" => OwnType; "für" => For;
    re(r"[\p{XID_Start}_]\p{XID_Continue}*") => Name;
    re(r"(?m)^#[a-z]+") => Directive;
    re(r"[0-9]+\b") => Number;
    re(r#"b?"([^"\\]|\\(?s:.))*""#) => Text;
    ['/' '*' '=' '>' '#'] | "=>" | "==" | ">>=" | '≥' => Operator;
}

lexgen::lexer! {
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub enum Data;

    skip [' ' '\n']+;
    "true" => True; "null" => Null;
    re(r#""([^"\\\x00-\x1f]|\\["\\nt]|\\u[0-9a-f]{4})*""#) => Text;
    re(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?") => Number;
    ['{' '}' '[' ']' ':' ','] => Punctuation;
}

lexgen::lexer! {
    #[derive(Clone, Copy, Debug, PartialEq)]
    #[lexer(utf8 = false)]
    pub enum Binary;

    skip b'\0'+;
    b"\xFF\xD8" => Magic; b"\x80\x81" => Pair;
    [b'\x80'-b'\xBF']+ => High;
    b'\x01' _{3} => Record;
    b'g' => G; b'g'+ b'h' => Gh;
    b'\x02' [^b'\x03']* b'\x03' => Frame;
}

lexgen::lexer! {
    #[derive(Clone, Copy, Debug, PartialEq)]
    #[lexer(modes(Block, Group, Text), max_mode_depth = 4)]
    pub enum Script;

    mode Block, Group {
        skip [' ' '\n']+;
        ['a'-'z']+ => Property, after = Dot, priority = 1;
        "if" => If; "do" => Do, push = Block, after = Close; "do" => Do;
        ['a'-'z']+ => Name;
        '/' [^'/' '\n']+ '/' => Regex, not_after = [Name, Property, Close];
        '(' => Open, push = Group; '{' => Open, push = Block; '`' => Quote, push = Text;
        '.' => Dot; ".." => Range; '/' => Slash; '=' => Is; "==" => Equals; '<' => Less; "<=" => AtMost;
        [',' ';' '+' '-' '*'] => Punctuation;
    }
    mode Block { '}' => Close, pop; }
    mode Group { ')' => Close, pop; "of" => Of; ':' => Colon, switch = Block; }
    mode Text { [^'`' '{']+ => Chunk; '{' => Open, push = Block; '`' => Quote, pop; }
}

impl Plain for Script {
    type Input = str;
}

impl Plain for Query {
    type Input = str;
}

impl Plain for Program {
    type Input = str;
}

impl Plain for Data {
    type Input = str;
}

impl Plain for Binary {
    type Input = [u8];
}
