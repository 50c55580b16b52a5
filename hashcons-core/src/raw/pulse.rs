//! How a thread that waits for sweeps learns whether they make progress.
//!
//! Sweeps write only when they have been asked, so they share no cache line while nobody waits.

use super::thread;
use crate::sync::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

/// Odd while a question is open.
static PULSE: AtomicUsize = AtomicUsize::new(0);

/// A question, which a sweep answers at its next step.
#[derive(Clone, Copy)]
pub(crate) struct Question(pub(crate) usize);

impl Question {
    /// Opens a question, or joins the one that is open.
    pub(crate) fn ask() -> Question {
        Question(PULSE.fetch_or(1, Relaxed) | 1)
    }

    pub(crate) fn is_answered(self) -> bool {
        PULSE.load(Relaxed) != self.0
    }
}

/// Shows progress, if this thread is in a sweep that takes questions.
#[inline(always)]
pub(crate) fn beat() {
    #[cold]
    fn answer(question: usize) {
        if thread::with(|thread| thread.answering.get()) {
            _ = PULSE.compare_exchange(question, question.wrapping_add(1), Relaxed, Relaxed);
        }
    }
    let pulse = PULSE.load(Relaxed);
    if pulse % 2 == 1 {
        answer(pulse);
    }
}
