use hashcons_core::HashCons;

#[derive(PartialEq, Eq, Hash, HashCons)]
#[hashcons(normalize = simplify)]
struct Num(i64);

fn simplify(num: &Num) -> Option<Num> {
    (num.0 < 0).then(|| Num(-num.0))
}

fn main() {}
