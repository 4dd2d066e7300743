//! The proposals for a whole segment, by any method.

use std::collections::HashSet;
use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;

use reibun_language::syntax::tree::Token;
use reibun_memory::pairs::{Match, Pair, Place};
use reibun_memory::similarity::{composed, match_percent};
use reibun_text::tags::{self, Stripped};
use reibun_text::vocabulary::Vocabulary;
use reibun_text::{SOURCE, TARGET};

use super::drafts::mending;
use super::part::Part;
use super::proposal::{Kind, Origin, Piece, Proposal};
use super::query::Query;
use super::tagging::place_tags;
use super::{Engine, best, explain, kyoto, markup, transfer};
use crate::learn::surface::Placed;

const MATCHES_SHOWN: usize = 3;
pub(super) const LEAST_MATCH_PERCENT: u8 = 50;
/// Of a match that has all the words of the source, but needs a look.
const DOUBTFUL_PERCENT: u8 = 99;
/// A longer segment gets plain matches only.
const MOST_CHARACTERS: usize = 100_000;

#[derive(Clone, Copy, PartialEq, Eq, Debug, Default, clap::ValueEnum)]
pub enum Method {
    /// Matches, repairs and compositions, ranked together
    #[default]
    Best,
    /// The closest match in the memory, unchanged
    Match,
    /// The Kyoto paper's greedy method
    Kyoto,
    /// Induced shallow transfer rules (ReTraTos)
    Shallow,
    /// Induced tree rules (Varga and Yokoyama)
    Tree,
    /// The induced dictionary, word by word
    Words,
    /// The machine's draft, untouched
    Draft,
    /// The source in capitals, to test a document's round trip
    Pseudo,
    /// The source as it is
    None,
}

impl Method {
    /// Whether it needs trees and links, and not only the pairs' text.
    pub fn needs_analysis(self) -> bool {
        !matches!(self, Self::Match | Self::Pseudo | Self::None)
    }
}

impl Engine {
    /// For a segment whose file says nothing of its usage. `context` is that of the segment before.
    pub fn propose(&self, source: &str, context: Option<i64>, method: Method) -> Vec<Proposal> {
        self.propose_at(source, Place::after(context), method)
    }

    /// The best first.
    pub fn propose_at(&self, source: &str, place: Place, method: Method) -> Vec<Proposal> {
        if matches!(method, Method::None | Method::Pseudo) {
            let text =
                if method == Method::Pseudo { tags::map_text(source, str::to_uppercase) } else { source.to_owned() };
            let proposal = Proposal::bare(text, Kind::Composed, 0.0);
            return if source.trim().is_empty() { Vec::new() } else { vec![proposal] };
        }
        let is_too_long = method != Method::Draft && source.chars().nth(MOST_CHARACTERS).is_some();
        let method = if is_too_long { Method::Match } else { method };
        let stripped = Stripped::new(source);
        let mut proposals = self.propose_plain(&stripped.plain, source.trim(), place, method);
        proposals.iter_mut().for_each(|proposal| place_tags(self, source, &stripped, proposal));
        if !place.keeps_edges {
            proposals.iter_mut().for_each(drop_edges);
        }
        if !is_too_long {
            self.flag_meaning(source, &mut proposals);
        }
        match method {
            Method::Best => self.rank(source, &mut proposals),
            Method::Draft => self.rate_drafts(source, &mut proposals),
            _ => {}
        }
        let mut seen = HashSet::new();
        // A draft stays in the list whatever else says the same, since its flags and its key go with it.
        proposals.retain(|proposal| seen.insert(proposal.text.clone()) || proposal.is_drafted());
        proposals
    }

    /// `tagged` is the source with its tags, which decide between equal matches.
    fn propose_plain(&self, source: &str, tagged: &str, place: Place, method: Method) -> Vec<Proposal> {
        let matches = |least| self.pairs.matches_at(tagged, place, MATCHES_SHOWN, least);
        let recall =
            |hits: Vec<Match>| hits.into_iter().map(|hit| self.recall(0..source.len(), hit)).collect::<Vec<_>>();
        let drafted = || match self.drafts.get(tagged) {
            Some(draft) => in_composed(source, |text| mending::proposals(self, text, tagged, draft)),
            None => Vec::new(),
        };
        match method {
            _ if source.trim().is_empty() => Vec::new(),
            Method::Match | Method::None | Method::Pseudo => recall(matches(0)),
            Method::Draft => drafted().pop().into_iter().collect(),
            Method::Kyoto | Method::Shallow | Method::Tree | Method::Words => {
                in_composed(source, |text| self.build(text, method))
            }
            Method::Best => {
                let stands = |hit: &Match| (hit.is_exact() || hit.doubt.is_some()) && self.obeys_terms(&hit.pair);
                let (standing, fuzzy) = matches(LEAST_MATCH_PERCENT).into_iter().partition(stands);
                let mut proposals = recall(standing);
                let has_same_words = !proposals.is_empty();
                if proposals.iter().all(|own| own.kind != Kind::Exact) {
                    proposals.extend(drafted());
                }
                if !has_same_words {
                    proposals.extend(in_composed(source, |text| {
                        markup::around(self, text, &|bare| self.build(bare, Method::Best))
                    }));
                }
                proposals.extend(recall(fuzzy));
                proposals
            }
        }
    }

