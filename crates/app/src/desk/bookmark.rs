//! The segment at which the user left a project. It is theirs alone, so it is kept in their own folder.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use reibun_text::hashing::hash_text;

use super::documents::Documents;
use crate::backend::{Event, Queues};
use crate::remembered;

const FOLDER: &str = "bookmarks";

#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct LastPlace {
    document: String,
    segment: usize,
    /// By which the segment is found again after the file has changed.
    source: String,
}

pub(crate) struct Bookmark {
    file: PathBuf,
    place: Option<LastPlace>,
}

impl Bookmark {
    pub(crate) fn load(home: &Path, project: &Path) -> Self {
        let file = home.join(FOLDER).join(format!("{:016x}.ron", hash_text(&project.to_string_lossy())));
        let place = remembered::read(&file);
        Self { file, place }
    }

    /// Makes its segment the current one of its document, and returns the place of that document.
    pub(super) fn restore(&self, documents: &mut Documents) -> Option<usize> {
        let LastPlace { document, segment, source } = self.place.as_ref()?;
        let place = documents.position(document)?;
        let open = &mut documents.open[place];
        let nearest = open.document().with_source(source).min_by_key(|at| at.abs_diff(*segment));
        open.current = nearest.unwrap_or(*segment);
        Some(place)
    }

    /// Losing it loses no work, so it is not synchronised with the disk, and a failure is not reported.
    pub(super) fn follow(&mut self, documents: &Documents, queues: &Queues) {
        let (Some(document), Some(segment)) = (documents.document(), documents.segment()) else { return };
        let place = LastPlace {
            document: document.id.clone(),
            segment: documents.current(),
            source: segment.source().to_owned(),
        };
        if self.place.replace(place.clone()).as_ref() == Some(&place) {
            return;
        }
        let file = self.file.clone();
        queues.run(move |_| {
            if let (Some(folder), Ok(text)) = (file.parent(), ron::to_string(&place)) {
                let _ = std::fs::create_dir_all(folder).and_then(|()| std::fs::write(&file, text));
            }
            Ok(Event::Done)
        });
    }
}
