//! Windows: the user's registry classes, and the console of whoever started a command.

use windows_registry::CURRENT_USER;
use windows_sys::Win32::System::Console::{ATTACH_PARENT_PROCESS, AttachConsole};
use windows_sys::Win32::UI::Shell::{SHCNE_ASSOCCHANGED, SHCNF_IDLIST, SHChangeNotify};

use crate::error::{Error, InFile, Result};
use crate::formats::files;

const EXTENSION: &str = r"Software\Classes\.reibun";
const CLASS: &str = r"Software\Classes\Reibun.Project";

/// The program has no console of its own, so that none appears behind the window. Redirected output stays as it is.
pub(crate) fn borrow_console() {
    // SAFETY: it takes no pointer, and fails harmlessly where the parent has no console.
    unsafe { AttachConsole(ATTACH_PARENT_PROCESS) };
}

fn tell_explorer() {
    // SAFETY: this event takes no items.
    unsafe { SHChangeNotify(SHCNE_ASSOCCHANGED as _, SHCNF_IDLIST, std::ptr::null(), std::ptr::null()) };
}

fn failure(key: &str, cause: impl std::fmt::Display) -> Error {
    Error::Other(format!(r"HKEY_CURRENT_USER\{key}: {cause}"))
}

pub(crate) fn register() -> Result<String> {
    let (program, home, png) = (super::program()?, super::home(), super::icon_png(256)?);
    // An icon file with one image, which may be a PNG: the header, the entry, and the offset of the data.
    let header: &[u8] = &[0, 0, 1, 0, 1, 0, 0, 0, 0, 0, 1, 0, 32, 0];
    let icon = home.join("reibun.ico");
    std::fs::create_dir_all(&home).in_file(&home)?;
    files::write_atomically(
        &icon,
        &[header, &(png.len() as u32).to_le_bytes()[..], &22u32.to_le_bytes()[..], &png[..]].concat(),
    )?;
    for (key, value) in [
        (EXTENSION.to_owned(), "Reibun.Project".to_owned()),
        (CLASS.to_owned(), "Reibun project".to_owned()),
        (format!(r"{CLASS}\DefaultIcon"), icon.display().to_string()),
        (format!(r"{CLASS}\shell\open\command"), format!("\"{program}\" \"%1\"")),
    ] {
        CURRENT_USER.create(&key).and_then(|own| own.set_string("", &value)).map_err(|cause| failure(&key, cause))?;
    }
    tell_explorer();
    Ok("A double-click on a .reibun file now opens it.".into())
}

pub(crate) fn unregister() -> Result<()> {
    for key in [EXTENSION, CLASS].into_iter().filter(|key| CURRENT_USER.open(key).is_ok()) {
        CURRENT_USER.remove_tree(key).map_err(|cause| failure(key, cause))?;
    }
    tell_explorer();
    Ok(())
}

pub(crate) fn is_registered() -> bool {
    CURRENT_USER.open(EXTENSION).is_ok()
}
