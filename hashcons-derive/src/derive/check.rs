//! The misuses that show in a type's syntax. Those that only the compiler can see are left to
//! `assertions`.

use super::parse::Node;
use crate::errors::Errors;
use crate::syntax::{bare, last_segment, type_arguments};
use quote::ToTokens;
use std::collections::HashMap;
use syn::ext::IdentExt;
use syn::{Data, PathArguments, Type};

/// Refuses, and removes, names that are taken.
pub fn names(node: &mut Node, errors: &mut Errors) {
    if let Some(handle) = node.handle.take_if(|handle| *handle == node.input.ident) {
        errors.add(handle, "the handle is a new type: give it a name of its own");
    }
    let methods: &[_] = if node.handle.is_some() { &["get", "uid", "downgrade"] } else { &[] };
    let mut taken: HashMap<_, _> = (methods.iter().chain(&["memo_fix", "memo_fix2"]))
        .map(|name| (name.to_string(), "a generated function".to_owned()))
        .collect();
    for shape in &mut node.shapes {
        let Some(constructor) = &shape.constructor else { continue };
        let (name, owner) = (constructor.unraw().to_string(), shape.variant.unwrap_or(constructor));
        if let Some(other) = taken.get(&name) {
            let fix =
                "rename this one with `#[hashcons(name = other)]`, or add `#[hashcons(skip)]`";
            errors.add(owner, format!("the constructor name `{name}` is taken by {other}: {fix}"));
            shape.constructor = None;
        } else {
            taken.insert(name, format!("the variant `{owner}`"));
        }
    }
}

/// Whether, as far as its syntax shows, the type can be interned.
pub fn definition(node: &Node, errors: &mut Errors) -> bool {
    let before = errors.count();
    if let Data::Union(data) = &node.input.data {
        errors.add(data.union_token, "a union cannot be hash-consed: use an enum");
    }
    if let Some(parameter) = node.input.generics.lifetimes().next() {
        errors.add(
            &parameter.lifetime,
            "a hash-consed type cannot have a lifetime parameter, as a node may outlive any \
             borrow: own the data (`String` for `&str`, `Vec<T>` for `&[T]`, `Hc<T>` for `&T`)",
        );
    }
    for ty in node.field_types().flat_map(contents) {
        let float = bare(ty).to_token_stream().to_string();
        if float == "f32" || float == "f64" {
            errors.add(
                ty,
                format!(
                    "`{float}` is neither `Eq` nor `Hash`, so it cannot be hash-consed: use \
                     `OrderedFloat<{float}>` from the crate `ordered-float`"
                ),
            );
        }
    }
    errors.count() == before
}

/// The types that `ty` holds within tuples, arrays and the standard containers, or else itself.
pub fn contents(ty: &Type) -> Vec<&Type> {
    const CONTAINERS: [&str; 8] =
        ["Arc", "BTreeMap", "BTreeSet", "Box", "Option", "Result", "Vec", "VecDeque"];
    match (bare(ty), last_segment(ty)) {
        (Type::Array(array), _) => contents(&array.elem),
        (Type::Slice(slice), _) => contents(&slice.elem),
        (Type::Tuple(tuple), _) => tuple.elems.iter().flat_map(contents).collect(),
        (_, Some(syn::PathSegment { ident, arguments: PathArguments::AngleBracketed(list) }))
            if CONTAINERS.iter().any(|container| ident == container) =>
        {
            type_arguments(list).flat_map(contents).collect()
        }
        _ => vec![ty],
    }
}
