//! One input sentence, with what every engine needs to know about it.

use std::cell::OnceCell;
use std::ops::Range;

use rapidfuzz::distance::levenshtein::BatchComparator;
use rustc_hash::FxHashMap;

use reibun_language::align::order::Precedence;
use reibun_language::lexicon::{Hit, Lexicon};
use reibun_language::syntax::Analyser;
use reibun_language::syntax::negation::Polarity;
use reibun_language::syntax::tags::Relation;
use reibun_language::syntax::tree::Token;
use reibun_language::syntax::word::{self, Word};
use reibun_memory::examples::{ExampleId, Examples, Occurrence};
use reibun_text::language::Profile;
use reibun_text::spelling::Case;
use reibun_text::vocabulary::Vocabulary;
use reibun_text::words::WordKind;
use reibun_text::{SOURCE, TARGET};

use super::Engine;
use super::best::TranslationOption;
use super::engine::Models;
use super::house_wording::HouseWording;
use super::inflection::Inflector;
use super::weights::Weights;
use crate::learn::rules::Rules;
use crate::learn::surface::Placed;
pub(super) use reibun_text::bits::{Cover, cover, extent, members};

/// So many examples that share most words with the input are compared with it in order, and so many kept.
const SHORTLISTED_EXAMPLES: usize = 80;
const NEAR_EXAMPLES: usize = 32;
/// An example's similarity mixes its edit distance in words with its overlap.
const EDIT_SHARE: f32 = 0.6;
const OVERLAP_SHARE: f32 = 0.4;
/// How many of the nearest examples tell the topic.
const TOPIC_EXAMPLES: usize = 12;
/// About how many examples in a row share their subject and their translator.
const PAGE: f32 = 70.0;
/// A confirmation counts half after this many later ones, and not at all after so many.
const HALF_LIFE: f32 = 40.0;
const RECENT_EXAMPLES: usize = 2000;
/// How many of a word's last occurrences are searched for a confirmed one.
const LATEST_OCCURRENCES: usize = 50;
/// What recency counts for beside overlap, when occurrences are sampled.
const SAMPLING_RECENCY: f32 = 0.3;

/// How a translator last translated a word.
pub(super) struct LatestTranslation {
    pub(super) stems: Vec<u32>,
    /// The sureness of the link, times the recency of the confirmation.
    pub(super) weight: f32,
}

/// One sentence to translate, and the parts of the engine that the stages read. They cannot reach the rest.
pub(super) struct Query<'a> {
    pub(super) source_profile: &'static Profile,
    pub(super) target_profile: &'static Profile,
    pub(super) source_analyser: &'a Analyser,
    pub(super) examples: &'a Examples,
    pub(super) models: &'a Models,
    pub(super) rules: &'a Rules,
    pub(super) lexicon: &'a Lexicon,
    pub(super) weights: &'a Weights,
    pub(super) inflector: Inflector<'a>,
    pub(super) words: Vec<Word>,
    pub(super) polarity: Polarity,
    /// Words such as "if" and "because".
    pub(super) connectives: Cover,
    /// Those of them such as "except" and 以下, of whose loss the translator is told.
    pub(super) limits: Cover,
    /// For each word, itself and all that depends on it.
    pub(super) subtrees: Vec<Cover>,
    pub(super) precedence: Precedence,
    /// The words in the order expected of the target, and each word's place in that.
    pub(super) order: Vec<usize>,
    pub(super) ranks: Vec<usize>,
    /// The most similar examples with their similarity, the best first.
    pub(super) near: Vec<(ExampleId, f32)>,
    /// The closest example with two of its nouns, if those have changed places here.
    pub(super) turned: Option<(ExampleId, [usize; 2])>,
    pub(super) terms: Vec<Hit<'a>>,
    /// For each word; only content words have one.
    pub(super) latest: Vec<Option<LatestTranslation>>,
    /// For each word on which memories disagree, unless a translator has confirmed it here.
    pub(super) house_wordings: Vec<Option<HouseWording>>,
    /// Gathered only if the engine `kyoto` meets a word that no subtree covers.
    pub(super) options: OnceCell<Vec<TranslationOption>>,
    overlaps: Vec<f32>,
    recency: FxHashMap<ExampleId, f32>,
}

