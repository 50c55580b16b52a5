use crate::terms::*;
use hashcons_core::{HashCons, Hc, dag};
use std::fmt::{self, Debug, Display, Formatter};
use std::hash::{Hash, Hasher};
use std::panic::catch_unwind;
use std::sync::OnceLock;

#[test]
fn debug_reads_like_the_derived_one_while_nothing_is_shared() {
    #[derive(Debug)]
    #[expect(dead_code, reason = "only printed")]
    enum Boxed {
        End(u8),
        Cons(u32, Box<Boxed>),
    }
    let boxed = (0..50).fold(Boxed::End(255), |tail, n| Boxed::Cons(n, Box::new(tail)));
    let list = (0..50).fold(List::end(255), |tail, n| List::cons(n, tail));
    assert_eq!(format!("{list:?}"), format!("{boxed:?}"));
    assert_eq!(format!("{list:#?}"), format!("{boxed:#?}"));
    assert_eq!(format!("{list:04x?}"), format!("{boxed:04x?}"));
}

#[test]
fn debug_writes_a_shared_node_once_and_then_refers_to_it() {
    assert_eq!(
        format!("{:?}", sample()),
        "Add(Block(If { test: %0 = Add(%1 = Var(\"x\"), Num(-1)), \
         then: %2 = Call(\"f\", [%0, Block(Skip)]), otherwise: Some(%2) }), Block(Return(%1)))"
    );
    let twice = Expr::add(Expr::num(1), Expr::num(1));
    assert_eq!(format!("{twice:#?}"), "Add(\n    %0 = Num(\n        1,\n    ),\n    %0,\n)");
}

#[test]
fn each_outermost_handle_is_printed_in_full() {
    assert_eq!(format!("{:?}", [Stmt::skip(), Stmt::skip()]), "[Skip, Skip]");
}

#[test]
fn a_listing_is_one_definition_a_line_children_first() {
    let x = Expr::var("x");
    let statement = Stmt::if_(&x, Expr::add(&x, Expr::block(Stmt::skip())), None);
    let lines = [
        "%0 = Var(\"x\")\n",
        "%1 = Skip\n",
        "%2 = Block(%1)\n",
        "%3 = Add(%0, %2)\n",
        "%4 = If { test: %0, then: %3, otherwise: None }\n",
    ];
    assert_eq!(dag::listing(&statement).to_string(), lines.concat());
}

#[test]
fn a_huge_tree_prints_and_draws_in_under_200_bytes_a_node() {
    let tower = tower();
    assert_eq!(dag::size(&tower), 401);
    let (listing, dot) = (dag::listing(&tower).to_string(), dag::dot(&tower).to_string());
    for text in [format!("{tower:?}"), format!("{tower:#?}"), listing, dot] {
        assert!(text.len() < 200 * 401, "{} bytes", text.len());
        assert_eq!(text.matches("Call(").count(), 200);
    }
}

#[test]
fn deep_terms_print_on_a_small_stack() {
    fn check<T: HashCons + Debug>(term: &Hc<T>, nodes: usize) {
        assert_eq!(format!("{term:?}").matches('(').count(), nodes);
        assert_eq!(format!("{term:#?}").matches('(').count(), nodes);
        assert_eq!(dag::listing(term).to_string().lines().count(), nodes);
        assert_eq!(dag::dot(term).to_string().matches("->").count(), nodes - 1);
    }
    on_small_stack(|| {
        check(&long_list(0), LONG as usize + 1);
        check(&chain(DEEP, 0), DEEP + 1);
    });
}

impl Display for List {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            List::End(end) => Display::fmt(end, f),
            List::Cons(_, tail) => write!(f, ".{tail}"),
        }
    }
}

#[test]
fn display_is_the_values_own_at_any_depth() {
    assert_eq!(format!("{:>3}", List::end(7)), "  7");
    on_small_stack(|| assert_eq!(long_list(0).to_string(), ".".repeat(LONG as usize) + "0"));
}

