//! Tab-separated pairs, with no quoting.

use std::path::Path;

use super::files::{self, Text};
use super::records::{Records, Unit};
use crate::error::{Error, InFile, Result};

/// The first two cells of a row.
pub(crate) fn cells(line: &str) -> std::result::Result<(&str, &str), &'static str> {
    let mut cells = line.split('\t').map(str::trim);
    match (cells.next().unwrap_or_default(), cells.next().unwrap_or_default()) {
        ("", _) => Err("no source"),
        (_, "") => Err("no target"),
        pair => Ok(pair),
    }
}

pub(crate) fn read(path: &Path) -> Result<Records<Unit>> {
    read_rows(path, |line| {
        cells(line).map(|(source, target)| [Unit { source: source.to_owned(), target: target.to_owned() }])
    })
}

pub(super) fn read_rows<T>(
    path: &Path,
    read: impl FnMut(&str) -> std::result::Result<[T; 1], &'static str>,
) -> Result<Records<T>> {
    let text = Text::read(path)?.content;
    if !text.contains('\t') && text.trim().contains('\n') {
        return Err(Error::file(path, "line 1: no row has a tab between a source and a target"));
    }
    Ok(Records::by_line(&text, read))
}

/// Gzipped where the name ends in `.gz`. A tab or line break in a text becomes a space.
pub(crate) fn write<'a>(path: &Path, pairs: impl Iterator<Item = (&'a str, &'a str)>) -> Result<()> {
    let cell = |text: &str| text.replace(['\t', '\n', '\r'], " ");
    let rows: String = pairs.map(|(source, target)| format!("{}\t{}\n", cell(source), cell(target))).collect();
    if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz")) {
        return files::write_atomically(path, rows.as_bytes());
    }
    let mut packed = Vec::new();
    let mut packer = flate2::read::GzEncoder::new(rows.as_bytes(), flate2::Compression::default());
    std::io::copy(&mut packer, &mut packed).in_file(path)?;
    files::write_atomically(path, &packed)
}
