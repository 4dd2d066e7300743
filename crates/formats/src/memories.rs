//! Reading and writing memories and terms, in whichever format a file has.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::io::Read;
use std::path::Path;
use std::sync::LazyLock;

use reibun_text::error::{Error, InFile, Result};
use reibun_text::language::Language;
use reibun_text::records::{Entry, EntryKind, FileDraft, Record, Records};
use reibun_text::{files, tags};

use super::documents::format::FORMATS as DOCUMENT_FORMATS;
use super::documents::{self, DocumentFile};
use super::encoding::{Text, opening};
use super::file_types::FileTypes;
use super::options::Options;
use super::table::{self, TableRow};
pub use super::tmx::rewording::reword_codes;
use super::{delimited, package, sdltm, tbx, tmx, xlsx, xml};
use crate::FormatError;

/// How a file is read.
#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Tmx,
    Sdltm,
    Tbx,
    Srx,
    /// As a document that holds its translation.
    Bilingual,
    Table,
}

/// Makes the text of a file from pairs or terms.
type Writer<Item> = fn(&[Item], [&Language; 2]) -> String;

struct MemoryFormat {
    name: &'static str,
    extensions: &'static [&'static str],
    /// The XML root elements that give it away.
    roots: &'static [&'static str],
    format: Format,
    write_memory: Option<Writer<Record>>,
    write_terms: Option<Writer<Entry>>,
}

const READ_ONLY: MemoryFormat = MemoryFormat {
    name: "",
    extensions: &[],
    roots: &[],
    format: Format::Table,
    write_memory: None,
    write_terms: None,
};

/// The table of formats for memories and terms, apart from the bilingual documents, which [`rows`] adds.
/// TMX keeps tags, dates and properties. CSV and TSV hold the text alone.
const ROWS: [MemoryFormat; 7] = [
    MemoryFormat {
        name: "TMX",
        extensions: &["tmx"],
        roots: &["tmx"],
        format: Format::Tmx,
        write_memory: Some(tmx::write),
        write_terms: None,
    },
    MemoryFormat {
        name: "TBX",
        extensions: &["tbx"],
        roots: &["tbx", "martif"],
        format: Format::Tbx,
        write_memory: None,
        write_terms: Some(tbx::write),
    },
    MemoryFormat {
        name: "CSV",
        extensions: &["csv"],
        write_memory: Some(memory_as_csv),
        write_terms: Some(terms_as_csv),
        ..READ_ONLY
    },
    MemoryFormat {
        name: "TSV",
        extensions: &["tsv"],
        write_memory: Some(memory_as_tsv),
        write_terms: Some(terms_as_tsv),
        ..READ_ONLY
    },
    MemoryFormat { name: "xlsx", extensions: &["xlsx"], ..READ_ONLY },
    MemoryFormat { name: "SDLTM", extensions: &["sdltm"], format: Format::Sdltm, ..READ_ONLY },
    MemoryFormat { name: "SRX", extensions: &["srx"], roots: &["srx"], format: Format::Srx, ..READ_ONLY },
];

/// A table may be saved as plain text, and any text may be gzipped.
const OTHER_EXTENSIONS: [&str; 2] = ["txt", "gz"];
/// Besides documents, the files that would make nonsense if they were read as tables. A row wins over this list.
const NOT_TABLES: &[&str] = &["doc", "ods", "pdf", "xml", "sdltb", "reibun", "sqlite"];

fn rows() -> impl Iterator<Item = MemoryFormat> {
    let bilingual = DOCUMENT_FORMATS.iter().filter(|document| document.is_bilingual());
    ROWS.into_iter().chain(bilingual.map(|document| MemoryFormat {
        name: document.name,
        extensions: document.extensions,
        roots: document.roots,
        format: Format::Bilingual,
        ..READ_ONLY
    }))
}

fn types(is_wanted: fn(&MemoryFormat) -> bool) -> FileTypes {
    FileTypes::of(rows().filter(is_wanted).map(|row| (row.name, row.extensions)))
}

fn types_to_read(is_wanted: fn(&MemoryFormat) -> bool) -> FileTypes {
    let mut types = types(is_wanted);
    types.extensions.extend(OTHER_EXTENSIONS);
    types
}

/// All that can be imported with no word on what it is.
pub static IMPORT_TYPES: LazyLock<FileTypes> = LazyLock::new(|| types_to_read(|_| true));
pub static TERM_IMPORT_TYPES: LazyLock<FileTypes> =
    LazyLock::new(|| types_to_read(|row| matches!(row.format, Format::Tbx | Format::Table)));
pub static MEMORY_EXPORT_TYPES: LazyLock<FileTypes> = LazyLock::new(|| types(|row| row.write_memory.is_some()));
pub static TERM_EXPORT_TYPES: LazyLock<FileTypes> = LazyLock::new(|| types(|row| row.write_terms.is_some()));

/// Whether files with this extension can be imported, and not translated.
pub fn is_for_import_only(extension: &str) -> bool {
    row_of(extension).is_some() && !documents::TYPES.has(extension)
}

fn row_of(extension: &str) -> Option<MemoryFormat> {
    rows().find(|row| row.extensions.contains(&extension))
}