impl<'a> Query<'a> {
    /// `tokens` is a tree of 1 to [`reibun_memory::analysis::MOST_WORDS`] words.
    pub(super) fn new(engine: &'a Engine, tokens: &[Token], vocabulary: &mut Vocabulary) -> Self {
        let [source_profile, target_profile] = engine.profiles();
        let mut words = word::intern(tokens, vocabulary);
        engine.rules.limit_analysis(&mut words);
        lower_stressed_negations(&mut words, source_profile, vocabulary);
        let precedence = engine.alignment.order.precedence(&words);
        let order: Vec<usize> = precedence.best_order().into_iter().map(usize::from).collect();
        let mut ranks = vec![0; order.len()];
        for (rank, &word) in order.iter().enumerate() {
            ranks[word] = rank;
        }
        let overlaps = engine.examples.overlaps(&words);
        let near = nearest_examples(&engine.examples, &words, &overlaps);
        let recency = if engine.weights.without.recency { FxHashMap::default() } else { recencies(&engine.examples) };
        let latest: Vec<_> = words.iter().map(|word| latest_translation(&engine.examples, word, &recency)).collect();
        let has_attached = engine.pairs.attached_len() > 0;
        let house_wording = |(word, latest): (&Word, &Option<_>)| {
            if has_attached && latest.is_none() { HouseWording::of(word, &engine.examples) } else { None }
        };
        let house_wordings = words.iter().zip(&latest).map(house_wording).collect();
        let is_connective = |word: &Word| {
            source_profile.connectives.contains(&&vocabulary[word.lemma])
                && (word.relation != Relation::Case || vocabulary[word.form].chars().count() > 1)
        };
        let limits =
            cover((0..words.len()).filter(|&at| source_profile.limits.contains(&&vocabulary[words[at].lemma])));
        let terms = engine.lexicon.terms.find_longest(&words, vocabulary);
        let exchanged = |id| Some((id, super::roles::exchanged(&words, &engine.examples[id].source, source_profile)?));
        let turned = near.first().and_then(|&(id, _)| exchanged(id));
        Self {
            source_profile,
            target_profile,
            source_analyser: &engine.analysers[SOURCE],
            examples: &engine.examples,
            models: &engine.models,
            rules: &engine.rules,
            lexicon: &engine.lexicon,
            weights: &engine.weights,
            inflector: Inflector {
                analyser: &engine.analysers[TARGET],
                paradigms: &engine.rules.paradigms,
                words: &engine.models.words,
                without: &engine.weights.without,
            },
            polarity: Polarity::of(&words, source_profile, vocabulary),
            connectives: cover((0..words.len()).filter(|&at| is_connective(&words[at]))) | limits,
            limits,
            subtrees: subtrees(&words),
            words,
            precedence,
            order,
            ranks,
            near,
            turned,
            terms,
            latest,
            house_wordings,
            options: OnceCell::new(),
            overlaps,
            recency,
        }
    }

    /// False only while the worth of context is measured.
    pub(super) fn heeds_context(&self) -> bool {
        !self.weights.without.context
    }

    /// How much of the input an example's source shares, from 0 to 1.
    pub(super) fn overlap(&self, example: ExampleId) -> f32 {
        self.overlaps[example.index()]
    }

    /// How close an example stands in the memory to the most similar ones, as on the same page of a manual.
    pub(super) fn topic(&self, example: ExampleId) -> f32 {
        let closeness = |&(near, similarity): &(ExampleId, f32)| {
            similarity * PAGE / (PAGE + near.index().abs_diff(example.index()) as f32)
        };
        self.near.iter().take(TOPIC_EXAMPLES).map(closeness).fold(0.0, f32::max)
    }

    /// 1 for the example confirmed last, falling towards the 0 of an imported one.
    pub(super) fn recency(&self, example: ExampleId) -> f32 {
        self.recency.get(&example).copied().unwrap_or(0.0)
    }

    /// At most `most` of the occurrences: half from the most similar and most recent examples, and
    /// half from all over the memory.
    pub(super) fn sample(
        &self,
        all: impl ExactSizeIterator<Item = Occurrence> + Clone,
        most: usize,
    ) -> Vec<Occurrence> {
        if all.len() <= most {
            return all.collect();
        }
        let (half, heeds_context) = (most / 2, self.heeds_context());
        let stride = all.len().div_ceil(if heeds_context { half } else { most });
        let mut sample = Vec::with_capacity(most);
        sample.extend(all.clone().step_by(stride));

        let oldest_recent = self.examples.confirmed().take(half).last();
        let (mut rated, mut floor) = (Vec::with_capacity(2 * most), 0.0);
        for (index, at) in all.enumerate() {
            let mut rating = if heeds_context { self.overlap(at.example) } else { 0.0 };
            if oldest_recent.is_some_and(|oldest| at.example >= oldest) {
                rating += SAMPLING_RECENCY * self.recency(at.example);
            }
            if rating > floor && index % stride != 0 {
                rated.push((rating, at));
                if rated.len() == 2 * most {
                    floor = keep_highest(&mut rated, half);
                }
            }
        }
        keep_highest(&mut rated, half);
        sample.truncate(most - rated.len());
        sample.extend(rated.into_iter().map(|(_, at)| at));
        sample
    }

