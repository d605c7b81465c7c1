//! The compile errors and warnings that users see. `TRYBUILD=overwrite` rewrites the expectations.

#[test]
fn each_mistake_gives_one_error() {
    trybuild::TestCases::new().compile_fail("ui/*.rs");
}
