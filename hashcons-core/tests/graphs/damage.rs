use crate::terms::*;
use hashcons_core::{HashCons, Hc};
use serde::Deserialize;

const HEADER: &str = r#"{"version":1,"format":"hc"}"#;
const SORTED_HEADER: &str = r#"{"format":"hc","version":1}"#;
const BINARY_HEADER: &[u8] = b"\x01\x02hc";

fn error_of(json: &str) -> String {
    serde_json::from_str::<Hc<Expr>>(json).unwrap_err().to_string()
}

#[test]
fn each_kind_of_damage_is_named() {
    let cases = [
        (r#"{"hc_ref":0}"#, "node 0 is referred to before it is defined"),
        (r#"{"hc_run":[0,{"Call":["f",[{"hc_ref":0}]]}]}"#, "node 0 is referred to before"),
        (r#"{"hc_run":[0,{"Call":["f",[{"hc_ref":1}]]},1,{"Num":1}]}"#, "node 1 is referred to"),
        (r#"{"hc_run":[0,{"Num":1},1,{"Block":{"hc_ref":0}}]}"#, "Expr`, but is referred to as"),
        (r#"{"hc_run":[0,{"Num":1},2,{"Num":2}]}"#, "node 2 follows node 0"),
        (r#"{"hc_run":[18446744073709551615,{"Num":1},0,{"Num":2}]}"#, "node 0 follows"),
        (r#"{"hc_run":[0,{"Num":1},1]}"#, "node 1 has no value"),
        (r#"{"hc_run":[]}"#, "at least one node"),
        (r#"{"hc_run":[0,"Skip"]}"#, "unknown variant `Skip`"),
        (r#"{"Num":1}"#, "expected `hc_ref` or `hc_run`"),
    ];
    for header in [HEADER, SORTED_HEADER] {
        for (value, cause) in cases {
            let error = error_of(&format!("[{header},{value}]"));
            assert!(error.contains(cause), "{value}: {error}");
        }
        assert!(error_of(&format!("[{header}]")).contains("a header and a value"));
    }
}

#[test]
fn another_version_or_format_is_refused() {
    assert!(error_of(r#"[{"version":2,"format":"hc"},0]"#).contains("saved in version 2"));
    assert!(error_of(r#"[{"version":1,"format":"x"},0]"#).contains("not a saved graph"));
    assert!(error_of(r#"[{"format":"hc"},0]"#).contains("missing field `version`"));
}

#[test]
fn a_stream_that_is_cut_off_anywhere_is_an_error() {
    let (json, bytes) = (serde_json::to_vec(&sample()), postcard::to_allocvec(&sample()));
    let (json, bytes) = (json.unwrap(), bytes.unwrap());
    assert!((0..json.len()).all(|end| serde_json::from_slice::<Hc<Expr>>(&json[..end]).is_err()));
    assert!((0..bytes.len()).all(|end| postcard::from_bytes::<Hc<Expr>>(&bytes[..end]).is_err()));
}

#[test]
fn any_changed_byte_gives_an_error_or_a_term_that_can_be_saved_again() {
    fn check(data: &[u8], load: impl Fn(&[u8]) -> Option<Hc<Expr>>) {
        assert_eq!(load(data), Some(sample()));
        for (place, byte) in (0..data.len()).flat_map(|place| (0..=255).map(move |b| (place, b))) {
            let mut changed = data.to_vec();
            changed[place] = byte;
            if let Some(term) = load(&changed) {
                assert_eq!(postcard::from_bytes(&postcard::to_allocvec(&term).unwrap()), Ok(term));
            }
        }
    }
    check(include_bytes!("stored/v1.postcard"), |data| postcard::from_bytes(data).ok());
    check(include_bytes!("stored/v1.json"), |data| serde_json::from_slice(data).ok());
    check(include_bytes!("stored/v1-sorted.json"), |data| serde_json::from_slice(data).ok());
}

#[test]
fn a_huge_claimed_length_is_an_error_even_for_nodes_that_take_no_bytes() {
    #[derive(PartialEq, Eq, Hash, HashCons, Deserialize)]
    struct Unit;

    let run = [BINARY_HEADER, &[1], &[0xff; 8], &[0x7f, 0, 1, 2]].concat();
    assert!(postcard::from_bytes::<Hc<Unit>>(&run).is_err());
    assert!(postcard::from_bytes::<Hc<Expr>>(&run).is_err());
}

#[test]
fn endless_nesting_is_an_error_and_no_stack_overflow() {
    on_small_stack(|| {
        // A run of one node, number 0, which is `Cons(0, ..)`.
        let bytes = [BINARY_HEADER, &[1, 2, 0, 1, 0].repeat(1_000_000)].concat();
        assert_eq!(postcard::from_bytes::<Hc<List>>(&bytes), Err(postcard::Error::SerdeDeCustom));

        let nested = (0..600).fold(serde_json::Value::Null, |inner, _| vec![inner].into());
        let document = vec![serde_json::from_str(SORTED_HEADER).unwrap(), nested];
        let error = serde_json::from_value::<Hc<List>>(document.into()).unwrap_err();
        assert_eq!(error.to_string(), "the data nests over 512 deep");
    });
}
