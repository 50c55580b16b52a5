//! One function for each variant.

use super::expand::Expansion;
use super::parse::Shape;
use crate::syntax::{last_segment, local, located_at};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

impl Expansion<'_> {
    pub fn constructors(&self) -> TokenStream {
        self.node.shapes.iter().filter_map(|shape| self.constructor(shape)).collect()
    }

    /// A function body that interns `value`, giving the kind of handle that constructors return.
    fn intern(&self, value: &TokenStream) -> TokenStream {
        let Expansion { rt, ty, .. } = self;
        let node = quote!(#rt::__private::Nodes::<#ty>::__intern(#value));
        let handle = if self.node.handle.is_some() { quote!(Self(#node)) } else { node };
        quote!(use #rt::__private::probes::*; #handle)
    }

    /// `Type::Variant` or `Type`.
    pub fn path(&self, shape: &Shape) -> TokenStream {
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
        // A type without parameters has its faults reported once, not at each call.
        let predicates = self.is_generic().then(|| self.interning_predicates());
        Some(quote! {
            #docs
            #[inline]
            #[must_use]
            #visibility fn #name(#(#parameters),*) -> #handle where #predicates { #body }
        })
    }

    /// Whether a constructor takes anything that converts into a field of this type.
    fn converts(&self, ty: &syn::Type) -> bool {
        last_segment(ty).is_some_and(|segment| segment.ident == "String") || self.is_handle(ty)
    }

    /// Whether `ty` is spelled as `Hc<_>` or as the type's own named handle.
    pub fn is_handle(&self, ty: &syn::Type) -> bool {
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
}
