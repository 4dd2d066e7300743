//! What readers of memories and word lists return.

use serde::{Deserialize, Serialize};

use crate::hashing::{hash_text, mix};
use crate::tags;

/// How far a segment is.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug, Default)]
pub enum State {
    #[default]
    New,
    /// Filled in by Reibun, and not yet looked at.
    Proposed,
    /// A person's own text, which is not in the memory.
    Draft,
    Confirmed,
}

impl State {
    pub const ALL: [Self; 4] = [Self::New, Self::Proposed, Self::Draft, Self::Confirmed];

    pub fn name(self) -> &'static str {
        match self {
            Self::New => "new",
            Self::Proposed => "proposed",
            Self::Draft => "draft",
            Self::Confirmed => "confirmed",
        }
    }
}

/// A source and its translation.
#[derive(Clone, PartialEq, Debug)]
pub struct Unit {
    pub source: String,
    pub target: String,
}

/// What a TMX file says of a unit besides its text, kept to be written again.
#[derive(Clone, Default, PartialEq, Debug, Serialize, Deserialize)]
#[serde(default)]
pub struct Details {
    /// Of the unit, its source and its target: dates, authors and the like.
    pub attributes: [Vec<(String, String)>; 3],
    /// Their properties and notes, as XML.
    pub notes: [String; 3],
    /// The source and the target as XML, where they have inline codes.
    pub segments: [Option<String>; 2],
}

impl Details {
    const UNIT: usize = 0;
    const TARGET: usize = 2;

    /// Who last changed the translation, or else who made it. The target's own word counts before the unit's.
    pub fn author(&self) -> Option<&str> {
        let named = |name: &str, place: usize| {
            let mut attributes = self.attributes[place].iter();
            attributes.find(|(own, value)| own == name && !value.trim().is_empty()).map(|(_, value)| value.trim())
        };
        ["changeid", "creationid"].into_iter().find_map(|name| named(name, Self::TARGET).or(named(name, Self::UNIT)))
    }

    /// Makes it name this author of the last change, if it names another.
    pub fn credit(&mut self, author: &str) {
        for place in [Self::UNIT, Self::TARGET] {
            if self.author() != Some(author) {
                self.attributes[place].retain(|(name, _)| name != "changeid");
                self.attributes[place].push(("changeid".into(), author.into()));
            }
        }
    }
}

/// A pair of a memory, with inline tags in its texts.
#[derive(Clone, PartialEq, Debug)]
pub struct Record {
    pub unit: Unit,
    pub details: Option<Box<Details>>,
    /// What its file says it is for, which tells apart translations of one source: a `msgctxt`, or a plural form.
    pub usage: String,
    /// When its file says it was last changed, in seconds since 1970.
    pub changed: Option<i64>,
}

impl From<Unit> for Record {
    fn from(unit: Unit) -> Self {
        Self { unit, details: None, usage: String::new(), changed: None }
    }
}

impl Record {
    pub fn plain(source: &str, target: &str) -> Self {
        let [source, target] = [source, target]
            .map(|text| tags::escape(if text.trim().is_empty() { text } else { text.trim() }).into_owned());
        Unit { source, target }.into()
    }
}

/// A machine's translation in a file, with inline tags in its texts.
#[derive(Clone, PartialEq, Debug)]
pub struct FileDraft {
    pub source: String,
    pub text: String,
    /// The service that the file names.
    pub origin: Option<String>,
    /// Whether it stands as the segment's translation, and not beside that.
    pub is_target: bool,
}

impl From<Record> for FileDraft {
    fn from(Record { unit, .. }: Record) -> Self {
        Self { source: unit.source, text: unit.target, origin: None, is_target: true }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum EntryKind {
    /// The value is a translation.
    Dictionary,
    /// The value is the translation to use.
    Term,
    /// The value satisfies the check of terms, but is not imposed on proposals.
    Admitted,
    /// The value is a translation to avoid.
    Forbidden,
    /// The value names a group of synonyms.
    Synonym,
    /// The value is a broader word.
    Hypernym,
    /// The headword names an induced entry or rule that is not to be used.
    SwitchedOff,
    /// A mined pair that is no translation.
    Rejected,
}

impl EntryKind {
    /// The kinds that make up the termbase, each with the name of its status.
    pub const STATUSES: [(Self, &str); 3] =
        [(Self::Term, "preferred"), (Self::Admitted, "admitted"), (Self::Forbidden, "forbidden")];

    /// The kind that a termbase's status stands for, as TBX and spreadsheets word it.
    pub fn of_status(status: &str) -> Option<Self> {
        const WORDS: [(EntryKind, &str); 3] = [
            (EntryKind::Term, "preferred approved standard standardized validated valid verified final recommended"),
            (EntryKind::Admitted, "admitted allowed accepted permitted"),
            (
                EntryKind::Forbidden,
                "forbidden deprecated superseded notrecommended obsolete prohibited banned donotuse rejected outdated avoid",
            ),
        ];
        let letters = status.to_lowercase().replace(|c: char| !c.is_alphabetic(), "");
        let word = letters.split("term").next()?.trim_end_matches("admnsts");
        WORDS.iter().find(|(_, words)| words.split(' ').any(|own| own == word)).map(|&(kind, _)| kind)
    }

    /// Nothing for what is not in the termbase.
    pub fn status(self) -> Option<&'static str> {
        Self::STATUSES.iter().find(|(kind, _)| *kind == self).map(|(_, name)| *name)
    }
}

#[derive(Clone, PartialEq, Debug)]
pub struct Entry {
    pub kind: EntryKind,
    pub headword: String,
    pub value: String,
    /// Only a term has these two.
    pub definition: String,
    pub note: String,
}

impl Entry {
    pub fn new(kind: EntryKind, headword: &str, value: &str) -> Self {
        let [headword, value] = [headword, value].map(|text| text.trim().to_owned());
        Self { kind, headword, value, definition: String::new(), note: String::new() }
    }

