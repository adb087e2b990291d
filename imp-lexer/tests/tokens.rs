//! IMP's tokens, case by case and on random programs.

use fastrand::Rng;
use imp_lexer::Token::{self, *};

fn tokens(source: &str) -> Vec<Token<'_>> {
    Token::lexer(source).collect::<Result<_, _>>().unwrap_or_else(|e| panic!("{source:?}: {e}"))
}

/// The text and the message of each error.
fn errors(source: &str) -> Vec<(&str, String)> {
    let errors = Token::lexer(source).filter_map(Result::err);
    errors.map(|error| (&source[error.span()], error.message().to_owned())).collect()
}

#[test]
fn commands_of_every_form_lex() {
    let x = Id("x");
    let y = Id("y");
    assert_eq!(
        tokens("x := 42; y := x + 1"),
        [x, Assign, Num(42), Semi, y, Assign, x, Plus, Num(1)]
    );
    assert_eq!(
        tokens("if x <= 10 then y := y * 2 else skip"),
        [If, x, Leq, Num(10), Then, y, Assign, y, Times, Num(2), Else, Skip]
    );
    let condition = [Not, LParen, x, Eq, Num(0), RParen, And, y, Leq, Num(100)];
    assert_eq!(
        tokens("while not (x = 0) and y ≤ 100 do x := x - 1"),
        [&[While][..], &condition, &[Do, x, Assign, x, Minus, Num(1)]].concat()
    );
}

#[test]
fn only_a_whole_word_in_lower_case_is_a_keyword() {
    assert_eq!(
        tokens("whilexyz := ifabc + then123"),
        [Id("whilexyz"), Assign, Id("ifabc"), Plus, Id("then123")]
    );
    assert_eq!(tokens("If doñ año Ñ1"), [Id("If"), Id("doñ"), Id("año"), Id("Ñ1")]);
}

#[test]
fn a_sign_belongs_to_any_number_but_zero() {
    assert_eq!(tokens("x-1"), [Id("x"), Num(-1)]);
    assert_eq!(tokens("x-0"), [Id("x"), Minus, Num(0)]);
}

#[test]
fn a_leading_zero_is_one_error_among_the_other_tokens() {
    let source = "x := 007; y := 00";
    let message = "a number cannot have a leading zero".to_owned();
    assert_eq!(errors(source), [("007", message.clone()), ("00", message)]);
    let others: Vec<_> = Token::lexer(source).flatten().collect();
    assert_eq!(others, [Id("x"), Assign, Semi, Id("y"), Assign]);
}

#[test]
fn a_number_beyond_64_bits_is_an_overflow() {
    assert_eq!(tokens("9223372036854775807 -9223372036854775808"), [Num(i64::MAX), Num(i64::MIN)]);
    for source in ["9223372036854775808", "-9223372036854775809"] {
        let [(text, message)] = &errors(source)[..] else { panic!("{source}: not one error") };
        assert_eq!(*text, source);
        assert!(message.contains("overflow"), "{message}");
    }
}

#[test]
fn a_comment_ends_at_any_line_end_or_with_the_input() {
    assert_eq!(tokens("a // 1\nb // 2\r\nc // 3\rd // 4"), ["a", "b", "c", "d"].map(Id));
}

#[test]
fn a_byte_order_mark_is_skipped_only_at_the_start() {
    assert_eq!(tokens("\u{FEFF}skip"), [Skip]);
    assert_eq!(errors("skip \u{FEFF} skip"), [("\u{FEFF}", "unexpected character".into())]);
}

#[test]
fn other_characters_are_errors_one_by_one() {
    let texts: Vec<_> = errors("é_ < x : y / z").into_iter().map(|(text, _)| text).collect();
    assert_eq!(texts, ["é", "_", "<", ":", "/"]);
}

/// Draws a program from the grammar, and prints it with random spacing.
struct Program {
    rng: Rng,
    tokens: Vec<Token<'static>>,
    text: String,
}

impl Program {
    fn put(&mut self, token: Token<'static>, text: &str) {
        let joins_words =
            self.text.ends_with(char::is_alphanumeric) && text.starts_with(char::is_alphanumeric);
        let joins_sign = matches!((self.tokens.last(), token), (Some(Minus), Num(1..)));
        if joins_words || joins_sign || self.rng.bool() {
            let spaces = [" ", "  ", "\t", "\n", "\r\n", "\r", "// if 007 ≤\n", "//\r"];
            self.text += self.rng.choice(spaces).unwrap();
        }
        self.tokens.push(token);
        self.text += text;
    }

    fn put_any(&mut self, choices: &[(Token<'static>, &str)]) {
        let &(token, text) = self.rng.choice(choices).unwrap();
        self.put(token, text);
    }

    fn name(&mut self) {
        let names =
            ["x", "y1", "año", "Ñ", "iff", "d", "whil", "not0", "True", "aVeryLongName12345"];
        self.put_any(&names.map(|name| (Id(name), name)));
    }

    /// Picks one of `count` forms. The first two are those that do not recurse.
    fn form(&mut self, depth: u32, count: u32) -> u32 {
        self.rng.u32(..if depth == 0 { 2 } else { count })
    }

    fn parenthesised(&mut self, inner: fn(&mut Self, u32), depth: u32) {
        self.put(LParen, "(");
        inner(self, depth);
        self.put(RParen, ")");
    }

    fn aexp(&mut self, depth: u32) {
        match self.form(depth, 5) {
            0 => {
                let number = self.rng.i64(..) >> self.rng.u32(..64);
                self.put(Num(number), &number.to_string());
            }
            1 => self.name(),
            2 => self.parenthesised(Self::aexp, depth - 1),
            _ => {
                self.aexp(depth - 1);
                self.put_any(&[(Plus, "+"), (Minus, "-"), (Times, "*")]);
                self.aexp(depth - 1);
            }
        }
    }

    fn bexp(&mut self, depth: u32) {
        match self.form(depth, 5) {
            0 => self.put_any(&[(True, "true"), (False, "false")]),
            1 => {
                self.aexp(depth);
                self.put_any(&[(Eq, "="), (Leq, "<="), (Leq, "≤")]);
                self.aexp(depth);
            }
            2 => self.parenthesised(Self::bexp, depth - 1),
            3 => {
                self.put(Not, "not");
                self.bexp(depth - 1);
            }
            _ => {
                self.bexp(depth - 1);
                self.put(And, "and");
                self.bexp(depth - 1);
            }
        }
    }

    fn com(&mut self, depth: u32) {
        match self.form(depth, 5) {
            0 => self.put(Skip, "skip"),
            1 => {
                self.name();
                self.put(Assign, ":=");
                self.aexp(depth);
            }
            2 => {
                self.com(depth - 1);
                self.put(Semi, ";");
                self.com(depth - 1);
            }
            3 => {
                self.put(If, "if");
                self.bexp(depth - 1);
                self.put(Then, "then");
                self.com(depth - 1);
                self.put(Else, "else");
                self.com(depth - 1);
            }
            _ => {
                self.put(While, "while");
                self.bexp(depth - 1);
                self.put(Do, "do");
                self.com(depth - 1);
            }
        }
    }
}

#[test]
fn random_programs_lex_back_to_the_tokens_they_were_printed_from() {
    for seed in 0..2000 {
        let mut program =
            Program { rng: Rng::with_seed(seed), tokens: vec![], text: String::new() };
        program.com(5);
        assert_eq!(tokens(&program.text), program.tokens, "seed {seed}: {:?}", program.text);
    }
}
