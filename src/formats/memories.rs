//! Reading and writing memories and terms, in whichever format a file has.

use std::io::Read;
use std::path::Path;

use super::documents::DocumentFile;
use super::encoding::{Text, opening};
use super::options::Options;
use super::records::{Entry, EntryKind, Record, Records};
use super::table::{self, TableRow};
use super::{delimited, files, package, tbx, tmx, xlsx, xml};
use crate::error::{Error, InFile, Result};
use crate::text::language::Language;
use crate::text::tags;

/// The extensions of files that can only be imported. XLIFF and PO files can be translated too.
pub(crate) const EXTENSIONS: [&str; 6] = ["tmx", "tsv", "csv", "xlsx", "tbx", "srx"];

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Format {
    Tmx,
    Tbx,
    Srx,
    Bilingual,
    Table,
}

impl Format {
    /// By the root element where there is one, and else by the name.
    pub(crate) fn of(path: &Path) -> Result<Self> {
        let mut start = Vec::new();
        files::open(path)?.take(1 << 14).read_to_end(&mut start).in_file(path)?;
        let (root, extension) = (xml::root_name(&opening(&start)).unwrap_or_default(), files::extension(path));
        let named = |name: &str| match name {
            "tmx" => Some(Self::Tmx),
            "tbx" | "martif" => Some(Self::Tbx),
            "srx" => Some(Self::Srx),
            "xliff" | "xlf" | "sdlxliff" | "mqxliff" | "po" | "pot" => Some(Self::Bilingual),
            _ => None,
        };
        let unfit =
            ["docx", "doc", "odt", "ods", "pdf", "html", "htm", "md", "xml", "sdltm", "sdltb", "reibun", "sqlite"];
        named(&root).or(named(&extension)).or((!unfit.contains(&extension.as_str())).then_some(Self::Table)).ok_or_else(
            || {
                Error::file(
                    path,
                    "this is no memory or term list; Reibun imports TMX, TBX, XLIFF, PO, CSV, TSV and xlsx",
                )
            },
        )
    }
}

fn read_table(path: &Path, options: &Options) -> Result<Records<TableRow>> {
    let (bytes, extension) = (files::read_bytes(path)?, files::extension(path));
    if !package::is_package(&bytes) && extension != "xlsx" {
        let text = Text::detect(&bytes, None, options).in_file(path)?.content;
        return delimited::rows(&text, extension == "csv", options)
            .and_then(|rows| table::read(&rows, options))
            .in_file(path);
    }
    let mut sheets = xlsx::sheets(&bytes).in_file(path)?;
    sheets.retain(|rows| rows.iter().flat_map(|row| &row.cells).any(|cell| !cell.is_empty()));
    let (all, has_header) = (sheets.len(), sheets.iter().any(|rows| table::names_columns(rows, options)));
    sheets.retain(|rows| !has_header || table::names_columns(rows, options));
    sheets.truncate(if has_header { all } else { 1 });
    let remark = (sheets.len() < all)
        .then(|| format!("{} of {all} sheets were left out, since no header names their columns", all - sheets.len()));
    sheets.iter().try_fold(Records { remark, ..Records::default() }, |mut all, rows| {
        let own = table::read(rows, options).in_file(path)?;
        all.kept.extend(own.kept);
        all.skipped.extend(own.skipped);
        Ok(Records { remark: all.remark.take().or(own.remark), ..all })
    })
}

pub(crate) fn read_memory(path: &Path, options: &Options) -> Result<Records<Record>> {
    match Format::of(path)? {
        Format::Tmx => tmx::read(path, options),
        Format::Bilingual => DocumentFile::read(path, options)?.translated_units(options).in_file(path),
        Format::Table => Ok(read_table(path, options)?.map(|row| Record::plain(&row.source, &row.target))),
        Format::Tbx | Format::Srx => Err(Error::file(path, "this file holds no translated sentences")),
    }
}

/// Terms or dictionary entries, grouped as the file counts them.
pub(crate) fn read_entries(path: &Path, kind: EntryKind, options: &Options) -> Result<Records<Vec<Entry>>> {
    let entry = |kind, source: &str, target: &str| vec![Entry::new(kind, source, target)];
    Ok(match Format::of(path)? {
        Format::Tbx => tbx::read(path, options)?,
        Format::Table => read_table(path, options)?.map(|row| {
            entry(
                if row.is_forbidden && kind == EntryKind::Term { EntryKind::Forbidden } else { kind },
                &row.source,
                &row.target,
            )
        }),
        _ => read_memory(path, options)?
            .map(|Record { unit, .. }| entry(kind, &tags::plain(&unit.source), &tags::plain(&unit.target))),
    })
}

fn write_table<'a>(
    path: &Path,
    header: Vec<&'a str>,
    rows: impl Iterator<Item = Vec<&'a str>>,
    others: &str,
) -> Result<()> {
    match files::extension(path).as_str() {
        "tsv" => files::write_text(path, &delimited::write_tsv(rows)),
        "csv" => files::write_text(path, &delimited::write_csv([header].into_iter().chain(rows))),
        _ => Err(Error::file(path, format!("end the name in {others}, .tsv or .csv"))),
    }
}

/// TMX keeps tags, dates and properties. A table holds the text alone.
pub(crate) fn write_memory(path: &Path, records: &[Record], languages: [&Language; 2]) -> Result<()> {
    if files::extension(path) == "tmx" {
        return files::write_text(path, &tmx::write(records, languages));
    }
    let texts: Vec<_> =
        records.iter().map(|Record { unit, .. }| [tags::plain(&unit.source), tags::plain(&unit.target)]).collect();
    let rows = texts.iter().map(|[source, target]| vec![&**source, target]);
    write_table(path, languages.map(Language::tag).into(), rows, ".tmx")
}

pub(crate) fn write_terms(path: &Path, terms: &[Entry], languages: [&Language; 2]) -> Result<()> {
    if files::extension(path) == "tbx" {
        return files::write_text(path, &tbx::write(terms, languages));
    }
    let rows = terms.iter().map(|Entry { kind, headword, value }| {
        [headword.as_str(), value].into_iter().chain((*kind == EntryKind::Forbidden).then_some("forbidden")).collect()
    });
    write_table(path, vec![languages[0].tag(), languages[1].tag(), "status"], rows, ".tbx")
}
