//! Adding whole files to the store, and taking them back.

use reibun_language::align::sheet::Sheet;
use reibun_text::error::Result;
use reibun_text::records::{Entry, EntryKind, FURTHER_FORM, Record};

use super::change::{Change, Subject, Uid};
use super::content::{Content, Kind, PairContent, review_subject};
use super::history::read_subject;
use super::journal::Journal;
use super::{ActionId, Store, entries, json};
use crate::pairs::{context_of, usage_of};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct ImportId(pub(super) i64);

/// What one file holds.
#[derive(Default)]
pub struct Batch {
    pub file: String,
    pub records: Vec<Record>,
    /// Each group counts as one, and as imported if any of it is new.
    pub entries: Vec<Vec<Entry>>,
    /// The id of the pairing whose review it ends.
    pub review: Option<String>,
}

#[derive(Default)]
pub struct Gained {
    pub imported: usize,
    pub duplicates: usize,
    pub action: Option<ActionId>,
}

impl Gained {
    fn count(&mut self, is_new: bool) {
        *(if is_new { &mut self.imported } else { &mut self.duplicates }) += 1;
    }
}

#[derive(Clone, Debug)]
pub struct Import {
    pub id: ImportId,
    pub file: String,
    /// In UTC, as ISO 8601.
    pub created: String,
    /// What the store still has of it.
    pub pairs: usize,
    pub terms: usize,
    /// Of a dictionary or a thesaurus.
    pub other_entries: usize,
}

impl Store {
    /// Adds all files, or none.
    pub fn import(&mut self, batches: &[Batch]) -> Result<Gained> {
        let files: Vec<_> = batches.iter().map(|batch| format!("“{}”", batch.file)).collect();
        self.in_bulk(|store| {
            store.act(&format!("Import {}", files.join(", ")), |journal| {
                let mut gained = Gained { action: journal.action.map(ActionId), ..Gained::default() };
                for batch in batches {
                    journal.import(batch, &mut gained)?;
                }
                Ok(gained)
            })
        })
    }

    /// Adds a pair for each sheet, or gives it to the pair that is there. One that changes nothing is a duplicate.
    pub fn import_sheets(&mut self, file: &str, sheets: &[Sheet]) -> Result<Gained> {
        self.act(&format!("Import “{file}”"), |journal| {
            let (mut has_new_pairs, mut imported) = (false, 0);
            for sheet in sheets {
                let [source, target] = sheet.trees.each_ref().map(|tree| tree.text().to_string());
                let pair = PairContent { source, target, ..PairContent::default() };
                let id = pair.subject().id;
                let is_new = journal.import_pair(pair)?;
                has_new_pairs |= is_new;
                imported += usize::from(journal.set_sheets(id, Some(std::slice::from_ref(sheet)))? || is_new);
            }
            if has_new_pairs {
                journal.list_import(file)?;
            }
            Ok(Gained { imported, duplicates: sheets.len() - imported, action: journal.action.map(ActionId) })
        })
    }

    /// The newest first.
    pub fn imports(&self) -> Result<Vec<Import>> {
        let sql = format!(
            "SELECT id, file, created, (SELECT count(*) FROM pairs WHERE import_id = imports.id),
                    (SELECT count(*) FROM entries WHERE import_id = imports.id AND {is_term}),
                    (SELECT count(*) FROM entries WHERE import_id = imports.id AND NOT {is_term})
             FROM imports WHERE file NOT NULL ORDER BY id DESC",
            is_term = entries::IS_TERM
        );
        self.rows(&sql, [], |row| {
            let count = |column| row.get::<_, u32>(column).map(|count| count as usize);
            let (id, file, created) = (ImportId(row.get(0)?), row.get(1)?, row.get(2)?);
            Ok(Import { id, file, created, pairs: count(3)?, terms: count(4)?, other_entries: count(5)? })
        })
    }

