//! From a document and its translation to sentence pairs and terms.

use std::ops::Deref;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use reibun_engine::learn::mining::Mining;
use reibun_engine::pairing::Pairer;
use reibun_engine::translate::Engine;
use reibun_formats::documents::DocumentFile;
use reibun_formats::options::{Choices, Options};
use reibun_language::align::texts::Sentence;
use reibun_memory::store::Batch;
use reibun_text::error::{Error, InFile, Result};
use reibun_text::language::{Language, code_of_text};
use reibun_text::progress::Progress;
use reibun_text::records::{Record, Unit};
use reibun_text::{SOURCE, TARGET, files, sentences, tags};

use super::import::ImportReport;
use super::{Project, Snapshot};
use crate::error::ProjectError;
use crate::handles::Pairings;

/// A pair less probable than this is marked.
const SURE: f32 = 0.9;

/// Sentences that translate each other; one side may be empty.
#[derive(Clone, PartialEq, Debug, Default, Serialize, Deserialize)]
pub struct Row {
    pub sides: [Vec<String>; 2],
    pub is_doubtful: bool,
}

/// What a person can do to the rows. A side is 0 or 1.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Mend {
    /// The last sentence of each side that has several gets a row of its own.
    Split,
    Join,
    /// The side moves down by a row, as far as the next gap in it.
    Down(usize),
    /// The side of the rows below moves up by one, as far as the next gap in the other side.
    Up(usize),
    Drop,
    /// It is right as it stands, and no longer doubtful.
    Keep,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Pairing {
    /// Names its review in the store.
    id: String,
    pub rows: Vec<Row>,
    name: String,
    /// What stands between two sentences of each language.
    separators: [String; 2],
}

impl Pairing {
    pub fn texts(&self, row: &Row) -> [String; 2] {
        [0, 1].map(|side| row.sides[side].join(&self.separators[side]))
    }

    pub fn pairs(&self) -> impl Iterator<Item = [String; 2]> {
        self.rows.iter().filter(|row| row.sides.iter().all(|side| !side.is_empty())).map(|row| self.texts(row))
    }

    pub fn mend(&mut self, at: usize, mend: Mend) {
        let rows = &mut self.rows;
        let has_next = at + 1 < rows.len();
        let Some(row) = rows.get_mut(at) else { return };
        row.is_doubtful = false;
        match mend {
            Mend::Split if row.sides.iter().all(|side| side.len() <= 1) => {
                let target = std::mem::take(&mut row.sides[TARGET]);
                rows.insert(at + 1, Row { sides: [Vec::new(), target], is_doubtful: false });
            }
            Mend::Split => {
                let sides = row
                    .sides
                    .each_mut()
                    .map(|side| side.split_off(side.len().saturating_sub(1).max(side.len().min(1))));
                rows.insert(at + 1, Row { sides, is_doubtful: false });
            }
            Mend::Join if has_next => {
                let next = rows.remove(at + 1);
                rows[at].sides.iter_mut().zip(next.sides).for_each(|(side, more)| side.extend(more));
            }
            Mend::Down(side) => {
                rows.push(Row::default());
                let mut carried = Vec::new();
                for row in &mut rows[at..] {
                    std::mem::swap(&mut carried, &mut row.sides[side]);
                    if carried.is_empty() {
                        break;
                    }
                }
            }
            Mend::Up(side) => {
                for below in at + 1..rows.len() {
                    let moved = std::mem::take(&mut rows[below].sides[side]);
                    rows[below - 1].sides[side].extend(moved);
                    if rows[below].sides[1 - side].is_empty() {
                        break;
                    }
                }
            }
            Mend::Drop => *row = Row::default(),
            Mend::Join | Mend::Keep => {}
        }
        rows.retain(|row| row.sides.iter().any(|side| !side.is_empty()));
    }
}

fn unrelated(paths: &[PathBuf; 2]) -> Error {
    Error::file(&paths[TARGET], ProjectError::NoTranslationOf { original: files::name(&paths[SOURCE]).to_string() })
}

