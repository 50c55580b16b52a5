//! Finding a node from borrowed text without allocating.
//!
//! A lookup needs a whole value, so the text is copied into a buffer that the thread lends. A new
//! node gets an exact copy in its place, and either way the buffer goes back.

use crate::handle::{Maker, discard};
use crate::raw::Birth;
use crate::raw::text::borrowed;
use crate::{HashCons, Hc};
use std::any::{Any, TypeId};
use std::cell::RefCell;
use std::marker::PhantomData;

/// The buffers that a thread keeps: one for each string of each constructor that is running.
const MAX_BUFFERS: usize = 16;
/// Longer text is copied to the heap, where the copy costs more than the allocation.
const MAX_LENGTH: usize = 1 << 20;

thread_local! {
    static BUFFERS: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
}

fn lend(text: &str) -> String {
    let spare = BUFFERS.try_with(|buffers| buffers.borrow_mut().pop());
    let mut buffer = spare.ok().flatten().unwrap_or_default();
    buffer.clear();
    buffer.push_str(text);
    buffer
}

/// Takes the buffer out of `field`, and leaves what `substitute` makes of its text.
#[inline]
fn take_back(field: &mut dyn Any, substitute: fn(&str) -> String) {
    let Some(field) = field.downcast_mut::<String>() else { return };
    let substitute = substitute(field);
    let buffer = std::mem::replace(field, substitute);
    _ = BUFFERS.try_with(|buffers| {
        let mut buffers = buffers.borrow_mut();
        if buffers.len() < MAX_BUFFERS && buffer.capacity() <= 2 * MAX_LENGTH {
            buffers.push(buffer);
        }
    });
}

/// A type with fields that are spelled `String`.
pub trait Texts {
    /// Not if a destructor would see a value whose buffers have been taken back.
    const MAY_BORROW: bool;

    /// Calls `visit` on each such field. The name may stand for another type.
    fn each(value: &mut Self, visit: impl Fn(&mut dyn Any));
}

/// Whether a value of `T` that is being put together has been lent a buffer.
pub struct Loan<T>(bool, PhantomData<T>);

impl<T: Texts> Loan<T> {
    /// Nothing is lent yet.
    #[inline(always)]
    pub fn none() -> Self {
        Loan(false, PhantomData)
    }

    /// The field for a constructor's argument.
    #[inline(always)]
    pub fn field<F: 'static>(&mut self, argument: impl Into<F>) -> F {
        let may_borrow = T::MAY_BORROW && TypeId::of::<F>() == TypeId::of::<String>();
        let Some(text) = borrowed(&argument).filter(|_| may_borrow) else { return argument.into() };
        let field: &mut dyn Any = &mut Some(self.lend(text));
        field.downcast_mut().and_then(Option::take).expect("the field is a `String`")
    }

    #[inline(always)]
    pub(super) fn lend(&mut self, text: &str) -> String {
        if text.len() > MAX_LENGTH {
            return text.to_owned();
        }
        self.0 = true;
        lend(text)
    }

    #[inline(always)]
    pub(super) fn intern(self, value: T) -> Hc<T>
    where
        T: HashCons,
    {
        if self.0 { intern_and_repay(value) } else { Maker::new_checked(value) }
    }
}

fn intern_and_repay<T: HashCons + Texts>(value: T) -> Hc<T> {
    let mut unused = Some(value);
    let birth = Birth::Lent(|new| T::each(new, |field| take_back(field, str::to_owned)));
    let node = Maker::make(&mut unused, Some(&birth));
    if let Some(value) = &mut unused {
        T::each(value, |field| take_back(field, |_| String::new()));
        discard(&mut unused);
    }
    node
}

/// Whether `T` implements `Drop`: an inherent constant whose bounds hold comes before a trait's.
pub struct Destructor<T>(PhantomData<T>);

#[expect(drop_bounds, reason = "only the type's own destructor sees all its fields")]
impl<T: Drop> Destructor<T> {
    /// No.
    pub const __ABSENT: bool = false;
}

/// See [`Destructor`].
pub trait NoDestructor {
    /// Yes.
    const __ABSENT: bool = true;
}

impl<T> NoDestructor for Destructor<T> {}
