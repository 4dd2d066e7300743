//! The languages of a project, as far as its files tell them. A file that cannot be read tells nothing.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use regex::Regex;

use reibun_text::language::{Language, code_of_text};
use reibun_text::{files, tags};

use super::documents::{DocumentFile, trados};
use super::encoding::opening;
use super::folder::Folder;
use super::memories::Format;
use super::options::{Choices, Options};
use super::sdltm;

/// How much of a memory is read, and how many of a document's paragraphs are judged.
const OPENING_BYTES: u64 = 1 << 14;
const SAMPLED_PARAGRAPHS: usize = 200;
/// How many of a folder's largest documents are tried.
const SAMPLED_DOCUMENTS: usize = 20;
/// A list of pairs may have a title, or a row that lacks its translation.
const PAIRS_PER_OTHER_ROW: usize = 4;

/// The source that a TMX names, and the language of each variant in a TMX or a TBX.
static DECLARATION: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r#"(?:\ssrclang|<(?:tuv|langSet|langSec)\b[^>]*?[\s:]lang)\s*=\s*["']([^"']+)"#).expect("it is valid")
});

/// The source and the target. A document's language is the source, even where the memory runs the other way.
pub fn guess(documents: &[PathBuf], memories: &[PathBuf]) -> [Option<Language>; 2] {
    let sample = documents.iter().flat_map(|path| if path.is_dir() { largest_in(path) } else { vec![path.clone()] });
    let told = sample.filter_map(|path| of_document(&path)).find(|own| own.iter().any(Option::is_some));
    let [source, target] = told.unwrap_or_default();
    let held = memories.iter().map(|path| of_memory(path)).find(|own| own.len() > 1).unwrap_or_default();
    let source = match source {
        // The memory may know the region too.
        Some(own) if own.tag() == own.primary() => {
            Some(held.iter().find(|other| other.primary() == own.tag()).cloned().unwrap_or(own))
        }
        own => own.or(held.first().cloned()),
    };
    let mut others: Vec<Language> = held.into_iter().filter(|own| Some(own) != source.as_ref()).collect();
    // Among several, only the user can choose.
    let only_other = others.pop().filter(|_| others.is_empty());
    [source, target.or(only_other)]
}

fn largest_in(folder: &Path) -> Vec<PathBuf> {
    let mut paths = Folder::read(folder).map(|folder| folder.document_paths()).unwrap_or_default();
    paths.sort_by_cached_key(|path| std::cmp::Reverse(path.metadata().map_or(0, |file| file.len())));
    paths.truncate(SAMPLED_DOCUMENTS);
    paths
}

fn of_text(text: &str) -> Option<Language> {
    code_of_text(text)?.parse().ok()
}

fn of_document(path: &Path) -> Option<[Option<Language>; 2]> {
    let undetermined: Language = "und".parse().ok()?;
    let file = DocumentFile::read(path, &Options::new([&undetermined; 2], &Choices::default())).ok()?;
    let [source, target] = file.declared_languages().each_ref().map(|code| code.as_ref()?.parse().ok());
    // Among a package's several targets, only the user can choose.
    let target = target.filter(|_| trados::targets(path).len() < 2);
    let sample = file.paragraphs.iter().step_by(file.paragraphs.len().div_ceil(SAMPLED_PARAGRAPHS).max(1));
    let text = || sample.map(|own| tags::plain(&own.text)).collect::<Vec<_>>().join(" ");
    Some([source.or_else(|| of_text(&text())), target])
}

/// Whether a file that comes with no word on its use is to be imported, and not translated. A workbook may be either.
pub fn is_for_import(path: &Path) -> bool {
    match files::extension(path).as_str() {
        "xlsx" => is_bilingual_workbook(path).unwrap_or(false),
        extension => super::memories::is_for_import_only(extension),
    }
}

