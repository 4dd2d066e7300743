//! The `.reibun` file.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Component, Path, PathBuf};

use serde::{Deserialize, Serialize};

use reibun_engine::translate::weights::TunedWeights;
use reibun_formats::encoding::Text;
use reibun_formats::options::Choices;
use reibun_text::error::{Error, InFile, Result};
use reibun_text::files;
use reibun_text::language::Language;

use super::attached::Attachment;
use crate::error::ProjectError;

const FORMAT: u32 = 1;
/// In `models`, switches the built-in parser off.
pub(crate) const NO_MODEL: &str = "none";

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct DocumentEntry {
    /// Names the document in the store, which other projects may share.
    pub id: String,
    pub path: String,
    /// Where the user had to name it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub encoding: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub member: Option<Membership>,
}

/// A document's place in a folder that was added whole. A new version and a pack keep it, wherever their file lies.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Membership {
    /// The way to the folder from the project's.
    pub folder: String,
    /// The way on from there.
    pub name: String,
}

/// Paths are relative to the file and written with `/`, so that its folder can be moved.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct ProjectFile {
    format: u32,
    pub source_language: Language,
    pub target_language: Language,
    pub store: String,
    /// A TSV memory from which a missing store is made, so that a project can be handed out as text.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) seed: Option<String>,
    #[serde(default)]
    pub documents: Vec<DocumentEntry>,
    /// The other memories and termbases that it reads, in their order.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub attached: Vec<Attachment>,
    /// Of a larger memory, so many pairs are analysed ahead.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) most_analysed_pairs: Option<usize>,
    /// An SRX file, in place of the built-in rules for where sentences end.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) segmentation: Option<String>,
    /// By language code: a model from `reibun train`, in place of the built-in one.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub models: BTreeMap<String, String>,
    /// What a chat model is told of the client's style.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub style_note: String,
    /// By their names in the commands.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub checks_off: BTreeSet<String>,
    /// The most source words in a shallow rule.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) max_rule_length: Option<u8>,
    /// What `reibun tune` printed, in place of the built-in weights.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub weights: Option<TunedWeights>,
}

impl ProjectFile {
    pub(crate) fn new(source: &Language, target: &Language, store: &str) -> Self {
        Self {
            format: FORMAT,
            source_language: source.clone(),
            target_language: target.clone(),
            store: store.to_owned(),
            seed: None,
            segmentation: None,
            documents: Vec::new(),
            attached: Vec::new(),
            most_analysed_pairs: None,
            models: BTreeMap::new(),
            style_note: String::new(),
            checks_off: BTreeSet::new(),
            weights: None,
            max_rule_length: None,
        }
    }

    pub(crate) fn read(path: &Path) -> Result<Self> {
        #[derive(Deserialize)]
        struct Version {
            format: u32,
        }
        let text = Text::read(path)?.content;
        let damaged = |error: ron::error::SpannedError| {
            Error::file(path, ProjectError::DamagedFile { line: error.span.start.line, cause: error.code.to_string() })
        };
        // The version is read alone, since a newer file may differ in any other way.
        match ron::from_str::<Version>(&text).map_err(damaged)?.format {
            FORMAT => ron::from_str(&text).map_err(damaged),
            0 => Err(Error::file(path, ProjectError::FormatZero)),
            newer => Err(Error::file(
                path,
                ProjectError::NewerFormat { found: newer.to_string(), known: FORMAT.to_string() },
            )),
        }
    }

    pub(crate) fn write(&self, path: &Path) -> Result<()> {
        let text = ron::ser::to_string_pretty(self, ron::ser::PrettyConfig::default()).in_file(path)?;
        files::write_atomically(path, (text + "\n").as_bytes())
    }

    /// Of all files that it names but the store and those that are attached.
    pub(crate) fn paths_mut(&mut self) -> impl Iterator<Item = &mut String> {
        let models = self.models.values_mut().filter(|model| *model != NO_MODEL);
        self.documents.iter_mut().map(|entry| &mut entry.path).chain(&mut self.segmentation).chain(models)
    }

    pub(crate) fn add_document(&mut self, project: &Path, document: &Path, choices: &Choices) -> Result<()> {
        self.add_member(project, document, choices, None)
    }

    pub(crate) fn add_member(
        &mut self,
        project: &Path,
        document: &Path,
        choices: &Choices,
        member: Option<Membership>,
    ) -> Result<()> {
        let path = relative(project, document)?;
        if self.documents.iter().all(|entry| entry.path != path) {
            self.documents.push(DocumentEntry {
                id: format!("{:016x}", fastrand::u64(..)),
                path,
                encoding: choices.encoding.map(|own| own.name().to_owned()),
                member,
            });
        }
        Ok(())
    }
}

pub(crate) fn resolve(project: &Path, relative: &str) -> PathBuf {
    project.parent().unwrap_or(Path::new("")).join(relative)
}

/// The way from a project's folder to a file; the whole path where they are on different drives.
pub(crate) fn relative(project: &Path, file: &Path) -> Result<String> {
    let folder = project.parent().unwrap_or(project).canonicalize().in_file(project)?;
    let whole = file.canonicalize().in_file(file)?;
    let shared = folder.components().zip(whole.components()).take_while(|(a, b)| a == b).count();
    let up = folder.components().skip(shared).map(|_| Component::ParentDir).filter(|_| shared > 0);
    let way: PathBuf = up.chain(whole.components().skip(shared)).collect();
    let way = way.to_str().ok_or_else(|| Error::file(file, ProjectError::NameNotUnicode))?;
    Ok(if shared > 0 { way.replace(std::path::MAIN_SEPARATOR, "/") } else { way.to_owned() })
}

pub(crate) fn is_same(a: &Path, b: &Path) -> bool {
    a == b || a.canonicalize().is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b))
}
