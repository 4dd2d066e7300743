#![windows_subsystem = "windows"]

/// Lookups make many small allocations, and a start fills hundreds of megabytes; it does both faster than the system's.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    reibun::run()
}