    /// Of a run of one input word or more.
    pub(super) fn bytes(&self, words: Range<usize>, vocabulary: &Vocabulary) -> Range<usize> {
        self.words[words.start].bytes(vocabulary).start..self.words[words.end - 1].bytes(vocabulary).end
    }

    /// The text of a translation, and where each of its words stands in it.
    pub(super) fn write(&self, words: &[Placed], vocabulary: &Vocabulary) -> (String, Vec<Range<usize>>) {
        self.models.surface.write(&self.words, words, self.target_profile, vocabulary)
    }

    /// Target text from a glossary or a rule, as words.
    pub(super) fn target_words(&self, text: &str, vocabulary: &mut Vocabulary) -> Vec<Word> {
        let mut tokens = self.inflector.analyser.tokenize(text);
        tokens.truncate(reibun_memory::analysis::MOST_WORDS);
        self.inflector.analyser.annotate(&mut tokens);
        word::intern(&tokens, vocabulary)
    }
}

/// Whether a set of words has this one.
pub(super) fn has(words: Cover, word: usize) -> bool {
    words >> word & 1 == 1
}

/// In "Do NOT open it" the capitals are for stress, whereas in "the NOT operator" they make a name.
fn lower_stressed_negations(words: &mut [Word], profile: &Profile, vocabulary: &mut Vocabulary) {
    for at in 1..words.len() {
        let (word, next) = (words[at - 1], words[at]);
        let form = vocabulary[word.form].to_lowercase();
        let is_stressed = word.case == Case::Upper && next.case == Case::Lower && !next.upos.is_nominal();
        if is_stressed && profile.negation.words.contains(&form.as_str()) {
            let key = vocabulary.intern(&form);
            words[at - 1] = Word { key, lemma: key, case: Case::Lower, ..word };
        }
    }
}

pub(super) fn subtrees(words: &[Word]) -> Vec<Cover> {
    let mut subtrees = vec![0; words.len()];
    for at in 0..words.len() {
        for above in std::iter::successors(Some(at), |&word| words[word].head()).take(words.len()) {
            subtrees[above] |= 1 << at;
        }
    }
    subtrees
}

fn nearest_examples(examples: &Examples, words: &[Word], overlaps: &[f32]) -> Vec<(ExampleId, f32)> {
    let comparator = BatchComparator::new(words.iter().map(|word| word.key.0));
    let mut near = Vec::new();
    for id in Examples::highest(overlaps, SHORTLISTED_EXAMPLES) {
        let in_order = comparator.normalized_similarity(examples[id].source.iter().map(|word| word.key.0));
        let similarity = EDIT_SHARE * in_order as f32 + OVERLAP_SHARE * overlaps[id.index()];
        near.push((id, (similarity - f32::from(examples[id].pair.penalty) / 100.0).max(0.0)));
    }
    near.sort_by(|a, b| b.1.total_cmp(&a.1).then(b.0.cmp(&a.0)));
    near.truncate(NEAR_EXAMPLES);
    near
}

fn recencies(examples: &Examples) -> FxHashMap<ExampleId, f32> {
    let newest_first = examples.confirmed().take(RECENT_EXAMPLES);
    newest_first.enumerate().map(|(age, id)| (id, HALF_LIFE / (HALF_LIFE + age as f32))).collect()
}

fn latest_translation(
    examples: &Examples,
    word: &Word,
    recency: &FxHashMap<ExampleId, f32>,
) -> Option<LatestTranslation> {
    if word.function || word.kind != WordKind::Word {
        return None;
    }
    let mut newest_first = examples.with_concept(word.lemma).iter().rev().take(LATEST_OCCURRENCES);
    let at = newest_first.find(|at| recency.contains_key(&at.example))?;
    let example = &examples[at.example];
    let own_links = example.links.iter().filter(|link| link.source() == usize::from(at.word));
    let links = own_links.filter(|link| !example.target[link.target()].function);
    let sureness = f32::from(links.clone().map(|link| link.percent).max()?) / 100.0;
    let stems = links.map(|link| example.target[link.target()].stem).collect();
    Some(LatestTranslation { stems, weight: sureness * recency[&at.example] })
}

/// Keeps the `count` highest, and returns the highest rating that was dropped, or 0.
fn keep_highest(rated: &mut Vec<(f32, Occurrence)>, count: usize) -> f32 {
    if rated.len() <= count {
        return 0.0;
    }
    let (_, &mut (floor, _), _) = rated.select_nth_unstable_by(count, |a, b| b.0.total_cmp(&a.0));
    rated.truncate(count);
    floor
}
