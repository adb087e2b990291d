use lexgen::lexer;

lexer! {
    #[lexer(lossy = Bytes)]
    enum WithField;

    ['0'-'9']+ => Number(u8);
}

lexer! {
    #[lexer(lossy = Bytes, utf8 = false)]
    enum Already;

    'a' => A;
}

lexer! {
    #[lexer(lossy(Bytes, stray = 'z'))]
    enum Ascii;

    'a' => A;
}

lexer! {
    #[lexer(lossy(Bytes, 'é'))]
    enum Malformed;

    'a' => A;
}

lexer! {
    #[lexer(lossy = Same)]
    enum Same;

    'a' => A;
}

lexer! {
    #[lexer(lossy = Bytes)]
    enum Generic<const N: usize>;

    'a' => A;
}

fn main() {}
