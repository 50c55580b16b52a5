//! From a type's definition to what the later stages need to know about it.

use super::names;
use crate::errors::{Errors, option_name, set_flag, set_value, unknown_option};
use proc_macro2::{Ident, Span, TokenTree};
use syn::meta::ParseNestedMeta;
use syn::parse::Parse;
use syn::{Attribute, Data, DeriveInput, ExprPath, Fields, Path, Visibility};

/// The type that is derived for.
pub struct Node<'a> {
    pub input: &'a DeriveInput,
    pub handle: Option<Ident>,
    pub normalize: Option<ExprPath>,
    pub runtime: Option<Path>,
    pub shapes: Vec<Shape<'a>>,
}

impl Node<'_> {
    /// Whether its fields may be unaligned, so that none can be borrowed.
    pub fn is_packed(&self) -> bool {
        let reprs = self.input.attrs.iter().filter(|attr| attr.path().is_ident("repr"));
        let lists = reprs.filter_map(|attr| attr.meta.require_list().ok());
        let mut tokens = lists.flat_map(|list| list.tokens.clone());
        tokens.any(|token| matches!(token, TokenTree::Ident(word) if word == "packed"))
    }
}

/// A variant, or the whole of a struct.
pub struct Shape<'a> {
    pub variant: Option<&'a Ident>,
    pub attrs: &'a [Attribute],
    pub fields: &'a Fields,
    /// `None` if it is skipped.
    pub constructor: Option<Ident>,
    pub visibility: &'a Visibility,
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Enum,
    Struct,
    Variant,
    Field,
}

#[derive(Default)]
struct Options {
    handle: Option<Ident>,
    normalize: Option<ExprPath>,
    runtime: Option<Path>,
    name: Option<Ident>,
    skip: Option<Path>,
}

pub fn node<'a>(input: &'a DeriveInput, errors: &mut Errors) -> Node<'a> {
    let place = if matches!(input.data, Data::Struct(_)) { Place::Struct } else { Place::Enum };
    let options = Options::read(&input.attrs, place, errors);
    let shapes = match &input.data {
        Data::Struct(data) => {
            let visibilities = data.fields.iter().map(|field| &field.vis);
            vec![Shape {
                variant: None,
                attrs: &input.attrs,
                fields: &data.fields,
                constructor: options.constructor(Ident::new("new", Span::call_site())),
                visibility: visibilities
                    .fold(&input.vis, |a, b| std::cmp::min_by_key(a, b, |v| names::reach(v))),
            }]
        }
        Data::Enum(data) => (data.variants.iter())
            .map(|variant| Shape {
                variant: Some(&variant.ident),
                attrs: &variant.attrs,
                fields: &variant.fields,
                constructor: Options::read(&variant.attrs, Place::Variant, errors)
                    .constructor(names::constructor(&variant.ident)),
                visibility: &input.vis,
            })
            .collect(),
        Data::Union(_) => Vec::new(),
    };
    for field in shapes.iter().flat_map(|shape| shape.fields) {
        Options::read(&field.attrs, Place::Field, errors);
    }
    let Options { handle, normalize, runtime, .. } = options;
    Node { input, handle, normalize, runtime, shapes }
}

impl Node<'_> {
    pub fn field_types(&self) -> impl Iterator<Item = &syn::Type> {
        self.shapes.iter().flat_map(|shape| shape.fields).map(|field| &field.ty)
    }
}

impl Options {
    fn read(attrs: &[Attribute], place: Place, errors: &mut Errors) -> Options {
        let mut options = Options::default();
        for attr in attrs.iter().filter(|attr| attr.path().is_ident("hashcons")) {
            let read =
                attr.parse_nested_meta(|meta| errors.option(&meta, options.set(&meta, place)));
            errors.take(read);
        }
        if let (Some(skip), Some(_)) = (&options.skip, &options.name) {
            errors.add(skip, "a skipped constructor has no name: remove `skip` or `name`");
        }
        options
    }

    fn set(&mut self, meta: &ParseNestedMeta, place: Place) -> syn::Result<()> {
        let on_type = matches!(place, Place::Enum | Place::Struct);
        let on_shape = matches!(place, Place::Variant | Place::Struct);
        let name = option_name(meta);
        let belongs = |home| {
            Err(syn::Error::new_spanned(&meta.path, format!("`{name}` belongs on {home}: move it")))
        };
        match name.as_str() {
            _ if place == Place::Field => {
                Err(unknown_option(meta, "a field takes no options, so remove the attribute"))
            }
            "handle" | "normalize" | "crate" if !on_type => belongs("the type"),
            "name" | "skip" if !on_shape => belongs("a variant or a struct"),
            "handle" => set_value(meta, &mut self.handle, "Name", Ident::parse),
            "normalize" => set_value(meta, &mut self.normalize, "function", ExprPath::parse),
            "crate" => set_value(meta, &mut self.runtime, "some::path", Path::parse_mod_style),
            "name" => set_value(meta, &mut self.name, "other", Ident::parse),
            "skip" => set_flag(meta, &mut self.skip),
            _ => Err(unknown_option(
                meta,
                match place {
                    Place::Enum => "an enum takes `handle`, `normalize` and `crate`",
                    Place::Struct => {
                        "a struct takes `handle`, `normalize`, `crate`, `name` and `skip`"
                    }
                    Place::Variant | Place::Field => "a variant takes `name` and `skip`",
                },
            )),
        }
    }

    fn constructor(&self, default: Ident) -> Option<Ident> {
        self.skip.is_none().then(|| self.name.clone().unwrap_or(default))
    }
}
