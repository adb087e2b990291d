//! The lexers that `peers` builds with logos, built with `lexgen-logos`.

include!("../../realistic/with_logos.rs");
