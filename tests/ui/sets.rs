lexgen::lexer! {
    enum Definitions;

    'a' => A, after = [fine];
    set fine = [A];
    set fine = [A];
    set A = [fine];
    set alone = [alone];
    set first = [A, second];
    set second = [first];
    set unknown = [A, Bee, fin];
    set empty = [];
    set quoted = ["a"];
    set;
    set nameless [A];
}

lexgen::lexer! {
    #[lexer(layout(newline = line, indent = In, dedent = Out, open = starts, close = B))]
    enum Uses;

    set operand = [A, Comment];
    set modes = [Inner];
    set starts = [^, A];
    set line = [Nl];

    'a' => A, after = [operands];
    'b' => B, after = operand, push = Inner;
    'c' => C, not_after = modes, push = modes;
    'd' => D, mode = operand;
    #[lexer(trivia)] '#' => Comment;
    '\n' => Nl;
    mode modes { 'e' => E, pop; }
    In;
    Out;
}

lexgen::lexer! {
    enum Mistyped;

    set everywhere = [Code, Txet];
    mode everywhere { 'a' => A; }
    mode Code { '"' => Quote, push = Text; }
    mode Text { '"' => Quote, pop; }
}

fn main() {}
