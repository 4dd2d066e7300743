//! Linux and its kin: MIME types, a desktop entry and an icon.

use std::path::{Path, PathBuf};
use std::process::Command;

use reibun_text::error::{Error, InFile, Result};
use reibun_text::files;

use crate::error::WindowError;

/// The types that we declare: name, description and extensions. Reibun becomes the default for the first two alone.
const DOCUMENT_TYPES: [(&str, &str, &[&str]); 3] = [
    ("application/x-reibun", "Reibun project", &["reibun"]),
    ("application/x-reibun-pack", "Packed Reibun project", &["reibunpack"]),
    ("application/x-translation-job", "Translation job", &["sdlppx", "sdlrpx", "sdlxliff", "mqxlz", "mqxliff"]),
];
/// The documents for which "Open with" offers it.
const DOCUMENTS: &str = "application/vnd.openxmlformats-officedocument.wordprocessingml.document;\
    application/vnd.openxmlformats-officedocument.presentationml.presentation;\
    application/vnd.openxmlformats-officedocument.spreadsheetml.sheet;application/vnd.oasis.opendocument.text;\
    application/xliff+xml;text/x-gettext-translation;text/x-gettext-translation-template;text/html;text/markdown;\
    application/x-subrip;text/vtt;";
const ENTRY: &str = "applications/reibun.desktop";
const DEFAULTS: &str = "[Default Applications]";

/// The files that register the program, by their paths under a data folder.
pub fn files(program: &str) -> [(&'static str, String); 3] {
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
    let own: String = DOCUMENT_TYPES.iter().map(|(name, ..)| format!("{name};")).collect();
    let entry = format!(
        "[Desktop Entry]\nType=Application\nName=Reibun\nGenericName=Translation memory\nExec={command} %f\nIcon=reibun\nTerminal=false\n\
         Categories=Office;Translation;\nMimeType={own}{DOCUMENTS}\nStartupWMClass=reibun\n"
    );
    let declare = |(name, description, extensions): &(&str, &str, &[&str])| {
        let globs: String = extensions.iter().map(|extension| format!("<glob pattern=\"*.{extension}\"/>\n")).collect();
        format!(
            "<mime-type type=\"{name}\">\n<comment>{description}</comment>\n<icon name=\"reibun\"/>\n{globs}</mime-type>\n"
        )
    };
    let kind = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <mime-info xmlns=\"http://www.freedesktop.org/standards/shared-mime-info\">\n{}</mime-info>\n",
        DOCUMENT_TYPES.iter().map(declare).collect::<String>()
    );
    [
        (ENTRY, entry),
        ("mime/packages/reibun.xml", kind),
        ("icons/hicolor/scalable/apps/reibun.svg", super::ICON.to_owned()),
    ]
}

/// The user's data folder, and the list of default applications.
fn places() -> Result<[PathBuf; 2]> {
    let folders = directories::BaseDirs::new().ok_or_else(|| Error::other(WindowError::NoHome))?;
    Ok([folders.data_dir().to_owned(), folders.config_dir().join("mimeapps.list")])
}

fn write(path: &Path, text: &str) -> Result<()> {
    path.parent().map_or(Ok(()), std::fs::create_dir_all).in_file(path)?;
    // The list of defaults is often a link into a person's own settings.
    files::write_atomically(&path.canonicalize().unwrap_or(path.to_owned()), text.as_bytes())
}

fn set_defaults(list: &Path, is_default: bool) -> Result<()> {
    DOCUMENT_TYPES[..2].iter().try_for_each(|(name, ..)| set_default(list, name, is_default))
}

/// Changes our own line alone.
fn set_default(list: &Path, kind: &str, is_default: bool) -> Result<()> {
    let old = if list.exists() { std::fs::read_to_string(list).in_file(list)? } else { String::new() };
    let own = format!("{kind}=reibun.desktop;");
    let mut lines: Vec<&str> = old
        .lines()
        .filter(|line| if is_default { !line.starts_with(&format!("{kind}=")) } else { *line != own })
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

pub fn register() -> Result<String> {
    let [data, list] = places()?;
    files(&super::program()?).iter().try_for_each(|(name, text)| write(&data.join(name), text))?;
    set_defaults(&list, true)?;
    Ok(match refresh(&data) {
        true => super::REGISTERED,
        false => {
            "Reibun is registered, but update-mime-database did not run. Install shared-mime-info, and register again."
        }
    }
    .into())
}

pub fn unregister() -> Result<()> {
    let [data, list] = places()?;
    files("")
        .iter()
        .map(|(name, _)| data.join(name))
        .filter(|path| path.exists())
        .try_for_each(|path| std::fs::remove_file(&path).in_file(&path))?;
    refresh(&data);
    set_defaults(&list, false)
}

/// By the user, or by a package.
pub(crate) fn is_registered() -> bool {
    places().is_ok_and(|[data, _]| data.join(ENTRY).exists()) || Path::new("/usr/share").join(ENTRY).exists()
}
