//! The errors that only `#[derive(Logos)]` gives. `TRYBUILD=overwrite` renews them.

#[test]
fn what_cannot_be_the_same_is_an_error() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
