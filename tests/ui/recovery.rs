// Misuses of marks, of `pop_to`, of empty rules that pop, and of `reset`.

lexgen::lexer! {
    enum Unused;

    'a' => Name, mark = Nmae;
    'b' => Other, mark = Lonely;
}

lexgen::lexer! {
    enum Marks;

    skip '\n', mark = LineStart;
    'a' => Name, after = [LineStrat];
    'b' => Other, after = Comment;
    'c' => Other, after = [^^];
    'd' => Other, mark = "Name";
    #[lexer(trivia)] '#' => Comment;
}

lexgen::lexer! {
    enum Pops;

    '(' => Open, push = Inner;
    'a' => Lost, pop_to = Iner;
    'b' => Twice, pop, pop_to = Initial;
    mode Inner {
        skip "", pop;
        skip "", followed_by = "c", switch = Initial;
        skip "", followed_by = "d", pop_to = Inner;
        skip "", followed_by = "e", pop, until = "f";
    }
}

lexgen::lexer! {
    #[lexer(layout(newline = Newline, indent = Indent, dedent = Dedent, reset = [Def]))]
    enum NoBrackets;

    'd' => Def;
}

lexgen::lexer! {
    #[lexer(layout(newline = Newline, indent = Indent, dedent = Dedent, open = [Open], close = [Close], reset = [Open, Def]))]
    enum Both;

    Def;
    '\n' => Newline;
    '(' => Open;
    ')' => Close;
    Indent;
    Dedent;
}

fn main() {
    Unused::lexer("").cursor().close_brackets();
}
