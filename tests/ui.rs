//! Every error message of the macros, as a user sees it.
//!
//! After changing one, run this with `TRYBUILD=overwrite` and read the difference.

#[test]
fn bad_specs_get_errors_that_say_how_to_mend_them() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
