//! A function that is never called, and compiles only if the type can be interned.

use super::check::contents;
use super::expand::Expansion;
use crate::syntax::{last_segment, mentions, type_arguments};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::{PathArguments, Type};

impl Expansion<'_> {
    /// What depends on a parameter is left to the places where the type is used.
    pub fn assertions(&self) -> TokenStream {
        let (Expansion { rt, ty, .. }, generics) = (self, &self.node.input.generics);
        let is_parameter = |word: &Ident| {
            word == "Self"
                || generics.type_params().any(|parameter| parameter.ident == *word)
                || generics.const_params().any(|parameter| parameter.ident == *word)
        };
        let fields = self.node.field_types().flat_map(contents);
        let fields = fields.filter(|ty| !is_plain_handle(ty) && !mentions(ty, &is_parameter));
        let comparable = (!self.is_generic()).then(|| quote!(#rt::__private::comparable::<#ty>();));
        let (parameters, predicates) = (self.parameters(), self.predicates());
        // Assuming the conclusion keeps a field that leads back to the type from being blamed.
        quote! {
            #[allow(dead_code, deprecated)]
            const _: () = {
                fn __assertions<#parameters>()
                where #predicates for<'__any> #ty: #rt::__private::Shareable {
                    #comparable
                    #(#rt::__private::shareable::<#fields>();)*
                }
            };
        }
    }
}

/// Whether `ty` is `Hc<Name>`, whose faults are reported where `Name` is defined.
fn is_plain_handle(ty: &Type) -> bool {
    let is_name = |ty| last_segment(ty).is_some_and(|name| name.arguments.is_none());
    last_segment(ty).is_some_and(|segment| match &segment.arguments {
        PathArguments::AngleBracketed(list) => {
            segment.ident == "Hc" && type_arguments(list).all(is_name)
        }
        _ => false,
    })
}
