//! The `HashCons` impl, the constructors and the fixpoint combinators.

use super::parse::{Node, Shape};
use crate::runtime;
use crate::syntax::{last_segment, local, located_at, map_tokens};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::spanned::Spanned;

/// A type, and the pieces that its generated items share.
pub struct Expansion<'a> {
    pub node: &'a Node<'a>,
    /// If not, an error has been reported, and the items only keep others from following.
    pub internable: bool,
    /// The path of the runtime.
    pub rt: TokenStream,
    /// The type with its parameters.
    pub ty: TokenStream,
    /// What constructors return: the named handle, or else `Hc<T>`.
    pub handle: TokenStream,
}

impl<'a> Expansion<'a> {
    pub fn new(node: &'a Node<'a>, internable: bool) -> Self {
        let rt = runtime::path(node.runtime.as_ref());
        let (name, (_, parameters, _)) = (&node.input.ident, node.input.generics.split_for_impl());
        let ty = quote!(#name #parameters);
        let handle = match &node.handle {
            Some(name) => quote!(#name #parameters),
            None => quote!(#rt::Hc<#ty>),
        };
        Expansion { node, internable, rt, ty, handle }
    }

    pub fn items(&self) -> TokenStream {
        let constructors = self.node.shapes.iter().filter_map(|shape| self.constructor(shape));
        let (constructors, fixpoints) = (quote!(#(#constructors)*), self.fixpoints());
        let hash_cons = self.internable.then(|| self.hash_cons());
        match &self.node.handle {
            None => {
                let functions = self.inherent(&self.ty, &quote!(#constructors #fixpoints));
                quote!(#hash_cons #functions)
            }
            Some(name) => {
                let on_node = self.inherent(&self.ty, &fixpoints);
                let handle = self.named_handle(name, &quote!(#constructors #fixpoints));
                quote!(#hash_cons #on_node #handle)
            }
        }
    }

    /// `syntax` with `Self` spelled out, so that it means the same in the handle's items.
    pub fn without_self(&self, syntax: impl ToTokens) -> TokenStream {
        map_tokens(syntax, &|token| match token {
            TokenTree::Ident(ident) if ident == "Self" => located_at(ident.span(), &self.ty),
            token => token.into(),
        })
    }

    /// The type's parameters with their bounds, without brackets, each followed by a comma.
    pub fn parameters(&self) -> TokenStream {
        let mut generics = self.node.input.generics.clone();
        generics.type_params_mut().for_each(|parameter| parameter.default = None);
        generics.const_params_mut().for_each(|parameter| parameter.default = None);
        let parameters = generics.params.iter();
        self.without_self(quote!(#(#parameters,)*))
    }

    /// The type's own where clause, without `where`, each predicate followed by a comma.
    pub fn predicates(&self) -> TokenStream {
        let clause = self.node.input.generics.where_clause.iter();
        let predicates = clause.flat_map(|clause| &clause.predicates);
        self.without_self(quote!(#(#predicates,)*))
    }

    /// The predicates under which an instance of the type can be interned. They ask nothing of a
    /// parameter that the type itself doesn't, unless `normalize` has to be able to rely on it.
    pub fn interning_predicates(&self) -> TokenStream {
        let (generics, ty, own) = (&self.node.input.generics, &self.ty, self.predicates());
        if generics.params.is_empty() || !self.internable {
            return own;
        }
        let payload = payload_bounds();
        let parameters = generics.type_params().filter(|_| self.node.normalize.is_some());
        let parameters = parameters.map(|parameter| &parameter.ident);
        quote!(#own #ty: #payload, #(#parameters: #payload,)*)
    }

    pub fn inherent(&self, on: &TokenStream, functions: &TokenStream) -> TokenStream {
        let (parameters, predicates) = (self.parameters(), self.interning_predicates());
        quote! {
            #[allow(dead_code, deprecated, non_snake_case)]
            impl<#parameters> #on where #predicates { #functions }
        }
    }

    /// Interns `value`, giving the kind of handle that constructors return.
    pub fn intern(&self, value: &TokenStream) -> TokenStream {
        let rt = &self.rt;
        match (self.internable, &self.node.handle) {
            (false, _) => quote!({ let _ = #value; ::core::unreachable!() }),
            (true, Some(_)) => quote!(Self(#rt::Hc::new(#value))),
            (true, None) => quote!(#rt::Hc::new(#value)),
        }
    }

    fn hash_cons(&self) -> TokenStream {
        let Expansion { rt, ty, .. } = self;
        let (parameters, predicates) = (self.parameters(), self.interning_predicates());
        let node = local("__node");
        let normalize = self.node.normalize.as_ref().map(|function| {
            let call = located_at(function.span(), quote!(#rt::__private::normalize));
            quote! {
                #[inline]
                fn normalize(#node: &Self) -> ::core::option::Option<#rt::Hc<Self>> {
                    #call(#node, #function)
                }
            }
        });
        let constants = self.node.shapes.iter().filter(|shape| shape.fields.is_empty());
        let (paths, indices): (Vec<_>, Vec<_>) =
            constants.map(|shape| self.path(shape)).zip(0_usize..).unzip();
        let constant_index = (!paths.is_empty()).then(|| {
            quote! {
                #[inline]
                fn constant_index(
                    #node: &Self,
                ) -> ::core::option::Option<::core::primitive::usize> {
                    match #node {
                        #(#paths {} => ::core::option::Option::Some(#indices),)*
                        _ => ::core::option::Option::None,
                    }
                }
            }
        });
        quote! {
            #[automatically_derived]
            #[allow(deprecated)]
            impl<#parameters> #rt::HashCons for #ty where #predicates {
                #normalize
                #constant_index
            }
        }
    }

    /// `Type::Variant` or `Type`.
    fn path(&self, shape: &Shape) -> TokenStream {
        let (name, variant) = (&self.node.input.ident, shape.variant.into_iter());
        located_at(Span::call_site(), quote!(#name #(::#variant)*))
    }

    fn constructor(&self, shape: &Shape) -> Option<TokenStream> {
        let name = shape.constructor.as_ref()?;
        let (mut parameters, mut fields) = (Vec::new(), Vec::new());
        for (position, (field, member)) in
            (shape.fields.iter().zip(shape.fields.members())).enumerate()
        {
            let mut name =
                field.ident.clone().unwrap_or_else(|| local(&format!("field{position}")));
            name.set_span(Span::mixed_site());
            let ty = self.without_self(&field.ty);
            if self.converts(&field.ty) {
                parameters.push(quote!(#name: impl ::core::convert::Into<#ty>));
                fields.push(quote!(#member: ::core::convert::Into::into(#name)));
            } else {
                parameters.push(quote!(#name: #ty));
                fields.push(quote!(#member: #name));
            }
        }
        let (path, handle, visibility) = (self.path(shape), &self.handle, shape.visibility);
        let (body, docs) = (self.intern(&quote!(#path { #(#fields),* })), self.docs(shape));
        let visibility = located_at(Span::call_site(), visibility);
        Some(quote! {
            #docs
            #[inline]
            #[must_use]
            #visibility fn #name(#(#parameters),*) -> #handle { #body }
        })
    }

    /// Whether a constructor takes anything that converts into a field of this type.
    fn converts(&self, ty: &syn::Type) -> bool {
        last_segment(ty).is_some_and(|segment| segment.ident == "String") || self.is_handle(ty)
    }

    /// Whether `ty` is spelled as `Hc<_>` or as the type's own named handle.
    fn is_handle(&self, ty: &syn::Type) -> bool {
        let named = |name: &Ident| name == "Hc" || Some(name) == self.node.handle.as_ref();
        last_segment(ty).is_some_and(|segment| named(&segment.ident))
    }

    /// A variant's docs and deprecation. A struct's docs are about more than its constructor.
    fn docs(&self, shape: &Shape) -> TokenStream {
        let attrs = shape.attrs.iter().filter(|_| shape.variant.is_some());
        let carried = |attr: &&syn::Attribute| {
            attr.path().is_ident("doc") || attr.path().is_ident("deprecated")
        };
        let attrs: Vec<_> = attrs.filter(carried).collect();
        let is_text = |attr: &&syn::Attribute| {
            attr.path().is_ident("doc") && attr.meta.require_name_value().is_ok()
        };
        let fallback = (!attrs.iter().any(is_text)).then(|| {
            let text = format!("Interns a `{}`.", shape.variant.unwrap_or(&self.node.input.ident));
            quote!(#[doc = #text])
        });
        quote!(#fallback #(#attrs)*)
    }

    fn fixpoints(&self) -> TokenStream {
        let Expansion { rt, handle, .. } = self;
        let (visibility, body) = (&self.node.input.vis, local("body"));
        let one = "The memoized fixpoint of `body`, whose first argument is the function itself. \
                   The table belongs to the returned function and goes with it.";
        let two = "The same as `memo_fix`, for a function of two handles.";
        let fixpoint = |name: TokenStream, doc: &str, arity: usize| {
            let handles = vec![quote!(&#handle); arity];
            let function = quote!(::core::ops::Fn(#(#handles),*) -> __R);
            let call = match self.internable {
                true => quote!(#rt::#name(#body)),
                false => quote!(move |#(_: #handles),*| { let _ = &#body; ::core::unreachable!() }),
            };
            quote! {
                #[doc = #doc]
                #visibility fn #name<__R: ::core::clone::Clone + ::core::marker::Send + 'static>(
                    #body: impl ::core::ops::Fn(&dyn #function, #(#handles),*) -> __R,
                ) -> impl #function {
                    #call
                }
            }
        };
        [fixpoint(quote!(memo_fix), one, 1), fixpoint(quote!(memo_fix2), two, 2)]
            .into_iter()
            .collect()
    }
}

/// What the runtime asks of a node's value.
fn payload_bounds() -> TokenStream {
    quote! {
        ::core::cmp::Eq + ::core::hash::Hash + ::core::marker::Send + ::core::marker::Sync + 'static
    }
}
