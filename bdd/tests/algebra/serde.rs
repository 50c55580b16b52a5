//! Saving and loading with serde.

use bdd::{Bdd, Var};
use hashcons_core::dag::Shared;
use proptest::prelude::*;

use crate::oracle::*;

const JSON_1: &str = include_str!("stored/serde-1.json");
const POSTCARD_1: &[u8] = include_bytes!("stored/serde-1.postcard");

fn stored() -> Bdd {
    Bdd::var(0) ^ Bdd::var(7) & !Bdd::var(Var::MAX)
}

#[test]
fn stored_data_of_version_1_opens() {
    assert_eq!(serde_json::from_str::<Bdd>(JSON_1).unwrap(), stored());
    assert_eq!(postcard::from_bytes::<Bdd>(POSTCARD_1).unwrap(), stored());
}

#[test]
fn nodes_that_are_out_of_order_load_as_the_function_that_they_denote() {
    let edited = JSON_1.replace("\"var\":0", "\"var\":9");
    assert_eq!(serde_json::from_str::<Bdd>(&edited).unwrap(), stored().rename([(0, 9)]));
}

#[test]
fn a_long_diagram_is_saved_and_loaded() {
    crate::depth::on_a_small_stack(|| {
        let f = Bdd::cube((0..100_000).map(|var| (var, var % 3 == 0)));
        assert!(postcard::from_bytes::<Bdd>(&postcard::to_stdvec(&f).unwrap()).unwrap() == f);
    });
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn loading_gives_the_live_functions(vars in layouts(), a in tables(), b in tables()) {
        let pair = Shared([a, b].map(|table| diagram_over(vars, table)));
        let json = serde_json::to_value(&pair).unwrap();
        prop_assert_eq!(&serde_json::from_value::<Shared<[Bdd; 2]>>(json).unwrap(), &pair);
        let bytes = postcard::to_stdvec(&pair.0).unwrap();
        prop_assert_eq!(postcard::from_bytes::<[Bdd; 2]>(&bytes).unwrap(), pair.0);
    }
}
