//! The constructors' names and arguments, and the types that have them.

use crate::Term;
use hashcons_core::{HashCons, Hc, dag};
use ordered_float::OrderedFloat;
use std::collections::BTreeMap;
use std::sync::Arc;

#[test]
fn names_are_in_snake_case_and_step_around_keywords() {
    #[derive(Debug, PartialEq, Eq, Hash, HashCons)]
    #[allow(non_camel_case_types)]
    enum Word {
        IfThenElse,
        HTTPGet(),
        Log2 {},
        If,
        True,
        Crate,
        Super,
        Async,
        Gen,
        Box,
        r#Type,
        r#match { r#fn: u8 },
        _1,
        Größe,
    }
    let made = [
        (Word::if_then_else(), Word::IfThenElse),
        (Word::http_get(), Word::HTTPGet()),
        (Word::log2(), Word::Log2 {}),
        (Word::if_(), Word::If),
        (Word::true_(), Word::True),
        (Word::crate_(), Word::Crate),
        (Word::super_(), Word::Super),
        (Word::async_(), Word::Async),
        (Word::gen_(), Word::Gen),
        (Word::box_(), Word::Box),
        (Word::type_(), Word::Type),
        (Word::match_(7), Word::r#match { r#fn: 7 }),
        (Word::_1_(), Word::_1),
        (Word::größe(), Word::Größe),
    ];
    for (node, value) in made {
        assert_eq!(node.get(), &value);
        assert_eq!(node, Hc::new(value));
    }
}

#[test]
fn a_renamed_or_skipped_constructor_leaves_its_name_free() {
    #[derive(Debug, PartialEq, Eq, Hash, HashCons)]
    enum Number {
        #[hashcons(name = r#const)]
        Exact(u8),
        #[hashcons(skip)]
        Even(u8),
    }
    impl Number {
        fn exact() -> Hc<Number> {
            Number::r#const(0)
        }
        fn even(n: u8) -> Hc<Number> {
            Hc::new(Number::Even(n & !1))
        }
    }
    assert_eq!(*Number::exact(), Number::Exact(0));
    assert_eq!(Number::even(3), Number::even(2));
}

#[test]
fn a_struct_of_any_shape_has_new() {
    #[derive(Debug, PartialEq, Eq, Hash, HashCons)]
    struct Unit;
    #[derive(Debug, PartialEq, Eq, Hash, HashCons)]
    #[hashcons(name = of)]
    struct Pair(Hc<Unit>, u8);
    #[derive(Debug, PartialEq, Eq, Hash, HashCons)]
    struct Rose {
        label: String,
        _weight: u8,
        children: Vec<Hc<Self>>,
    }
    assert_eq!(*Pair::of(Unit::new(), 1), Pair(Hc::new(Unit), 1));
    let rose = Rose::new("top", 0, vec![Rose::new(String::from("leaf"), 0, Vec::new())]);
    assert_eq!(rose.children[0].label, "leaf");
}

#[test]
fn discriminants_and_empty_enums_are_no_obstacle() {
    #[derive(Debug, PartialEq, Eq, Hash, HashCons)]
    enum Never {}
    #[derive(Debug, PartialEq, Eq, Hash, HashCons)]
    #[repr(i8)]
    enum Sign {
        Minus = -1,
        Plus = 100,
        Impossible(Hc<Never>),
    }
    assert_eq!([&*Sign::minus(), &*Sign::plus()], [&Sign::Minus, &Sign::Plus]);
}

#[test]
fn what_cfg_removes_has_no_constructor_and_no_argument() {
    #[derive(Debug, PartialEq, Eq, Hash, HashCons)]
    enum Event {
        #[cfg(false)]
        Gone(Missing),
        #[cfg_attr(true, hashcons(name = press))]
        Key(#[cfg(false)] f64, u8),
        Click {
            #[cfg(false)]
            x: Missing,
            #[cfg(true)]
            y: u8,
        },
    }
    assert_eq!(*Event::press(1), Event::Key(1));
    assert_eq!(*Event::click(2), Event::Click { y: 2 });
}

#[test]
fn children_are_found_in_any_container() {
    type Alias = Hc<Term>;
    #[derive(Debug, PartialEq, Eq, Hash)]
    struct Helper(Box<[Alias]>);
    #[derive(Debug, PartialEq, Eq, Hash, HashCons)]
    struct Holder {
        alias: Alias,
        map: BTreeMap<Arc<str>, (OrderedFloat<f64>, Option<Alias>)>,
        array: [hashcons_core::Hc<Term>; 1],
        helper: Helper,
        text: &'static str,
    }
    let [a, b, c, d] = [1, 2, 3, 4].map(Term::leaf);
    let map = BTreeMap::from([("b".into(), (0.5.into(), Some(b)))]);
    assert_eq!(dag::size(&Holder::new(a, map, [c], Helper(Box::new([d])), "")), 5);
}

mod statements {
    use hashcons_core::{HashCons, Hc};

    #[derive(Debug, PartialEq, Eq, Hash, HashCons)]
    pub enum Statement {
        Skip,
        Return(Hc<super::expressions::Expression>),
    }
}

mod expressions {
    use hashcons_core::{HashCons, Hc};

    #[derive(Debug, PartialEq, Eq, Hash, HashCons)]
    pub(crate) struct Expression {
        pub(super) body: Hc<super::statements::Statement>,
        pub arity: u8,
    }
}

#[test]
fn types_may_be_mutually_recursive_across_modules() {
    use {expressions::Expression, statements::Statement};
    let make = || Statement::return_(Expression::new(Statement::skip(), 0));
    assert_eq!(make(), make());
    assert_eq!(dag::size(&make()), 3);
}

#[test]
fn normalize_is_asked_however_a_node_is_made() {
    #[derive(Debug, PartialEq, Eq, Hash, HashCons)]
    #[hashcons(normalize = Self::order)]
    enum Span {
        Empty,
        Unset,
        Range(u8, u8),
    }
    impl Span {
        fn order(&self) -> Option<Hc<Span>> {
            match *self {
                Span::Unset => Some(Span::empty()),
                Span::Range(a, b) if a > b => Some(Span::range(b, a)),
                _ => None,
            }
        }
    }
    assert_eq!(*Span::range(2, 1), Span::Range(1, 2));
    assert_eq!(*Hc::new(Span::Range(2, 1)), Span::Range(1, 2));
    assert_eq!(*Span::unset(), Span::Empty);
}

#[test]
fn a_packed_struct_may_hold_a_handle() {
    #[derive(HashCons)]
    #[repr(C, packed(2))]
    struct Packed(u8, Hc<Term>);
    impl PartialEq for Packed {
        fn eq(&self, other: &Packed) -> bool {
            self.0 == other.0
        }
    }
    impl Eq for Packed {}
    impl std::hash::Hash for Packed {
        fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
            state.write_u8(self.0);
        }
    }
    assert!(Packed::new(1, Term::leaf(1)) == Packed::new(1, Term::leaf(1)));
    assert!(Packed::new(1, Term::leaf(1)) != Packed::new(2, Term::leaf(2)));
}
