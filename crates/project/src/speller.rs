//! Spell checking with the Hunspell dictionaries on this machine.

use std::collections::HashSet;
use std::ops::{Deref, Range};
use std::path::{Path, PathBuf};
use std::sync::{PoisonError, RwLock};

use encoding_rs::{Encoding, UTF_8};
use unicode_segmentation::UnicodeSegmentation;

use reibun_text::error::Result;
use reibun_text::language::Language;
use reibun_text::spelling::Case;
use reibun_text::tags;
use reibun_text::words::{self, WordKind};

use super::Project;
use crate::handles::Checks;

pub struct Speller {
    dictionary: spellbook::Dictionary,
    language: Language,
    /// The user's own, which may change while the speller is shared.
    words: RwLock<HashSet<String>>,
}

pub struct Misspelling {
    pub bytes: Range<usize>,
    pub word: String,
}

/// Where Hunspell, and LibreOffice on Windows and macOS, keep dictionaries.
pub fn system_folders() -> Vec<PathBuf> {
    let mut folders: Vec<PathBuf> = std::env::var_os("DICPATH").iter().flat_map(std::env::split_paths).collect();
    folders.extend(
        directories::BaseDirs::new()
            .iter()
            .flat_map(|user| [user.data_dir().join("hunspell"), user.home_dir().join("Library/Spelling")]),
    );
    folders.extend(
        ["/usr/share/hunspell", "/usr/share/myspell", "/usr/local/share/hunspell", "/Library/Spelling"]
            .map(PathBuf::from),
    );
    for extensions in [
        r"C:\Program Files\LibreOffice\share\extensions",
        "/Applications/LibreOffice.app/Contents/Resources/extensions",
    ] {
        folders.extend(files_in(Path::new(extensions)));
    }
    folders
}

fn files_in(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    std::fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path())
}

impl Speller {
    /// The dictionary of the language's own region if there is one, and else of its main or any region.
    pub fn find(language: &Language, folders: &[PathBuf]) -> Option<Self> {
        let (tag, primary) = (language.to_string().replace('-', "_").to_lowercase(), language.primary());
        let rank = |path: PathBuf| {
            let name = path.file_name()?.to_str()?.to_lowercase().replace('-', "_").strip_suffix(".aff")?.to_owned();
            let is_main = name == format!("{primary}_{primary}") || name == "en_us";
            (name.split('_').next() == Some(primary)).then_some((name != tag, !is_main, path))
        };
        let mut found: Vec<_> = folders.iter().flat_map(|folder| files_in(folder)).filter_map(rank).collect();
        found.sort();
        found.into_iter().find_map(|(.., path)| {
            let (affixes, stems) = (std::fs::read(&path).ok()?, std::fs::read(path.with_extension("dic")).ok()?);
            let label = affixes.split(|&byte| byte == b'\n').find_map(|line| line.strip_prefix(b"SET "));
            let encoding = label.and_then(Encoding::for_label).unwrap_or(UTF_8);
            let dictionary =
                spellbook::Dictionary::new(&encoding.decode(&affixes).0, &encoding.decode(&stems).0).ok()?;
            Some(Self { dictionary, language: language.clone(), words: RwLock::default() })
        })
    }

    pub fn set_words(&self, words: Vec<String>) {
        let words = words.into_iter().map(|word| word.replace('’', "'")).collect();
        *self.words.write().unwrap_or_else(PoisonError::into_inner) = words;
    }

    /// As in Hunspell, a word in lower case may also start a sentence.
    fn is_own(&self, word: &str) -> bool {
        let (words, word) = (self.words.read().unwrap_or_else(PoisonError::into_inner), word.replace('’', "'"));
        words.contains(&word) || words.contains(&word.to_lowercase())
    }

    /// Codes, acronyms and words that the source has too are taken to be right.
    pub fn check(&self, text: &str, source: &str) -> Vec<Misspelling> {
        let codes: Vec<_> = words::split(text, self.language.profile())
            .into_iter()
            .filter(|span| span.kind == WordKind::Code)
            .collect();
        let is_wrong = |(at, word): &(usize, &str)| {
            matches!(Case::of(word), Case::Lower | Case::Title)
                && word.chars().all(|c| c.is_alphabetic() || matches!(c, '\'' | '’'))
                && !tags::find(text).any(|(tag, _)| tag.contains(at))
                && !codes.iter().any(|code| code.bytes.contains(at))
                && !source.unicode_words().any(|own| own == *word)
                && !self.dictionary.check(&word.replace('’', "'"))
                && !self.is_own(word)
        };
        text.unicode_word_indices()
            .filter(is_wrong)
            .map(|(at, word)| Misspelling { bytes: at..at + word.len(), word: word.to_owned() })
            .collect()
    }

    pub fn suggest(&self, word: &str) -> Vec<String> {
        let mut suggestions = Vec::new();
        self.dictionary.suggest(word, &mut suggestions);
        suggestions.truncate(6);
        suggestions
    }
}

impl<P: Deref<Target = Project>> Checks<P> {
    pub fn spelling_words(&self) -> Result<Vec<String>> {
        self.project.store.words()
    }
}

impl Checks<&mut Project> {
    pub fn add_spelling_word(&mut self, word: &str) -> Result<()> {
        self.project.store.add_word(word.trim())
    }
}