/// What hand-written impls get up to.
#[derive(PartialEq, Eq, Hash, HashCons)]
enum Odd {
    Leaf,
    Twice(Hc<Odd>),
    Buffered(Hc<Odd>),
    Listing(Hc<Expr>),
    Temporary,
    Panic(Hc<Odd>),
    Fail,
}

impl Debug for Odd {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Odd::Leaf => f.write_str("leaf"),
            Odd::Twice(child) => write!(f, "({child:?} {child:?})"),
            Odd::Buffered(child) => f.write_str(&format!("[{child:?}]")),
            Odd::Listing(e) => write!(f, "{}", dag::listing(e)),
            Odd::Temporary => {
                write!(f, "{:?}", Expr::num(7_654_321))?;
                hashcons_core::collect();
                Ok(())
            }
            Odd::Panic(child) => panic!("{child:?}"),
            Odd::Fail => f.write_str("so far").and(Err(fmt::Error)),
        }
    }
}

#[test]
fn an_impl_that_repeats_or_buffers_a_child_stays_linear() {
    let term = (0..100).fold(Odd::leaf(), |odd, _| Odd::twice(Odd::buffered(odd)));
    assert!(format!("{term:?}").len() < 2000);
    assert_eq!(dag::listing(&term).to_string().lines().count(), 201);
}

#[test]
fn an_impl_may_make_nodes_collect_and_list_another_graph() {
    assert_eq!(format!("{:?}", Odd::twice(Odd::temporary())), "(%0 = Num(7654321) %0)");
    let term = Odd::twice(Odd::listing(Expr::num(1)));
    assert_eq!(format!("{term:?}"), "(%0 = %0 = Num(1)\n %0)");
    assert_eq!(dag::listing(&term).to_string(), "%0 = %0 = Num(1)\\n\n%1 = (%0 %0)\n");
}

#[test]
fn a_panic_or_an_error_in_an_impl_spoils_no_later_output() {
    let shared = Odd::twice(Odd::leaf());
    let bad = Odd::twice(Odd::panic(&shared));
    for panic in [
        catch_unwind(|| format!("{bad:?}")).unwrap_err(),
        catch_unwind(|| dag::dot(&bad).to_string()).unwrap_err(),
    ] {
        assert_eq!(panic.downcast_ref::<String>().unwrap(), "(%0 = leaf %0)");
    }
    let (failing, mut text) = (Odd::twice(Odd::fail()), String::new());
    assert!(fmt::write(&mut text, format_args!("{failing:?}")).is_err());
    assert!(fmt::write(&mut text, format_args!("{}", dag::listing(&failing))).is_err());
    assert_eq!(text, "(so far");
    assert_eq!(format!("{shared:?}"), "(%0 = leaf %0)");
}

#[test]
fn a_cycle_through_a_cache_that_hash_ignores_ends() {
    #[derive(Debug, HashCons)]
    struct Cached(OnceLock<Hc<Cached>>);
    impl PartialEq for Cached {
        fn eq(&self, _: &Self) -> bool {
            true
        }
    }
    impl Eq for Cached {}
    impl Hash for Cached {
        fn hash<H: Hasher>(&self, _: &mut H) {}
    }
    let node = Cached::new(OnceLock::new());
    node.0.set(node.clone()).unwrap();
    assert_eq!(format!("{node:?}"), "%0 = Cached(OnceLock(%0))");
    assert_eq!(dag::listing(&node).to_string(), "%0 = Cached(OnceLock(..))\n");
}

#[test]
fn a_thread_local_destructor_may_print_and_compare() {
    struct AtExit(std::sync::mpsc::Sender<(String, bool)>);
    impl Drop for AtExit {
        fn drop(&mut self) {
            self.0.send((format!("{:?}", sample()), chain(200, 0) < chain(200, 1))).unwrap();
        }
    }
    thread_local!(static AT_EXIT: std::cell::Cell<Option<AtExit>> = const { std::cell::Cell::new(None) });
    let (sender, receiver) = std::sync::mpsc::channel();
    on_small_stack(move || AT_EXIT.set(Some(AtExit(sender))));
    assert_eq!(receiver.recv().unwrap(), (format!("{:?}", sample()), true));
}
