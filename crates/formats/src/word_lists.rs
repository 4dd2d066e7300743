//! Dictionaries and thesauri. The format is told by the content.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use encoding_rs::{EUC_JP, Encoding, UTF_8};

use reibun_text::error::{Error, InFile, Result};
use reibun_text::records::{Entry, EntryKind, Records, SkipReason};
use reibun_text::script::Script;
use reibun_text::{TARGET, files};

use super::encoding::Text;
use super::options::Options;
use super::{delimited, memories};
use crate::FormatError;

/// A dictd file says within so many bytes where it comes from.
const DICTD_PREFACE_BYTES: usize = 4096;

/// EDICT, FreeDict's dictd files or a table. EDICT and FreeDict are read backwards where the project needs that.
pub fn read_dictionary(path: &Path, options: &Options) -> Result<Records<Entry>> {
    if matches!(files::extension(path).as_str(), "index" | "dz" | "dict") {
        return read_dictd(path, options);
    }
    let bytes = files::read_bytes(path)?;
    let is_edict = bytes.split(|&byte| byte == b'\n').take(3).any(|line| {
        !line.contains(&b'\t') && line.trim_ascii_end().ends_with(b"/") && line.windows(2).any(|two| two == b" /")
    });
    if !is_edict {
        let Records { kept, skipped, remark } = memories::read_entries(path, EntryKind::Dictionary, options)?;
        return Ok(Records { kept: kept.concat(), skipped, remark });
    }
    let into_japanese = options.languages[TARGET].profile().script == Script::Japanese;
    let text = Text::decode(&bytes, UTF_8).or_else(|_| Text::decode(&bytes, EUC_JP)).in_file(path)?.content;
    let (mut common, mut records) = (Vec::new(), Records::by_line(&text, edict_entries));
    // The common words come first, since the first translations are the ones proposed.
    common.extend(records.kept.extract_if(.., |(is_common, _)| *is_common));
    let turn = |(_, entry): (bool, Entry)| {
        if into_japanese { Entry::new(entry.kind, &entry.value, &entry.headword) } else { entry }
    };
    Ok(Records {
        kept: common.into_iter().chain(records.kept).map(turn).collect(),
        skipped: records.skipped,
        remark: None,
    })
}

/// `駅 [えき] /(n) (1) railway station/train station/(P)/`, each gloss with whether the word is common.
fn edict_entries(line: &str) -> std::result::Result<Vec<(bool, Entry)>, SkipReason> {
    let (words, glosses) = line.split_once(" /").ok_or(SkipReason::NoGlosses)?;
    let (spellings, readings) =
        words.split_once(" [").map_or((words, ""), |(spellings, readings)| (spellings, readings.trim_end_matches(']')));
    let headwords =
        spellings.split(';').chain(readings.split(';').filter(|_| glosses.contains("(uk)"))).map(without_brackets);
    let mut entries = Vec::new();
    for headword in headwords.filter(|headword| !headword.is_empty() && headword != "？？？") {
        for gloss in glosses.split('/').filter(|gloss| !gloss.starts_with("EntL")).map(without_brackets) {
            let gloss = gloss.strip_prefix("to ").unwrap_or(&gloss);
            if (1..=4).contains(&gloss.split_whitespace().count()) {
                entries.push((glosses.contains("/(P)/"), Entry::new(EntryKind::Dictionary, &headword, gloss)));
            }
        }
    }
    Ok(entries)
}

