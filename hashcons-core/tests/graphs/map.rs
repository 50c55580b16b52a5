use crate::terms::*;
use hashcons_core::{HashCons, Hc, HcMap, collect, stats};
use std::rc::Rc;

#[test]
fn a_map_works_like_any_other_while_its_keys_live() {
    let [a, b, c] = [1, 2, 3].map(|n| Stmt::return_(Expr::num(n)));
    let mut map: HcMap<Stmt, u8> = [(a.clone(), 1), (b.clone(), 2)].into_iter().collect();
    assert_eq!(map.insert(&a, 10), Some(1));
    assert_eq!((map.get(&c), map.contains_key(&c)), (None, false));
    *map.get_or_insert_with(&c, || 3) += 1;
    *map.get_or_insert_with(&c, || unreachable!()) += 1;
    *map.get_mut(&b).unwrap() += 1;
    map.iter_mut().for_each(|(_, value)| *value *= 2);
    collect();
    assert_eq!((map[&a], map[&b], map[&c], map.len()), (20, 6, 10, 3));
    assert_eq!(map.remove(&b), Some(6));
    map.retain(|key, _| *key != a);
    assert_eq!(format!("{:?}", map.clone()), "{Return(Num(3)): 10}");
    map.clear();
    assert!(map.is_empty());
}

#[test]
fn an_entry_goes_with_its_key_and_does_not_return_with_an_equal_one() {
    #[derive(Debug, PartialEq, Eq, Hash, HashCons)]
    struct Key(u8);

    let (mut map, value) = (HcMap::new(), Rc::new(()));
    map.insert(&Key::new(1), value.clone());
    collect();
    assert_eq!(stats::<Key>().nodes, 0);
    assert_eq!((map.len(), map.is_empty(), map.iter().count()), (0, true, 0));
    assert_eq!(map.get(&Key::new(1)), None);
    map.purge();
    assert_eq!(Rc::strong_count(&value), 1);
}

#[test]
fn insertions_alone_drop_the_values_of_collected_keys() {
    #[derive(PartialEq, Eq, Hash, HashCons)]
    struct Key(u32);

    let (mut map, value) = (HcMap::<Hc<Key>, _>::new(), Rc::new(()));
    for round in 0..20 {
        map.extend((0..100).map(|n| (Key::new(round * 100 + n), value.clone())));
        assert!(Rc::strong_count(&value) <= 201);
        collect();
    }
}
