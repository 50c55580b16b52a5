//! `#[derive(HashCons)]`.

mod check;
mod expand;
mod handle;
mod names;
mod parse;

use crate::errors::Errors;
use proc_macro2::TokenStream;
use quote::quote;

pub fn run(input: &syn::DeriveInput) -> TokenStream {
    let mut errors = Errors::default();
    let mut node = parse::node(input, &mut errors);
    check::names(&mut node, &mut errors);
    let internable = check::internable(&node, &mut errors);
    let items = expand::Expansion::new(&node, internable).items();
    quote!(#errors #items)
}
