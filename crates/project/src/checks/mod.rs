//! Quality checks on translated segments. Each check has a file, and finds its faults in a [`Sample`].

mod fault;
mod meaning;
mod placeholders;
mod punctuation;
mod sample;
mod spelling;
#[cfg(test)]
mod tests;
mod wording;

use std::collections::HashMap;
use std::ops::Range;

use rayon::prelude::*;

use reibun_engine::translate::Engine;
use reibun_engine::translate::proposal::Flag;
use reibun_engine::translate::warning::Warning;
use reibun_formats::documents::po::Message;
use reibun_memory::verdicts::Verdict;
use reibun_text::checks::Check;
use reibun_text::error::Result;
use reibun_text::progress::Progress;
use reibun_text::records::State;

use super::document::{Document, Segment};
use super::speller::Speller;
pub use fault::Fault;
use sample::Sample;

#[derive(Clone, PartialEq, Debug)]
pub struct Finding {
    pub fault: Fault,
    /// The bytes of the source and of the translation that it is about, where the meaning check knows them.
    pub places: [Vec<Range<usize>>; 2],
}

impl From<Fault> for Finding {
    fn from(fault: Fault) -> Self {
        Self { fault, places: Default::default() }
    }
}

impl Finding {
    pub fn check(&self) -> Check {
        self.fault.check()
    }

    /// Whether a proposal's flag says the same.
    pub fn is_also(&self, flag: &Flag) -> bool {
        match (&self.fault, &flag.warning) {
            (Fault::Meaning(own), Warning::Meaning(other)) => own == other,
            (Fault::Term(own), Warning::Term(other)) => own == other,
            _ => false,
        }
    }

    /// What ignoring it in a segment amounts to.
    pub fn ignored_in(&self, segment: &Segment) -> Verdict {
        Verdict::ignored(segment.source(), &segment.work.target, self.check(), &self.fault.about())
    }
}

/// A segment with what its checks need to know of its document, so that another thread can check it.
#[derive(Default)]
pub struct Subject {
    source: String,
    /// The translation that the file came with.
    given: String,
    target: String,
    /// In a PO file, the entry's form, and the translation with the white space that it will have there.
    entry: Option<(Message, String)>,
    /// A segment with the same source and usage, and another translation.
    rival: Option<usize>,
    /// A plural form of this confirmed entry that has no translation, from 0.
    empty_form: Option<usize>,
}

impl Subject {
    pub fn of(document: &Document, at: usize) -> Self {
        Self::with_rival(document, at, document.rival(at))
    }

    fn with_rival(document: &Document, at: usize, rival: Option<usize>) -> Self {
        let segment = &document.segments[at];
        let (given, target) = (segment.given_target(), segment.work.target.trim());
        let entry = segment.slot.as_ref().and_then(|slot| {
            let paragraph = document.paragraph(segment.paragraph);
            let whole = if target == given && segment.work.state == slot.translation.state {
                slot.translation.text.clone()
            } else {
                [&paragraph[..segment.bytes.start], target, &paragraph[segment.bytes.end..]].concat()
            };
            Some((slot.message.clone()?, whole))
        });
        let form_of = |segment: &Segment| Some(segment.slot.as_ref()?.message.as_ref()?.form);
        let mut empty_form = None;
        if form_of(segment) == Some(0) && segment.work.state == State::Confirmed {
            let mut others = document.segments[at + 1..].iter().take_while(|other| form_of(other) > Some(0));
            empty_form = others.find(|other| other.work.target.is_empty()).and_then(form_of);
        }
        Self { source: segment.source().into(), given: given.into(), target: target.into(), entry, rival, empty_form }
    }

    /// An empty target has no findings.
    pub fn check_with_spelling(&self, engine: &Engine, speller: Option<&Speller>) -> Vec<Finding> {
        if self.target.trim().is_empty() {
            return Vec::new();
        }
        let sample = Sample::new(self, engine.profiles());
        let mut findings = meaning::check(self, &sample, engine);
        let is_untranslated = findings.iter().any(|own| own.check() == Check::Untranslated);
        let mut faults = placeholders::check(self, &sample);
        faults.extend(wording::terms(&sample, engine));
        faults.extend(wording::copied(&sample).filter(|_| !is_untranslated));
        faults.extend(self.rival.map(Fault::Inconsistent));
        faults.extend(self.empty_form.map(Fault::EmptyPluralForm));
        faults.extend(punctuation::end_mark(&sample));
        faults.extend(punctuation::double_space(&sample));
        faults.extend(punctuation::lost_final_space(&sample));
        faults.extend(speller.into_iter().flat_map(|speller| spelling::check(&sample, speller)));
        findings.extend(faults.into_iter().map(Finding::from));
        findings.retain(|own| !engine.verdicts.silence(&self.source, &self.target, own.check(), &own.fault.about()));
        findings.sort_by_key(|own| !own.check().is_grave());
        findings
    }
}

/// The findings of each segment of a document.
pub fn check_with_spelling(
    engine: &Engine,
    document: &Document,
    speller: Option<&Speller>,
    progress: &Progress,
) -> Result<Vec<Vec<Finding>>> {
    progress.begin("Checking", document.segments.len())?;
    let check = |(at, rival)| {
        progress.advance(1)?;
        Ok(Subject::with_rival(document, at, rival).check_with_spelling(engine, speller))
    };
    rivals(&document.segments).into_par_iter().enumerate().map(check).collect()
}

/// For each segment, the first repetition of it that has another translation.
fn rivals(segments: &[Segment]) -> Vec<Option<usize>> {
    let wordings: Vec<String> = segments.iter().map(Segment::wording).collect();
    let differ = |a: usize, b: usize| wordings[a] != wordings[b];
    // Of two different translations, one is a rival to any.
    let mut first_two = HashMap::<_, Vec<usize>>::new();
    for (at, segment) in segments.iter().enumerate().filter(|(_, segment)| !segment.work.target.trim().is_empty()) {
        let distinct = first_two.entry(segment.repetition_key()).or_default();
        if distinct.len() < 2 && distinct.iter().all(|&other| differ(at, other)) {
            distinct.push(at);
        }
    }
    let rival =
        |at: usize| first_two.get(&segments[at].repetition_key())?.iter().copied().find(|&other| differ(at, other));
    (0..segments.len()).map(rival).collect()
}
