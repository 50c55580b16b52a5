//! The function, with a lookup around its body.

use super::base_cases::{self, BaseCases};
use super::parse::{Argument, Function};
use crate::runtime;
use crate::syntax::{local, located_at, mentions};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::ext::IdentExt;

pub fn function(function: &Function) -> TokenStream {
    let rt = runtime::path(function.runtime.as_ref());
    let support = quote!(#rt::__private);
    let [table, key, result, pending] = ["__table", "__key", "__result", "__pending"].map(local);
    let (name, per_call) =
        (function.item.sig.ident.unraw().to_string(), function.per_call.is_some());
    let (make_key, body) = (make_key(function, &support, &key), body(function));
    let base_cases = base_cases(function, &support);
    let statements = quote! {
        use #support::probes::*;
        #base_cases
        #support::memoized(|| (), #support::Site { name: #name, per_call: #per_call }, |#table| {
            #make_key
            match #table.lookup(#key) {
                #support::Lookup::Hit(#result) => #result,
                #support::Lookup::Miss(#pending) => #pending.finish((#body)()),
            }
        })
    };
    let mut item = function.item.clone();
    item.block.stmts = vec![syn::Stmt::Expr(syn::Expr::Verbatim(statements), None)];
    item.into_token_stream()
}

/// The base cases that come before the lookup. Each still counts as a call to a `Limit`.
fn base_cases(function: &Function, support: &TokenStream) -> Option<TokenStream> {
    let BaseCases { statements, mut handles } =
        base_cases::find(function, &quote!(#support::tick()))?;
    handles.sort_by_key(|argument| &argument.name);
    handles.dedup_by_key(|argument| &argument.name);
    let probes = handles.iter().map(|argument| probe(argument, support));
    Some(quote! {
        #[allow(unreachable_patterns, unused_imports, unused_variables)]
        if true #(&& #probes.__is_handle())* { #statements }
    })
}

/// Statements that leave the arguments in `key`, as nested pairs.
fn make_key(function: &Function, support: &TokenStream, key: &syn::Ident) -> TokenStream {
    let part = |argument: &Argument| {
        let probe = probe(argument, support);
        located_at(argument.span, quote!(#probe.__arg()))
    };
    let (first, others) = match &function.arguments[..] {
        [a, b, others @ ..] if function.commutative.is_some() => {
            let (a, b) = (part(a), part(b));
            (quote!(#support::Unordered(#a, #b)), others)
        }
        all => (quote!(()), all),
    };
    let others = others.iter().map(|argument| {
        let (conditions, part) = (&argument.conditions, part(argument));
        quote!(#(#conditions)* let #key = (#key, #part);)
    });
    quote!(let #key = #first; #(#others)*)
}

/// An expression whose methods tell whether the argument is a handle.
fn probe(argument: &Argument, support: &TokenStream) -> TokenStream {
    let (name, stars) = (&argument.name, vec![quote!(*); argument.references]);
    quote!((&#support::Probe((&#support::Peel(&#(#stars)* #name)).__peel())))
}

/// The user's body as a closure, so that `return` and `?` leave nothing but it.
fn body(function: &Function) -> TokenStream {
    let output = &function.item.sig.output;
    let output = (!mentions(output, &|word| word == "impl")).then_some(output);
    let patterns = function.arguments.iter().filter_map(|argument| {
        let (Argument { name, conditions, .. }, pattern) = (argument, argument.pattern.as_ref()?);
        Some(quote!(#(#conditions)* let #pattern = #name;))
    });
    let statements = &function.item.block.stmts;
    quote!(|| #output { #(#patterns)* #(#statements)* })
}
