//! Setting up `trybuild`, which runs a Cargo of its own below the target folder.

use std::fs;
use std::path::Path;

/// That Cargo then reuses the macros' dependencies, and does not warn of each package in our
/// profiles that it lacks.
const CONFIG: &str = "build.build-dir = '../..'\nterm.quiet = true\n";

pub fn cases() -> trybuild::TestCases {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name("tests/trybuild/.cargo");
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("config.toml"), CONFIG).unwrap();
    trybuild::TestCases::new()
}
