//! The synchronization primitives of the runtime, in one place so that a model checker can
//! stand in for them.

pub(crate) use once_cell::race::OnceBox;
pub(crate) use parking_lot::{Mutex, MutexGuard, RwLock};
pub(crate) use std::sync::atomic::{AtomicBool, AtomicPtr, AtomicU64, AtomicUsize};
pub(crate) use std::thread_local;
