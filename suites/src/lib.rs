//! Cargo optimizes a whole package or none of it. The test suites that this package's manifest
//! names would take longer to optimize than they take to run, so they are built here, unoptimized,
//! against optimized libraries.
