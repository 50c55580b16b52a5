//! A thread's shortcut from a type to a pointer. The line's index and the id that it must hold
//! are both known at compile time, so generic code finds its table as fast as a `static` would.

use std::any::TypeId;
use std::cell::Cell;
use std::hash::{BuildHasher, BuildHasherDefault};
use std::ptr::NonNull;

const LINES: usize = 256;

type Line = Cell<(TypeId, NonNull<()>)>;

/// Nobody can ask for this type.
struct Vacant;

const VACANT: (TypeId, NonNull<()>) = (TypeId::of::<Vacant>(), NonNull::dangling());

pub(super) struct TypeCache([Line; LINES]);

impl TypeCache {
    pub(super) const fn new() -> TypeCache {
        TypeCache([const { Cell::new(VACANT) }; LINES])
    }

    #[inline(always)]
    fn line(&self, id: TypeId) -> &Line {
        &self.0[BuildHasherDefault::<Xor>::new().hash_one(id) as usize % LINES]
    }

    #[inline(always)]
    pub(super) fn get(&self, id: TypeId) -> Option<NonNull<()>> {
        let (held, pointer) = self.line(id).get();
        (held == id).then_some(pointer)
    }

    pub(super) fn set(&self, id: TypeId, pointer: NonNull<()>) {
        self.line(id).set((id, pointer));
    }

    pub(super) fn clear(&self) {
        self.0.iter().for_each(|line| line.set(VACANT));
    }
}

/// A type's id is a hash already, and this is simple enough for the compiler to evaluate.
#[derive(Default)]
struct Xor(u64);

impl std::hash::Hasher for Xor {
    #[inline(always)]
    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.iter().fold(self.0, |sum, &byte| sum.rotate_left(8) ^ u64::from(byte));
    }

    #[inline(always)]
    fn write_u64(&mut self, word: u64) {
        self.0 ^= word;
    }

    #[inline(always)]
    fn finish(&self) -> u64 {
        self.0
    }
}
