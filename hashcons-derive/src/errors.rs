//! The faults found so far.

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use std::fmt::Display;
use syn::meta::ParseNestedMeta;

#[derive(Default)]
pub struct Errors(Vec<syn::Error>);

impl Errors {
    pub fn add(&mut self, at: impl ToTokens, message: impl Display) {
        self.0.push(syn::Error::new_spanned(at, message));
    }

    /// The value of `result`, or else a note of its error.
    pub fn take<T>(&mut self, result: syn::Result<T>) -> Option<T> {
        result.map_err(|error| self.0.push(error)).ok()
    }

    /// Notes what is wrong with an option, and skips the rest of it so that the next is still read.
    pub fn option(&mut self, meta: &ParseNestedMeta, outcome: syn::Result<()>) -> syn::Result<()> {
        if self.take(outcome).is_none() {
            while !at_end(meta) {
                meta.input.parse::<TokenTree>()?;
            }
        }
        Ok(())
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }
}

impl ToTokens for Errors {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(self.0.iter().map(syn::Error::to_compile_error));
    }
}

/// The name of an option, as written.
pub fn option_name(meta: &ParseNestedMeta) -> String {
    meta.path.to_token_stream().to_string()
}

/// The error for an option that isn't one of `known`.
pub fn unknown_option(meta: &ParseNestedMeta, known: &str) -> syn::Error {
    syn::Error::new_spanned(&meta.path, format!("unknown option `{}`: {known}", option_name(meta)))
}

/// Reads the `= value` of an option into `slot`. `example` shows what a value looks like.
pub fn set_value<T>(
    meta: &ParseNestedMeta,
    slot: &mut Option<T>,
    example: &str,
    parse: fn(syn::parse::ParseStream) -> syn::Result<T>,
) -> syn::Result<()> {
    let name = option_name(meta);
    let usage = |at| syn::Error::new(at, format!("write `{name} = {example}`"));
    let input = meta.value().map_err(|_| usage(syn::spanned::Spanned::span(&meta.path)))?;
    if input.peek(syn::LitStr) {
        let text: syn::LitStr = input.parse()?;
        *slot = text.parse_with(parse).ok();
        return Err(syn::Error::new(
            text.span(),
            format!("write `{name} = {example}`, without quotes"),
        ));
    }
    let value = parse(input).map_err(|error| usage(error.span()))?;
    if !at_end(meta) {
        return Err(usage(input.span()));
    }
    refuse_repeat(meta, slot.is_some())?;
    *slot = Some(value);
    Ok(())
}

/// Reads an option that takes no value.
pub fn set_flag(meta: &ParseNestedMeta, slot: &mut Option<syn::Path>) -> syn::Result<()> {
    if !at_end(meta) {
        let name = option_name(meta);
        return Err(meta.input.error(format!("`{name}` takes no value: write it alone")));
    }
    refuse_repeat(meta, slot.is_some())?;
    *slot = Some(meta.path.clone());
    Ok(())
}

fn at_end(meta: &ParseNestedMeta) -> bool {
    meta.input.is_empty() || meta.input.peek(syn::Token![,])
}

fn refuse_repeat(meta: &ParseNestedMeta, repeated: bool) -> syn::Result<()> {
    if repeated {
        let message = format!("`{}` is given twice: remove one", option_name(meta));
        return Err(syn::Error::new_spanned(&meta.path, message));
    }
    Ok(())
}
