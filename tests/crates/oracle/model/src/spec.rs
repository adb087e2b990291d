//! A lexer as plain data, which can be both printed as Rust and interpreted.

/// The limit of the mode stack. It is low, so that random inputs exceed it.
pub const MAX_MODE_DEPTH: usize = 4;

/// One lexer.
#[derive(Clone, Debug)]
pub struct Spec {
    /// The macro that it is written for.
    pub syntax: Syntax,
    /// What it reads.
    pub input: Input,
    /// How many modes it has, which is at least one.
    pub mode_count: usize,
    /// Whether it has an `#[eof]` variant.
    pub has_eof: bool,
    /// Whether it has a `#[fallback]` variant.
    pub has_fallback: bool,
    /// Whether it is run `with_trivia`.
    pub keeps_trivia: bool,
    /// Whether it has `layout`, whose rules have a [`Duty`].
    pub has_layout: bool,
    /// Whether `^` belongs to each of the two families of [`Rule::is_listed`].
    pub is_start_listed: [bool; 2],
    /// Its rules, in the order in which they are written.
    pub rules: Vec<Rule>,
}

/// One of the two macros.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    /// `#[derive(Lexer)]`
    Derive,
    /// `lexer!`
    RuleList,
}

/// What a lexer reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Input {
    /// A `str`.
    Text,
    /// A `[u8]`.
    Bytes,
}

/// One rule.
#[derive(Clone, Debug)]
pub struct Rule {
    /// What it matches.
    pub pattern: Pattern,
    /// Its `ignore` option.
    pub case: Case,
    /// Its `priority` option.
    pub priority: i32,
    /// The regex of its `followed_by` option.
    pub followed_by: Option<String>,
    /// The regex of its `not_followed_by` option.
    pub not_followed_by: Option<String>,
    /// The modes in which it applies.
    pub modes: Vec<usize>,
    /// What it does with its match.
    pub action: Action,
    /// Whether its variant is `trivia`.
    pub is_trivia: bool,
    /// Its `push`, `pop`, `pop_to` or `switch` option.
    pub change: Option<ModeChange>,
    /// Whether it pops and can match the empty string before the end of the input.
    pub pops_on_empty: bool,
    /// Whether its variant belongs to each of two families. An `after` or `not_after` option always lists all
    /// the variants of one family.
    pub is_listed: [bool; 2],
    /// Its `mark` option.
    pub mark: Option<Mark>,
    /// The family that its `after` option lists.
    pub after: Option<usize>,
    /// The family that its `not_after` option lists.
    pub not_after: Option<usize>,
    /// Its `until` option, in which `{tag}` is a group, and whether it is `nested`.
    pub until: Option<(&'static str, bool)>,
    /// If it has the `own_line` option, whether the closer may be indented.
    pub own_line: Option<bool>,
    /// Its `exclusive` option.
    pub is_exclusive: bool,
    /// Its `or_end` option.
    pub or_end: bool,
    /// Its `escape` option, which may end in `{tag}`.
    pub escape: Option<&'static str>,
    /// The regex of its `closer_followed_by` option, which looks at no more than two units.
    pub closer_followed_by: Option<&'static str>,
    /// Whether its `extend` option takes the text up to and including the next space.
    pub is_extended: bool,
    /// The part that its variant plays in `layout`.
    pub duty: Option<Duty>,
}

/// A `mark` option.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mark {
    /// Whether it belongs to each of the two families of [`Rule::is_listed`].
    pub is_listed: [bool; 2],
    /// Whether it is written as a variant of the same families, if there is one, and not as a new name.
    pub prefers_variant: bool,
}

/// What `after` and `not_after` see.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Previous {
    /// `^`
    Start,
    /// An indent or a dedent, which no list names.
    Marker,
    /// The variant of this rule.
    Token(usize),
    /// The mark of this rule.
    Mark(usize),
}

/// What a rule's variant is to `layout`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Duty {
    Newline,
    Open,
    Close,
    Reset,
}

/// A pattern, as `lexer!` has them.
#[derive(Clone, Debug)]
pub enum Pattern {
    /// `"…"`
    Literal(String),
    /// `re("…")`
    Regex(String),
    /// `['a'-'z']`
    OneOf(char, char),
    /// `[^'a'-'z']`
    NoneOf(char, char),
    /// `_`
    Any,
    /// `a b`
    Then(Box<Pattern>, Box<Pattern>),
    /// `a | b`
    Or(Box<Pattern>, Box<Pattern>),
    /// `a & b`
    And(Box<Pattern>, Box<Pattern>),
    /// `a - b`
    Minus(Box<Pattern>, Box<Pattern>),
    /// `!a`
    Not(Box<Pattern>),
    /// `a{min,max}`
    Repeat(Box<Pattern>, u32, Option<u32>),
}

/// Which letter case a rule ignores.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Case {
    /// None.
    Exact,
    /// `ignore(ascii_case)`. The model has it only for patterns without negated classes.
    IgnoreAscii,
    /// `ignore(case)`
    Ignore,
}

/// What a rule does with its match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Yields a variant with no payload.
    Plain,
    /// Yields nothing.
    Skip,
    /// It is a `reject` rule.
    Reject,
    /// Yields its text.
    Borrow,
    /// Yields its text as a `u16`, or an error.
    Parse,
    /// A callback skips a match with an even count of bytes.
    SkipEven,
    /// A callback refuses a match of three bytes.
    RefuseThree,
    /// A callback takes one more byte, even past the end or into a character.
    Bump,
    /// A callback gives back one unit, even the only one.
    Unread,
    /// A callback pushes the current mode.
    PushAgain,
    /// Yields its groups `a` and `b`, either of which may be absent.
    Groups,
    /// Yields what follows its first character as a hexadecimal `u16`, with `_` as a separator.
    Hex,
    /// Yields what lies between its first and last characters, with JSON's escapes.
    Unescape,
}