    /// Removes what an import added, apart from pairs that a translator has confirmed since.
    pub fn take_back(&mut self, import: ImportId) -> Result<()> {
        let sql = "SELECT subject, file FROM imports WHERE id = ? AND file NOT NULL";
        let Some((id, file)): Option<(Uid, String)> = self.rows(sql, [import.0], |row| row.try_into())?.pop() else {
            return Ok(());
        };
        self.in_bulk(|store| {
            store.act(&format!("Take back the import “{file}”"), |journal| {
                let sql = "SELECT subject, 'pair' FROM pairs WHERE import_id = ?1
                           UNION ALL SELECT subject, 'entry' FROM entries WHERE import_id = ?1";
                let mut find = journal.connection.prepare(sql)?;
                let subjects: Vec<Subject> =
                    find.query_map([import.0], read_subject)?.collect::<rusqlite::Result<_>>()?;
                for subject in subjects {
                    match journal.current(subject)? {
                        Some(Content::Pair(pair)) if pair.confirmed => {
                            journal.put(Content::Pair(PairContent { import: None, ..pair }))?;
                        }
                        Some(Content::Pair(_)) => journal.delete_pair(subject.id)?,
                        _ => _ = journal.delete(subject)?,
                    }
                }
                journal.delete(Kind::Import.subject(id)).map(drop)
            })
        })
    }
}

/// An import is known by the origin of its changes.
impl Journal<'_> {
    pub(super) fn import(&mut self, batch: &Batch, gained: &mut Gained) -> rusqlite::Result<()> {
        self.origin = Uid::random(self.connection)?;
        let (mut has_added, mut context) = (false, None);
        for Record { unit, details, usage, changed } in &batch.records {
            let pair = PairContent {
                details: details.as_ref().map(json).transpose()?,
                usage_text: usage.clone(),
                context,
                changed: *changed,
                ..PairContent::of([&unit.source, &unit.target], usage_of(usage))
            };
            context = Some(context_of(&pair.source));
            let is_new = self.import_pair(pair)?;
            has_added |= is_new;
            // An entry counts once, with all its plural forms.
            if !usage.starts_with(FURTHER_FORM) {
                gained.count(is_new);
            }
        }
        for group in &batch.entries {
            let mut is_new = false;
            for entry in group {
                is_new |= self.import_entry(entry)?;
            }
            has_added |= is_new;
            gained.count(is_new);
        }
        if let Some(review) = &batch.review {
            self.delete(review_subject(review))?;
        }
        if has_added {
            self.list_import(&batch.file)?;
            // A dictionary is evidence for links, so the memory is aligned again.
            if batch.entries.iter().flatten().any(|entry| entry.kind == EntryKind::Dictionary) {
                self.connection
                    .execute("DELETE FROM derived WHERE name GLOB '*' || ? || '*'", [super::derived::ENGINE])?;
            }
        }
        Ok(())
    }

    fn list_import(&mut self, file: &str) -> rusqlite::Result<()> {
        self.put(Content::Import { id: self.origin, file: file.to_owned(), created: self.date.clone() })
    }

    /// Returns whether it is new. If it is not, the pair that is there takes its date, should that be later.
    fn import_pair(&mut self, pair: PairContent) -> rusqlite::Result<bool> {
        let (changed, author, created) = (pair.changed, self.author.to_owned(), self.date.clone());
        match self.import_content(Content::Pair(PairContent { import: Some(self.origin), author, created, ..pair }))? {
            None => Ok(true),
            Some(Content::Pair(known)) if known.changed < changed => {
                self.put(Content::Pair(PairContent { changed, ..known })).map(|()| false)
            }
            Some(_) => Ok(false),
        }
    }

    /// Returns whether it is new. If it is not, the entry that is there takes the definition or note that it lacks.
    fn import_entry(&mut self, entry: &Entry) -> rusqlite::Result<bool> {
        let content = Content::Entry(entries::content_of(entry, Some(self.origin)));
        let Some(Content::Entry(known)) = self.import_content(content)? else { return Ok(true) };
        let mut filled = known.clone();
        for (own, new) in [(&mut filled.definition, &entry.definition), (&mut filled.note, &entry.note)] {
            if own.is_empty() {
                own.clone_from(new);
            }
        }
        if filled != known {
            self.put(Content::Entry(filled))?;
        }
        Ok(false)
    }

    /// Adds it, or returns what is there already.
    fn import_content(&mut self, content: Content) -> rusqlite::Result<Option<Content>> {
        let change = Change::first(content, self.origin, self.author, &self.date);
        if self.imply(&change)? {
            return Ok(None);
        }
        let known = self.current(change.subject)?;
        if known.is_none() {
            self.set(change.subject, change.content, |_| true)?;
        }
        Ok(known)
    }
}
