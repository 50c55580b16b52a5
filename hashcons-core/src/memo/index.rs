//! A hash index over the positions of a log.
//!
//! A cell is four bytes: a position plus one in the bits that the size of the index calls for, and
//! more of the hash in the rest. So the memory that is probed at random is a fraction of a map's,
//! and a miss seldom reads the log.

use crate::raw::os;

const MIN_CELLS: usize = 16;

pub(super) struct Index {
    /// A power of two of them, at most half in use. Zero is vacant.
    cells: Vec<u32>,
}

/// Where a search ended.
pub(super) struct Spot {
    cell: usize,
    tag: u32,
}

impl Index {
    /// An empty index with room for more than `len` positions.
    pub(super) fn with_room(len: usize) -> Index {
        let size = (2 * len + 1).next_power_of_two().max(MIN_CELLS);
        assert!(u32::try_from(size - 1).is_ok(), "a memo table holds at most 2^31 results");
        let cells = vec![0; size];
        os::prefer_huge_pages(&cells);
        Index { cells }
    }

    /// The number of positions that it can hold.
    #[inline]
    pub(super) fn room(&self) -> usize {
        self.cells.len() / 2
    }

    /// The position with this hash that `matches`, if any, and the spot for its replacement.
    #[inline(always)]
    pub(super) fn find(&self, hash: u64, matches: impl Fn(usize) -> bool) -> (Option<usize>, Spot) {
        let mask = self.cells.len() - 1;
        let tag = (hash >> 32) as u32 & !(mask as u32);
        let mut cell = hash as usize & mask;
        loop {
            let held = self.cells[cell];
            if held == 0 {
                return (None, Spot { cell, tag });
            }
            let number = (held ^ tag) as usize;
            if number <= mask && matches(number - 1) {
                return (Some(number - 1), Spot { cell, tag });
            }
            cell = (cell + 1) & mask;
        }
    }

    /// Files a position, which is below [`Index::room`].
    #[inline]
    pub(super) fn put(&mut self, spot: Spot, position: usize) {
        self.cells[spot.cell] = spot.tag | (position as u32 + 1);
    }
}
