lexgen::lexer! {
    enum Options;

    'a' => NoCloser, exclusive = true;
    'b' => NoValue, until = "x", or_end = yes;
    'c' => EmptyEscape, until = "x", escape = "";
    'd' => OwnEscape, until = "'", escape = "'";
    'D' => DoubledCloser, until = "'", escape = "''";
    'e' => UnknownGroup, until = "x", escape = "\\{hashes}";
    'f' => StrayBrace, until = "x", escape = "{";
    'g' => Unbounded, until = "x", closer_followed_by = " *>";
}

lexgen::lexer! {
    enum Quadratic;

    '1' _+ => Anything, until = "{{{{", exclusive = true;
    '2' ['A'-'Z']+ => OtherCase, until = "end", exclusive = true, ignore(ascii_case);
    '3' (['a'-'z']+ as tag) => AnyStart, until = "{tag}", exclusive = true;
    '4' '\n' ['a'-'z']* => AfterLineEnd, until = "end", exclusive = true, own_line = true;
    '7' ([^'x']+ as tag) => LongCloser, until = "{tag}x", exclusive = true;

    // These give back only a bounded part of their matches.
    '<' [^'<']* '<'? => FirstAndLast, until = "<?", exclusive = true;
    '5' _{1,64} => Bounded, until = "x", exclusive = true;
    '6' (['a'-'z']+ as tag) '\n' => Heredoc, until = "{tag}", exclusive = true, own_line = true;
}

fn main() {}
