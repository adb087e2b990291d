//! Lexers that between them use every kernel and every option. A test in `tests/mangled/` checks the latter.
//!
//! Openers and closers are short, since the fuzzer gets no hint from a table of which byte comes next.

use std::borrow::Cow;

use lexgen::escapes;

use crate::callbacks::{self, Calls, Wrapped};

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
    mode Group, Text { skip "", followed_by = r"\}|$", pop_to = Block; }
    mode Group { reject "", "open", followed_by = "!|'a", pop, mark = Dot; "'" 'a'* 'z' => Quote; }
    mode Group { ')' => Close, pop, mark = Name; "of" => Of; ':' => Colon, switch = Block; }
    mode Text { [^'`' '{']+ => Chunk; '{' => Open, push = Block; '`' => Quote, pop; }
}

lexgen::lexer! {
    #[derive(Clone, Debug)]
    #[lexer(kind = PartsKind, lifetime = 's, subpattern digit = "[0-9]")]
    #[lexer(skip " +", reject("\"[^\"\n]*", "this string is not closed"))]
    pub enum Parts<'s>;

    re("x(?<n>[0-9a-f_]+)") => Hex(u16), capture = n, radix = 16, separator = '_';
    re(r"(?<n>(?&digit)[0-9_]*)(\.(?<part>(?&digit)+))?(?<unit>[a-z]+\b)?")
        => Amount { n: u8, part: Option<&'s str>, unit: Option<String> }, separator = '_';
    #[lexer(name = "a string")]
    '"' (([^'"' '\\' '\n'] | '\\' _)* as text) '"' => Text(Cow<'s, str>), capture = text, unescape = escapes::JSON;
    '\'' (([^'\'' '\\'] | '\\' _)* as text) '\'' => Char(char), capture = text, unescape = escapes::RUST;
    re(r"(?m)(?<first>^)?;(?<last>$)?") => Semi { first: Option<&'s str>, last: Option<&'s str> };
    re(r"(?<a>-+?)(?<b>-*\B)?") => Dashes { a: &'s str, b: Option<&'s str> };
    re("r(?<tag>#*)'") => Raw(&'s str), until = "'{tag}", capture = body;
    re(r"\$(?<tag>[a-z]?)\$") => Quoted(&'s str), until = "${tag}$", ignore(ascii_case);
    re(r"<(?<tag>[A-Z])\n") => Here { tag: char, body: &'s str }, until = "{tag}", own_line = true;
    '~' => Loose(&'s str), until = "é", own_line = indented, followed_by = r"\s";
    #[lexer(trivia)]
    "(*" => Comment, until = "*)", nested = true;
    re(r"\{[!*]?") => Comment, until = "}}", nested = "{", not_followed_by = "-|$";
    re("%(?<tag>=?)[.<]?") => Tail { tag: &'s str, body: &'s str }, until = "<{tag}", exclusive = true, or_end = true,
        escape = "\\{tag}", closer_followed_by = r"\b|é{1,2}";
    "[[" => Loose, until = "]", nested = "[", escape = "]!", closer_followed_by = "[^x]|$";
    ['1'-'9'] 'H' => Counted(&'s str), extend = callbacks::counted, priority = 1;
    re("#.*") => Comment, allow_greedy = true, allow = lone_cr;
    re(r"\p{L}+") => Name(&'s str), not_followed_by = r"[\p{L}(]";
    '\n' | '(' => Other;
    #[eof] End;
}

lexgen::lexer! {
    #[derive(Clone, Debug)]
    #[lexer(kind = BlocksKind, extras = Calls, max_mode_depth = 3, mode_type = Place, set operand = [Name, Close])]
    #[lexer(layout(newline = Newline, indent = Indent, dedent = Dedent, ignored = Ignored,
        open = [Open, Label], close = [Close], reset = [If, Ones, Quote]))]
    pub enum Blocks<'s>;

    mode Code {
        #[lexer(trivia)] [' ' '\t' '\x0C']+ => Blank;
        #[lexer(trivia)] '#' [^'\n']* => Comment(&'s str);
        skip "\\\n" | '\u{FEFF}';
        skip '{', until = "}}", nested = true, mark = Braced;
        "" => Close, followed_by = "%", pop;
        '\r'? '\n' => Newline;
        ';' | re(r"\z") => Semi, after = operand;
        '@' => First, after = [^, Newline, Indent, Dedent, Braced];
        '/' => Regex(&'s str), until = "/", not_after = operand;
        '/' => Slash;
        "if" => If, ignore(case), followed_by = r"\b";
        ['a'-'z']+ => Name(&'s str);
        '(' => Open; ')' => Close;
        re(r"(?<name>[A-Z])(?<last>(?m:$))?") => Label { name: char, last: Option<&'s str> };
        '0'+ => Zeros, callback = callbacks::skip_even;
        '1'+ => Ones, callback = callbacks::refuse_three;
        '2'+ => Twos, callback = callbacks::unread;
        '3' => Three, callback = callbacks::bump;
        '4' => Four, callback = lexgen::skip;
        '5' => Five, callback = |lex| lex.push_mode(Place::Text);
        ['6'-'9'] 'H' => Counted, extend = callbacks::counted, callback = callbacks::skip_even;
        '`' => Quote, push = Text;
        '[' => Open, until = "|", push = Code;
    }
    mode Text { [^'`' '[' ']' '!']+ => Chunk(&'s str); '`' => Quote, pop; '[' => Open, push = Code; }
    ']' => Close, pop, mode(_);
    reject '!', "no", switch = Code, mode = Text, mark = Name;
    Indent; Dedent; #[lexer(trivia)] Ignored; #[eof] End;
}

lexgen::lexer! {
    #[derive(Clone, Copy, Debug)]
    #[lexer(lossy(Dump, stray = 'é'), kind = Self, crate = ::lexgen, ties = logos, max_states = 1000)]
    #[lexer(modes(Code, Text, Unused), entry_modes(Unused))]
    #[lexer(layout(newline = Newline, indent = Indent, dedent = Dedent))]
    pub enum Clean;

    skip ' '+;
    '\n' => Newline;
    "né" => Born;
    re(r"\p{L}+") => Name;
    re(r"\B\.") => Dot, not_followed_by = "€";
    '€' => Euro, after = Name;
    re(r"\$(?<tag>\p{L}?)\$") => Quoted, until = "${tag}$";
    '"' => Quote, push = Text;
    mode Text, Unused { [^'"']+ => Chunk; '"' => Quote, pop; }
    Indent; Dedent; #[fallback] Other;
}

lexgen::lexer! {
    #[derive(Clone, Debug)]
    #[lexer(utf8 = false, error = Wrapped)]
    #[lexer(layout(newline = Newline, indent = Indent, dedent = Dedent))]
    pub enum Packet<'s>;

    skip b' ';
    b'\n' => Newline;
    b'"' ([^b'"']* as text) b'"' => Text(Cow<'s, [u8]>), capture = text, unescape = escapes::C;
    b'<' (_ as tag) => Frame { tag: &'s [u8], body: &'s [u8] }, until = "{tag}>";
    re(r"(?<n>[0-7]+)(?<end>(?-u:\b))?") => Octal { n: u8, end: Option<&'s [u8]> }, radix = 8;
    [b'\x80'-b'\xFF']+ => High(&'s [u8]), not_followed_by = "é";
    Indent; Dedent;
}
