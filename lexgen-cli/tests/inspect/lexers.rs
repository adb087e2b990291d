//! Lexers that the tests both compile and hand to the command as a spec, with inputs for each.

use lexgen::Lexer;

#[derive(Lexer, Debug)]
#[lexer(skip " +", skip r"(?s)/\*.*?\*/")]
pub enum Munch {
    #[token("if")]
    If,
    #[regex("[a-fié]+")]
    Word,
    #[regex("[0-9]+(e[+-]?[0-9]+)?")]
    Number,
    #[regex("0+", priority = 1)]
    Zeros,
    #[regex("[+*/]")]
    Sign,
    #[token("g")]
    G,
    #[regex("(gg)+h")]
    Pairs,
    #[regex("'[^']*'")]
    Text,
}

#[derive(Lexer, Debug)]
#[lexer(skip r"[ \n]")]
pub enum Context {
    #[regex(r"(?m)^#[a-z]*$")]
    Directive,
    #[regex(r"\A!")]
    First,
    #[regex(r"\bis\b")]
    Is,
    #[regex("[a-z]+", followed_by = r" ?\(")]
    Call,
    #[regex("[a-zé]+")]
    Name,
    #[regex(r"[0-9]+\.", not_followed_by = r"\.")]
    Float,
    #[regex("[0-9]")]
    Digit,
    #[regex(r"[#!(.]")]
    Mark,
    #[eof]
    End,
}

lexgen::lexer! {
    #[derive(Debug)]
    #[lexer(max_mode_depth = 3)]
    pub enum Nested;

    ['a'-'z']+ => Name;
    '"' => Open, push = Text;
    '}' => Unbrace, pop;
    skip '%', switch = Comment;

    mode Text {
        [^'"' '{' '%']+ => Chunk;
        '{' => Brace, push = Initial;
        '"' => Close, pop;
    }
    mode Comment {
        skip [^'\n']+;
        skip '\n', switch = Initial;
    }
}

lexgen::lexer! {
    #[derive(Debug)]
    pub enum Forgiving;

    "ab" => Ab;
    '(' => Open, push = Initial;
    ')' => Close, pop;
    #[fallback] Unknown;
    #[eof] End;
}

#[derive(Lexer, Debug)]
#[lexer(utf8 = false)]
pub enum Bytes {
    #[regex("[a-z]+")]
    Word,
    #[token(b"\xC3")]
    Lead,
    #[token(b"\xA9\xE2")]
    Straddle,
}

/// Everything here is markup in some format.
#[derive(Lexer, Debug)]
pub enum Markup {
    #[token("</script><img src=x onerror=\"document.title='run'\"><!--")]
    Script,
    #[regex(r#"["\\]+'"#)]
    Quotes,
    #[regex(r"&[#;`|<>]+")]
    Entity,
}

#[derive(logos::Logos, Debug)]
#[logos(skip " ")]
pub enum Ported {
    #[regex("[a-z]+")]
    Word,
    #[regex("[a-z]+[0-9]")]
    #[regex("[a-z]b")]
    Longer,
    #[regex("<é*?>")]
    Tag,
}

#[derive(Lexer, Debug)]
#[lexer(reject("[0-9]+[a-z]", "a number cannot run into a name"))]
pub enum Named {
    #[regex(" +")]
    #[lexer(trivia)]
    Blank,
    #[regex("'[a-z]*'")]
    #[lexer(name = "a string")]
    Text,
    #[regex("[0-9]+")]
    Number,
}

/// On a run of `a`, several states have failed at each place.
#[derive(Lexer, Debug)]
pub enum Cycles {
    #[token("a")]
    A,
    #[regex("(aaa)+b")]
    Threes,
    #[regex("(aaaaa)+c")]
    Fives,
}

#[derive(Lexer, Debug)]
#[lexer(skip " ")]
pub enum Previous {
    #[token("a")]
    Name,
    #[regex("/a*/", not_after = Name)]
    Regex,
    #[token("/")]
    Slash,
    #[regex(r"\n|\z", after = [Name, Regex])]
    Semicolon,
}

lexgen::lexer! {
    #[derive(Debug)]
    #[lexer(layout(newline = Newline, indent = Indent, dedent = Dedent, open = [Open], close = [Close]))]
    pub enum Blocks;

    skip [" \t"];
    '\n' => Newline;
    '(' => Open;
    ')' => Close;
    ('a'+ as tag) '<' => Quoted, until = ">{tag}", nested = true;
    Indent;
    Dedent;
}

lexgen::lexer! {
    #[derive(Debug)]
    pub enum Recovering;

    mode _ {
        '#' => Directive, after = [^, LineStart];
        '#' => Hash;
        '(' => Open, push = Group;
        ';' => Semicolon, pop_to = Initial;
        '=' => Swap, switch = Group;
        reject '!', "no", mark = LineStart;
    }
    skip '\n', mark = LineStart;
    mode Group {
        ')' => Close, pop, mark = LineStart;
        "\n##" => Long;
        "" => Close, not_followed_by = "[^\n]", pop;
    }
}

lexgen::lexer! {
    #[derive(Debug)]
    #[lexer(layout(newline = Newline, indent = Indent, dedent = Dedent, open = [Open], close = [Close], reset = [Def]))]
    pub enum Resetting;

    skip ' ';
    '\n' => Newline;
    '(' => Open;
    ')' => Close;
    'd' => Def;
    Indent;
    Dedent;
}

/// Random texts made of the pieces that matter to a lexer.
pub fn inputs(lexer: &str, count: u64) -> Vec<String> {
    let long_run = "g".repeat(21);
    let pieces: &[&str] = match lexer {
        "Munch" => {
            &["if", "i", "é", "3", "e", "+", "0", " ", "/*", "*/", "g", &long_run, "h", "'", "🦀"]
        }
        "Context" => &["#", "!", "is", "a", "é", " ", "\n", "(", "1", ".", "?"],
        "Nested" => &["a", "\"", "\"", "\"{", "{", "}", "%", "\n", "€"],
        "Forgiving" => &["a", "b", "ab", "(", ")", "é"],
        "Ported" => &["a", "b", "1", " ", "<", "<é", "è", "α", ">"],
        "Named" => &["'", "'", "a", "1", " ", "?"],
        "Previous" => &["a", "/", " ", "\n"],
        "Blocks" => &["\n", "\n ", "\n  ", "\t", "(", ")", "()", "a<", "aa<", ">a", ">aa"],
        "Recovering" => &["#", "(", "(", ")", ";", "=", "!", "\n", "\n#"],
        "Resetting" => &["\n", "\n ", "(", ")", "d", "\nd"],
        "Cycles" => &["a", "aaaaaaaaaaaaaaaaaaaaaaa", "b", "c"],
        "Bytes" => &["a", "é", "€", " "],
        "Markup" => &[
            "</script>",
            "<img src=x onerror=\"document.title='run'\"><!--",
            "\"",
            "\\",
            "'",
            "&<",
            "&#;",
        ],
        _ => panic!("no lexer is called {lexer}"),
    };
    let input = |seed| {
        let mut rng = fastrand::Rng::with_seed(seed);
        (0..rng.usize(..14)).map(|_| pieces[rng.usize(..pieces.len())]).collect()
    };
    (0..count).map(input).collect()
}
