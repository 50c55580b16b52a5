//! Arguments that a recursion passes on unchanged, such as the value in a substitution.
//!
//! The runtime files calls differently by them. A wrong guess costs time, and changes no result.

use super::parse::{Argument, Function};
use syn::visit::{self, Visit};
use syn::{Expr, ExprCall, ExprMethodCall};

/// Tells, for each argument, whether the body calls the function, and always with that argument.
pub fn find(function: &Function) -> Vec<bool> {
    let mut calls = Calls { function, found: Vec::new() };
    calls.visit_block(&function.item.block);
    let is_context = |(position, argument)| {
        !calls.found.is_empty() && calls.found.iter().all(|call| passes(call[position], argument))
    };
    function.arguments.iter().enumerate().map(is_context).collect()
}

/// Whether `expr` is the argument, a reference to it or a clone of it.
fn passes(expr: &Expr, argument: &Argument) -> bool {
    match expr {
        Expr::Path(path) => path.path.is_ident(&argument.name),
        Expr::Reference(reference) => passes(&reference.expr, argument),
        Expr::MethodCall(call) => call.method == "clone" && passes(&call.receiver, argument),
        _ => false,
    }
}

struct Calls<'a> {
    function: &'a Function,
    found: Vec<Vec<&'a Expr>>,
}

impl<'a> Calls<'a> {
    fn note(&mut self, name: &syn::Ident, arguments: Vec<&'a Expr>) {
        let Function { item, arguments: parameters, .. } = self.function;
        if *name == item.sig.ident && arguments.len() == parameters.len() {
            self.found.push(arguments);
        }
    }
}

impl<'a> Visit<'a> for Calls<'a> {
    fn visit_expr_call(&mut self, call: &'a ExprCall) {
        if let Expr::Path(callee) = &*call.func
            && let Some(last) = callee.path.segments.last()
        {
            self.note(&last.ident, call.args.iter().collect());
        }
        visit::visit_expr_call(self, call);
    }

    fn visit_expr_method_call(&mut self, call: &'a ExprMethodCall) {
        self.note(&call.method, std::iter::once(&*call.receiver).chain(&call.args).collect());
        visit::visit_expr_method_call(self, call);
    }
}

#[cfg(test)]
mod tests {
    use crate::errors::Errors;
    use crate::memo::parse;
    use proc_macro2::TokenStream;
    use quote::quote;

    fn context(item: TokenStream) -> Vec<bool> {
        super::find(&parse::function(quote!(), item, &mut Errors::default()).unwrap())
    }

    #[test]
    fn an_argument_is_context_if_every_call_passes_it_on() {
        let item = quote! {
            fn f(t: &T, depth: u32, value: T) -> T {
                g(f(left, depth + 1, value.clone()), || Self::f(&f(right, depth, value), 0, value))
            }
        };
        assert_eq!(context(item), [false, false, true]);
    }

    #[test]
    fn a_receiver_is_the_first_argument() {
        assert_eq!(
            context(quote!(
                fn f(&self, t: &T) -> T {
                    self.f(inner)
                }
            )),
            [true, false]
        );
    }

    #[test]
    fn without_recursion_nothing_is_context() {
        assert_eq!(
            context(quote!(
                fn f(a: &T, b: &T) -> T {
                    g(a, b) + a.f()
                }
            )),
            [false, false]
        );
    }
}
