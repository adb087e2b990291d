//! Lexers as users write them. This folder is compiled twice: with lexgen, and in `peers` with logos.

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
