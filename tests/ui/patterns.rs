// The patterns of `lexer!`.
lexgen::lexer! {
    enum Token;

    let digit = ['0'-'9'];
    let list = digit (',' list)?;

    'a' | => A;
    'a' . => A;
    * 'a' => A;
    '<' _*? '>' => A;
    'a'{3,1} => A;
    [a-z] => A;
    ['a', 'b'] => A;
    ['z'-'a'] => A;
    re() => A;
    '0'-'9' => A;
    digti+ => A;
    while => A;
    re(r"[a-z]+\b") - "if" => A;
}

fn main() {}
