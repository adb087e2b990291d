//! Ways to write each option. Every `match` here is exhaustive, so a new option needs a sample to compile.
//!
//! The samples use the names that `specs` declares: the variants `Word`, `Open` and so on, the modes `Initial`
//! and `Text`, and the groups `a` and `b`. A sample may bring another option that it needs.

use lexgen_core::spec::{Duty, EnumOption, RuleOption, VariantOption};

/// A table of options.
pub trait Table: Sized {
    const NAMES: &[&str];

    fn samples_of(name: &str) -> &'static [&'static str];

    fn all_samples() -> Vec<&'static str> {
        Self::NAMES.iter().flat_map(|name| Self::samples_of(name)).copied().collect()
    }
}

macro_rules! samples {
    ($table:ident { $($option:ident => $samples:expr,)* }) => {
        impl Table for $table {
            const NAMES: &[&str] = $table::NAMES;

            fn samples_of(name: &str) -> &'static [&'static str] {
                match Self::named(name).expect("the table has this name") {
                    $(Self::$option => &$samples,)*
                }
            }
        }
    };
}

samples!(RuleOption {
    Callback => ["callback = f::<A, B>", "callback = |lex| lex.bump(1)", "callback = lexgen::skip"],
    Priority => ["priority = 3", "priority = -1"],
    Ignore => ["ignore(case)", "ignore(ascii_case)"],
    FollowedBy => [r#"followed_by = " {0,2}\\b""#, "followed_by = pattern(' ' | '(')"],
    NotFollowedBy => [r#"not_followed_by = "[a-c]|$""#],
    After => ["after = [Word, Newline]", "after = [^, Word]"],
    NotAfter => ["not_after = [Close]"],
    Mark => ["mark = Word", "mark = Seen, not_after = Seen"],
    Mode => ["mode = Text", "mode(Initial, Text)", "mode(_)"],
    Push => ["push = Text"],
    Pop => ["pop"],
    PopTo => ["pop_to = Initial"],
    Switch => ["switch = Initial"],
    Capture => ["capture = a"],
    Radix => ["radix = 16"],
    Separator => ["separator = '_'"],
    Unescape => ["unescape = lexgen::escapes::JSON"],
    Until => [r#"until = "*/""#, r#"until = "}}{a}é""#],
    Nested => [r#"nested = true, until = ">""#, r#"nested = "/*", until = "*/""#],
    OwnLine => [r#"own_line = true, until = "{a}""#, r#"own_line = indented, until = "END""#],
    Exclusive => [r#"exclusive = true, until = "é{a}""#, r#"exclusive = true, until = "<?""#],
    OrEnd => [r#"or_end = true, until = "```""#],
    Escape => [r#"escape = "\\{a}", until = "'{a}""#],
    CloserFollowedBy => [r#"closer_followed_by = r"\b[ >]?", until = "</a""#],
    Extend => ["extend = |matched, rest| None"],
    Allow => ["allow = unclosed", "allow = [overlap, lone_cr]"],
    AllowGreedy => ["allow_greedy = true"],
});

samples!(EnumOption {
    Skip => [r#"skip "\t+""#, r#"skip(pattern("//" [^'\n']*), |lex| (), priority = 2)"#],
    Reject => [r#"reject("!+", "no", mode(_))"#],
    Subpattern => [r#"subpattern e = "(?&d)e""#],
    Set => ["set words = [Word, ^]", "set inner = [Text], set all = [Initial, inner], entry_modes(all)"],
    Extras => ["extras = Vec<&'s u8>"],
    Error => ["error = E", "error(E, make)"],
    Utf8 => ["utf8 = false"],
    Lossy => ["lossy = Bytes", "lossy(Bytes, stray = 'é')"],
    Crate => ["crate = a::b"],
    Ignore => ["ignore(case)", "ignore(ascii_case)"],
    Lifetime => ["lifetime = 's", "lifetime = none"],
    Modes => ["modes(Text)"],
    EntryModes => ["entry_modes(Text)"],
    ModeType => ["mode_type = State"],
    Kind => ["kind = Kind", "kind = Self"],
    Layout => ["layout(newline = Newline, indent = Indent, dedent = Dedent)"],
    Ties => ["ties = logos"],
    MaxStates => ["max_states = 500"],
    MaxModeDepth => ["max_mode_depth = 9"],
});

samples!(VariantOption {
    Name => [r#"name = "a thing""#],
    Trivia => ["trivia"],
});

samples!(Duty {
    Newline => ["newline = Newline"],
    Indent => ["indent = Indent"],
    Dedent => ["dedent = Dedent"],
    Open => ["open = [Open], close = [Close]", "open = [Open, Subject], close = [Close]"],
    Close => ["close = [Close, Subject], open = [Open]"],
    Reset => ["reset = [Word], open = [Open], close = [Close]"],
    Ignored => ["ignored = Ignored"],
});
