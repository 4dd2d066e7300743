//! The store's dictionary entries, terms and thesaurus.

use reibun_text::error::Result;
use reibun_text::records::{Entry, EntryKind};

use super::Store;
use super::change::Uid;
use super::content::{Content, EntryContent};

const KINDS: [(EntryKind, &str); 8] = [
    (EntryKind::Dictionary, "dictionary"),
    (EntryKind::Term, "term"),
    (EntryKind::Admitted, "admitted"),
    (EntryKind::Forbidden, "forbidden"),
    (EntryKind::Synonym, "synonym"),
    (EntryKind::Hypernym, "hypernym"),
    (EntryKind::SwitchedOff, "off"),
    (EntryKind::Rejected, "rejected"),
];

/// Whether a row of `entries` belongs to the termbase.
pub(super) const IS_TERM: &str = "kind IN ('term', 'admitted', 'forbidden')";

pub(super) fn content_of(entry: &Entry, import: Option<Uid>) -> EntryContent {
    let Entry { kind, headword, value, definition, note } = entry.clone();
    let kind = KINDS.iter().find(|known| known.0 == kind).map_or("", |known| known.1).to_owned();
    EntryContent { kind, headword, value, definition, note, import }
}

fn describe(Entry { kind, headword, value, .. }: &Entry) -> String {
    match kind {
        EntryKind::Term | EntryKind::Admitted => format!("the term “{headword}” = “{value}”"),
        EntryKind::Forbidden => format!("the forbidden translation “{headword}” = “{value}”"),
        EntryKind::Rejected => format!("the rejection of “{headword}” = “{value}”"),
        _ => format!("the entry “{headword}” = “{value}”"),
    }
}

impl Store {
    /// The oldest first.
    pub fn entries(&self) -> Result<Vec<Entry>> {
        self.entries_where("true")
    }

    /// The entries of the termbase, the oldest first.
    pub fn terms(&self) -> Result<Vec<Entry>> {
        self.entries_where(IS_TERM)
    }

    fn entries_where(&self, condition: &str) -> Result<Vec<Entry>> {
        // Of rival terms the last rules, so the order must be the same in each copy, whichever came there first.
        let sql = format!(
            "SELECT kind, headword, value, definition, note FROM entries WHERE {condition}
             ORDER BY substr(created, 1, length('YYYY-MM-DDTHH:MM:SS')), id"
        );
        let entries = self.rows(&sql, [], |row| {
            let name = row.get_ref(0)?.as_str()?;
            let (headword, value, definition, note) = (row.get(1)?, row.get(2)?, row.get(3)?, row.get(4)?);
            let kind = KINDS.iter().find(|known| known.1 == name);
            Ok(kind.map(|&(kind, _)| Entry { kind, headword, value, definition, note }))
        })?;
        Ok(entries.into_iter().flatten().collect())
    }

    /// Adds a term, or puts it in the place of an old one. The same two texts cease to have any other status, and hand
    /// down a definition and a note where a new term has none.
    pub fn save_term(&mut self, old: Option<&Entry>, term: &Entry) -> Result<()> {
        let title = old.map_or_else(|| format!("Add {}", describe(term)), |old| format!("Edit {}", describe(old)));
        self.act(&title, |journal| {
            let mut new = content_of(term, None);
            let namesakes = EntryKind::STATUSES.map(|(kind, _)| Entry { kind, ..term.clone() });
            let mut is_saved = false;
            for entry in namesakes.iter().chain(old) {
                let subject = content_of(entry, None).subject();
                let Some(Content::Entry(known)) = journal.current(subject)? else { continue };
                for (own, earlier) in [(&mut new.definition, &known.definition), (&mut new.note, &known.note)] {
                    if own.is_empty() && old.is_none() {
                        own.clone_from(earlier);
                    }
                }
                if subject == new.subject() {
                    is_saved = EntryContent { import: None, ..known } == new;
                } else {
                    journal.delete(subject)?;
                }
            }
            // What a person has edited is theirs, and stays when its import is taken back.
            if is_saved { Ok(()) } else { journal.put(Content::Entry(new)) }
        })
    }

    pub fn add_entry(&mut self, entry: &Entry) -> Result<()> {
        let title = match entry.kind {
            EntryKind::SwitchedOff => format!("Switch off “{}”", entry.headword),
            EntryKind::Rejected => format!("Reject “{}” = “{}”", entry.headword, entry.value),
            _ => format!("Add {}", describe(entry)),
        };
        self.act(&title, |journal| {
            let content = content_of(entry, None);
            if journal.current(content.subject())?.is_none() { journal.put(Content::Entry(content)) } else { Ok(()) }
        })
    }

    /// As one action, which is named after the first.
    pub fn delete_entries(&mut self, entries: &[Entry]) -> Result<()> {
        let title = match entries.first() {
            None => return Ok(()),
            Some(entry) if entry.kind == EntryKind::SwitchedOff => format!("Switch on “{}”", entry.headword),
            Some(entry) => format!("Delete {}", describe(entry)),
        };
        self.act(&title, |journal| {
            entries.iter().try_for_each(|entry| journal.delete(content_of(entry, None).subject()).map(drop))
        })
    }
}
