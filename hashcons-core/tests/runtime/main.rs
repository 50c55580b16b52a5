//! The runtime's promises, through the public API. These modules make millions of nodes or calls;
//! the others are in `unoptimized.rs`.
//!
//! Tables, collections and node limits belong to the whole process, so a test that depends on them
//! wraps itself in [`process::alone`].

mod allocations;
mod bytes;
mod collection;
#[path = "../common/compiler.rs"]
mod compiler;
mod fixpoints;
mod fixtures;
mod heap;
mod keep;
mod memo;
mod memo_lifetime;
#[cfg(all(target_os = "linux", not(hashcons_asan)))]
mod memory;
mod nursery;
mod process;
mod proportion;
mod repeatable;
mod retention;
mod stacks;
mod stress;
mod structural;
mod tallies;
mod threads;

#[test]
#[cfg_attr(hashcons_asan, ignore = "it runs nothing")]
fn misuse_of_handles_does_not_compile() {
    compiler::cases().compile_fail("tests/runtime/refused/*.rs");
}
