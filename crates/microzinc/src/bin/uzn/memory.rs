//! How much memory the process holds, and how much it may take.

pub fn resident_mebibytes() -> u64 {
    memory_stats::memory_stats().map_or(0, |usage| usage.physical_mem as u64 >> 20)
}

/// The limit, in MiB, that stops a runaway before the system does.
///
/// Tables grow by doubling, so under a cap on the address space only a part of it can be filled.
/// Should one step pass the cap all the same, the allocator says so, and its abort becomes status 1.
#[cfg(target_os = "linux")]
pub fn default_limit() -> Option<u64> {
    use std::sync::Arc;

    use rustix::process::{Resource, getrlimit};

    let machine = rustix::system::sysinfo();
    let installed = (machine.totalram + machine.totalswap) as u64 * u64::from(machine.mem_unit);
    let cap = getrlimit(Resource::As).current;
    if cap.is_some() {
        let always = Arc::new(true.into());
        let _ = signal_hook::flag::register_conditional_shutdown(
            signal_hook::consts::SIGABRT,
            1,
            always,
        );
    }
    Some(
        cap.map_or(u64::MAX, |cap| cap / 5 * 2)
            .min(installed / 10 * 9)
            >> 20,
    )
}

#[cfg(not(target_os = "linux"))]
pub fn default_limit() -> Option<u64> {
    None
}