/// A change of mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModeChange {
    /// `push = …`
    Push(usize),
    /// `pop`
    Pop,
    /// `pop_to = …`
    PopTo(usize),
    /// `switch = …`
    Switch(usize),
}

impl Action {
    /// Whether its rule has a variant.
    pub fn has_variant(self) -> bool {
        !matches!(self, Self::Skip | Self::Reject)
    }

    /// Whether it runs a callback.
    pub fn has_callback(self) -> bool {
        matches!(
            self,
            Self::SkipEven | Self::RefuseThree | Self::Bump | Self::Unread | Self::PushAgain
        )
    }
}

impl Rule {
    /// A rule of the first mode, with no options.
    pub fn new(pattern: Pattern) -> Self {
        Self {
            pattern,
            case: Case::Exact,
            priority: 0,
            followed_by: None,
            not_followed_by: None,
            modes: vec![0],
            action: Action::Plain,
            is_trivia: false,
            change: None,
            pops_on_empty: false,
            is_listed: [false; 2],
            mark: None,
            after: None,
            not_after: None,
            until: None,
            own_line: None,
            is_exclusive: false,
            or_end: false,
            escape: None,
            closer_followed_by: None,
            is_extended: false,
            duty: None,
        }
    }

    /// The rule for a literal.
    pub fn literal(text: impl Into<String>) -> Self {
        Self::new(Pattern::Literal(text.into()))
    }

    /// The rule for a regex.
    pub fn regex(regex: impl Into<String>) -> Self {
        Self::new(Pattern::Regex(regex.into()))
    }

    /// Whether it applies after something that belongs to these families.
    pub fn applies_after(&self, is_listed: [bool; 2]) -> bool {
        let is_in = |family: usize| is_listed[family];
        self.after.is_none_or(is_in) && !self.not_after.is_some_and(is_in)
    }

    /// Whether its token goes on after its match, by `extend` or `until`.
    pub fn goes_past_match(&self) -> bool {
        self.is_extended || self.until.is_some()
    }

    /// The text of its `nested` option, if it has to name one because its pattern matches several.
    pub fn nested_text(&self) -> Option<&'static str> {
        let (closer, is_nested) = self.until?;
        let is_clear = matches!(self.pattern, Pattern::Literal(_)) || closer.contains("{tag}");
        (is_nested && !is_clear).then_some("\x15")
    }

    /// Whether it has `followed_by` or `not_followed_by`.
    pub fn has_context(&self) -> bool {
        self.followed_by.is_some() || self.not_followed_by.is_some()
    }

    /// Whether it has a lazy repeat.
    pub fn is_lazy(&self) -> bool {
        matches!(&self.pattern, Pattern::Regex(regex) if crate::translate::is_lazy(regex))
    }

    /// The same rule with another action.
    pub fn with(self, action: Action) -> Self {
        Self { action, ..self }
    }
}

impl Spec {
    /// Whether it has `layout`, `after` or `not_after`.
    pub fn has_history(&self) -> bool {
        self.has_layout || self.rules.iter().any(|rule| rule.after.or(rule.not_after).is_some())
    }

    /// Whether its `layout` has a `reset` list.
    pub fn has_reset(&self) -> bool {
        self.rules.iter().any(|rule| rule.duty == Some(Duty::Reset))
    }

    /// Whether `previous` belongs to each of the two families.
    pub fn families_of(&self, previous: Previous) -> [bool; 2] {
        match previous {
            Previous::Start => self.is_start_listed,
            Previous::Marker => [false; 2],
            Previous::Token(rule) => self.rules[rule].is_listed,
            Previous::Mark(rule) => self.rules[rule].mark.expect("the rule has a mark").is_listed,
        }
    }

    /// A `lexer!` of one mode, with no options.
    pub fn new(input: Input, rules: Vec<Rule>) -> Self {
        let syntax = Syntax::RuleList;
        Self {
            syntax,
            input,
            mode_count: 1,
            has_eof: false,
            has_fallback: false,
            keeps_trivia: false,
            has_layout: false,
            is_start_listed: [false; 2],
            rules,
        }
    }
}

impl Input {
    /// The character or byte at `at`, and where it ends.
    pub fn unit_at(self, input: &[u8], at: usize) -> Option<(u32, usize)> {
        if at >= input.len() {
            return None;
        }
        if input[at] < 0x80 || matches!(self, Self::Bytes) {
            return Some((input[at] as u32, at + 1));
        }
        let end = at + input[at].leading_ones() as usize;
        let text = std::str::from_utf8(&input[at..end]).expect("text is UTF-8");
        text.chars().next().map(|character| (character.into(), end))
    }

    /// Whether a unit starts at `at`, or the input ends there.
    pub fn is_boundary(self, input: &[u8], at: usize) -> bool {
        at >= input.len() || matches!(self, Self::Bytes) || input[at] & 0xC0 != 0x80
    }

    /// Where the unit before `at` starts.
    pub fn step_back(self, input: &[u8], at: usize) -> Option<usize> {
        (0..at).rfind(|&before| self.is_boundary(input, before))
    }

    /// Appends a unit.
    pub fn push(self, input: &mut Vec<u8>, unit: u32) {
        match char::from_u32(unit) {
            Some(character) if self == Self::Text => {
                input.extend(character.encode_utf8(&mut [0; 4]).bytes())
            }
            _ => input.push(unit.try_into().expect("a unit is a character or a byte")),
        }
    }
}
