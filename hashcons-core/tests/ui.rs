//! Each misuse of the macros gives one error, at the user's own token.
//!
//! After a change of wording, `TRYBUILD=overwrite` writes the expected output anew.

#[path = "common/compiler.rs"]
mod compiler;

use std::fs;

#[test]
fn each_misuse_gives_the_recorded_error() {
    compiler::cases().compile_fail("tests/ui/*.rs");
}

#[test]
fn each_record_is_one_error_that_points_into_the_users_code() {
    let files = fs::read_dir("tests/ui").unwrap().map(|entry| entry.unwrap().path());
    let sources: Vec<_> = files.filter(|path| path.extension().unwrap() == "rs").collect();
    assert!(!sources.is_empty());
    for source in sources {
        let record = fs::read_to_string(source.with_extension("stderr")).unwrap();
        let heads = ["error", "warning"];
        let reports = record.lines().filter(|line| heads.iter().any(|head| line.starts_with(head)));
        assert_eq!(reports.count(), 1, "{record}");
        let place = record.lines().nth(1).unwrap();
        assert!(place.contains(source.file_name().unwrap().to_str().unwrap()), "{record}");
    }
}
