//! Examples with gaps (Kyoto paper, 3.3). An example of the input's main predicate, in the same form and with dependents
//! that the same particles or prepositions mark, gives a frame: 〜を〜に変更できません becomes "cannot change … to …".
//! The frame is kept as a repair keeps its example, and the search fills the gaps.

use rustc_hash::FxHashMap;

use reibun_language::syntax::tags::{Relation, Upos};
use reibun_language::syntax::word::Word;
use reibun_memory::examples::{ExampleId, Occurrence};
use reibun_text::hashing::mix;
use reibun_text::vocabulary::Vocabulary;
use reibun_text::words::WordKind;

use super::Slot;
use super::repair::{Correspondence, frame_slots};
use crate::translate::best::option::TranslationOption;
use crate::translate::query::{Cover, Query, cover, members, subtrees};
use crate::translate::weights::Feature;

/// So many occurrences of the predicate are compared with the input, so many of them vote, and so many frames are tried.
const SAMPLE: usize = 80;
const VOTERS: usize = 12;
const FRAMES: usize = 2;
/// What the words that an example shares with the input count for, beside one gap that it places.
const OVERLAP_WEIGHT: f32 = 3.0;

/// A word with its small words.
struct Marked {
    head: usize,
    markers: Cover,
    /// The same for two that play the same part.
    signature: u64,
}

impl Marked {
    fn new(words: &[Word], head: usize, is_marker: impl Fn(&Word) -> bool) -> Self {
        let markers = cover((0..words.len()).filter(|&at| words[at].head() == Some(head) && is_marker(&words[at])));
        let signature = members(markers).fold(0, |hash, at| mix(hash, words[at].key.0.into()));
        Self { head, markers, signature }
    }

    fn predicate(words: &[Word], head: usize) -> Self {
        Self::new(words, head, |word| word.function && word.kind == WordKind::Word)
    }

    fn dependents(words: &[Word], predicate: usize) -> impl Iterator<Item = Self> {
        let own = (0..words.len()).filter(move |&at| words[at].head() == Some(predicate) && !words[at].function);
        own.map(|head| {
            let own = Self::new(words, head, |word| {
                matches!(word.relation, Relation::Case | Relation::Mark) && word.function
            });
            let role =
                if own.markers == 0 { words[head].relation as u64 } else { (words[head].upos == Upos::Verb).into() };
            Self { signature: mix(own.signature, role), ..own }
        })
    }
}

/// One way to frame the input, and how many examples agree on it.
struct Frame {
    slots: Vec<Slot>,
    options: Vec<TranslationOption>,
    gaps: usize,
    votes: f32,
}

/// The slots of the likeliest frames. What they keep is added to `options`.
pub(super) fn plans(
    query: &Query,
    options: &mut Vec<TranslationOption>,
    vocabulary: &mut Vocabulary,
) -> Vec<Vec<Slot>> {
    let is_predicate = |word: &Word| word.head().is_none() && matches!(word.upos, Upos::Verb | Upos::Adj);
    let Some(root) = query.words.iter().position(is_predicate) else { return Vec::new() };
    let postings = query.examples.with_key(query.words[root].key);
    let (predicate, dependents) =
        (Marked::predicate(&query.words, root), Marked::dependents(&query.words, root).collect::<Vec<_>>());
    let sample = query.sample(postings.iter().map(|posting| posting.at), SAMPLE);
    let mut fitting: Vec<_> =
        sample.into_iter().filter_map(|at| Some((at.example, fit(query, &predicate, &dependents, at)?))).collect();
    let rating = |(id, (_, gaps)): &(ExampleId, (Correspondence, usize))| {
        *gaps as f32 + OVERLAP_WEIGHT * query.overlap(*id) + query.recency(*id)
    };
    fitting.sort_by(|a, b| rating(b).total_cmp(&rating(a)));
    fitting.truncate(VOTERS);

    let (mut frames, mut places, mut turnout) = (Vec::<Frame>::new(), FxHashMap::default(), 1.0);
    for (id, (correspondence, gaps)) in fitting {
        let mut kept = Vec::new();
        let Some(slots) = frame_slots(query, id, correspondence, &mut kept, vocabulary) else { continue };
        let place = *places.entry(outline(&slots, &kept)).or_insert(frames.len());
        if place == frames.len() {
            frames.push(Frame { slots, options: kept, gaps, votes: 0.0 });
        }
        frames[place].votes += 1.0;
        turnout += 1.0;
    }
    frames.sort_by(|a, b| (b.votes + b.gaps as f32).total_cmp(&(a.votes + a.gaps as f32)));
    frames.into_iter().take(FRAMES).map(|frame| frame.into_plan(turnout, options)).collect()
}

impl Frame {
    fn into_plan(mut self, turnout: f32, options: &mut Vec<TranslationOption>) -> Vec<Slot> {
        if let Some(TranslationOption { features, .. }) = self.options.first_mut() {
            features[Feature::Framed] = 1.0;
            features[Feature::FrameGaps] = self.gaps as f32;
            features[Feature::Forward] = (self.votes / turnout).ln();
            features[Feature::ForwardInContext] = features[Feature::Forward];
            features[Feature::Rarity] = 1.0 / self.votes;
        }
        for slot in &mut self.slots {
            if let Slot::Keep(option) = slot {
                *option += options.len();
            }
        }
        options.append(&mut self.options);
        self.slots
    }
}

/// A hash of the frame's words, and of what goes in its gaps.
fn outline(slots: &[Slot], kept: &[TranslationOption]) -> u64 {
    slots.iter().fold(0, |hash, slot| match slot {
        Slot::Keep(option) => kept[*option].part.target().fold(hash, |hash, word| mix(hash, word.key.0.into())),
        Slot::Fill(words) => words.iter().fold(!hash, |hash, &word| mix(hash, word as u64)),
    })
}

/// How an example's source corresponds to the input, and in how many gaps. Nothing unless its main predicate is the same,
/// and the input has a dependent for each of its own.
fn fit(query: &Query, predicate: &Marked, dependents: &[Marked], at: Occurrence) -> Option<(Correspondence, usize)> {
    let (source, root) = (&query.examples[at.example].source, usize::from(at.word));
    if source[root].head().is_some() {
        return None;
    }
    let theirs = Marked::predicate(source, root);
    if theirs.signature != predicate.signature {
        return None;
    }
    let (mut open, mut pairs) = (dependents.iter().collect::<Vec<_>>(), Vec::new());
    for theirs in Marked::dependents(source, root) {
        let ours = open.remove(open.iter().position(|ours| ours.signature == theirs.signature)?);
        pairs.push((ours, theirs));
    }
    let (mut matched, mut replaces) = (vec![None; source.len()], vec![0; query.words.len()]);
    let mut match_markers = |ours: Cover, theirs: Cover| {
        members(ours).zip(members(theirs)).for_each(|(input, own)| matched[own] = Some(input))
    };
    match_markers(1 << predicate.head, 1 << root);
    match_markers(predicate.markers, theirs.markers);
    let (last, own_last) = (query.words.len() - 1, source.len() - 1);
    if query.words[last].kind == WordKind::Mark && query.words[last].key == source[own_last].key {
        match_markers(1 << last, 1 << own_last);
    }
    let own_subtrees = subtrees(source);
    for (ours, theirs) in &pairs {
        match_markers(ours.markers, theirs.markers);
        members(query.subtrees[ours.head] & !ours.markers)
            .for_each(|input| replaces[input] = own_subtrees[theirs.head] & !theirs.markers);
    }
    (!pairs.is_empty()).then_some((Correspondence { matched, replaces }, pairs.len()))
}
