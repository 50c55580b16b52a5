//! Counts the ways to put n queens on a board so that none attacks another, and shows one.
//!
//! `cargo run --release -p examples --example queens -- 8`

use bdd::{Bdd, Var};
use std::process::ExitCode;

/// The variable `row * n + column` says that the square has a queen.
fn placements(n: u32) -> Bdd {
    let row = |row| Bdd::any((0..n).map(|column| queen(n, row * n + column)));
    (0..n).fold(Bdd::constant(true), |board, next| board & row(next))
}

/// A queen on `square`, and none on the squares that it attacks.
fn queen(n: u32, square: Var) -> Bdd {
    let in_line = |other: &Var| {
        let (down, across) = ((square / n).abs_diff(other / n), (square % n).abs_diff(other % n));
        down == 0 || across == 0 || down == across
    };
    Bdd::cube((0..n * n).filter(in_line).map(|other| (other, other == square)))
}

/// One of the placements, a line for each row.
fn picture(n: u32, placements: &Bdd) -> Option<String> {
    let squares = placements.sat_one()?;
    let mark = |square| if squares.contains(&(square, true)) { " Q" } else { " ." };
    let row = |row| (0..n).map(move |column| mark(row * n + column)).chain(["\n"]);
    Some((0..n).flat_map(row).collect())
}

fn main() -> ExitCode {
    let Ok(n) = std::env::args().nth(1).map_or(Ok(8), |size| size.parse::<u8>()).map(u32::from)
    else {
        eprintln!("usage: queens [N], where N is the side of the board, such as 8");
        return ExitCode::from(2);
    };
    let placements = placements(n);
    println!("{} solutions, in {} nodes", placements.sat_count(n * n), placements.node_count());
    print!("{}", picture(n, &placements).unwrap_or_default());
    ExitCode::SUCCESS
}

#[test]
fn the_counts_are_the_known_ones() {
    for (n, count) in (1..).zip([1_u8, 0, 0, 2, 10, 4, 40, 92]) {
        assert_eq!(placements(n).sat_count(n * n), count.into(), "{n} queens");
    }
}

#[test]
fn the_picture_shows_a_solution_if_there_is_one() {
    let solutions =
        [" . Q . .\n . . . Q\n Q . . .\n . . Q .\n", " . . Q .\n Q . . .\n . . . Q\n . Q . .\n"];
    assert!(solutions.contains(&&*picture(4, &placements(4)).unwrap()));
    assert_eq!(picture(3, &placements(3)), None);
}
