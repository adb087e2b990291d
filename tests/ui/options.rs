// Options of the enum and of its rules.
use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(skipp " ", colour = true, priority = 1, r"\s+")]
#[lexer(type T = u8, source = [u8], export_dir = "graphs")]
#[lexer(skip = " ", subpattern digit, utf8 = "no", error(), modes())]
#[lexer(extras = u8, extras = u16, max_states = 0, lifetime = 'a)]
enum OnTheEnum {
    #[token("a")]
    A,
}

#[derive(Lexer)]
enum OnRules {
    #[token("a", priorty = 1, colour = 2)]
    #[token("b", priority = high)]
    #[token("c", priority 1)]
    #[token("d", priority = 1, priority = 2)]
    #[token("e", ignore(caps))]
    #[token("g", "h")]
    #[token("i", |_| (), |_| ())]
    #[token("j", |_| (), popp)]
    #[token("k", callback =)]
    #[token("l", push = Initial, pop)]
    #[token("m", pop = true, mode = "Text")]
    A,
}

fn main() {}
