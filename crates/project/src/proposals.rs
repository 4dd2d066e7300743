//! The proposals that a translator is offered, and keeping them through changes that do not bear on them.

use rayon::prelude::*;

use reibun_engine::translate::Method;
use reibun_engine::translate::proposal::{Kind, Proposal};
use reibun_memory::pairs::{Pair, Place};
use reibun_text::error::Result;
use reibun_text::progress::Progress;

use super::document::Document;
use super::{Project, Revisions, Snapshot};

/// Until the memory is analysed there are only plain matches, and a weaker one than this is no help.
const LEAST_PLAIN_CONFIDENCE: f32 = 0.5;
/// Those of the current segment, and of the next.
const MOST_PREPARED: usize = 2;
/// After more new pairs than this, making the proposals again is quicker than finding out whether that is needed.
const MOST_PAIRS_EXAMINED: usize = 3;

/// The newest first.
#[derive(Default)]
pub struct ProposalCache(Vec<Prepared>);

/// Proposals that need not be made again, with all that they depend on.
struct Prepared {
    source: String,
    place: Place,
    revisions: Revisions,
    /// Nothing if the memory was not analysed.
    learned_pairs: Option<usize>,
    proposals: Vec<Proposal>,
}

fn learned_pairs(snapshot: &Snapshot) -> Option<usize> {
    snapshot.analysed.then(|| snapshot.engine.learned_pairs())
}

impl Prepared {
    /// Whether nothing that bears on them has changed.
    fn still_hold(&self, project: &Project, snapshot: &Snapshot) -> Result<bool> {
        let (engine, then, now) = (&snapshot.engine, self.revisions, snapshot.revisions);
        if self.learned_pairs != learned_pairs(snapshot)
            || (then.entries, then.removals, then.verdicts) != (now.entries, now.removals, now.verdicts)
        {
            return Ok(false);
        }
        // Every confirmation of a draft changes how far the others are trusted.
        if engine.drafts.get(&self.source).is_some() || self.proposals.iter().any(Proposal::is_drafted) {
            return Ok(then == now);
        } else if then.pairs == now.pairs {
            return Ok(true);
        }
        let (new, best) = (project.memory().pairs_since(then, MOST_PAIRS_EXAMINED + 1)?, self.proposals.first());
        let is_shown = |pair: &Pair| self.proposals.iter().any(|own| own.draws_on(pair.id));
        Ok(new.len() <= MOST_PAIRS_EXAMINED
            && !new.iter().any(|pair| is_shown(pair) || engine.bears_on(pair, &self.source, best)))
    }
}

impl ProposalCache {
    /// The proposals for a segment with their suggestions, made anew only if something that bears on them has changed.
    pub fn look_up(
        &mut self,
        project: &Project,
        snapshot: &mut Snapshot,
        source: &str,
        place: Place,
    ) -> Result<Vec<Proposal>> {
        let prepared = &mut self.0;
        let earlier = prepared.extract_if(.., |own| own.source == *source && own.place == place).next();
        let mut proposals = match earlier {
            Some(earlier) if earlier.still_hold(project, snapshot)? => earlier.proposals,
            _ => {
                snapshot.engine.prepare(source)?;
                let mut proposals = snapshot.proposals(source, place);
                snapshot.engine.add_suggestions(source, &mut proposals);
                proposals
            }
        };
        for proposal in
            proposals.iter_mut().filter(|own| matches!(own.kind, Kind::Exact | Kind::Fuzzy | Kind::Repaired))
        {
            proposal.provenance =
                project.memory().provenances(proposal.main_example.iter().map(|(pair, _)| pair))?.pop();
        }
        prepared.truncate(MOST_PREPARED - 1);
        let (source, revisions, learned_pairs) = (source.to_owned(), snapshot.revisions, learned_pairs(snapshot));
        prepared.insert(0, Prepared { source, place, revisions, learned_pairs, proposals: proposals.clone() });
        Ok(proposals)
    }
}

impl Snapshot {
    /// What the window offers for a segment, the best first.
    pub fn proposals(&self, source: &str, place: Place) -> Vec<Proposal> {
        let (engine, can_compose) = (&self.engine, self.has_examples());
        let has_draft = engine.drafts.get(source).is_some();
        let mut proposals =
            engine.propose_at(source, place, if can_compose || has_draft { Method::Best } else { Method::Match });
        proposals.retain(Proposal::is_offered);
        if !can_compose {
            proposals.retain(|own| own.is_drafted() || (own.is_recalled() && own.confidence >= LEAST_PLAIN_CONFIDENCE));
        }
        proposals
    }

    /// For each open segment of a document that has one.
    pub fn best_proposals(&mut self, document: &Document, progress: &Progress) -> Result<Vec<(usize, Proposal)>> {
        let open: Vec<usize> = document.open_segments().collect();
        progress.begin("Pre-translating", open.len())?;
        for &at in &open {
            self.engine.prepare(document.segments[at].source())?;
            progress.advance(0)?;
        }
        let best = |&at: &usize| {
            let proposals = self.proposals(document.segments[at].source(), document.place(at));
            progress.advance(1)?;
            Ok(proposals.into_iter().next().map(|best| (at, best)))
        };
        open.par_iter().map(best).filter_map(Result::transpose).collect()
    }
}
