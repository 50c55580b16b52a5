//! The types of the table workloads.

use hashcons_core::{HashCons, Hc};
use workloads::table::{Symbol, Tree, View};

#[derive(PartialEq, Eq, Hash, HashCons)]
pub enum Plain {
    Leaf(u64),
    Pair(Hc<Plain>, Hc<Plain>),
}

#[derive(PartialEq, Eq, Hash, HashCons)]
pub enum Generic<T> {
    Leaf(T),
    Pair(Hc<Generic<T>>, Hc<Generic<T>>),
}

macro_rules! impl_tree {
    ($name:ident $(<$value:ty>)?) => {
        impl Tree for $name $(<$value>)? {
            type Handle = Hc<Self>;

            fn leaf(value: u64) -> Hc<Self> {
                Self::leaf(value)
            }
            fn pair(left: Hc<Self>, right: Hc<Self>) -> Hc<Self> {
                Self::pair(left, right)
            }
            fn view(tree: &Hc<Self>) -> View<'_, Hc<Self>> {
                match tree.get() {
                    $name::Leaf(value) => View::Leaf(*value),
                    $name::Pair(left, right) => View::Pair(left, right),
                }
            }
        }
    };
}

impl_tree!(Plain);
impl_tree!(Generic<u64>);

#[derive(PartialEq, Eq, Hash, HashCons)]
pub struct Name(String);

impl Symbol for Name {
    type Handle = Hc<Name>;

    fn named(name: &str) -> Hc<Name> {
        Name::new(name)
    }
}
