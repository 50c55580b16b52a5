//! The macros of `hashcons-core`, which re-exports them: depend on that crate alone.
//!
//! Each macro is a pipeline: `parse` reads the input, `check` refuses misuse, and `expand` writes
//! short calls into the runtime. A stage that finds a fault notes it and goes on, so that the
//! user's other code still finds the items that it expects, and one mistake gives one error.

mod derive;
mod errors;
mod memo;
mod runtime;
mod syntax;

use proc_macro::TokenStream;

#[doc = include_str!("derive/doc.md")]
#[proc_macro_derive(HashCons, attributes(hashcons))]
pub fn derive_hash_cons(input: TokenStream) -> TokenStream {
    derive::run(&syn::parse_macro_input!(input)).into()
}

#[doc = include_str!("memo/doc.md")]
#[proc_macro_attribute]
pub fn memo(options: TokenStream, item: TokenStream) -> TokenStream {
    memo::run(options.into(), item.into()).into()
}
