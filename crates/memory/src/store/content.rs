//! The things that people make, as changes carry them. Their JSON is part of the store's format.

use serde::{Deserialize, Serialize};

use reibun_text::records::State;
use reibun_text::tags;

use super::basis::Basis;
use super::change::{Subject, Uid};
use super::work::{Rival, RivalKind, SegmentKey, Work};

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Kind {
    Pair,
    Trees,
    Entry,
    Segment,
    Cuts,
    Import,
    Document,
    Review,
    Word,
    Verdict,
}

const KINDS: [(Kind, &str); 10] = [
    (Kind::Pair, "pair"),
    (Kind::Trees, "trees"),
    (Kind::Entry, "entry"),
    (Kind::Segment, "segment"),
    (Kind::Cuts, "cuts"),
    (Kind::Import, "import"),
    (Kind::Document, "document"),
    (Kind::Review, "review"),
    (Kind::Word, "word"),
    (Kind::Verdict, "verdict"),
];

impl Kind {
    pub(super) fn name(self) -> &'static str {
        KINDS.iter().find(|known| known.0 == self).map_or("", |known| known.1)
    }

    pub(super) fn named(name: &str) -> Option<Self> {
        KINDS.iter().find(|known| known.1 == name).map(|known| known.0)
    }

    pub(super) fn subject(self, id: Uid) -> Subject {
        Subject { kind: self, id }
    }
}

#[derive(Clone, PartialEq, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Content {
    Pair(PairContent),
    Trees {
        pair: Uid,
        sheets: String,
    },
    Entry(EntryContent),
    Segment(SegmentContent),
    Cuts {
        document: String,
        paragraph: String,
        repetition: u32,
        ranges: String,
    },
    Import {
        id: Uid,
        file: String,
        created: String,
    },
    Document {
        id: String,
        path: String,
        is_removed: bool,
    },
    Review {
        id: String,
        pairing: String,
    },
    Word(String),
    /// As JSON.
    Verdict(String),
}

/// As the columns of `pairs`. The first four are its identity.
#[derive(Clone, Default, PartialEq, Debug, Serialize, Deserialize)]
pub(super) struct PairContent {
    pub(super) source: String,
    pub(super) target: String,
    pub(super) tagged: String,
    pub(super) usage: Option<i64>,
    pub(super) usage_text: String,
    pub(super) details: Option<String>,
    pub(super) context: Option<i64>,
    pub(super) confirmed: bool,
    pub(super) changed: Option<i64>,
    pub(super) import: Option<Uid>,
    pub(super) author: String,
    pub(super) created: String,
}

impl PairContent {
    /// The texts may have tags.
    pub(super) fn of(texts: [&str; 2], usage: Option<i64>) -> Self {
        let [source, target] = texts.map(|text| tags::plain(text).into_owned());
        let tagged = if [&*source, &*target] == texts { String::new() } else { serde_json::json!(texts).to_string() };
        Self { source, target, tagged, usage, ..Self::default() }
    }

    pub(super) fn subject(&self) -> Subject {
        let usage = self.usage.map(|usage| usage.to_string()).unwrap_or_default();
        Kind::Pair.subject(Uid::of(&["pair", &self.source, &self.target, &self.tagged, &usage]))
    }
}

/// The first three are its identity.
#[derive(Clone, Default, PartialEq, Debug, Serialize, Deserialize)]
pub(super) struct EntryContent {
    pub(super) kind: String,
    pub(super) headword: String,
    pub(super) value: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub(super) definition: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub(super) note: String,
    pub(super) import: Option<Uid>,
}

impl EntryContent {
    pub(super) fn subject(&self) -> Subject {
        Kind::Entry.subject(Uid::of(&["entry", &self.kind, &self.headword, &self.value]))
    }
}

#[derive(Clone, PartialEq, Debug, Serialize, Deserialize)]
pub(super) struct SegmentContent {
    pub(super) document: String,
    pub(super) unit: String,
    pub(super) source: String,
    pub(super) repetition: u32,
    pub(super) target: String,
    pub(super) state: String,
    pub(super) locked: bool,
    pub(super) note: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) rivals: Vec<Rival>,
    pub(super) kept_characters: u32,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub(super) basis: String,
    /// The pair that confirming it made.
    pub(super) pair: Option<Uid>,
}

pub(super) fn state_named(name: &str) -> State {
    State::ALL.into_iter().find(|state| state.name() == name).unwrap_or(State::Draft)
}

impl SegmentContent {
    pub(super) fn of(document: &str, key: &SegmentKey, work: &Work) -> Self {
        Self {
            document: document.to_owned(),
            unit: key.unit.clone(),
            source: key.source.clone(),
            repetition: key.repetition,
            target: work.target.clone(),
            state: work.state.name().to_owned(),
            locked: work.locked,
            note: work.note.clone(),
            rivals: work.rivals.clone(),
            kept_characters: work.kept_characters,
            basis: work.basis.map(Basis::stored).unwrap_or_default(),
            pair: None,
        }
    }

    /// Keeps what another version has and this one lacks.
    pub(super) fn keep_beside(&mut self, other: &Self, kind: RivalKind, author: &str) {
        let mut work = self.work();
        work.keep_beside(&other.work(), kind, author);
        (self.note, self.rivals) = (work.note, work.rivals);
    }

    pub(super) fn work(&self) -> Work {
        Work {
            target: self.target.clone(),
            state: state_named(&self.state),
            locked: self.locked,
            note: self.note.clone(),
            rivals: self.rivals.clone(),
            kept_characters: self.kept_characters,
            basis: Basis::read(&self.basis),
        }
    }

    pub(super) fn subject(&self) -> Subject {
        let repetition = self.repetition.to_string();
        Kind::Segment.subject(Uid::of(&["segment", &self.document, &self.unit, &self.source, &repetition]))
    }
}

pub(super) fn document_subject(id: &str) -> Subject {
    Kind::Document.subject(Uid::of(&["document", id]))
}

pub(super) fn review_subject(id: &str) -> Subject {
    Kind::Review.subject(Uid::of(&["review", id]))
}

impl Content {
    pub(super) fn subject(&self) -> Subject {
        match self {
            Self::Pair(pair) => pair.subject(),
            Self::Trees { pair, .. } => Kind::Trees.subject(*pair),
            Self::Entry(entry) => entry.subject(),
            Self::Segment(segment) => segment.subject(),
            Self::Cuts { document, paragraph, repetition, .. } => {
                Kind::Cuts.subject(Uid::of(&["cuts", document, paragraph, &repetition.to_string()]))
            }
            Self::Import { id, .. } => Kind::Import.subject(*id),
            Self::Document { id, .. } => document_subject(id),
            Self::Review { id, .. } => review_subject(id),
            Self::Word(word) => Kind::Word.subject(Uid::of(&["word", word])),
            Self::Verdict(verdict) => Kind::Verdict.subject(Uid::of(&["verdict", verdict])),
        }
    }

    /// The import that a pair or an entry came with.
    pub(super) fn import(&self) -> Option<Uid> {
        match self {
            Self::Pair(pair) => pair.import,
            Self::Entry(entry) => entry.import,
            _ => None,
        }
    }
}
