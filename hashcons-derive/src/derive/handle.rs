//! The newtype that `handle = Name` asks for.

use super::expand::Expansion;
use crate::syntax::local;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

impl Expansion<'_> {
    /// The newtype, with its traits, its constructors and its methods.
    pub fn named_handle(&self, name: &Ident) -> TokenStream {
        let Expansion { rt, ty, handle, .. } = self;
        let input = self.node.input;
        let (visibility, generics) = (&input.vis, self.without_self(&input.generics));
        let doc = format!("A handle to the one node that holds a value of [`{}`].", input.ident);
        let mut name = name.clone();
        name.set_span(Span::call_site().located_at(name.span()));
        let (predicates, methods) = (self.predicates(), self.methods());
        let constructors = self.inherent(handle, &predicates, &self.constructors());
        let methods = self.inherent(handle, &predicates, &methods);
        let (traits, optional_traits) = (self.traits(), self.optional_traits());
        quote! {
            #[doc = #doc]
            #[repr(transparent)]
            #[allow(deprecated)]
            #visibility struct #name #generics (#rt::Hc<#ty>) where #predicates;

            #constructors
            #methods

            #[allow(deprecated)]
            const _: () = { #traits #optional_traits };
        }
    }

    fn methods(&self) -> TokenStream {
        let (Expansion { rt, ty, .. }, visibility) = (self, &self.node.input.vis);
        quote! {
            /// The value, to match on.
            #[inline]
            #[must_use]
            #visibility fn get(&self) -> &#ty { #rt::Hc::get(&self.0) }

            /// A number that no other node of this process ever has.
            #[inline]
            #[must_use]
            #visibility fn uid(&self) -> #rt::Uid { #rt::Hc::uid(&self.0) }

            /// A handle that does not keep the node alive.
            #[inline]
            #[must_use]
            #visibility fn downgrade(&self) -> #rt::WeakHc<#ty, Self> {
                #rt::__private::downgrade(&self.0)
            }
        }
    }

    /// The traits that every `Hc<T>` has.
    fn traits(&self) -> TokenStream {
        let Expansion { rt, ty, handle, .. } = self;
        let (parameters, predicates) = (self.parameters(), self.predicates());
        let implement = |name: TokenStream, on: &TokenStream, items: TokenStream| {
            quote! {
                #[automatically_derived]
                impl<#parameters> ::core::#name for #on where #predicates { #items }
            }
        };
        let (hc, other) = (quote!(#rt::Hc<#ty>), local("__other"));
        let from = |source: TokenStream, target: &TokenStream, body: TokenStream| {
            let function = quote!(#[inline] fn from(#other: #source) -> Self { #body });
            implement(quote!(convert::From<#source>), target, function)
        };
        let clone = quote!(::core::clone::Clone::clone);
        let on_handle = [
            (
                quote!(clone::Clone),
                quote!(#[inline] fn clone(&self) -> Self { Self(#clone(&self.0)) }),
            ),
            (quote!(cmp::Eq), quote!()),
            (
                quote!(cmp::PartialEq),
                quote! {
                    #[inline]
                    fn eq(&self, #other: &Self) -> ::core::primitive::bool { self.0 == #other.0 }
                },
            ),
            (
                quote!(hash::Hash),
                quote! {
                    #[inline]
                    fn hash<__H: ::core::hash::Hasher>(&self, #other: &mut __H) {
                        ::core::hash::Hash::hash(&self.0, #other);
                    }
                },
            ),
            (
                quote!(ops::Deref),
                quote! {
                    type Target = #ty;
                    #[inline]
                    fn deref(&self) -> &#ty { #rt::Hc::get(&self.0) }
                },
            ),
            (
                quote!(convert::AsRef<#ty>),
                quote!(#[inline] fn as_ref(&self) -> &#ty { #rt::Hc::get(&self.0) }),
            ),
        ]
        .map(|(name, items)| implement(name, handle, items));
        let conversions = [
            from(quote!(#hc), handle, quote!(Self(#other))),
            from(quote!(&#hc), handle, quote!(Self(#clone(#other)))),
            from(quote!(&#handle), handle, quote!(#clone(#other))),
            from(quote!(#handle), &hc, quote!(#other.0)),
            from(quote!(&#handle), &hc, quote!(#clone(&#other.0))),
        ];
        let interning_predicates = self.interning_predicates();
        quote! {
            #(#on_handle)*
            #(#conversions)*

            #[automatically_derived]
            impl<#parameters> #rt::Handle for #handle where #interning_predicates {
                type Node = #ty;
                #[inline]
                fn as_hc(&self) -> &#hc { &self.0 }
            }
        }
    }

    /// The traits that `Hc<T>` has for some `T` only.
    fn optional_traits(&self) -> TokenStream {
        let Expansion { rt, ty, handle, .. } = self;
        let (parameters, predicates) = (self.parameters(), self.predicates());
        // Without the binder, a false predicate that mentions no parameter would be an error.
        let implement = |lifetime: TokenStream, name: TokenStream, items: TokenStream| {
            quote! {
                #[automatically_derived]
                impl<#lifetime #parameters> #name for #handle
                where #predicates for<'__any> #rt::Hc<#ty>: #name { #items }
            }
        };
        let other = local("__other");
        let forward = |name: TokenStream,
                       method: TokenStream,
                       signature: TokenStream,
                       argument: TokenStream| {
            let body = quote!(#name::#method(&self.0, #argument));
            implement(quote!(), name, quote!(#[inline] fn #method #signature { #body }))
        };
        let (fmt, cmp) = (quote!(::core::fmt), quote!(::core::cmp));
        let standard = [
            forward(
                quote!(#fmt::Debug),
                quote!(fmt),
                quote!((&self, #other: &mut #fmt::Formatter<'_>) -> #fmt::Result),
                quote!(#other),
            ),
            forward(
                quote!(#cmp::PartialOrd),
                quote!(partial_cmp),
                quote!((&self, #other: &Self) -> ::core::option::Option<#cmp::Ordering>),
                quote!(&#other.0),
            ),
            forward(
                quote!(#cmp::Ord),
                quote!(cmp),
                quote!((&self, #other: &Self) -> #cmp::Ordering),
                quote!(&#other.0),
            ),
        ];
        let (serde, result) = (quote!(#rt::__private::serde), quote!(::core::result::Result));
        let serialize = implement(
            quote!(),
            quote!(#serde::Serialize),
            quote! {
                fn serialize<__S: #serde::Serializer>(
                    &self,
                    #other: __S,
                ) -> #result<__S::Ok, __S::Error> {
                    #serde::Serialize::serialize(&self.0, #other)
                }
            },
        );
        let deserialize = implement(
            quote!('__de,),
            quote!(#serde::Deserialize<'__de>),
            quote! {
                fn deserialize<__D: #serde::Deserializer<'__de>>(
                    #other: __D,
                ) -> #result<Self, __D::Error> {
                    #result::map(#serde::Deserialize::deserialize(#other), Self)
                }
            },
        );
        quote!(#(#standard)* #rt::__private::if_serde! { #serialize #deserialize })
    }
}
