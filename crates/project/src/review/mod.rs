//! Review outside Reibun: a document goes out as a file, and what the reviewer changed comes back as suggestions.

mod deciding;

use std::collections::HashMap;
use std::ops::Deref;
use std::path::Path;

use reibun_formats::options::Choices;
use reibun_formats::review::{Comment, Returned, ReturnedRow, ReviewRow, RowKey, Sheet, fingerprint};
use reibun_text::error::{Error, Result};
use reibun_text::{files, tags};

use super::document::{Document, Segment};
use super::{Project, SegmentKey};
use crate::error::ProjectError;
use crate::handles::Reviews;
pub use deciding::{Acceptance, Standing};

/// What a reviewer has changed or remarked in one row.
#[derive(Default)]
pub struct Suggestion {
    /// Nothing for a row that the document no longer has, and for a comment on the whole file.
    segment: Option<SegmentKey>,
    /// The fingerprint of the translation that the reviewer was given.
    exported: u32,
    pub source: String,
    /// The translation when the reviewer's copy was read.
    pub before: String,
    /// Nothing if the reviewer has left the translation as it was.
    pub text: Option<String>,
    /// Who changed it, in words, as far as the file says.
    pub authors: String,
    pub comments: Vec<Comment>,
}

pub struct Review {
    /// The name of the reviewer's file.
    pub file: String,
    /// The id of the document.
    pub document: String,
    /// In the document's order, and then those that have no segment.
    pub suggestions: Vec<Suggestion>,
    /// How many of the document's segments have no row in the file.
    pub absent: usize,
}

impl<P: Deref<Target = Project>> Reviews<P> {
    /// The document and the languages are part of it, so that no row fits another job.
    fn row_name(&self, document: &Document, segment: &Segment) -> u64 {
        let [source, target] = self.project.languages().map(|language| language.primary());
        let unit = segment.slot.as_ref().map_or("", |slot| slot.key.as_str());
        RowKey::name(&[&document.id, source, target, unit, segment.source(), &segment.key.repetition.to_string()])
    }

    /// As a DOCX table or as XLIFF 2, by the output's name.
    pub fn export(&self, document: &Document, output: &Path) -> Result<()> {
        if document.id.is_empty() {
            return Err(Error::file(&document.path, ProjectError::DocumentNotAdded));
        } else if document.segments.is_empty() {
            return Err(Error::file(&document.path, ProjectError::NothingToReview));
        }
        self.project.check_output(output, None)?;
        let rows = document.segments.iter().map(|segment| ReviewRow {
            key: RowKey { segment: self.row_name(document, segment), exported: fingerprint(&segment.work.target) },
            source: segment.source(),
            target: segment.work.target.trim(),
            state: segment.work.state,
            is_locked: segment.work.locked,
            context: segment.slot.as_ref().map_or("", |slot| slot.comment.as_str()),
        });
        Sheet { document: files::name(&document.path), languages: self.project.languages(), rows: rows.collect() }
            .write(output)
    }
}

impl Reviews<&mut Project> {
    /// Reads a reviewer's copy and the document that it is of. Nothing is changed.
    pub fn read(&mut self, path: &Path) -> Result<(Document, Review)> {
        let copy = Returned::read(path, &self.project.documents().options(&Choices::default()))?;
        let mut unreadable = String::new();
        for own in self.project.documents().paths() {
            let Ok(document) = self.project.documents_mut().read(&own) else {
                unreadable = format!("; {} could not be read", files::name(&own));
                continue;
            };
            let places: HashMap<u64, usize> =
                document.segments.iter().map(|segment| self.row_name(&document, segment)).zip(0..).collect();
            if copy.rows.iter().filter_map(|row| row.key).any(|key| places.contains_key(&key.segment)) {
                let review = Review::new(files::name(path), copy, &document, &places);
                return Ok((document, review));
            }
        }
        let title =
            if copy.title.is_empty() { String::new() } else { format!(" (“{}”)", tags::label(&copy.title)) };
        let cause = ProjectError::OtherReview { title: title.to_string(), unreadable: unreadable.to_string() };
        Err(Error::file(path, cause))
    }
}

impl Review {
    fn new(file: String, copy: Returned, document: &Document, places: &HashMap<u64, usize>) -> Self {
        let (mut found, mut is_present) = (Vec::new(), vec![false; document.segments.len()]);
        for row in copy.rows {
            let at = row.key.and_then(|key| places.get(&key.segment).copied());
            if let Some(at) = at {
                is_present[at] = true;
            }
            let suggestion = Suggestion::of(row, at.map(|at| &document.segments[at]));
            if suggestion.text.is_some() || !suggestion.comments.is_empty() {
                found.push((at.unwrap_or(usize::MAX), suggestion));
            }
        }
        found.sort_by_key(|(at, _)| *at);
        let general =
            copy.comments.into_iter().map(|comment| Suggestion { comments: vec![comment], ..Suggestion::default() });
        Self {
            file,
            document: document.id.clone(),
            suggestions: found.into_iter().map(|(_, suggestion)| suggestion).chain(general).collect(),
            absent: is_present.into_iter().filter(|is_present| !is_present).count(),
        }
    }
}

impl Suggestion {
    fn of(mut row: ReturnedRow, segment: Option<&Segment>) -> Self {
        let is_changed =
            |text: &String| row.key.map_or(!text.is_empty(), |key: RowKey| key.exported != fingerprint(text));
        let text = Some(row.target).filter(is_changed);
        let text = text.map(|text| restore_tags(text, segment.map_or("", Segment::source))).filter(is_changed);
        if segment.is_some_and(|segment| fingerprint(segment.source()) != fingerprint(&row.source))
            && !row.source.is_empty()
        {
            row.comments.push(Comment::unsigned(format!("The source was changed to “{}”.", row.source)));
        }
        if row.has_untracked {
            row.authors.push("not tracked".into());
        }
        Self {
            segment: segment.map(|segment| segment.key.clone()),
            exported: row.key.map_or(0, |key| key.exported),
            source: segment.map_or(row.source, |segment| segment.source().to_owned()),
            before: segment.map(|segment| segment.work.target.trim().to_owned()).unwrap_or_default(),
            authors: if text.is_some() { row.authors.join(", ") } else { String::new() },
            text,
            comments: row.comments,
        }
    }

    /// Where its segment stands now.
    pub fn place(&self, document: &Document) -> Option<usize> {
        let key = self.segment.as_ref()?;
        document.with_source(&key.source).find(|&at| document.segments[at].key == *key)
    }
}

/// Few keyboards have the tags' brackets, so a reviewer who retypes a tag writes `<1>`.
fn restore_tags(mut text: String, source: &str) -> String {
    for (bytes, _) in tags::find(source) {
        let tag = &source[bytes];
        let typed = tag.replace('‹', "<").replace('›', ">");
        if !text.contains(tag) && !source.contains(&typed) {
            text = text.replacen(&typed, tag, 1);
        }
    }
    text
}
