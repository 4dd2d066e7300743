//! The other memories and termbases that a project reads. It writes to none of them.

use std::collections::HashSet;
use std::ops::Deref;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use reibun_formats::memories;
use reibun_formats::options::Choices;
use reibun_language::lexicon::squash;
use reibun_memory::pairs::{MemoryId, PairId};
use reibun_memory::provenance::Provenance;
use reibun_memory::store::{AttachedStore, Store};
use reibun_text::error::{Error, Result};
use reibun_text::files;
use reibun_text::hashing::{hash_text, mix};
use reibun_text::language::Language;
use reibun_text::records::{Entry, EntryKind};

use super::Project;
use super::file::{self, ProjectFile};
use crate::error::ProjectError;
use crate::handles::Attachments;

/// With more, an exact match would fall below those that are shown.
pub const MOST_PENALTY: u8 = 50;
const TERMBASE: &str = "tbx";
pub const EXTENSIONS: [&str; 2] = ["reibun", TERMBASE];

#[derive(Clone, PartialEq, Debug, Serialize, Deserialize)]
pub struct Attachment {
    /// Of a project file or a termbase.
    pub path: String,
    pub name: String,
    /// What is taken off the percentage of its matches.
    #[serde(default)]
    pub penalty: u8,
}

/// An attachment, and what came of reading it.
#[derive(Clone, Debug)]
pub struct Standing {
    pub attachment: Attachment,
    /// How many pairs and terms it has, or why it cannot be read.
    pub contents: std::result::Result<[usize; 2], String>,
}

impl Standing {
    pub fn warning(&self) -> Option<String> {
        let cause = self.contents.as_ref().err()?;
        Some(format!("The attached memory “{}” is left out: {cause}.", self.attachment.name))
    }
}

/// The pairs of an attached project.
pub(crate) struct OtherMemory {
    pub id: MemoryId,
    pub penalty: u8,
    pub store: AttachedStore,
    pub(crate) is_reversed: bool,
    pub len: usize,
    pub(crate) revision: i64,
}

impl OtherMemory {
    /// Changes with its pairs, and with its place in the list.
    pub(crate) fn stamp(&self) -> u64 {
        let path = hash_text(&self.store.store.path().to_string_lossy());
        [self.id.0.into(), self.len as u64, self.revision as u64].into_iter().fold(path, mix)
    }
}

/// All that is attached to a project.
#[derive(Default)]
pub(crate) struct Others {
    pub standings: Vec<Standing>,
    pub memories: Vec<OtherMemory>,
    /// Those of each attachment, the one that takes precedence first.
    pub terms: Vec<Vec<Entry>>,
}

/// The attached terms for the headwords that neither the project nor an earlier termbase has.
pub(crate) fn borrowed_terms<'a>(own: &[Entry], termbases: &'a [Vec<Entry>]) -> Vec<&'a Entry> {
    let headword = |entry: &Entry| (entry.kind == EntryKind::Term).then(|| squash(&entry.headword));
    let wording = |entry: &Entry| entry.kind.status().map(|_| [&entry.headword, &entry.value].map(|text| squash(text)));
    let mut settled: HashSet<_> = own.iter().filter_map(headword).collect();
    let (mut judged, mut borrowed): (HashSet<_>, _) = (own.iter().filter_map(wording).collect(), Vec::new());
    for terms in termbases {
        let is_open = |term: &&Entry| {
            !settled.contains(&squash(&term.headword)) && wording(term).is_some_and(|own| !judged.contains(&own))
        };
        borrowed.extend(terms.iter().filter(is_open));
        settled.extend(terms.iter().filter_map(headword));
        judged.extend(terms.iter().filter_map(wording));
    }
    borrowed
}

/// A translation that is forbidden one way says nothing of the other.
fn turned_round(terms: Vec<Entry>) -> Vec<Entry> {
    let allowed = terms.into_iter().filter(|term| term.kind != EntryKind::Forbidden);
    allowed.map(|term| Entry { kind: EntryKind::Term, headword: term.value, value: term.headword, ..term }).collect()
}

impl<P: Deref<Target = Project>> Attachments<P> {
    pub fn list(&self) -> &[Attachment] {
        &self.project.file.attached
    }

    /// By its file, which may be gone, or by its name.
    pub fn find(&self, other: &Path) -> Option<usize> {
        let whole = std::path::absolute(other).unwrap_or_default();
        let attached = || self.project.file.attached.iter();
        attached()
            .position(|own| file::is_same(&file::resolve(&self.project.path, &own.path), &whole))
            .or_else(|| attached().position(|own| Path::new(&own.name) == other))
    }

    pub fn standings(&self) -> Vec<Standing> {
        self.read_others().standings
    }

