//! The entry points of lexgen's macros. Use them through the `lexgen-mdd` package.

use proc_macro::TokenStream;

/// Turns an enum whose variants carry patterns into a lexer, which `Token::lexer(input)` starts.
///
/// ```text
/// #[derive(Lexer)]
/// #[lexer(skip r"\s+")]
/// enum Token<'s> {
///     #[token("if", ignore(case))]                  If,
///     #[regex("[0-9]+")]                            Num(u64),
///     #[regex("@[a-z]+", |lex| &lex.slice()[1..])]  Tag(&'s str),
/// }
/// ```
///
/// The longest match wins. Among equally long ones the higher `priority` does, then a literal before
/// a pattern, then the rule written first. With no callback, a field borrows the text or is parsed
/// from it. `docs/spec.md` in the package is the full reference.
///
/// | On a variant | Meaning |
/// |---|---|
/// | `#[token("text", options)]` | Exactly this text |
/// | `#[regex("regex", options)]` | A regex, in the syntax of the `regex` crate |
/// | `#[pattern(…, options)]` | A pattern, in the syntax of [`lexer!`] |
/// | `#[eof]` | Comes once, at the end |
/// | `#[fallback]` | Stands in for errors |
///
/// | Option of a rule | Meaning |
/// |---|---|
/// | A closure or function | Takes the lexer, and returns the field, an error or a skip |
/// | `priority = N` | Breaks ties. The default is 0 |
/// | `ignore(case)`, `ignore(ascii_case)` | Ignores letter case |
/// | `followed_by = "regex"`, `not_followed_by = "regex"` | Tests what comes next |
/// | `mode = A`, `mode(A, B)`, `mode(_)` | The modes in which it applies |
/// | `push = A`, `pop`, `switch = A` | Changes the mode |
/// | `extend = function` | From the match and the rest, says how many more bytes the token has |
///
/// | In `#[lexer(…)]` on the enum | Meaning |
/// |---|---|
/// | `skip "regex"`, `skip("regex", options)` | A rule that yields nothing |
/// | `subpattern name = "regex"` | Defines `(?&name)` |
/// | `ignore(case)`, `ignore(ascii_case)` | The default for every rule |
/// | `extras = Type` | State for callbacks |
/// | `error = Type`, `error(Type, callback)` | The error type |
/// | `utf8 = false` | Lexes `[u8]` |
/// | `modes(A, B)`, `entry_modes(A)` | The modes, and those that only outside code enters |
/// | `mode_type = Name` | The name of the enum of modes |
/// | `ties = logos` | Ranks equally long matches as logos does |
/// | `lifetime = 's` | The lifetime that borrows from the input |
/// | `crate = path` | Where lexgen is |
/// | `max_states = N`, `max_mode_depth = N` | Limits |
#[proc_macro_derive(Lexer, attributes(lexer, token, regex, pattern, eof, fallback))]
pub fn derive_lexer(input: TokenStream) -> TokenStream {
    lexgen_core::expand_derive(input.into()).into()
}

/// Turns an enum into a lexer, as logos' derive of this name does. Use it through `lexgen-logos`.
///
/// It takes `#[token]`, `#[regex]` and `#[logos]` as logos 0.16 does, and in them the options of
/// lexgen's own derive too. On a variant, `#[eof]` and `#[fallback]` go inside `#[logos(…)]`.
#[proc_macro_derive(Logos, attributes(logos, token, regex, error, extras, end))]
pub fn derive_logos(input: TokenStream) -> TokenStream {
    lexgen_core::expand_logos_derive(input.into()).into()
}

/// Declares a token enum and its lexer as a list of rules.
///
/// ```text
/// lexer! {
///     #[derive(Debug)]
///     pub enum Token<'s>;
///
///     let digit = ['0'-'9'];
///
///     skip [" \t\n"]+;
///     skip "/*" !(_* "*/" _*) "*/";
///     "if" => If, ignore(case);
///     digit+ => Num(u64);
///     '"' => Quote, push = Text;
///     #[eof] End;
///
///     mode Text {
///         [^'"']+ => Chunk(&'s str);
///         '"' => Quote, pop;
///     }
/// }
/// ```
///
/// Matching, fields and options are those of [the derive](macro@Lexer). A rule's options follow its
/// variant, and `#[lexer(…)]` goes above the `enum` line.
///
/// | Pattern, from loosest to tightest | Matches |
/// |---|---|
/// | `a \| b` | Either |
/// | `a & b`, `a - b` | Both; `a` but not `b` |
/// | `a b` | One and then the other |
/// | `!a` | Every string that `a` does not match |
/// | `a*`, `a+`, `a?`, `a{n}`, `a{n,}`, `a{n,m}` | Repeats |
/// | `"text"`, `'c'` | That text |
/// | `['a'-'z' '_']`, `[^ …]`, `_` | One character: of a set, not of it, or any |
/// | `name`, `re("regex")`, `(a)` | A definition, a regex, a group |
#[proc_macro]
pub fn lexer(input: TokenStream) -> TokenStream {
    lexgen_core::expand_rule_list(input.into()).into()
}

/// What `#[logos]` means on a `#[derive(Lexer)]` if no other derive claims it.
#[doc(hidden)]
#[proc_macro_attribute]
pub fn logos(_: TokenStream, item: TokenStream) -> TokenStream {
    lexgen_core::refuse_leftover_options(item.into()).into()
}

/// The same for `#[error]`. On a variant rustc refuses it unexpanded, but shows the note.
#[doc(hidden)]
#[deprecated = "a lexgen error is an `Err`: remove `#[error]`, or write `#[fallback]` to have this variant stand in for errors"]
#[proc_macro_attribute]
pub fn error(_: TokenStream, item: TokenStream) -> TokenStream {
    item
}
