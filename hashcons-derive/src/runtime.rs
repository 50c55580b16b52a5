//! How generated code names `hashcons-core`.

use proc_macro_crate::{FoundCrate, crate_name};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};

/// The path that the user gave, or else the name that their manifest gives the crate.
pub fn path(given: Option<&syn::Path>) -> TokenStream {
    if let Some(path) = given {
        return path.to_token_stream();
    }
    let name = match crate_name("hashcons-core") {
        Ok(FoundCrate::Name(name)) => name,
        // The crate knows itself by this name, and builds without Cargo have no manifest.
        Ok(FoundCrate::Itself) | Err(_) => "hashcons_core".to_owned(),
    };
    let name = Ident::new(&name, Span::call_site());
    quote!(::#name)
}
