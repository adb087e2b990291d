// The statements of `lexer!`.
use lexgen::lexer;

lexer! {
    let digit = ['0'-'9'];
    digit+ => Num;
}

lexer! {
    enum Braced {
        "if" => If;
    }
}

lexer! {
    enum NoRules;
}

lexer! {
    enum Numbered;

    'a' => A = 1;
    'b' => A = 2;
}

lexer! {
    enum Token;

    let = 'a';
    digit = ['0'-'9'];
    skip;
    ' ' => skip;
    "if";
    "do" => ;
    => Nothing;
    "in" => In
    "of" => Of;
    '1' => Num(u8);
    '2' => Num(u16);
    "to" => To, "as" => As;
    skip '\n'
    "or" => Or;
    "on" => On On;
    #[cfg(unix)]
    'c' => C;
    #[inline]
    skip '\t';
    #[lexer(priority = 1)]
    'd' => D;
    #[token("e")]
    E;
    reject "f", "no"
    'g' => G;
    reject "h", "no"
    reject "i", "no";
    reject "j", "no", priority = 1,
    'k' => K;
}

lexgen::lexer! {
    enum TwoSkips;

    skip "a"
    skip "b";
    'c' => C;
}

fn main() {
    let _ = matches!(Braced::lexer("").next(), Some(Ok(Braced::If)));
    let _ = matches!(Token::lexer("").next(), Some(Ok(Token::In | Token::Of | Token::As | Token::Or)));
}
