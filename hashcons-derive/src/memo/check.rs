//! The misuses that show in a function's signature. Those that only the compiler can see are left
//! to the traits in the runtime's `diagnostics`.

use super::parse::Function;
use crate::errors::Errors;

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
    if let Some(option) = &function.commutative
        && function.arguments.len() < 2
    {
        errors.add(option, "`commutative` needs two arguments to swap (`self` counts): remove it");
    }
}
