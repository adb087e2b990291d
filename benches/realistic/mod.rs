//! Lexers as users write them. They are compiled with lexgen, in `peers` with logos, and in `ported`.

mod c;
mod markdown;
mod python;
mod toml;
mod toml_parser;

pub use toml_parser::parse as parse_toml;

/// The loops around the lexer of this language.
pub fn contender(language: common::Language) -> common::Realistic {
    match language {
        common::Language::Toml => toml::contender(),
        common::Language::Markdown => markdown::contender(),
        common::Language::Python => python::contender(),
        common::Language::C => c::contender(),
    }
}