fn without_brackets(text: &str) -> String {
    let mut depth = 0usize;
    let is_outside = |c: &char| {
        depth += usize::from("([{<".contains(*c));
        let is_outside = depth == 0;
        depth = depth.saturating_sub(usize::from(")]}>".contains(*c)));
        is_outside
    };
    text.chars().filter(is_outside).collect::<String>().split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The two languages in a name such as `freedict-eng-spa.index`, as a language tag has them.
pub fn freedict_languages(path: &Path) -> Option<[&'static str; 2]> {
    let name = files::name(path);
    let (source, target) = name.strip_prefix("freedict-")?.split('.').next()?.split_once('-')?;
    let code = |code: &str| isolang::Language::from_639_3(code).map(|own| own.to_639_1().unwrap_or(own.to_639_3()));
    Some([code(source)?, code(target)?])
}

/// `NAME.index` with `NAME.dict.dz` or `NAME.dict` beside it; either may be named.
fn read_dictd(path: &Path, options: &Options) -> Result<Records<Entry>> {
    let name = files::name(path);
    let stem = name.trim_end_matches(".dz").trim_end_matches(".dict").trim_end_matches(".index");
    let beside = |ending: &str| path.with_file_name(format!("{stem}.{ending}"));
    let articles = files::read_bytes(&if beside("dict").exists() { beside("dict") } else { beside("dict.dz") })?;
    let languages = freedict_languages(path);
    let is_backwards = languages == Some([1, 0].map(|side| options.languages[side].primary()));
    let verb_marker = if languages.is_some_and(|[_, target]| target == "en") { "to " } else { "" };
    // In those that WikDict made of Wiktionary, a definition follows each line of translations.
    let has_definitions = articles[..articles.len().min(DICTD_PREFACE_BYTES)].windows(7).any(|name| name == b"WikDict");
    let number = |digits: &str| {
        let digit = |c: u8| {
            b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/".iter().position(|&known| known == c)
        };
        digits.bytes().try_fold(0usize, |sum, c| sum.checked_mul(64)?.checked_add(digit(c)?))
    };
    Ok(Records::by_line(&Text::read(&beside("index"))?.content, |line| {
        let [key, start, length, ..] = line.split('\t').collect::<Vec<_>>()[..] else {
            return Err(SkipReason::NoIndexRow);
        };
        let article =
            (|| articles.get(number(start)?..)?.get(..number(length)?))().ok_or(SkipReason::ArticleOutside)?;
        let article = String::from_utf8_lossy(article);
        let mut lines = article.lines().filter(|_| !key.starts_with("00database") && !key.starts_with("00-database"));
        let headword = without_brackets(lines.next().unwrap_or_default().split(" /").next().unwrap_or_default());
        let is_sense = |&(at, line): &(usize, &str)| match has_definitions {
            true => at == 0 || line.split_once(". ").is_some_and(|(number, _)| number.parse::<u8>().is_ok()),
            false => !line.starts_with("  ") && !line.contains([':', '"']),
        };
        let senses: Vec<_> = lines.enumerate().filter(is_sense).map(|(_, line)| without_brackets(line)).collect();
        let translations = senses.iter().flat_map(|sense| without_numbering(sense).split([',', ';']));
        let entry = |translation: &str| {
            let translation = translation.trim().trim_start_matches(verb_marker);
            let [from, to] = if is_backwards { [translation, &headword] } else { [&headword, translation] };
            (!headword.is_empty() && (1..=4).contains(&translation.split_whitespace().count()))
                .then(|| Entry::new(EntryKind::Dictionary, from, to))
        };
        Ok(translations.filter_map(entry).collect::<Vec<_>>())
    }))
}

/// A sense may end in the number of its next definition.
fn without_numbering(sense: &str) -> &str {
    let is_number = |word: &str| word.strip_suffix('.').is_some_and(|digits| digits.parse::<u8>().is_ok());
    let sense = sense.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    sense.rsplit_once(' ').filter(|(_, last)| is_number(last)).map_or(sense, |(words, _)| words)
}

/// Sudachi's synonyms, a WordNet `data.*` file, a MyThes `.dat` file, or TSV of headwords and
/// definitions, which `define` turns into entries.
pub fn read_thesaurus(
    path: &Path,
    options: &Options,
    define: impl Fn(&str, &str) -> Vec<Entry>,
) -> Result<Records<Entry>> {
    let bytes = files::read_bytes(path)?;
    let first_line = bytes.split(|&byte| byte == b'\n').next().unwrap_or_default().trim_ascii();
    if let Some(encoding) = Encoding::for_label(first_line.strip_prefix(b"\xef\xbb\xbf").unwrap_or(first_line)) {
        return Ok(read_mythes(&Text::decode(&bytes, encoding).in_file(path)?.content));
    }
    let text = Text::detect(&bytes, None, options, &options.languages).in_file(path)?.content;
    let first = text.lines().find(|line| !line.trim().is_empty() && !line.starts_with("  ")).unwrap_or_default();
    let starts_with_digits = |count: usize, then: char| {
        first.split_once(then).is_some_and(|(id, _)| id.len() == count && id.parse::<u32>().is_ok())
    };
    if starts_with_digits(6, ',') {
        Ok(read_sudachi(&text))
    } else if starts_with_digits(8, ' ') {
        Ok(read_wordnet(&text))
    } else if text.contains('\t') || text.trim().is_empty() {
        Ok(Records::by_line(&text, |line| {
            delimited::cells(line).map(|(headword, definition)| define(headword, definition))
        }))
    } else {
        Err(Error::file(path, FormatError::NoThesaurus.on_line(1)))
    }
}

fn read_sudachi(text: &str) -> Records<Entry> {
    let mut groups = BTreeMap::<String, Vec<String>>::new();
    let rows = Records::<Entry>::by_line(text, |line| {
        let [group, _, expansion, _, _, _, _, _, word, ..] = line.split(',').collect::<Vec<_>>()[..] else {
            return Err(SkipReason::TooFewColumns);
        };
        if expansion != "2" && !word.is_empty() {
            groups.entry(group.to_owned()).or_default().push(word.to_owned());
        }
        Ok([])
    });
    let entries = |words: &Vec<String>| Entry::synonyms(&words.iter().map(String::as_str).collect::<Vec<_>>());
    Records { kept: groups.values().flat_map(entries).collect(), ..rows }
}

/// A row is `offset file type count word id … count pointer offset type ends … | gloss`; `@` points to a hypernym.
fn read_wordnet(text: &str) -> Records<Entry> {
    let words = |cells: &[&str]| {
        let count = usize::from_str_radix(cells.get(3)?, 16).ok().filter(|&count| count < 256)?;
        Some(
            cells
                .get(4..4 + 2 * count)?
                .iter()
                .step_by(2)
                .map(|word| without_brackets(&word.replace('_', " ")))
                .collect::<Vec<_>>(),
        )
    };
    fn cells(line: &str) -> Vec<&str> {
        line.split(' ').take_while(|cell| *cell != "|").collect()
    }
    let first_words: HashMap<&str, String> = text
        .lines()
        .map(cells)
        .filter_map(|cells| Some((*cells.first()?, words(&cells)?.into_iter().next()?)))
        .collect();
    Records::by_line(text, |line| {
        if line.starts_with("  ") {
            return Ok(Vec::new());
        }
        let (cells, mut entries) = (cells(line), Vec::new());
        let words = words(&cells).ok_or(SkipReason::NoSynset)?;
        for broader in
            cells.windows(2).filter(|pointer| pointer[0] == "@").filter_map(|pointer| first_words.get(pointer[1]))
        {
            entries.extend(words.iter().map(|word| Entry::new(EntryKind::Hypernym, word, broader)));
        }
        entries.extend(Entry::synonyms(&words.iter().map(String::as_str).collect::<Vec<_>>()));
        Ok(entries)
    })
}

/// `headword|senses`, then a line `(tag)|word|word (note)` for each sense.
fn read_mythes(text: &str) -> Records<Entry> {
    let mut headword = String::new();
    Records::by_line(text, |line| {
        let Some((first, rest)) = line.split_once('|') else { return Ok(Vec::new()) };
        if rest.trim().parse::<u32>().is_ok() && !first.is_empty() && !first.starts_with('(') && first != "-" {
            headword = first.to_owned();
            return Ok(Vec::new());
        }
        let mut members: Vec<&str> =
            rest.split('|').filter(|word| !word.contains('(') && !word.trim().is_empty()).collect();
        if headword.is_empty() {
            return Err(SkipReason::SenseBeforeHeadword);
        } else if !members.iter().any(|word| word.eq_ignore_ascii_case(&headword)) {
            members.push(&headword);
        }
        let broader = rest.split('|').find_map(|word| word.strip_suffix("(generic term)"));
        Ok(Entry::synonyms(&members)
            .into_iter()
            .chain(broader.map(|word| Entry::new(EntryKind::Hypernym, &headword, word)))
            .collect())
    })
}
