//! The function, with a lookup around its body.

use super::base_cases::{self, BaseCases};
use super::context;
use super::parse::{Argument, Function};
use crate::runtime;
use crate::syntax::{local, located_over, mentions};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::{ReturnType, Type};

pub fn function(function: &Function) -> TokenStream {
    let rt = runtime::path(function.runtime.as_ref());
    let support = quote!(#rt::__private);
    let [table, key, result, pending] = ["__table", "__key", "__result", "__pending"].map(local);
    let (name, per_call) =
        (function.item.sig.ident.unraw().to_string(), function.per_call.is_some());
    let (make_key, body) = (make_key(function, &support, &key), body(function));
    let base_cases = base_cases(function, &support);
    let (run, load) = match result_type(function) {
        Some(ty) => {
            let run = located_over(ty, quote!((#body)()));
            let results = quote!(#support::Results::<#ty>);
            (quote!(#results::__store(#run)), quote!(#results::__load))
        }
        None => (quote!((#body)()), quote!(::core::convert::identity)),
    };
    let statements = quote! {
        use #support::probes::*;
        #base_cases
        #load(#support::memoized(
            || (),
            #support::Site { name: #name, per_call: #per_call },
            |#table| {
                #make_key
                match #table.lookup(#key) {
                    #support::Lookup::Hit(#result) => #result,
                    #support::Lookup::Miss(#pending) => #pending.finish(#run),
                }
            },
        ))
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
    let probes = handles.iter().map(|argument| probe(&value(argument, support), support));
    Some(quote! {
        #[allow(unreachable_patterns, unused_imports, unused_variables)]
        if true #(&& #probes.__is_handle())* { #statements }
    })
}

/// Statements that leave the arguments in `key`, as nested pairs.
fn make_key(function: &Function, support: &TokenStream, key: &syn::Ident) -> TokenStream {
    let part = |value: TokenStream| {
        let probe = probe(&value, support);
        quote!(#probe.__arg())
    };
    let (first, others) = match &function.arguments[..] {
        [a, b, others @ ..] if function.commutative.is_some() => {
            let (first, second) = (value(a, support), value(b, support));
            let second = quote!(#support::swappable(#first, #second));
            let (a, b) = (part(first), part(second));
            (quote!(#support::Unordered(#a, #b)), others)
        }
        all => (quote!(()), all),
    };
    let is_context = context::find(function).split_off(function.arguments.len() - others.len());
    let others = others.iter().zip(is_context).map(|(argument, is_context)| {
        let (conditions, part) = (&argument.conditions, part(value(argument, support)));
        let part = if is_context { quote!(#support::Context(#part)) } else { part };
        quote!(#(#conditions)* let #key = (#key, #part);)
    });
    quote!(let #key = #first; #(#others)*)
}

/// A reference to the argument's value. If that is unfit, the error is shown at its type.
fn value(argument: &Argument, support: &TokenStream) -> TokenStream {
    let (name, stars) = (&argument.name, vec![quote!(*); argument.references]);
    located_over(&argument.ty, quote!(#support::Given(&#(#stars)* #name).__value()))
}

/// An expression whose methods tell whether `value` refers to a handle.
fn probe(value: &TokenStream, support: &TokenStream) -> TokenStream {
    quote!((&#support::Probe(#value)))
}

/// The type of the result, if it is one that can be written elsewhere too.
fn result_type(function: &Function) -> Option<&Type> {
    let ReturnType::Type(_, ty) = &function.item.sig.output else { return None };
    let unnameable = matches!(**ty, Type::Never(_)) || mentions(ty, &|word| word == "impl");
    (!unnameable).then_some(ty)
}

/// The user's body as a closure, so that `return` and `?` leave nothing but it.
fn body(function: &Function) -> TokenStream {
    let output = result_type(function).map(|ty| quote!(-> #ty));
    let patterns = function.arguments.iter().filter_map(|argument| {
        let (Argument { name, conditions, .. }, pattern) = (argument, argument.pattern.as_ref()?);
        Some(quote!(#(#conditions)* let #pattern = #name;))
    });
    let syn::Block { brace_token, stmts } = &function.item.block;
    // The user's own braces keep the rules of the user's edition for temporaries.
    let mut closure = quote!(|| #output);
    brace_token.surround(&mut closure, |block| block.extend(quote!(#(#patterns)* #(#stmts)*)));
    closure
}
