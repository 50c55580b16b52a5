use crate::terms::*;
use hashcons_core::dag::Shared;
use hashcons_core::{HashCons, Hc, dag};
use proptest::prelude::*;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::collections::{BTreeMap, HashMap};
use std::fmt::Debug;

/// Returns the larger of the two sizes.
fn assert_streams_keep<T: Serialize + DeserializeOwned + PartialEq>(value: &T) -> usize {
    let json = serde_json::to_vec(value).unwrap();
    assert!(serde_json::from_slice::<T>(&json).unwrap() == *value);
    let bytes = postcard::to_allocvec(value).unwrap();
    assert!(postcard::from_bytes::<T>(&bytes).unwrap() == *value);
    json.len().max(bytes.len())
}

fn assert_json_keeps<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: &T) {
    let tree = serde_json::to_value(value).unwrap();
    for text in [serde_json::to_string(value).unwrap(), tree.to_string()] {
        assert_eq!(&serde_json::from_str::<T>(&text).unwrap(), value);
    }
    assert_eq!(&T::deserialize(&tree).unwrap(), value);
    assert_eq!(&serde_json::from_value::<T>(tree).unwrap(), value);
}

#[test]
fn version_1_is_still_written_and_read() {
    let json = include_str!("stored/v1.json").trim_end();
    let bytes = include_bytes!("stored/v1.postcard");
    assert_eq!(serde_json::to_string(&sample()).unwrap(), json);
    assert_eq!(postcard::to_allocvec(&sample()).unwrap(), bytes);
    assert_eq!(postcard::from_bytes::<Hc<Expr>>(bytes).unwrap(), sample());
    for json in [json, include_str!("stored/v1-sorted.json")] {
        assert_eq!(serde_json::from_str::<Hc<Expr>>(json).unwrap(), sample());
        assert_eq!(serde_json::from_str::<Shared<Hc<Expr>>>(json).unwrap().0, sample());
    }
}

#[test]
fn a_huge_tree_is_saved_in_under_200_bytes_a_node() {
    assert!(assert_streams_keep(&tower()) < 200 * 401);
}

#[test]
fn deep_terms_are_saved_and_loaded_on_a_small_stack() {
    on_small_stack(|| {
        assert_streams_keep(&long_list(0));
        assert_streams_keep(&chain(DEEP, 0));
        assert_json_keeps(&Stmt::return_(chain(1000, 0)));
    });
}

#[test]
fn loading_goes_through_normalize() {
    #[derive(PartialEq, Eq, Hash, HashCons, Serialize)]
    enum Loose {
        Atom(u8),
        Not(Hc<Loose>),
    }
    #[derive(Debug, PartialEq, Eq, Hash, HashCons, Deserialize)]
    #[hashcons(normalize = cancel)]
    enum Strict {
        Atom(u8),
        Not(Hc<Strict>),
    }
    fn cancel(node: &Strict) -> Option<Hc<Strict>> {
        // A document of its own, in the middle of the one that is being read.
        assert_eq!(
            serde_json::from_str::<Hc<Expr>>(include_str!("stored/v1.json")).unwrap(),
            sample()
        );
        let Strict::Not(inner) = node else { return None };
        if let Strict::Not(atom) = inner.get() { Some(atom.clone()) } else { None }
    }
    let json = serde_json::to_string(&(0..5).fold(Loose::atom(1), |l, _| Loose::not(l))).unwrap();
    let live = Strict::not(Strict::atom(1));
    assert_eq!(serde_json::from_str::<Hc<Strict>>(&json).unwrap().uid(), live.uid());
}

#[test]
fn shared_writes_each_node_once_among_all_its_handles() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Project {
        statement: Stmt,
        by_line: BTreeMap<i32, Hc<Expr>>,
        by_name: HashMap<String, Hc<Expr>>,
        apart: Shared<(Stmt, Stmt)>,
    }
    let terms = || dag::nodes(&tower()).skip(1).zip(-5..20);
    let project = Shared(Project {
        statement: Stmt::return_(sample()),
        by_line: terms().map(|(e, n)| (n, e)).collect(),
        by_name: terms().map(|(e, n)| (n.to_string(), Expr::add(&e, &e))).collect(),
        apart: Shared((Stmt::skip(), Stmt::skip())),
    });
    assert_eq!(serde_json::to_string(&project).unwrap().matches("Var").count(), 1);
    assert_eq!(format!("{project:?}").matches("Var").count(), 1);
    assert_streams_keep(&project);
    assert_json_keeps(&project);
}