impl Format {
    /// By the root element where there is one, and else by the name.
    pub fn of(path: &Path) -> Result<Self> {
        let mut start = Vec::new();
        files::open(path)?.take(1 << 14).read_to_end(&mut start).in_file(path)?;
        let (root, extension) = (xml::root_name(&opening(&start)).unwrap_or_default(), files::extension(path));
        let by_root = rows().find(|row| row.roots.contains(&root.as_str()));
        if let Some(row) = by_root.or_else(|| row_of(&extension)) {
            return Ok(row.format);
        }
        let is_document = documents::TYPES.has(&extension) && !IMPORT_TYPES.has(&extension);
        if is_document || NOT_TABLES.contains(&extension.as_str()) {
            let cause = FormatError::NoMemory;
            return Err(Error::file(path, cause));
        }
        Ok(Self::Table)
    }
}

fn read_table(path: &Path, options: &Options) -> Result<Records<TableRow>> {
    let (bytes, extension) = (files::read_bytes(path)?, files::extension(path));
    if !package::is_package(&bytes) && extension != "xlsx" {
        let text = Text::detect(&bytes, None, options, &options.languages).in_file(path)?.content;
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

pub fn read_memory(path: &Path, options: &Options) -> Result<Records<Record>> {
    match Format::of(path)? {
        Format::Tmx => tmx::read(path, options),
        Format::Sdltm => sdltm::read(path, options),
        Format::Bilingual => DocumentFile::read(path, options)?.translated_units(options).in_file(path),
        Format::Table => Ok(read_table(path, options)?.map(|row| Record::plain(&row.source, &row.target))),
        Format::Tbx | Format::Srx => Err(Error::file(path, FormatError::NoTranslations)),
    }
}

pub fn read_drafts(path: &Path, options: &Options) -> Result<Records<FileDraft>> {
    if Format::of(path)? != Format::Bilingual {
        return Ok(read_memory(path, options)?.map(FileDraft::from));
    }
    let file = DocumentFile::read(path, options)?;
    file.check_languages().and_then(|()| file.drafts()).in_file(path)
}

/// Terms or dictionary entries, grouped as the file counts them.
pub fn read_entries(path: &Path, kind: EntryKind, options: &Options) -> Result<Records<Vec<Entry>>> {
    let entry = |kind, source: &str, target: &str| vec![Entry::new(kind, source, target)];
    Ok(match Format::of(path)? {
        Format::Tbx => tbx::read(path, options)?,
        Format::Table => {
            let mut rows = read_table(path, options)?;
            let status = |row: &TableRow| row.status.clone().filter(|_| kind == EntryKind::Term);
            let unknown: BTreeSet<String> = rows.kept.iter().filter_map(|row| status(row)?.err()).collect();
            if let Some(first) = unknown.first() {
                let named = if unknown.len() == 1 {
                    format!("“{first}” is")
                } else {
                    format!("“{first}” and {} more are", unknown.len() - 1)
                };
                rows.remark = Some(format!(
                    "the status {named} not known, so those terms are admitted but not put into any translation"
                ));
            }
            rows.map(|row| {
                entry(status(&row).map_or(kind, |own| own.unwrap_or(EntryKind::Admitted)), &row.source, &row.target)
            })
        }
        _ => read_memory(path, options)?
            .map(|Record { unit, .. }| entry(kind, &tags::plain(&unit.source), &tags::plain(&unit.target))),
    })
}

pub fn write_memory(path: &Path, records: &[Record], languages: [&Language; 2]) -> Result<()> {
    match row_of(&files::extension(path)).and_then(|row| row.write_memory) {
        Some(write) => files::write_text(path, &write(records, languages)),
        None => Err(Error::file(path, FormatError::WrongEnding { endings: MEMORY_EXPORT_TYPES.endings().to_string() })),
    }
}

pub fn write_terms(path: &Path, terms: &[Entry], languages: [&Language; 2]) -> Result<()> {
    match row_of(&files::extension(path)).and_then(|row| row.write_terms) {
        Some(write) => files::write_text(path, &write(terms, languages)),
        None => Err(Error::file(path, FormatError::WrongEnding { endings: TERM_EXPORT_TYPES.endings().to_string() })),
    }
}

fn plain_texts(records: &[Record]) -> Vec<[Cow<'_, str>; 2]> {
    records.iter().map(|Record { unit, .. }| [tags::plain(&unit.source), tags::plain(&unit.target)]).collect()
}

fn pair_cells<'a>([source, target]: &'a [Cow<str>; 2]) -> Vec<&'a str> {
    vec![source, target]
}

fn term_cells(term: &Entry) -> Vec<&str> {
    let mut cells = vec![term.headword.as_str(), &term.value];
    cells.extend(term.kind.status().filter(|_| term.kind != EntryKind::Term));
    cells
}

fn memory_as_csv(records: &[Record], [source, target]: [&Language; 2]) -> String {
    let (header, texts) = (vec![source.tag(), target.tag()], plain_texts(records));
    delimited::write_csv([header].into_iter().chain(texts.iter().map(pair_cells)))
}

fn memory_as_tsv(records: &[Record], _: [&Language; 2]) -> String {
    delimited::write_tsv(plain_texts(records).iter().map(pair_cells))
}

fn terms_as_csv(terms: &[Entry], [source, target]: [&Language; 2]) -> String {
    let header = vec![source.tag(), target.tag(), "status"];
    delimited::write_csv([header].into_iter().chain(terms.iter().map(term_cells)))
}

fn terms_as_tsv(terms: &[Entry], _: [&Language; 2]) -> String {
    delimited::write_tsv(terms.iter().map(term_cells))
}
