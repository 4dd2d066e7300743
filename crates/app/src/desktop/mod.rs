//! What ties Reibun to the desktop: its folder, its icon, its file type, and one window for each project.

pub(crate) mod alert;
pub(crate) mod instance;
#[cfg_attr(windows, path = "windows.rs")]
#[cfg_attr(target_os = "macos", path = "macos.rs")]
#[cfg_attr(not(any(windows, target_os = "macos")), path = "freedesktop.rs")]
pub mod system;

use std::fmt::Display;
use std::io::Write;
use std::path::Path;

use reibun_text::error::{Error, Result};

pub(crate) use reibun_project::home;

#[cfg(not(target_os = "macos"))]
use crate::error::WindowError;

#[cfg(not(any(windows, target_os = "macos")))]
const ICON: &str = include_str!("../../../../assets/icon/icon.svg");
/// The icon as PNG, with its width in pixels.
pub static ICONS: [(u16, &[u8]); 4] = [
    (32, include_bytes!("../../../../assets/icon/32.png")),
    (128, include_bytes!("../../../../assets/icon/128.png")),
    (256, include_bytes!("../../../../assets/icon/256.png")),
    (512, include_bytes!("../../../../assets/icon/512.png")),
];
pub(crate) const FAULT_LOG: &str = "faults.log";
#[cfg(not(target_os = "macos"))]
const REGISTERED: &str =
    "A double-click now opens Reibun's projects and packs, and documents have it under \"Open with\".";

/// Writes to a file, since a window has no terminal. If that fails too, there is nobody left to tell.
pub(crate) fn log_fault(home: &Path, fault: impl Display) {
    let seconds = std::time::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs();
    let log = std::fs::create_dir_all(home)
        .and_then(|()| std::fs::File::options().create(true).append(true).open(home.join(FAULT_LOG)));
    if let Ok(mut log) = log {
        let _ = writeln!(log, "Reibun {} at Unix time {seconds}: {fault}\n", env!("CARGO_PKG_VERSION"));
    }
}

/// From now on every panic is also logged.
pub(crate) fn log_panics(home: &Path) {
    let (home, usual) = (home.to_owned(), std::panic::take_hook());
    std::panic::set_hook(Box::new(move |panic| {
        log_fault(&home, panic);
        usual(panic);
    }));
}

#[cfg(not(target_os = "macos"))]
fn program() -> Result<String> {
    let path = std::env::current_exe()
        .map_err(|cause| Error::other(WindowError::ProgramNotFound { cause: cause.to_string() }))?;
    path.to_str()
        .filter(|text| !text.contains(char::is_control))
        .map(str::to_owned)
        .ok_or_else(|| Error::file(&path, WindowError::ProgramPathNotPlain))
}

/// The smallest that is so wide.
pub(crate) fn icon_png(pixels: u16) -> &'static [u8] {
    ICONS[ICONS.partition_point(|(own, _)| *own < pixels).min(ICONS.len() - 1)].1
}
