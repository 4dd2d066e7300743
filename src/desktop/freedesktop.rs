//! Linux and its kin: a MIME type, a desktop entry and an icon.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::error::{Error, InFile, Result};
use crate::formats::files;

const TYPE: &str = "application/x-reibun";
const ENTRY: &str = "applications/reibun.desktop";
const DEFAULTS: &str = "[Default Applications]";

/// The files that register the program, by their paths under a data folder.
pub(crate) fn files(program: &str) -> [(&'static str, String); 3] {
    // The entry is unescaped once as a string, and once more as a command line.
    let escaped = program
        .replace('\\', r"\\\\")
        .replace('"', r#"\\""#)
        .replace('`', r"\\`")
        .replace('$', r"\\$")
        .replace('%', "%%");
    let command = if program.chars().all(|c| c.is_alphanumeric() || "/._-".contains(c)) {
        escaped
    } else {
        format!("\"{escaped}\"")
    };
    let entry = format!(
        "[Desktop Entry]\nType=Application\nName=Reibun\nGenericName=Translation memory\nExec={command} %f\nIcon=reibun\nTerminal=false\n\
         Categories=Office;Translation;\nMimeType={TYPE};\nStartupWMClass=reibun\n"
    );
    let kind = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<mime-info xmlns=\"http://www.freedesktop.org/standards/shared-mime-info\">\n\
         <mime-type type=\"{TYPE}\">\n<comment>Reibun project</comment>\n<icon name=\"reibun\"/>\n<glob pattern=\"*.reibun\"/>\n</mime-type>\n</mime-info>\n"
    );
    [
        (ENTRY, entry),
        ("mime/packages/reibun.xml", kind),
        ("icons/hicolor/scalable/apps/reibun.svg", super::ICON.to_owned()),
    ]
}

/// The user's data folder, and the list of default applications.
fn places() -> Result<[PathBuf; 2]> {
    let folders = directories::BaseDirs::new().ok_or_else(|| Error::Other("this user has no home folder".into()))?;
    Ok([folders.data_dir().to_owned(), folders.config_dir().join("mimeapps.list")])
}

fn write(path: &Path, text: &str) -> Result<()> {
    path.parent().map_or(Ok(()), std::fs::create_dir_all).in_file(path)?;
    // The list of defaults is often a link into a person's own settings.
    files::write_atomically(&path.canonicalize().unwrap_or(path.to_owned()), text.as_bytes())
}

/// Changes our own line alone.
fn set_default(list: &Path, is_default: bool) -> Result<()> {
    let old = if list.exists() { std::fs::read_to_string(list).in_file(list)? } else { String::new() };
    let own = format!("{TYPE}=reibun.desktop;");
    let mut lines: Vec<&str> = old
        .lines()
        .filter(|line| if is_default { !line.starts_with(&format!("{TYPE}=")) } else { *line != own })
        .collect();
    if is_default {
        lines.extend((!lines.contains(&DEFAULTS)).then_some(DEFAULTS));
        lines.insert(lines.iter().position(|line| *line == DEFAULTS).map_or(0, |at| at + 1), &own);
    }
    let new: String = lines.into_iter().flat_map(|line| [line, "\n"]).collect();
    if new == old { Ok(()) } else { write(list, &new) }
}

/// Returns whether the desktop has learned of the file type.
fn refresh(data: &Path) -> bool {
    let run = |tool: &str, folder: &str| {
        Command::new(tool).arg(data.join(folder)).output().is_ok_and(|output| output.status.success())
    };
    run("update-desktop-database", "applications");
    run("update-mime-database", "mime")
}

pub(crate) fn register() -> Result<String> {
    let [data, list] = places()?;
    files(&super::program()?).iter().try_for_each(|(name, text)| write(&data.join(name), text))?;
    set_default(&list, true)?;
    Ok(match refresh(&data) {
        true => "A double-click on a .reibun file now opens it.",
        false => {
            "Reibun is registered, but update-mime-database did not run. Install shared-mime-info, and register again."
        }
    }
    .into())
}

pub(crate) fn unregister() -> Result<()> {
    let [data, list] = places()?;
    files("")
        .iter()
        .map(|(name, _)| data.join(name))
        .filter(|path| path.exists())
        .try_for_each(|path| std::fs::remove_file(&path).in_file(&path))?;
    refresh(&data);
    set_default(&list, false)
}

/// By the user, or by a package.
pub(crate) fn is_registered() -> bool {
    places().is_ok_and(|[data, _]| data.join(ENTRY).exists()) || Path::new("/usr/share").join(ENTRY).exists()
}
