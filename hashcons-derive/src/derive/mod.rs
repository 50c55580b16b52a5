//! `#[derive(HashCons)]`.

mod assertions;
mod check;
mod constructors;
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
    let sound = check::definition(&node, &mut errors);
    let expansion = expand::Expansion::new(&node);
    let (assertions, items) = (sound.then(|| expansion.assertions()), expansion.items());
    quote!(#errors #assertions #items)
}
