//! The sample projects, built in so that a first run has something to show.

use std::path::{Path, PathBuf};

use reibun_engine::translate::drafts::Draft;
use reibun_text::error::{InFile, Result};
use reibun_text::files;

use super::Project;
use super::file::ProjectFile;

pub struct Sample {
    pub title: &'static str,
    /// A letter that a font must have to show it.
    pub letter: char,
    folder: &'static str,
    /// The project file, its document and its memory.
    files: [(&'static str, &'static str); 3],
    /// Rows of a source, a tab and a machine's draft.
    drafts: &'static str,
}

macro_rules! sample {
    ($title:literal, $letter:literal, $folder:literal, $drafts:expr, $($file:literal),*) => {
        Sample {
            title: $title,
            letter: $letter,
            folder: $folder,
            drafts: $drafts,
            files: [$(($file, include_str!(concat!("../../../samples/", $folder, "/", $file)))),*],
        }
    };
}

pub static SAMPLES: [Sample; 2] = [
    sample!(
        "Dishwasher manual, Japanese to English",
        'あ',
        "ja-en",
        "",
        "dishwasher.reibun",
        "manual-v2.txt",
        "manual-v1.tsv"
    ),
    sample!(
        "Dehumidifier manual, English to Spanish",
        'ñ',
        "en-es",
        include_str!("../../../samples/en-es/drafts.tsv"),
        "dehumidifier.reibun",
        "manual-v2.txt",
        "manual-v1.tsv"
    ),
];

/// The folder in Reibun's own.
const WORKING_COPIES: &str = "samples";

pub fn is_working_copy(project: &Path, home: &Path) -> bool {
    project.starts_with(home.join(WORKING_COPIES))
}

impl Sample {
    /// The project file and the document of a copy under `home`, which is made if it is not there.
    pub fn working_copy(&self, home: &Path) -> Result<[PathBuf; 2]> {
        let folder = home.join(WORKING_COPIES).join(self.folder);
        let [project, document, _] = self.files.map(|(name, _)| folder.join(name));
        if !project.exists() {
            std::fs::create_dir_all(&folder).in_file(&folder)?;
            self.files
                .iter()
                .rev()
                .try_for_each(|(name, content)| files::write_atomically(&folder.join(name), content.as_bytes()))?;
            let mut opened = Project::open(&project, home)?;
            for (source, text) in self.drafts.lines().filter_map(|row| row.split_once('\t')) {
                opened.drafts_mut().keep(source, &Draft { text: text.to_owned(), provider: "drafts.tsv".into() })?;
            }
            // From here on a missing store is lost work, and must not be made again in silence.
            opened.change_file(|file: &mut ProjectFile, _| Ok(file.seed.take()))?;
        }
        Ok([project, document])
    }
}