/// The language of a text by samples from all over it, where most of those agree.
fn language_of(text: &[Sentence]) -> Option<&'static str> {
    let sample = |chunk: &[Sentence]| {
        code_of_text(&chunk.iter().take(30).map(|own| own.text.as_str()).collect::<Vec<_>>().join(" "))
    };
    let codes: Vec<_> = text.chunks(text.len().div_ceil(9).max(30)).filter_map(sample).collect();
    codes.iter().copied().find(|code| 3 * codes.iter().filter(|other| *other == code).count() > 2 * codes.len())
}

impl<P: Deref<Target = Project>> Pairings<P> {
    fn paragraphs(&self, path: &Path, side: usize, choices: &Choices) -> Result<Vec<String>> {
        let languages = self.project.languages();
        let file = DocumentFile::read(path, &Options::new([languages[side], languages[1 - side]], choices))?;
        // The translation of a bilingual file stands in its targets.
        let has_targets = side == 1
            && file
                .paragraphs
                .iter()
                .any(|own| own.slot.as_ref().is_some_and(|slot| !slot.translation.text.is_empty()));
        let texts = file
            .paragraphs
            .iter()
            .map(|own| own.slot.as_ref().filter(|_| has_targets).map_or(&own.text, |slot| &slot.translation.text));
        Ok(texts.map(|text| tags::plain(text).trim().to_owned()).filter(|text| !text.is_empty()).collect())
    }

    fn sentences(&self, paths: &[PathBuf; 2], choices: [&Choices; 2]) -> Result<[Vec<Sentence>; 2]> {
        let (languages, paragraphs) = (
            self.project.languages(),
            [self.paragraphs(&paths[SOURCE], 0, choices[0])?, self.paragraphs(&paths[TARGET], 1, choices[1])?],
        );
        let cuts = [0, 1].map(|side| {
            paragraphs[side].iter().map(|text| sentences::split(text, languages[side].profile())).collect::<Vec<_>>()
        });
        // Plain texts with nearly always one sentence a line are cut already.
        let (lines, single) =
            (cuts.iter().flatten().count(), cuts.iter().flatten().filter(|own| own.len() == 1).count());
        let is_cut = paths.iter().all(|path| files::extension(path) == "txt") && lines >= 40 && 5 * single >= 4 * lines;
        let texts = [0, 1].map(|side| {
            let of_paragraph = |(text, cuts): (&String, &Vec<std::ops::Range<usize>>)| {
                let parts =
                    if is_cut { vec![text.as_str()] } else { cuts.iter().map(|bytes| &text[bytes.clone()]).collect() };
                parts
                    .into_iter()
                    .enumerate()
                    .map(|(at, part)| Sentence { text: part.to_owned(), words: Vec::new(), opens_paragraph: at == 0 })
                    .collect::<Vec<_>>()
            };
            paragraphs[side].iter().zip(&cuts[side]).flat_map(of_paragraph).collect::<Vec<_>>()
        });
        let found = texts.each_ref().map(|text| language_of(text));
        let is_other = |side: usize| {
            found[side].is_some_and(|code| code != languages[side].primary())
                && !languages[side].profile().name.is_empty()
        };
        let name = |side: usize| {
            found[side]
                .and_then(|code| code.parse::<Language>().ok())
                .map(|own| own.name().to_owned())
                .unwrap_or_default()
        };
        match (0..2).find(|&side| texts[side].is_empty() || is_other(side)) {
            None if paragraphs[0] == paragraphs[1] => Err(Error::file(&paths[TARGET], ProjectError::SameText)),
            None => Ok(texts),
            Some(side) if texts[side].is_empty() => Err(Error::file(&paths[side], ProjectError::NoText)),
            Some(_) if (0..2).all(|side| found[side].is_none_or(|code| code == languages[1 - side].primary())) => Err(
                Error::file(&paths[SOURCE], ProjectError::Swapped { language: languages[SOURCE].name().to_string() }),
            ),
            Some(side) => Err(Error::file(
                &paths[side],
                ProjectError::WrongLanguage {
                    found: name(side).to_string(),
                    wanted: languages[side].name().to_string(),
                },
            )),
        }
    }

