//! What the tests of this crate share. Each project has a user of its own, whose folder is beside it.

use std::path::{Path, PathBuf};

use reibun_engine::translate::Engine;
use reibun_formats::options::{Choices, Options};
use reibun_memory::store::Batch;
use reibun_testing::language;
use reibun_text::error::Result;
use reibun_text::language::Language;
use reibun_text::progress::Progress;
use reibun_text::records::{Entry, Record};

use crate::Project;

pub(crate) fn open_project(path: &Path) -> Result<Project> {
    Project::open(path, &path.with_extension("home"))
}

pub(crate) fn create_project(path: &Path, languages: [&Language; 2], documents: &[PathBuf]) -> Result<Project> {
    Project::create(path, &path.with_extension("home"), languages, documents, &Choices::default())
}

/// The engine of a project for languages such as "ja-en" that has imported the pairs.
pub(crate) fn engine(languages: &str, pairs: &[(&str, &str)], entries: &[Entry]) -> Engine {
    let (folder, languages) = (tempfile::tempdir().unwrap(), [&languages[..2], &languages[3..]].map(language));
    let mut project = create_project(&folder.path().join("p.reibun"), languages.each_ref(), &[]).unwrap();
    let records = pairs.iter().map(|(source, target)| Record::plain(source, target)).collect();
    project.store.import(&[Batch { records, entries: vec![entries.to_vec()], ..Batch::default() }]).unwrap();
    project.analysis_mut().snapshot(&Progress::default()).unwrap().engine
}

/// For languages such as "en-GB es".
pub(crate) fn options(languages: &str) -> Options {
    let (source, target) = languages.split_once(' ').unwrap();
    Options::new([&language(source), &language(target)], &Choices::default())
}