#[test]
fn serdes_other_enum_representations_work() {
    #[derive(Debug, PartialEq, Eq, Hash, HashCons, Serialize, Deserialize)]
    #[serde(tag = "kind")]
    enum Tagged {
        Leaf,
        Pair { right: Hc<Untagged>, left: Hc<Untagged> },
    }
    #[derive(Debug, PartialEq, Eq, Hash, HashCons, Serialize, Deserialize)]
    #[serde(untagged)]
    enum Untagged {
        Counted(Hc<Tagged>, Hc<Expr>, u8),
        Named(Hc<Tagged>, Hc<Expr>, String),
    }
    let named = Untagged::named(Tagged::leaf(), sample(), "n");
    let pair = Tagged::pair(&named, &named);
    assert_json_keeps(&Tagged::pair(Untagged::counted(pair, sample(), 1), named));
}

#[test]
fn plain_data_survives_sorted_keys() {
    #[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
    enum Side {
        Left,
    }
    #[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
    struct Line(u16);

    let maps = (BTreeMap::from([(Side::Left, ())]), BTreeMap::from([(Line(3), None::<u8>)]));
    let scalars = (1.5_f32, 'é', true, i64::MIN, u128::from(u64::MAX), Some("a\n".to_owned()));
    assert_json_keeps(&Shared((maps, scalars, BTreeMap::from([(true, Side::Left)]))));
}

#[test]
fn impls_may_embed_other_documents_and_fail() {
    /// Kept as JSON in a string.
    #[derive(Debug, PartialEq, Eq, Hash, HashCons)]
    struct Embedded(Hc<Expr>);
    impl Serialize for Embedded {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            match self.0.get() {
                Expr::Num(0) => panic!("zero"),
                Expr::Num(_) => Err(serde::ser::Error::custom("a number")),
                _ => serde_json::to_string(&self.0).unwrap().serialize(serializer),
            }
        }
    }
    impl<'de> Deserialize<'de> for Embedded {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            Ok(Embedded(serde_json::from_str(&String::deserialize(deserializer)?).unwrap()))
        }
    }
    let save = |e| serde_json::to_string(&Shared((sample(), Embedded::new(e))));
    assert!(std::panic::catch_unwind(|| save(Expr::num(0))).is_err());
    assert_eq!(save(Expr::num(1)).unwrap_err().to_string(), "a number");
    let broken = save(sample()).unwrap().replace("\"{", "\"[");
    let load = || serde_json::from_str::<Shared<(Hc<Expr>, Hc<Embedded>)>>(&broken);
    assert!(std::panic::catch_unwind(load).is_err());
    assert_streams_keep(&Shared((Embedded::new(tower()), sample(), Embedded::new(sample()))));
}

#[test]
fn a_handle_that_hash_skips_is_saved_or_refused_but_never_lost() {
    #[derive(Debug, PartialEq, Eq, HashCons, Serialize, Deserialize)]
    struct Blind(u32, Option<Hc<Blind>>);
    impl std::hash::Hash for Blind {
        fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
            self.0.hash(state);
        }
    }
    let chain = |nodes| (1..nodes).fold(Blind::new(0, None), |b, n| Blind::new(n, Some(b)));
    let bytes = postcard::to_allocvec(&chain(256)).unwrap();
    assert_eq!(postcard::from_bytes::<Hc<Blind>>(&bytes).unwrap(), chain(256));
    let error = serde_json::to_string(&chain(257)).unwrap_err().to_string();
    assert!(error.contains("does the `Hash` of"), "{error}");
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn loading_gives_back_the_live_handles(recipe in recipes()) {
        let mut terms = cook(&recipe);
        terms.reverse();
        let json = serde_json::to_string(&terms[0]).unwrap();
        let definitions = ["Num", "Var", "Add", "Call", "Block", "Return", "If"];
        let written: usize = definitions.iter().map(|name| json.matches(name).count()).sum();
        prop_assert_eq!(written, dag::size(&terms[0]));
        let value = (terms[0].clone(), Shared(terms));
        assert_streams_keep(&value);
        assert_json_keeps(&value);
    }
}
