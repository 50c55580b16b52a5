//! The misuses that show in a function's signature. Those that only the compiler can see are left
//! to the traits in the runtime's `diagnostics`.

use super::parse::Function;
use crate::errors::Errors;
use crate::syntax::is_static;
use syn::visit::Visit;

pub fn function(function: &Function, errors: &mut Errors) {
    let signature = &function.item.sig;
    if let Some(keyword) = signature.asyncness {
        errors.add(
            keyword,
            "an async function cannot be memoized: put `#[memo]` on a plain function that it calls",
        );
    }
    if let Some(keyword) = signature.constness {
        errors.add(keyword, "a memoized function needs its table at run time: remove `const`");
    }
    for reference in function.arguments.iter().flat_map(|argument| &argument.mutable) {
        errors.add(
            reference,
            "a memoized function cannot take `&mut`, as a remembered call would change nothing: \
             take `&` or a value, and return what changes",
        );
    }
    for borrow in function.arguments.iter().filter_map(|argument| borrow(&argument.ty)) {
        errors.add(
            borrow,
            "a memoized function stores its arguments, so only the outside of one can be a \
             reference: write `&Option<T>` for `Option<&T>`, or own the data",
        );
    }
    if let syn::ReturnType::Type(_, result) = &signature.output
        && let Some(borrow) = borrow(result)
    {
        errors.add(
            borrow,
            "a memoized function stores its result, so it cannot return a borrow: return a \
             handle or an owned value",
        );
    }
    if let Some(option) = &function.commutative
        && function.arguments.len() < 2
    {
        errors.add(option, "`commutative` needs two arguments to swap (`self` counts): remove it");
    }
}

/// The first reference in `ty` that is not `'static`.
fn borrow(ty: &syn::Type) -> Option<&syn::TypeReference> {
    struct First<'a>(Option<&'a syn::TypeReference>);

    impl<'a> Visit<'a> for First<'a> {
        fn visit_type(&mut self, ty: &'a syn::Type) {
            match ty {
                syn::Type::Reference(reference) if !is_static(reference) => {
                    self.0.get_or_insert(reference);
                }
                // A reference in these is one that a trait or a function takes, not one held.
                syn::Type::FnPtr(_) | syn::Type::ImplTrait(_) | syn::Type::TraitObject(_) => {}
                syn::Type::Path(path) if path.qself.is_some() => {}
                _ => syn::visit::visit_type(self, ty),
            }
        }
    }

    let mut first = First(None);
    first.visit_type(ty);
    first.0
}