    /// Terms override an imported pair, but not what a translator confirmed.
    pub(super) fn obeys_terms(&self, pair: &Pair) -> bool {
        pair.is_confirmed_here() || self.term_finder().faults(&pair.source, &pair.target).is_empty()
    }

    /// A match as it stands in the memory.
    fn recall(&self, source: Range<usize>, hit: Match) -> Proposal {
        let percent = if hit.is_exact() { 100 } else { hit.percent.min(DOUBTFUL_PERCENT) };
        let same_words = hit.is_exact() || hit.doubt.is_some();
        let Match { pair, same_context, .. } = hit;
        let nodes =
            self.examples.of_pair(pair.id).iter().flat_map(|example| &example.source).filter(|word| !word.function);
        let piece = Piece {
            source: vec![source],
            target: vec![Range { start: 0, end: pair.target.len() }],
            origin: Origin::Example,
            example: Some(pair.clone()),
            in_example: Default::default(),
            size: nodes.count() * usize::from(percent) / 100,
            outside_similarity: 0.0,
            alternatives: Vec::new(),
            rule: None,
        };
        Proposal {
            text: pair.target.clone(),
            kind: if percent == 100 { Kind::Exact } else { Kind::Fuzzy },
            confidence: f32::from(percent) / 100.0,
            main_example: Some((pair, percent)),
            provenance: None,
            same_context,
            same_words,
            pieces: vec![piece],
            flags: Vec::new(),
            suggestions: Vec::new(),
        }
    }

    /// Translates sentence by sentence; the n-th proposal joins the n-th of each.
    fn build(&self, source: &str, method: Method) -> Vec<Proposal> {
        let stretches = self.source_stretches(source);
        let (mut sentences, mut done) = (Vec::new(), 0);
        for tokens in &stretches {
            let bytes = tokens[0].bytes().start..tokens[tokens.len() - 1].bytes().end;
            let marker = bytes.start - source[done..bytes.start].trim_start().len()..bytes.start;
            let same = if method == Method::Best { self.pairs.with_source(&source[bytes.clone()]) } else { Vec::new() };
            let exact = same.into_iter().next().filter(|hit| self.obeys_terms(&hit.pair));
            let mut found = match exact {
                Some(hit) => vec![self.recall(bytes.clone(), hit)],
                None => self.build_sentence(tokens, method),
            };
            if !marker.is_empty() {
                found.iter_mut().for_each(|proposal| prepend_marker(proposal, source, marker.clone()));
            }
            sentences.extend((!found.is_empty()).then_some(found));
            done = bytes.end;
        }
        let join = |rank: usize| {
            let mut parts = sentences.iter().map(|found| found.get(rank).unwrap_or(&found[0]));
            let mut whole = parts.next()?.clone();
            parts.for_each(|next| append(&mut whole, next, if self.profiles()[TARGET].spaced { " " } else { "" }));
            let given = |piece: &&Piece| piece.target.iter().map(Range::len).sum::<usize>();
            let main = whole
                .pieces
                .iter()
                .filter(|piece| piece.example.is_some())
                .max_by_key(|piece| (piece.origin == Origin::Kept, given(piece)));
            let percent = |pair: &Pair| {
                match_percent(source.trim(), &pair.source, self.profiles()[SOURCE].spaced).saturating_sub(pair.penalty)
            };
            whole.main_example =
                main.and_then(|piece| piece.example.clone()).map(|pair| (pair.clone(), percent(&pair)));
            // Only the very same segment is an exact match.
            whole.same_words = false;
            whole.kind = if whole.is_recalled() { Kind::Repaired } else { whole.kind };
            // What is rebuilt of a match with a penalty must not outrank that match.
            let penalty = whole.main_example.as_ref().map_or(0, |(pair, _)| pair.penalty);
            whole.confidence = whole.confidence.min(0.99 - f32::from(penalty) / 100.0);
            Some(whole)
        };
        (0..sentences.iter().map(Vec::len).max().unwrap_or(0)).filter_map(join).collect()
    }

