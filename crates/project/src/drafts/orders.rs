//! Which segments need a draft, and what a service is given to make it.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use reibun_engine::translate::Engine;
use reibun_engine::translate::drafts::key;
use reibun_memory::pairs::{Match, Place, context_of};
use reibun_services::Request;
use reibun_text::error::Result;
use reibun_text::progress::Progress;
use reibun_text::records::{EntryKind, State};
use reibun_text::tags;

use crate::document::{Document, Segment};

const MATCHES: usize = 3;
/// Even a distant match shows the client's words and manner.
const LEAST_MATCH_PERCENT: u8 = 20;
/// What a match gets that has all the words of the source, and differs in tags, spacing or usage.
const SAME_WORDS_PERCENT: u8 = 99;
const SEGMENTS_BEFORE: usize = 2;
const SEGMENTS_AFTER: usize = 1;

#[derive(Clone, Debug)]
struct Neighbour {
    source: String,
    /// Only a confirmed one.
    translation: Option<String>,
}

impl Neighbour {
    /// A locked segment may be one that must not be sent.
    fn all(segments: &[Segment]) -> Vec<Self> {
        let neighbour = |segment: &Segment| Self {
            source: tags::plain(segment.source()).into_owned(),
            translation: (segment.work.state == State::Confirmed)
                .then(|| tags::plain(&segment.work.target).into_owned()),
        };
        segments.iter().filter(|segment| !segment.work.locked).map(neighbour).collect()
    }
}

/// A segment with those around it.
#[derive(Clone, Debug)]
pub struct Passage {
    source: String,
    place: Place,
    needs_work: bool,
    before: Vec<Neighbour>,
    after: Vec<Neighbour>,
}

impl Passage {
    pub fn of(document: &Document, at: usize) -> Self {
        let segments = &document.segments;
        Self {
            source: segments[at].source().to_owned(),
            place: document.place(at),
            needs_work: segments[at].needs_work(),
            before: Neighbour::all(&segments[at.saturating_sub(SEGMENTS_BEFORE)..at]),
            after: Neighbour::all(&segments[at + 1..segments.len().min(at + 1 + SEGMENTS_AFTER)]),
        }
    }

    /// One of a list of lines.
    pub fn among(lines: &[impl AsRef<str>], at: usize) -> Self {
        let lines_in = |range: std::ops::Range<usize>| {
            let sources = lines[range].iter().map(|line| tags::plain(line.as_ref().trim()).into_owned());
            sources.filter(|source| !source.is_empty()).map(|source| Neighbour { source, translation: None }).collect()
        };
        let context = at.checked_sub(1).map(|previous| context_of(lines[previous].as_ref().trim()));
        Self {
            source: lines[at].as_ref().trim().to_owned(),
            place: Place { context, ..Place::default() },
            needs_work: true,
            before: lines_in(at.saturating_sub(SEGMENTS_BEFORE)..at),
            after: lines_in(at + 1..lines.len().min(at + 1 + SEGMENTS_AFTER)),
        }
    }

    pub fn source(&self) -> &str {
        &self.source
    }

    pub fn needs_draft(&self, engine: &Engine) -> bool {
        let has_words = tags::parts(&self.source).any(|(text, _)| text.contains(char::is_alphabetic));
        if !self.needs_work || !has_words || engine.drafts.get(&self.source).is_some() {
            return false;
        }
        let closest = engine.pairs.matches_at(&self.source, self.place, 1, SAME_WORDS_PERCENT);
        !closest.iter().any(|hit| hit.is_exact() || hit.doubt.is_some())
    }

    /// Whether or not a draft is needed.
    pub fn order(&self, engine: &Engine) -> Order {
        let mut request = Request::new(&self.source, engine.analysers.each_ref().map(|own| own.language()));
        let texts = |hit: Match| [hit.pair.source.clone(), hit.pair.target.clone()];
        let matches = engine.pairs.matches_at(&self.source, self.place, MATCHES, LEAST_MATCH_PERCENT);
        request.matches = matches.into_iter().map(texts).collect();

        // Of a term's translations the newest comes first, and is the one to ask for.
        let mut headwords = FxHashSet::default();
        for term in engine.term_finder().find(&self.source, "") {
            if term.entry.kind == EntryKind::Forbidden {
                request.forbidden.push(term.entry.value);
            } else if term.entry.kind == EntryKind::Term && headwords.insert(term.key) {
                request.terms.push([term.entry.headword, term.entry.value]);
            }
        }

        let sources = |neighbours: &[Neighbour]| neighbours.iter().map(|own| own.source.clone()).collect();
        (request.before, request.after) = (sources(&self.before), sources(&self.after));
        for Neighbour { source, translation } in self.before.iter().chain(&self.after) {
            request.translated.extend(translation.clone().map(|translation| [source.clone(), translation]));
        }
        Order { request }
    }
}

/// All that the engine and the document have to say of a segment that is to be drafted.
#[derive(Clone, Debug)]
pub struct Order {
    pub(super) request: Request,
}

impl Order {
    pub fn source(&self) -> &str {
        &self.request.source
    }
}

/// For the passages that need a draft, each source once.
pub fn orders(passages: &[Passage], engine: &Engine, progress: &Progress) -> Result<Vec<Order>> {
    progress.begin("Finding matches", passages.len())?;
    let needs = |passage: &Passage| progress.advance(1).map(|()| passage.needs_draft(engine));
    let are_needed: Vec<bool> = passages.par_iter().map(needs).collect::<Result<_>>()?;
    let (mut seen, mut needed) = (FxHashSet::default(), Vec::new());
    for (passage, is_needed) in passages.iter().zip(are_needed) {
        if is_needed && seen.insert(key(passage.source())) {
            needed.push(passage);
        }
    }
    progress.begin("Finding examples", needed.len())?;
    needed.par_iter().map(|passage| progress.advance(1).map(|()| passage.order(engine))).collect()
}