/// Whether a header names two languages, or else the first sheet is two columns of text that are not in one language.
fn is_bilingual_workbook(path: &Path) -> Option<bool> {
    let undetermined: Language = "und".parse().ok()?;
    let options = Options::new([&undetermined; 2], &Choices::default());
    let sheets = super::xlsx::sheets(&files::read_bytes(path).ok()?).ok()?;
    if sheets.iter().any(|rows| super::table::names_columns(rows, &options)) {
        return Some(true);
    }
    let (mut columns, mut pairs, mut others) = ([String::new(), String::new()], 0, 0);
    for row in sheets.iter().find(|rows| !rows.is_empty())?.iter().take(SAMPLED_PARAGRAPHS) {
        let texts: Vec<&String> = row.cells.iter().filter(|cell| cell.contains(char::is_alphabetic)).collect();
        if texts.len() == 2 {
            columns.iter_mut().zip(texts).for_each(|(column, text)| column.extend([text.as_str(), " "]));
            pairs += 1;
        } else if !texts.is_empty() {
            others += 1;
        }
    }
    let [first, second] = columns.map(|text| of_text(&text));
    Some(pairs > PAIRS_PER_OTHER_ROW * others && (first.is_none() || first != second))
}

/// The source first.
fn of_memory(path: &Path) -> Vec<Language> {
    let mut start = Vec::new();
    if files::open(path).ok().and_then(|file| file.take(OPENING_BYTES).read_to_end(&mut start).ok()).is_none() {
        return Vec::new();
    }
    let text = opening(&start);
    let found: Vec<Language> = match Format::of(path) {
        Ok(Format::Tmx | Format::Tbx) => {
            DECLARATION.captures_iter(&text).filter_map(|own| own[1].parse().ok()).collect()
        }
        Ok(Format::Sdltm) => {
            sdltm::languages(path).into_iter().flatten().flatten().filter_map(|code| code.parse().ok()).collect()
        }
        Ok(Format::Bilingual) => of_document(path).into_iter().flatten().flatten().collect(),
        Ok(Format::Table) => {
            let column = |at: usize| text.lines().filter_map(|row| row.split('\t').nth(at)).collect::<Vec<_>>();
            (0..2).map_while(|at| of_text(&column(at).join(" "))).collect()
        }
        Ok(Format::Srx) | Err(_) => Vec::new(),
    };
    let mut distinct: Vec<Language> = Vec::new();
    for language in found {
        // A header may say "en" of units that say "en-US".
        match distinct.iter_mut().find(|own| **own == language || own.tag() == language.primary()) {
            Some(own) => *own = language,
            None => distinct.push(language),
        }
    }
    distinct
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_files_tell_the_languages_and_leave_open_what_they_do_not() {
        let folder = tempfile::tempdir().unwrap();
        let file = |name: &str, text: &str| {
            std::fs::write(folder.path().join(name), text).unwrap();
            vec![folder.path().join(name)]
        };
        let tmx = |source: &str, codes: &[&str]| {
            let variants: String =
                codes.iter().map(|own| format!("<tuv xml:lang='{own}'><seg>a</seg></tuv>")).collect();
            format!("<tmx><header adminlang='fr' srclang='{source}'/><body><tu>{variants}</tu></body></tmx>")
        };
        let english = file("new.txt", include_str!("../../../samples/en-es/manual-v2.txt"));
        let xliff = "<xliff version='1.2'><file source-language='de' target-language='fr-CA'><body/></file></xliff>";
        let reversed = file("reversed.tmx", &tmx("es", &["en-US", "es-ES"]));
        for (documents, memories, expected) in [
            (&english, &vec![], ["en", ""]),
            (&english, &reversed, ["en-US", "es-ES"]),
            (&vec![], &reversed, ["es-ES", "en-US"]),
            (&english, &file("three.tmx", &tmx("*all*", &["de", "en", "fr"])), ["en", ""]),
            (&vec![], &file("old.tsv", include_str!("../../../samples/en-es/manual-v1.tsv")), ["en", "es"]),
            (&file("job.xlf", xliff), &vec![], ["de", "fr-CA"]),
            (&file("broken.docx", "PK"), &vec![folder.path().join("gone.tmx")], ["", ""]),
        ] {
            let guessed = guess(documents, memories).map(|own| own.map(String::from).unwrap_or_default());
            assert_eq!(guessed, expected, "{documents:?} {memories:?}");
        }
    }
}
