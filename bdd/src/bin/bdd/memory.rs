//! How much memory the process may use, and how much it does.

use sysinfo::{Pid, Process, ProcessRefreshKind, ProcessesToUpdate, System};

/// What a node may cost: with its place in the table, its share of memoized results, the
/// garbage between collections, and tables that have just doubled.
const BYTES_PER_NODE: u64 = 256;

pub struct Memory {
    /// `None` on a platform that gives no figures.
    system: Option<System>,
    /// The most that may be resident.
    resident: u64,
    /// The most that may be mapped.
    mapped: u64,
}

impl Memory {
    /// The least of what the machine, the control group, `ulimit -d` and `ulimit -v` leave.
    pub fn measure() -> Self {
        let mut system = System::new().ok();
        let [available, group] = system.as_mut().map_or([None; 2], free_memory);
        let [data, mapped] = resource_limits();
        let bounds = [available, group, data];
        // A system that can't tell reports 0.
        let resident = bounds.into_iter().flatten().filter(|&bytes| bytes > 0).min();
        Memory {
            system,
            resident: resident.unwrap_or(u64::MAX),
            mapped: mapped.unwrap_or(u64::MAX),
        }
    }

    pub fn allowed(&self) -> u64 {
        self.resident.min(self.mapped)
    }

    pub fn node_limit(&self) -> usize {
        usize::try_from(self.allowed() / BYTES_PER_NODE).unwrap_or(usize::MAX)
    }

    /// The resident bytes, or `None` if memory is nearly used up.
    pub fn check(&mut self) -> Option<u64> {
        let (resident, mapped) = (self.resident, self.mapped);
        let Some(process) = self.system.as_mut().and_then(own_process) else { return Some(0) };
        let fits = process.memory() < resident / 8 * 7 && process.virtual_memory() < mapped / 8 * 7;
        fits.then_some(process.memory())
    }
}

/// A size for a message.
pub fn megabytes(bytes: u64) -> String {
    format!("{} MB", bytes / 1_000_000)
}

/// In the machine, and in the control group.
fn free_memory(system: &mut System) -> [Option<u64>; 2] {
    system.refresh_memory();
    let group = own_process(system).and_then(Process::cgroup_limits);
    let group = group.or_else(|| system.cgroup_limits());
    // A group's own figure leaves out its page cache, which the kernel would evict.
    [
        Some(system.available_memory()),
        group.map(|group| group.total_memory.saturating_sub(group.rss)),
    ]
}

fn own_process(system: &mut System) -> Option<&Process> {
    let pid = Pid::from_u32(std::process::id());
    let figures = ProcessRefreshKind::nothing().without_tasks().with_memory();
    system.refresh_processes_specifics(ProcessesToUpdate::Some(&[pid]), false, figures);
    system.process(pid)
}

/// `ulimit -d` and `ulimit -v`.
#[cfg(unix)]
fn resource_limits() -> [Option<u64>; 2] {
    use rustix::process::{Resource, getrlimit};

    let limits = [Resource::Data, Resource::As].map(|resource| getrlimit(resource).current);
    if limits.iter().any(Option::is_some) {
        // One large allocation can pass such a limit between two checks. Rust then says so and
        // aborts, and this turns the abort into the status of a limit.
        let status = crate::outcome::Status::Limit as i32;
        let always = std::sync::Arc::new(true.into());
        let abort = signal_hook::consts::SIGABRT;
        signal_hook::flag::register_conditional_shutdown(abort, status, always).ok();
    }
    limits
}

#[cfg(not(unix))]
fn resource_limits() -> [Option<u64>; 2] {
    [None; 2]
}
