//! The tables of options: for a rule, for the enum, for a variant, for `layout`, and for `allow`.
//!
//! A row gives an option's name, and its form as an error shows it after "write". The parser, the "did
//! you mean" help and the lists in errors all read these tables. Each table is an enum, so a new row
//! does not compile until every `match` on that enum has an arm for it.

/// Declares an enum with a variant for each row.
macro_rules! option_table {
    ($(#[$doc:meta])* $table:ident { $($option:ident = $name:literal, $form:literal;)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[allow(missing_docs)]
        pub enum $table {
            $($option,)*
        }

        impl $table {
            /// The name of every option in the table.
            pub const NAMES: &[&str] = &[$($name),*];

            /// The option of this name.
            pub fn named(name: &str) -> Option<Self> {
                match name {
                    $($name => Some(Self::$option),)*
                    _ => None,
                }
            }

            /// The option's name.
            pub fn name(self) -> &'static str {
                Self::NAMES[self as usize]
            }

            /// How the option is written.
            pub fn form(self) -> &'static str {
                [$($form),*][self as usize]
            }
        }
    };
}

option_table! {
    /// What may follow a rule's pattern.
    RuleOption {
        Callback = "callback", "`callback = function`";
        Priority = "priority", "`priority = N`";
        Ignore = "ignore", "`ignore(case)` or `ignore(ascii_case)`";
        FollowedBy = "followed_by", "`followed_by = \"regex\"`";
        NotFollowedBy = "not_followed_by", "`not_followed_by = \"regex\"`";
        After = "after", "`after = [A, B]`, with the bare names of variants or marks, or `^` for the start";
        NotAfter = "not_after", "`not_after = [A, B]`, with the bare names of variants or marks, or `^` for the start";
        Mark = "mark", "`mark = Name`, with a variant or a new name";
        Mode = "mode", "`mode = A`, `mode(A, B)`, or `mode(_)` for every mode";
        Push = "push", "`push = Mode`";
        Pop = "pop", "`pop` alone";
        PopTo = "pop_to", "`pop_to = Mode`";
        Switch = "switch", "`switch = Mode`";
        Capture = "capture", "`capture = group`, with no quotes";
        Radix = "radix", "`radix = N`";
        Separator = "separator", "`separator = '_'`, with one character";
        Unescape = "unescape", "`unescape = lexgen::escapes::JSON`";
        Until = "until", "`until = \"*/\"`, with one text that is not empty; `closer_followed_by` can tell several endings apart";
        Nested = "nested", "`nested = true`, or `nested = \"/*\"`";
        OwnLine = "own_line", "`own_line = true`, or `own_line = indented`";
        Exclusive = "exclusive", "`exclusive = true`";
        OrEnd = "or_end", "`or_end = true`";
        Escape = "escape", "`escape = \"\\\\\"`, with at least one character";
        CloserFollowedBy = "closer_followed_by", "`closer_followed_by = \"regex\"`";
        Extend = "extend", "`extend = |matched, rest| …`";
        Allow = "allow", "`allow = [unclosed, lone_cr]`, with the names of warnings";
        AllowGreedy = "allow_greedy", "`allow_greedy = true`";
    }
}

option_table! {
    /// What may stand in `#[lexer(…)]` on the token type.
    EnumOption {
        Skip = "skip", "`skip \"regex\"` or `skip(\"regex\", options)`";
        Reject = "reject", "`reject(\"regex\", \"message\")`";
        Subpattern = "subpattern", "`subpattern name = \"regex\"`";
        Set = "set", "`set name = [A, B]`, with one or more bare names of variants, marks, modes or sets; a pattern is named by `let`";
        Extras = "extras", "`extras = Type`";
        Error = "error", "`error = Type` or `error(Type, callback)`";
        Utf8 = "utf8", "`utf8 = false`";
        Lossy = "lossy", "`lossy = Name` or `lossy(Name, stray = 'é')`";
        Crate = "crate", "`crate = path::to::lexgen`";
        Ignore = "ignore", "`ignore(case)` or `ignore(ascii_case)`";
        Lifetime = "lifetime", "`lifetime = 's` or `lifetime = none`";
        Modes = "modes", "`modes(A, B)`";
        EntryModes = "entry_modes", "`entry_modes(A, B)`";
        ModeType = "mode_type", "`mode_type = Name`";
        Kind = "kind", "`kind = Name` or `kind = Self`";
        Layout = "layout", "`layout(newline = Newline, indent = Indent, dedent = Dedent)`";
        Ties = "ties", "`ties = logos`";
        MaxStates = "max_states", "`max_states = N`";
        MaxModeDepth = "max_mode_depth", "`max_mode_depth = N`";
    }
}

option_table! {
    /// What may stand in `#[lexer(…)]` on a variant.
    VariantOption {
        Name = "name", "`name = \"a number\"`";
        Trivia = "trivia", "`trivia` alone";
    }
}

option_table! {
    /// What `layout(…)` makes of a variant. `Ignored` stands for the line ends that do not count, in a
    /// lexer that keeps trivia.
    Duty {
        Newline = "newline", "`newline = Variant`";
        Indent = "indent", "`indent = Variant`";
        Dedent = "dedent", "`dedent = Variant`";
        Open = "open", "`open = [A, B]`, with the bare names of variants";
        Close = "close", "`close = [A, B]`, with the bare names of variants";
        Reset = "reset", "`reset = [A, B]`, with the bare names of variants";
        Ignored = "ignored", "`ignored = Variant`";
    }
}

option_table! {
    /// What `lexgen check` may say of a rule, unless the rule allows it.
    Warning {
        SwallowedOpener = "swallowed_opener", "`allow = swallowed_opener`";
        RawText = "raw_text", "`allow = raw_text`";
        OneBrace = "one_brace", "`allow = one_brace`";
        OlderToken = "older_token", "`allow = older_token`";
        HiddenVariant = "hidden_variant", "`allow = hidden_variant`";
        BeatenEmptyRule = "beaten_empty_rule", "`allow = beaten_empty_rule`";
        LoneCr = "lone_cr", "`allow = lone_cr`";
        Unclosed = "unclosed", "`allow = unclosed`";
        UnknownEscape = "unknown_escape", "`allow = unknown_escape`";
        SplitRun = "split_run", "`allow = split_run`";
        HiddenLineEnd = "hidden_line_end", "`allow = hidden_line_end`";
        DollarBeforeCr = "dollar_before_cr", "`allow = dollar_before_cr`";
        DotInContext = "dot_in_context", "`allow = dot_in_context`";
        SkipInOneMode = "skip_in_one_mode", "`allow = skip_in_one_mode`";
        NewlineInLine = "newline_in_line", "`allow = newline_in_line`";
        UnusedGroup = "unused_group", "`allow = unused_group`";
        LostInAscii = "lost_in_ascii", "`allow = lost_in_ascii`";
        Overlap = "overlap", "`allow = overlap`";
    }
}