    pub fn explained(self, definition: &str, note: &str) -> Self {
        Self { definition: definition.trim().to_owned(), note: note.trim().to_owned(), ..self }
    }

    /// A group is named after its members, so that importing it again adds nothing.
    pub fn synonyms(members: &[&str]) -> Vec<Self> {
        let name =
            format!("{:x}", members.iter().fold(0u64, |sum, member| sum.wrapping_add(mix(0, hash_text(member)))));
        members
            .iter()
            .filter(|_| members.len() > 1)
            .map(|member| Self::new(EntryKind::Synonym, member, &name))
            .collect()
    }
}

/// A row that held nothing to import.
#[derive(Clone, PartialEq, Debug)]
pub struct Skipped {
    pub line: usize,
    pub cause: SkipReason,
}

/// The usable records of a file, and the rest.
pub struct Records<T> {
    pub kept: Vec<T>,
    pub skipped: Vec<Skipped>,
    /// A guess that the user should know of.
    pub remark: Option<String>,
}

impl<T> Default for Records<T> {
    fn default() -> Self {
        Self { kept: Vec::new(), skipped: Vec::new(), remark: None }
    }
}

impl<T> Records<T> {
    pub fn map<U>(self, change: impl FnMut(T) -> U) -> Records<U> {
        Records { kept: self.kept.into_iter().map(change).collect(), skipped: self.skipped, remark: self.remark }
    }

    /// Reads each line that is not blank into any number of records.
    pub fn by_line<R: IntoIterator<Item = T>>(text: &str, mut read: impl FnMut(&str) -> Result<R, SkipReason>) -> Self {
        let mut records = Self::default();
        for (index, line) in super::files::lines(text).enumerate().filter(|(_, line)| !line.trim().is_empty()) {
            match read(line) {
                Ok(read) => records.kept.extend(read),
                Err(cause) => records.skipped.push(Skipped { line: index + 1, cause }),
            }
        }
        records
    }
}

#[derive(Clone, PartialEq, Debug)]
pub struct WordPair {
    pub meaning: String,
    pub words: [String; 2],
}

pub struct WordList {
    pub pairs: Vec<WordPair>,
    /// All languages of a list that names them, and the two that were taken.
    pub languages: Option<(Vec<String>, [String; 2])>,
}

/// The usage of a PO entry's second and later forms starts with this, so that an import can count entries.
pub const FURTHER_FORM: char = '\u{1}';

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug, thiserror::Error)]
pub enum SkipReason {
    #[error("no source")]
    NoSource,
    #[error("no target")]
    NoTarget,
    #[error("no term in the source language")]
    NoSourceTerm,
    #[error("no term in the target language")]
    NoTargetTerm,
    #[error("no text in the source language")]
    NoSourceText,
    #[error("no text in the target language")]
    NoTargetText,
    #[error("the segment is damaged")]
    Damaged,
    #[error("no \" /\" after the headword")]
    NoGlosses,
    #[error("not a row of a dictd index")]
    NoIndexRow,
    #[error("the article lies outside the .dict file")]
    ArticleOutside,
    #[error("fewer than 9 columns")]
    TooFewColumns,
    #[error("not a WordNet synset")]
    NoSynset,
    #[error("a sense before any headword")]
    SenseBeforeHeadword,
    #[error("in other languages")]
    OtherLanguages,
    #[error("not translated")]
    NotTranslated,
    #[error("not to be translated")]
    NotToBeTranslated,
    #[error("marked fuzzy")]
    Fuzzy,
    #[error("an unapproved machine translation")]
    MachineTranslation,
    #[error("not approved")]
    NotApproved,
}
