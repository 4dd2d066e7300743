//! Lists of words with their meanings: rows of a meaning and two words, or LingPy's and CLDF's row for each word.

use std::collections::{BTreeSet, HashMap};
use std::path::Path;

use reibun_text::error::{Error, InFile, Result};
use reibun_text::files;
use reibun_text::records::{WordList, WordPair};

use super::delimited;
use super::encoding::Text;
use super::table::Row;
use crate::FormatError;

/// Of a list with more than two languages, `wanted` or else the first two are taken.
pub fn read(path: &Path, wanted: Option<&[String; 2]>) -> Result<WordList> {
    // A CLDF data set is named by its folder or its metadata.
    let path = &match files::extension(path).as_str() {
        _ if path.is_dir() => path.join("forms.csv"),
        "json" => path.with_file_name("forms.csv"),
        _ => path.to_owned(),
    };
    let mut rows = delimited::plain_rows(&Text::read(path)?.content).in_file(path)?;
    rows.retain(|row| !row.is_empty());
    let is_remark = |row: &Row| row.cell(0).starts_with(['#', '@']);
    let header = rows.iter().position(|row| !is_remark(row)).unwrap_or(0);
    let column = |names: &[&str]| {
        let cells = &rows.get(header)?.cells;
        names.iter().find_map(|name| cells.iter().position(|cell| cell.trim().eq_ignore_ascii_case(name)))
    };
    let columns = [
        column(&["doculect", "language_id", "taxon", "taxa", "language"]),
        column(&["concept", "parameter_id", "gloss", "meaning"]),
        column(&["tokens", "segments", "ipa", "form", "value", "counterpart"]),
    ];
    if let [Some(language), Some(meaning), Some(word)] = columns {
        let spelt = column(&["ipa", "form"]).unwrap_or(word);
        let rows: Vec<&Row> = rows[header + 1..].iter().filter(|row| !is_remark(row)).collect();
        return by_word(&rows, [language, meaning, word, spelt], wanted).in_file(path);
    }
    let has_header = ["meaning", "concept", "gloss"].iter().any(|name| column(&[name]) == Some(0));
    let pair = |row: &Row| match (row.cells.len(), [1, 2].map(|at| row.cell(at).to_owned())) {
        (3.., words) if words.iter().all(|word| !word.is_empty()) => {
            Ok(WordPair { meaning: row.cell(0).to_owned(), words })
        }
        _ => Err(Error::file(path, FormatError::NoWordPair.on_line(row.line))),
    };
    let rows = rows.iter().skip(usize::from(has_header)).filter(|row| !is_remark(row) || row.cells.len() >= 3);
    Ok(WordList { pairs: rows.map(pair).collect::<Result<_>>()?, languages: None })
}

fn by_word(
    rows: &[&Row],
    [language, meaning, word, spelt]: [usize; 4],
    wanted: Option<&[String; 2]>,
) -> std::result::Result<WordList, FormatError> {
    if let Some(row) = rows.iter().find(|row| row.cell(language).is_empty() || row.cell(meaning).is_empty()) {
        return Err(FormatError::NoLanguageOrMeaning.on_line(row.line));
    }
    let mut seen = BTreeSet::new();
    let all: Vec<String> =
        rows.iter().map(|row| row.cell(language)).filter(|name| seen.insert(*name)).map(str::to_owned).collect();
    let find = |side: usize| {
        wanted.map_or(all.get(side), |wanted| all.iter().find(|name| name.eq_ignore_ascii_case(&wanted[side])))
    };
    let [Some(first), Some(second)] = [0, 1].map(|side| find(side).cloned()) else {
        return Err(FormatError::TwoLanguagesNeeded { found: all.join(", ") });
    };
    let words = |name: &str| {
        let own = rows.iter().filter(|row| row.cell(language) == name);
        let own = own
            .map(|row| (row.cell(meaning), if row.cell(word).is_empty() { row.cell(spelt) } else { row.cell(word) }));
        own.filter(|(_, word)| !["", "-", "?"].contains(word)).collect::<Vec<_>>()
    };
    let mut others = HashMap::<&str, Vec<&str>>::new();
    words(&second).into_iter().for_each(|(meaning, word)| others.entry(meaning).or_default().push(word));
    let pairs = words(&first).into_iter().flat_map(|(meaning, word)| {
        let synonyms = others.get(meaning).into_iter().flatten().take(10);
        synonyms.map(move |other| WordPair { meaning: meaning.to_owned(), words: [word, other].map(str::to_owned) })
    });
    Ok(WordList { pairs: pairs.collect(), languages: Some((all, [first, second])) })
}
