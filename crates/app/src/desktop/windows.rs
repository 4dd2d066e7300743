//! Windows: the user's registry classes, and the console of whoever started a command.

use windows_registry::CURRENT_USER;
use windows_sys::Win32::System::Console::{ATTACH_PARENT_PROCESS, AttachConsole};
use windows_sys::Win32::UI::Shell::{SHCNE_ASSOCCHANGED, SHCNF_IDLIST, SHChangeNotify};

use reibun_project::types::files::DOCUMENT_TYPES;
use reibun_text::error::{Error, InFile, Result};
use reibun_text::files;

use crate::error::WindowError;

const CLASSES: &str = r"Software\Classes";
/// The types that a double-click opens: extension, class and description.
const OWN_TYPES: [[&str; 3]; 2] =
    [[".reibun", "Reibun.Project", "Reibun project"], [".reibunpack", "Reibun.Pack", "Packed Reibun project"]];
/// It only adds Reibun to a document's "Open with", and takes no other program's place.
const DOCUMENT_CLASS: &str = "Reibun.Document";

/// The program has no console of its own, so that none appears behind the window. Redirected output stays as it is.
pub fn borrow_console() {
    // SAFETY: it takes no pointer, and fails harmlessly where the parent has no console.
    unsafe { AttachConsole(ATTACH_PARENT_PROCESS) };
}

fn tell_explorer() {
    // SAFETY: this event takes no items.
    unsafe { SHChangeNotify(SHCNE_ASSOCCHANGED as _, SHCNF_IDLIST, std::ptr::null(), std::ptr::null()) };
}

fn failure(key: &str, cause: impl std::fmt::Display) -> Error {
    Error::other(WindowError::Registry { key: format!(r"{CLASSES}\{key}"), cause: format!("{cause}") })
}

pub fn register() -> Result<String> {
    let (program, home, png) = (super::program()?, super::home(), super::icon_png(256));
    // An icon file with one image, which may be a PNG: the header, the entry, and the offset of the data.
    let header: &[u8] = &[0, 0, 1, 0, 1, 0, 0, 0, 0, 0, 1, 0, 32, 0];
    let icon = home.join("reibun.ico");
    std::fs::create_dir_all(&home).in_file(&home)?;
    files::write_atomically(
        &icon,
        &[header, &(png.len() as u32).to_le_bytes()[..], &22u32.to_le_bytes()[..], png].concat(),
    )?;
    let classes = OWN_TYPES.map(|[_, class, name]| (class, name)).into_iter().chain([(DOCUMENT_CLASS, "Document")]);
    for (class, name) in classes {
        set(class, "", name)?;
        set(&format!(r"{class}\DefaultIcon"), "", &icon.display().to_string())?;
        set(&format!(r"{class}\shell\open"), "FriendlyAppName", "Reibun")?;
        set(&format!(r"{class}\shell\open\command"), "", &format!("\"{program}\" \"%1\""))?;
    }
    OWN_TYPES.iter().try_for_each(|[extension, class, _]| set(extension, "", class))?;
    open_with_lists().try_for_each(|list| set(&list, DOCUMENT_CLASS, ""))?;
    tell_explorer();
    Ok(super::REGISTERED.into())
}

fn set(key: &str, name: &str, value: &str) -> Result<()> {
    let own = CURRENT_USER.create(format!(r"{CLASSES}\{key}"));
    own.and_then(|own| own.set_string(name, value)).map_err(|cause| failure(key, cause))
}

fn exists(key: &str) -> bool {
    CURRENT_USER.open(format!(r"{CLASSES}\{key}")).is_ok()
}

fn open_with_lists() -> impl Iterator<Item = String> {
    DOCUMENT_TYPES.extensions.iter().map(|extension| format!(r".{extension}\OpenWithProgids"))
}

pub fn unregister() -> Result<()> {
    let keys = OWN_TYPES.into_iter().flat_map(|[extension, class, _]| [extension, class]).chain([DOCUMENT_CLASS]);
    for key in keys.filter(|key| exists(key)) {
        CURRENT_USER.remove_tree(format!(r"{CLASSES}\{key}")).map_err(|cause| failure(key, cause))?;
    }
    // The lists hold other programs too, and one that lacks ours is as it should be.
    for list in open_with_lists().filter(|list| exists(list)) {
        let _ = CURRENT_USER.create(format!(r"{CLASSES}\{list}")).and_then(|own| own.remove_value(DOCUMENT_CLASS));
    }
    tell_explorer();
    Ok(())
}

pub(crate) fn is_registered() -> bool {
    OWN_TYPES.iter().all(|[extension, ..]| exists(extension))
}
