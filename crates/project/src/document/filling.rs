//! Translates a document with nobody looking on, so that all which needs a look must be named.

use rayon::prelude::*;

use reibun_engine::translate::proposal::{Kind, Origin, Proposal};
use reibun_engine::translate::{Engine, Method};
use reibun_memory::pairs::Place;
use reibun_text::error::Result;
use reibun_text::progress::Progress;
use reibun_text::records::State;

use super::{Document, Remark, Segment};
use crate::checks::Subject;
use crate::drafts::uses_drafts;

impl Document {
    /// Gives each open segment its best proposal, if that has no warning and reaches the bar: `least_percent` of
    /// confidence, or else what the window would offer. Only an exact match counts as confirmed.
    pub fn fill(
        &mut self,
        engine: &mut Engine,
        method: Method,
        least_percent: Option<u8>,
        progress: &Progress,
    ) -> Result<Vec<Remark>> {
        self.segments.iter().try_for_each(|segment| engine.prepare(segment.source()))?;
        let engine = &*engine;
        let places: Vec<_> = (0..self.segments.len()).map(|at| self.place(at)).collect();
        let done = |at: usize| Some(at).filter(|_| method == Method::Best && !self.segments[at].is_open());
        let subjects: Vec<_> = (0..self.segments.len()).map(|at| done(at).map(|at| Subject::of(self, at))).collect();
        progress.begin("Translating", places.len())?;
        let fill = |(at, segment): (usize, &mut Segment)| {
            progress.advance(1)?;
            let would_write_over = !segment.work.target.trim().is_empty() && !uses_drafts(method);
            if !segment.is_open() || would_write_over || method == Method::None {
                let findings = subjects[at].iter().flat_map(|subject| subject.check_with_spelling(engine, None));
                return Ok(remark(
                    at,
                    findings.filter(|own| own.check().is_about_meaning()).map(|own| own.fault.to_string()).collect(),
                ));
            }
            let best = engine.propose_at(segment.source(), places[at], method).into_iter().next();
            let best = best.filter(|best| !translates_nothing(best));
            let remarks = match best {
                Some(best) => match refusal(&best, method, least_percent) {
                    Some(reason) => vec![reason, left(segment)],
                    None => take(segment, best, places[at], method),
                },
                None if method == Method::Best && segment.source().contains(char::is_alphabetic) => {
                    vec!["Nothing in the project translates it.".to_owned(), left(segment)]
                }
                None => Vec::new(),
            };
            Ok(remark(at, remarks))
        };
        let remarks: Vec<Option<Remark>> = self.segments.par_iter_mut().enumerate().map(fill).collect::<Result<_>>()?;
        Ok(remarks.into_iter().flatten().collect())
    }
}

fn remark(segment: usize, mut sentences: Vec<String>) -> Option<Remark> {
    sentences.dedup();
    (!sentences.is_empty()).then(|| Remark { segment, text: sentences.join(" ") })
}

fn translates_nothing(proposal: &Proposal) -> bool {
    let origins = || proposal.pieces.iter().filter(|piece| !piece.target.is_empty()).map(|piece| piece.origin);
    origins().any(|origin| origin == Origin::Untranslated)
        && origins().all(|origin| matches!(origin, Origin::Untranslated | Origin::Copied))
}

fn left(segment: &Segment) -> String {
    if segment.work.target.trim().is_empty() { "Left untranslated." } else { "Left as it is." }.to_owned()
}

/// Why a proposal is not written. Only the engine `best` has confidences that tell its worth.
fn refusal(best: &Proposal, method: Method, least_percent: Option<u8>) -> Option<String> {
    if best.is_warned() {
        let warnings = best.flags.iter().filter(|flag| flag.concern().is_warning());
        return Some(warnings.map(|flag| flag.warning.to_string()).collect::<Vec<_>>().join(" "));
    }
    let percent = (100.0 * best.confidence).floor();
    match least_percent {
        _ if best.kind == Kind::Exact || method == Method::Pseudo => None,
        Some(least) if percent >= f32::from(least) => None,
        None if method != Method::Best || best.is_written_unseen() => None,
        None if best.untranslated_share() > 0.0 => Some("Too much of the best proposal is untranslated.".to_owned()),
        _ => Some(format!("The best proposal is only {percent}% sure.")),
    }
}

/// Returns what to look at.
fn take(segment: &mut Segment, best: Proposal, place: Place, method: Method) -> Vec<String> {
    let mut remarks = Vec::from_iter(best.doubt(segment.source(), place).map(|doubt| doubt.to_string()));
    if let (Kind::Fuzzy, Method::Best, Some((_, percent))) =
        (best.kind, method, best.main_example.as_ref().filter(|_| !best.same_words))
    {
        remarks.push(format!("This is the translation of a {percent}% match, unchanged."));
    }
    remarks.extend(best.flags.iter().map(|flag| flag.warning.to_string()));
    let is_sure = best.kind == Kind::Exact || method == Method::Pseudo;
    // A machine's translation that needs no mending keeps the file's own marks.
    if is_sure || segment.work.target != best.text {
        segment.work.state = if is_sure { State::Confirmed } else { State::Proposed };
        segment.work.target = best.text;
    }
    remarks
}
