use lexgen::Lexer;

#[derive(Lexer)]
enum Groups<'s> {
    #[regex("a(?<year>[0-9]+)-(?<month>[0-9]+)")]
    Misspelt { year: u16, mont: u8 },
    #[regex("b(?<sign>-)?(?<digits>[0-9]+)")]
    MayBeAbsent { sign: char, digits: u8 },
    #[regex("c[0-9]+", capture = digits)]
    Missing(u8),
    #[regex("d(?<x>.)(?<y>.)", capture = x)]
    Several { x: char, y: char },
    #[regex("e(?<x>.)", capture = x)]
    NoField,
    #[regex("f[0-9]+", radix = 16, |_| 0)]
    Called(u8),
    #[regex("g(?<x>.)(?<y>.)", |_| ())]
    SeveralCalled { x: char, y: char },
    #[regex("h.", capture = "x", radix = 37, separator = "__", unescap = JSON)]
    Malformed(u8),
    #[regex("i.", unescape = lexgen::escapes::JSON)]
    Borrowed(&'s str),
    #[regex("j.", radix = 2, unescape = lexgen::escapes::JSON)]
    Both(u8),
    #[regex("k(?<x>.)(?<y>.)", radix = 2)]
    NoNumber { x: &'s str, y: String },
    #[regex("l(?<x>a*)(?<y>a{0,300})")]
    Ambiguous { x: &'s str, y: &'s str },
}

#[derive(Lexer)]
enum Types {
    #[regex("a.", radix = 16)]
    Float(f64),
    #[regex("b.", unescape = lexgen::escapes::JSON)]
    Number(u32),
    #[regex("c.", unescape = "json")]
    Text(String),
}

#[derive(Lexer)]
enum Closers {
    #[token("a", until = "}")]
    Brace,
    #[regex("b(?<hashes>#*)", until = "{hash}")]
    Misspelt,
    #[token("c", until = "")]
    Empty,
    #[token("d", nested = true)]
    NoCloser,
    #[regex("e[*!]", until = "*/", nested = true)]
    Unclear,
    #[regex("f(?<x>=*)", until = "{x}]", nested = "[")]
    Unbalanced,
    #[token("'", until = "'", nested = true)]
    Same,
    #[token("g", until = "x", extend = |_, _| None)]
    Extended,
    #[token("i", until = "x", own_line = true, nested = true)]
    #[token("j", until = "x", own_line = alone)]
    #[token("k", own_line = indented)]
    #[token("h", until = b"\xFF")]
    Bytes,
}

lexgen::lexer! {
    enum Listed<'s>;

    'a' as x 'b' => Bare;
    ('b' (_ as x)) - "bb" => Inside(&'s str), capture = x;
}

fn main() {}
