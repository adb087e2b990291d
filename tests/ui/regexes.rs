// Mistakes inside regexes, and in the definitions that they name.
use lexgen::Lexer;

#[derive(Lexer)]
enum Syntax {
    #[regex("[a-z]+(x")]
    #[regex("[z-a]")]
    #[regex("a{3,1}")]
    #[regex(r"\q")]
    #[regex("(?z)a")]
    #[regex("+")]
    #[regex(r"\p{Klingon}")]
    #[regex(r#"(["']).*\1"#)]
    #[regex("a(?=b)")]
    A,
}

#[derive(Lexer)]
enum Characters {
    #[regex(r"(?-u)\xFF")]
    #[token(b"\xFF")]
    #[regex(br"\pL")]
    A,
}

#[derive(Lexer)]
#[lexer(utf8 = false)]
enum Bytes {
    #[regex(r"a\b")]
    #[pattern(['é' b'\xFF'])]
    A,
}

#[derive(Lexer)]
#[lexer(subpattern digit = "[0-9]", subpattern digit = "[0-7]")]
#[lexer(subpattern list = "a(?&tail)", subpattern tail = ",(?&list)")]
enum Definitions {
    #[regex("(?&digti)+")]
    #[regex("(?&letter)+")]
    #[regex("[a-f(?&digit)]")]
    #[regex("(?&list)")]
    A,
}

lexgen::lexer! {
    enum NamedBackreferences;

    re(r"(?<n>a)\k<n>") => Perl;
    re("(?<n>b)(?P=n)") => Python;
}

fn main() {}
