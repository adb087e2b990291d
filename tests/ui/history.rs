use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(skip "\n")]
enum Previous {
    #[regex("[a-z]+")]
    Name,
    #[token("1", after = [Nmae])]
    Misspelt,
    #[token("2", not_after = [Blank, Unknown, End])]
    NoTokens,
    #[token("3", after = [], not_after = [Previous::Name])]
    Malformed,
    #[regex("4*", after = [Name])]
    Empty,
    #[regex(r"\n|\z", after = [Name])]
    Hidden,
    #[token(" ")]
    #[lexer(trivia)]
    Blank,
    #[fallback]
    Unknown,
    #[eof]
    End,
}

#[derive(Lexer)]
#[lexer(layout(newline = Newline, indent = Indent, dedent = Dedent, open = [A], close = [A], ignored = B))]
enum Variants {
    Newline,
    #[token(">")]
    Indent,
    Dedent(u8),
    #[token("a")]
    A,
    B,
}

lexgen::lexer! {
    #[lexer(layout(newline = A, indent = B))]
    enum Lacking;
    'a' => A;
}

lexgen::lexer! {
    #[lexer(layout(newline = A, indent = B, dedent = C, open = [D]))]
    enum OneSided;
    'a' => A;
}

lexgen::lexer! {
    #[lexer(layout(newline = A, ident = B))]
    enum Misspelt;
    'a' => A;
}

lexgen::lexer! {
    #[lexer(layout(newline = A, indent = Deeper, dedent = Shallower))]
    enum Undeclared;
    'a' => A;
    Shallower;
}

fn main() {}
