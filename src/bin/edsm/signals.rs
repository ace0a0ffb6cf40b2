//! A last step before a signal ends the program.

use std::io;

/// Has `clean_up` run first, and keeps what it returns until the end. Only one call counts.
#[cfg(unix)]
pub fn before_termination<T: 'static>(clean_up: fn() -> T) -> io::Result<()> {
    use signal_hook::consts::*;
    static WATCHING: std::sync::OnceLock<()> = std::sync::OnceLock::new();
    if WATCHING.set(()).is_err() {
        return Ok(());
    }
    // A handler would undo `nohup`, or a shell's shielding of its background jobs.
    let ignored = ignored_signals().unwrap_or(1 << (SIGHUP - 1));
    let watched =
        [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ].into_iter();
    let mut signals =
        signal_hook::iterator::Signals::new(watched.filter(|it| ignored >> (it - 1) & 1 == 0))?;
    let watcher = std::thread::Builder::new().stack_size(1 << 16).spawn(move || {
        // Once caught, a file-size limit shows as a failed write, like a full disk.
        for signal in signals.forever().filter(|&signal| signal != SIGXFSZ) {
            let _kept = clean_up();
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    });
    let cause = "out of memory or of threads, for the one that cleans up after a signal";
    watcher.map(drop).map_err(|error| io::Error::new(error.kind(), cause))
}

#[cfg(not(unix))]
pub fn before_termination<T: 'static>(_: fn() -> T) -> io::Result<()> {
    Ok(())
}

/// Bit n - 1 for each signal n that is being ignored, where the system tells.
#[cfg(unix)]
fn ignored_signals() -> Option<u128> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    u128::from_str_radix(mask.trim(), 16).ok()
}
