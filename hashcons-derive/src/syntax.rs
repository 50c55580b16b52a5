//! Small questions about, and rewrites of, the user's syntax.

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::Type;

/// `ty` without parentheses, including the invisible ones around a `macro_rules!` fragment.
pub fn bare(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => bare(&group.elem),
        Type::Paren(paren) => bare(&paren.elem),
        _ => ty,
    }
}

/// The `Vec<T>` of `std::vec::Vec<T>`.
pub fn last_segment(ty: &Type) -> Option<&syn::PathSegment> {
    match bare(ty) {
        Type::Path(path) if path.qself.is_none() => path.path.segments.last(),
        _ => None,
    }
}

pub fn is_static(reference: &syn::TypeReference) -> bool {
    reference.lifetime.as_ref().is_some_and(|lifetime| lifetime.ident == "static")
}

/// The `K` and `V` of `<'a, K, V>`.
pub fn type_arguments(list: &syn::AngleBracketedGenericArguments) -> impl Iterator<Item = &Type> {
    list.args.iter().filter_map(|argument| match argument {
        syn::GenericArgument::Type(ty) => Some(ty),
        _ => None,
    })
}

/// Whether any identifier in `syntax` passes `test`.
pub fn mentions(syntax: impl ToTokens, test: &impl Fn(&Ident) -> bool) -> bool {
    syntax.into_token_stream().into_iter().any(|token| match token {
        TokenTree::Ident(ident) => test(&ident),
        TokenTree::Group(group) => mentions(group.stream(), test),
        _ => false,
    })
}

/// `syntax` with each token outside or inside brackets replaced by what `replace` makes of it.
pub fn map_tokens(
    syntax: impl ToTokens,
    replace: &impl Fn(TokenTree) -> TokenStream,
) -> TokenStream {
    let map = |token| match token {
        TokenTree::Group(old) => {
            let mut new = Group::new(old.delimiter(), map_tokens(old.stream(), replace));
            new.set_span(old.span());
            replace(new.into())
        }
        token => replace(token),
    };
    syntax.into_token_stream().into_iter().map(map).collect()
}

/// `tokens`, meaning the same, but reported by the compiler as if they stood at `span`.
pub fn located_at(span: Span, tokens: impl ToTokens) -> TokenStream {
    map_tokens(tokens, &|mut token| {
        token.set_span(token.span().located_at(span));
        token.into()
    })
}

/// `tokens`, reported as if they covered all of `syntax`, which may be more than one token.
/// What is inside their brackets stays where it is.
pub fn located_over(syntax: impl ToTokens, tokens: impl ToTokens) -> TokenStream {
    let spans: Vec<_> = syntax.into_token_stream().into_iter().map(|token| token.span()).collect();
    let (Some(&first), Some(&last)) = (spans.first(), spans.last()) else {
        return tokens.into_token_stream();
    };
    let spans = std::iter::once(first).chain(std::iter::repeat(last));
    let relocate = |(mut token, span): (TokenTree, Span)| {
        token.set_span(token.span().located_at(span));
        token
    };
    tokens.into_token_stream().into_iter().zip(spans).map(relocate).collect()
}

/// A variable that the user's code cannot see.
pub fn local(name: &str) -> Ident {
    Ident::new(name, Span::mixed_site())
}