    pub fn pair(
        &self,
        engine: &Engine,
        paths: &[PathBuf; 2],
        choices: [&Choices; 2],
        by_length_alone: bool,
        progress: &Progress,
    ) -> Result<Pairing> {
        let mut texts = self.sentences(paths, choices)?;
        let beads = Pairer::new(engine)
            .pair_sentences(&mut texts, by_length_alone, progress)?
            .ok_or_else(|| unrelated(paths))?;
        let sides = |bead: &reibun_language::align::texts::Bead| {
            [0, 1].map(|side| {
                texts[side][bead.sides[side].clone()].iter().map(|own| own.text.clone()).collect::<Vec<_>>()
            })
        };
        let rows = beads
            .iter()
            .map(|bead| Row { sides: sides(bead), is_doubtful: bead.probability < SURE && bead.is_pair() })
            .collect();
        let name = format!("{} and {}", files::name(&paths[SOURCE]), files::name(&paths[TARGET]));
        Ok(Pairing {
            id: format!("{:032x}", fastrand::u128(..)),
            rows,
            name,
            separators: self
                .project
                .languages()
                .map(|language| if language.profile().spaced { " " } else { "" }.to_owned()),
        })
    }

    /// The last that was saved, of those that are still open.
    pub fn saved(&self) -> Result<Option<Pairing>> {
        self.project
            .store
            .review()?
            .map(|json| serde_json::from_str(&json))
            .transpose()
            .in_file(self.project.store.path())
    }

    /// With no documents, from the memory.
    pub fn mine(
        &self,
        engine: &Engine,
        paths: Option<&[PathBuf; 2]>,
        choices: [&Choices; 2],
        progress: &Progress,
    ) -> Result<Mining> {
        let Some(paths) = paths else { return Pairer::new(engine).mine_memory(progress) };
        Pairer::new(engine).mine(&mut self.sentences(paths, choices)?, progress)?.ok_or_else(|| unrelated(paths))
    }
}

impl Pairings<&mut Project> {
    /// Keeps a pairing as it stands, until it is accepted or discarded.
    pub fn save(&mut self, pairing: &Pairing) -> Result<()> {
        self.project.store.save_review(&pairing.id, serde_json::to_string(pairing).in_file(&self.project.path)?)
    }

    pub fn discard(&mut self, pairing: &Pairing) -> Result<()> {
        self.project.store.discard_review(&pairing.id, &format!("Discard the pairing of {}", pairing.name))
    }

    /// As one import, which ends the review.
    pub fn accept(&mut self, pairing: &Pairing, progress: &Progress) -> Result<(ImportReport, Snapshot)> {
        let record = |texts: [String; 2]| texts.map(|text| tags::escape(&text).into_owned()).into();
        let records =
            pairing.pairs().map(record).map(|(source, target)| Record::from(Unit { source, target })).collect();
        let review = Some(pairing.id.clone());
        let gained =
            self.project.store.import(&[Batch { file: pairing.name.clone(), records, review, ..Batch::default() }])?;
        Ok((ImportReport::of(&gained), self.project.memory_mut().learn_import(&gained, progress)?))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_are_split_joined_shifted_and_dropped() {
        let row = |text: &str| Row {
            sides: <[&str; 2]>::from(text.split_once('=').unwrap())
                .map(|side| side.chars().map(String::from).collect()),
            is_doubtful: true,
        };
        let mut pairing = Pairing { rows: "a=A b=B c= d=D".split(' ').map(row).collect(), ..Pairing::default() };
        for (at, mend, expected) in [
            (0, Mend::Down(1), "a= b=A c=B d=D"),
            (0, Mend::Up(1), "a=A b=B c=D d="),
            (0, Mend::Join, "ab=AB c=D d="),
            (0, Mend::Split, "a=A b=B c=D d="),
            (2, Mend::Split, "a=A b=B c= =D d="),
            (2, Mend::Drop, "a=A b=B =D d="),
            (2, Mend::Join, "a=A b=B d=D"),
        ] {
            pairing.mend(at, mend);
            assert_eq!(
                pairing.rows.iter().map(|row| pairing.texts(row).join("=")).collect::<Vec<_>>().join(" "),
                expected
            );
        }
    }
}