    /// One that cannot be read is named, and the others serve without it.
    pub(crate) fn read_others(&self) -> Others {
        let (mut others, mut termbases) = (Others::default(), Vec::new());
        for (number, attachment) in (1..=u16::MAX).zip(&self.project.file.attached) {
            let contents = self.read_attachment(attachment, MemoryId(number)).map(|(memory, terms)| {
                let counts = [memory.as_ref().map_or(0, |memory| memory.len), terms.len()];
                others.memories.extend(memory);
                termbases.push((attachment.penalty, terms));
                counts
            });
            others.standings.push(Standing {
                attachment: attachment.clone(),
                contents: contents.map_err(|error| error.to_string()),
            });
        }
        termbases.sort_by_key(|(penalty, _)| *penalty);
        Others { terms: termbases.into_iter().map(|(_, terms)| terms).collect(), ..others }
    }

    fn read_attachment(&self, attachment: &Attachment, id: MemoryId) -> Result<(Option<OtherMemory>, Vec<Entry>)> {
        let path = file::resolve(&self.project.path, &attachment.path);
        if files::extension(&path) == TERMBASE {
            let terms =
                memories::read_entries(&path, EntryKind::Term, &self.project.documents().options(&Choices::default()))?;
            return Ok((None, terms.kept.concat()));
        } else if files::extension(&path) != "reibun" {
            let cause = ProjectError::NotAttachable;
            return Err(Error::file(&path, cause));
        }
        let other = ProjectFile::read(&path)?;
        let (theirs, store_path) =
            ([&other.source_language, &other.target_language], file::resolve(&path, &other.store));
        let [source, target] = self.project.languages().map(Language::primary);
        let is_reversed = theirs.map(Language::primary) == [target, source] && source != target;
        if !is_reversed && theirs.map(Language::primary) != [source, target] {
            return Err(Error::file(
                &path,
                ProjectError::OtherLanguages { from: theirs[0].name().to_string(), to: theirs[1].name().to_string() },
            ));
        } else if file::is_same(&store_path, self.project.store.path()) {
            return Err(Error::file(&path, ProjectError::OwnMemory));
        }
        let store = AttachedStore::open(&store_path, theirs)?;
        let (terms, len, revision) = (store.store.terms()?, store.store.count_pairs()?, store.store.revisions()?.pairs);
        let memory =
            OtherMemory { id, penalty: attachment.penalty.min(MOST_PENALTY), store, is_reversed, len, revision };
        Ok((Some(memory), if is_reversed { turned_round(terms) } else { terms }))
    }

    fn store_of(&self, attachment: &Attachment) -> Result<PathBuf> {
        let path = file::resolve(&self.project.path, &attachment.path);
        ProjectFile::read(&path).map(|other| file::resolve(&path, &other.store))
    }

    /// The files of all that is attached.
    pub(crate) fn paths(&self) -> Vec<PathBuf> {
        let paths = |own: &Attachment| [Some(file::resolve(&self.project.path, &own.path)), self.store_of(own).ok()];
        self.project.file.attached.iter().flat_map(paths).flatten().collect()
    }

    /// Of pairs of one attached memory. If that is away by now, they have its name alone.
    pub(crate) fn attached_provenances(&self, memory: MemoryId, pairs: &[PairId]) -> Vec<Provenance> {
        let Some(attachment) = usize::from(memory.0).checked_sub(1).and_then(|at| self.project.file.attached.get(at))
        else {
            return vec![Provenance::default(); pairs.len()];
        };
        let rows: Vec<PairId> = pairs.iter().map(|id| id.within(MemoryId::OWN)).collect();
        let found = self.store_of(attachment).and_then(|path| Store::glance(&path)?.provenances(&rows));
        let found = found.unwrap_or_else(|_| vec![Provenance::default(); pairs.len()]);
        found.into_iter().map(|own| Provenance { memory: attachment.name.clone(), ..own }).collect()
    }
}

impl Attachments<&mut Project> {
    /// Adds a memory at the end of the list, or changes what is given for one that is in it.
    pub fn attach(&mut self, other: &Path, name: Option<String>, penalty: Option<u8>) -> Result<Standing> {
        let (path, stem) = (file::relative(&self.project.path, other)?, other.file_stem().unwrap_or_default());
        let known = self.find(other);
        let mut attachment = match known {
            Some(at) => self.project.file.attached[at].clone(),
            None => Attachment { path, name: stem.to_string_lossy().into_owned(), penalty: 0 },
        };
        (attachment.name, attachment.penalty) =
            (name.unwrap_or(attachment.name), penalty.unwrap_or(attachment.penalty));
        let (memory, terms) = self.read_attachment(&attachment, MemoryId::OWN)?;
        let mut list = self.project.file.attached.clone();
        match known {
            Some(at) => list[at] = attachment.clone(),
            None => list.push(attachment.clone()),
        }
        self.set(list)?;
        Ok(Standing { attachment, contents: Ok([memory.map_or(0, |memory| memory.len), terms.len()]) })
    }

    /// Orders, changes or detaches them.
    pub fn set(&mut self, attachments: Vec<Attachment>) -> Result<()> {
        let is_shorter = attachments.len() < self.project.file.attached.len();
        self.project.change_file(|file, _| Ok(std::mem::replace(&mut file.attached, attachments)))?;
        if is_shorter {
            self.project.store.forget_attached()?;
        }
        Ok(())
    }
}