    fn build_sentence(&self, tokens: &[Token], method: Method) -> Vec<Proposal> {
        let mut vocabulary = Vocabulary::over(&self.vocabulary);
        let query = Query::new(self, tokens, &mut vocabulary);
        let parts = match method {
            Method::Best => return best::propose(&query, &mut vocabulary),
            Method::Shallow => transfer::shallow(&query, &mut vocabulary),
            Method::Tree => transfer::tree::translate(&query, &mut vocabulary),
            Method::Words => transfer::word_by_word(&query, &mut vocabulary),
            _ => kyoto::translate(&query, &mut vocabulary),
        };
        vec![compose(&query, &parts, &vocabulary)]
    }
}

/// The analysers read composed text, and the pieces name bytes of the source as it is written.
fn in_composed(source: &str, build: impl Fn(&str) -> Vec<Proposal>) -> Vec<Proposal> {
    if composed(source) == source {
        return build(source);
    }
    // Where each character as a reader sees it starts: composed, and as written.
    let (mut text, mut starts) = (String::new(), Vec::new());
    for (written, grapheme) in source.grapheme_indices(true) {
        starts.push((text.len(), written));
        text += &composed(grapheme);
    }
    let written =
        |at: usize| starts.get(starts.partition_point(|&(own, _)| own < at)).map_or(source.len(), |start| start.1);
    let mut proposals = build(&text);
    for bytes in proposals.iter_mut().flat_map(Proposal::source_ranges) {
        *bytes = written(bytes.start)..written(bytes.end);
    }
    proposals
}

/// For a file that gives each translation the white space around its source.
fn drop_edges(proposal: &mut Proposal) {
    if proposal.is_recalled() && (proposal.text.starts_with(tags::EDGE) || proposal.text.ends_with(tags::EDGE)) {
        let inner = proposal.text.trim_start_matches(tags::EDGE).trim_end_matches(tags::EDGE).trim().to_owned();
        proposal.recall_as(inner);
    }
}

/// The proposal of a method that builds just one translation.
fn compose(query: &Query, parts: &[Part], vocabulary: &Vocabulary) -> Proposal {
    let words: Vec<Placed> = parts.iter().flat_map(|part| part.words.iter().copied()).collect();
    let (text, places) = query.write(&words, vocabulary);
    let pieces = explain::pieces(query, parts, (&text, &places), &[], vocabulary);
    // The share of the sentence's bonds that lie inside an example, and so are attested. Induced words count half.
    let sizes = pieces.iter().map(|piece| piece.size).filter(|&size| size > 0);
    let nodes = query.words.iter().filter(|word| !word.function).count();
    let induced =
        pieces.iter().filter(|piece| piece.origin == Origin::Induced).count() as f32 / pieces.len().max(1) as f32;
    let confidence = 0.5 * induced + sizes.map(|size| size as f32 - 0.6).sum::<f32>() / (nodes as f32).max(1.0);
    Proposal { pieces, ..Proposal::bare(text, Kind::Composed, confidence.min(0.99)) }
}

/// Copies a bullet or list number, with the space after it.
fn prepend_marker(proposal: &mut Proposal, source: &str, marker: Range<usize>) {
    let target = Range { start: 0, end: source[marker.clone()].trim_end().len() };
    let piece = Piece::bare(Origin::Copied, vec![marker.clone()], vec![target]);
    let mut whole =
        Proposal { text: source[marker].to_owned(), pieces: vec![piece], flags: Vec::new(), ..proposal.clone() };
    append(&mut whole, proposal, "");
    *proposal = whole;
}

fn append(whole: &mut Proposal, next: &Proposal, separator: &str) {
    let (before, offset) = (whole.text.len() as f32, whole.text.len() + separator.len());
    whole.text.extend([separator, &next.text]);
    whole.confidence += (next.confidence - whole.confidence) * (1.0 - before / whole.text.len().max(1) as f32);
    whole.kind =
        if whole.kind == Kind::Repaired && next.kind == Kind::Repaired { Kind::Repaired } else { Kind::Composed };
    let mut next = next.clone();
    next.target_ranges().for_each(|bytes| *bytes = bytes.start + offset..bytes.end + offset);
    whole.pieces.append(&mut next.pieces);
    whole.flags.append(&mut next.flags);
    whole.flags.sort_by_key(|flag| flag.concern());
}
