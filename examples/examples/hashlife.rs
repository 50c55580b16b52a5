//! Gosper's HashLife: the Game of Life on a shared quadtree, with one memoized step.
//!
//! A square that recurs, anywhere and at any time, is one node, and its future is computed once.

use hashcons_core::{HashCons, Hc, memo};
use std::array::from_fn;

#[derive(PartialEq, Eq, Hash, HashCons)]
enum Square {
    Cell(bool),
    /// The length of a side, and the quarters in two rows.
    Split(u64, [[Hc<Square>; 2]; 2]),
}

impl Square {
    fn side(&self) -> u64 {
        if let Square::Split(side, _) = self { *side } else { 1 }
    }

    fn quarter(&self, row: usize, column: usize) -> &Hc<Square> {
        let Square::Split(_, quarters) = self else { unreachable!("a cell has no quarters") };
        &quarters[row][column]
    }
}

/// The square whose quarters `quarter` gives by row and column.
fn join(quarter: impl Fn(usize, usize) -> Hc<Square>) -> Hc<Square> {
    let quarters: [[_; 2]; 2] = from_fn(|row| from_fn(|column| quarter(row, column)));
    Square::split(2 * quarters[0][0].side(), quarters)
}

#[memo]
fn population(square: &Hc<Square>) -> u64 {
    match square.get() {
        Square::Cell(alive) => u64::from(*alive),
        Square::Split(_, quarters) => quarters.as_flattened().iter().map(population).sum(),
    }
}

/// The middle of `square`, half as wide, after at most a quarter of its side in generations.
/// Nothing from outside can reach the middle in that time.
#[memo]
fn advance(square: &Hc<Square>, generations: u64) -> Hc<Square> {
    let sixteenth = |r: usize, c: usize| square.quarter(r / 2, c / 2).quarter(r % 2, c % 2);
    let window = |row, column| join(|r, c| sixteenth(row + r, column + c).clone());
    if generations == 0 {
        return window(1, 1);
    }
    if square.side() == 4 {
        return join(|row, column| {
            let alive = |r, c| *sixteenth(row + r, column + c).get() == Square::Cell(true);
            let around = (0..9).filter(|i| alive(i / 3, i % 3)).count();
            Square::cell(around == 3 || around == 4 && alive(1, 1))
        });
    }
    // Nine overlapping windows go part of the way, and four made of their middles go the rest.
    let first = generations.min(square.side() / 8);
    let nine: [[_; 3]; 3] = from_fn(|r| from_fn(|c| advance(&window(r, c), first)));
    join(|row, column| {
        advance(&join(|r, c| nine[row + r][column + c].clone()), generations - first)
    })
}

/// A square with these live cells, counted from its top left corner.
#[memo]
fn draw(side: u64, cells: &[(u64, u64)]) -> Hc<Square> {
    if side == 1 {
        return Square::cell(!cells.is_empty());
    }
    let half = side / 2;
    join(|row, column| {
        let within =
            cells.iter().filter(|(y, x)| (y / half, x / half) == (row as u64, column as u64));
        draw(half, &within.map(|(y, x)| (y % half, x % half)).collect::<Vec<_>>())
    })
}

fn cells(picture: &str) -> impl Iterator<Item = (u64, u64)> {
    let rows = (0..).zip(picture.split_whitespace());
    rows.flat_map(|(y, row)| row.match_indices('#').map(move |(x, _)| (y, x as u64)))
}

fn population_after(picture: &str, generations: u64) -> u64 {
    let side = 4 * (picture.len() as u64 + generations).next_power_of_two();
    let centred: Vec<_> = cells(picture).map(|(y, x)| (side / 2 + y, side / 2 + x)).collect();
    population(&advance(&draw(side, &centred), generations))
}

const R_PENTOMINO: &str = ".## ##. .#.";
const ACORN: &str = ".#..... ...#... ##..###";
const GLIDER_GUN: &str = "
    ........................#...........
    ......................#.#...........
    ............##......##............##
    ...........#...#....##............##
    ##........#.....#...##..............
    ##........#...#.##....#.#...........
    ..........#.....#.......#...........
    ...........#...#....................
    ............##......................";

fn main() {
    for (name, picture, generations) in [
        ("R-pentomino", R_PENTOMINO, 1103),
        ("acorn", ACORN, 5206),
        ("glider gun", GLIDER_GUN, 1 << 40),
    ] {
        let cells = population_after(picture, generations);
        println!("{name}: {cells} cells at generation {generations}");
    }
}

#[test]
fn long_lived_patterns_settle_at_their_known_sizes() {
    assert_eq!(population_after(R_PENTOMINO, 1103), 116);
    assert_eq!(population_after(ACORN, 5206), 633);
}

#[test]
fn the_gun_adds_a_glider_of_five_cells_every_30_generations() {
    assert_eq!([0, 30, 60].map(|n| population_after(GLIDER_GUN, n)), [36, 41, 46]);
    let (gliders, phase) = ((1 << 40) / 30, (1 << 40) % 30);
    let expected = population_after(GLIDER_GUN, phase) + 5 * gliders;
    assert_eq!(population_after(GLIDER_GUN, 1 << 40), expected);
}
