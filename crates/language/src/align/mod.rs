//! Links between the words of a pair, the order that they imply, and correspondences between nodes.

mod clues;
pub mod correspondences;
mod counts;
mod estimation;
mod hmm;
pub mod order;
pub mod sheet;
mod structure;
pub mod texts;
mod typology;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use reibun_text::error::Result;
use reibun_text::language::Profile;
use reibun_text::progress::Progress;
use reibun_text::vocabulary::Vocabulary;

use crate::cognates::spelling::Spelling;
use crate::lexicon::Lexicon;
use crate::syntax::word::Word;
pub use counts::LinkCounts;
use estimation::{Estimation, Pass};
use order::OrderModel;
use typology::Typology;

/// Why a link exists.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Serialize, Deserialize)]
pub enum Reason {
    Statistics,
    Identical,
    Number,
    Transliteration,
    Cognate,
    Dictionary,
    Negation,
    /// An omitted pronoun and a pronoun that has no other link.
    Pronoun,
    /// The rules for remaining nodes (Kyoto paper, 2.5).
    Root,
    NounPhrase,
    Parent,
    /// A person made it, as sure or as only possible.
    Corrected,
    Possible,
}

impl Reason {
    /// Those that a link between words can have.
    pub const OF_WORDS: [Self; 8] = [
        Self::Statistics,
        Self::Identical,
        Self::Number,
        Self::Transliteration,
        Self::Cognate,
        Self::Dictionary,
        Self::Negation,
        Self::Corrected,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Statistics => "statistics",
            Self::Identical => "identical",
            Self::Number => "number",
            Self::Transliteration => "transliteration",
            Self::Cognate => "cognate",
            Self::Dictionary => "dictionary",
            Self::Negation => "negation",
            Self::Pronoun => "pronoun",
            Self::Root => "root rule",
            Self::NounPhrase | Self::Parent => "merged",
            Self::Corrected => "corrected",
            Self::Possible => "possible",
        }
    }

    pub fn describe(self) -> &'static str {
        match self {
            Self::Statistics => "statistics of the memory",
            Self::Identical => "identical strings",
            Self::Number => "the same number",
            Self::Transliteration => "transliteration",
            Self::Cognate => "similar spelling",
            Self::Dictionary => "dictionary",
            Self::Negation => "both negate",
            Self::Pronoun => "omitted pronoun",
            Self::Root => "root rule",
            Self::NounPhrase => "merged into its noun phrase",
            Self::Parent => "merged into its parent",
            Self::Corrected => "corrected by a person",
            Self::Possible => "marked as possible by a person",
        }
    }
}

#[derive(Clone, Copy, PartialEq, Debug, Serialize, Deserialize)]
pub struct Link {
    source: u16,
    target: u16,
    pub percent: u8,
    pub reason: Reason,
}

impl Link {
    pub fn new(source: usize, target: usize, percent: u8, reason: Reason) -> Self {
        Self { source: source as u16, target: target as u16, percent, reason }
    }

    pub fn source(self) -> usize {
        self.source.into()
    }

    pub fn target(self) -> usize {
        self.target.into()
    }
}

/// A sentence, its translation, and what the aligner found.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct SentencePair {
    pub source: Vec<Word>,
    pub target: Vec<Word>,
    /// Sorted by source word.
    pub links: Vec<Link>,
    /// Candidates too weak for a word link, which the trees may still support.
    pub weak_links: Vec<Link>,
    /// The source's words in the order that the order model expects of the target.
    pub order: Vec<u16>,
    /// Whether the links are a person's, which the aligner learns from and leaves alone.
    pub is_pinned: bool,
}

impl SentencePair {
    pub fn new(source: Vec<Word>, target: Vec<Word>) -> Self {
        Self { order: (0..source.len() as u16).collect(), source, target, ..Self::default() }
    }

    pub fn pin(&mut self, links: &[Link]) {
        (self.links, self.weak_links) = links.iter().partition(|link| link.is_sure());
        self.is_pinned = true;
    }

    pub fn targets_of(&self, word: usize) -> impl Iterator<Item = usize> + Clone {
        self.links.iter().filter(move |link| link.source() == word).map(|link| link.target())
    }

    pub fn sources_of(&self, word: usize) -> impl Iterator<Item = usize> + Clone {
        self.links.iter().filter(move |link| link.target() == word).map(|link| link.source())
    }
}

/// What aligning a whole memory teaches, besides the links.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Alignment {
    pub order: OrderModel,
    spelling: Spelling,
}

/// What the aligner knows besides the pairs.
#[derive(Clone, Copy)]
pub struct Aligner<'a> {
    pub source: &'a Profile,
    pub target: &'a Profile,
    pub vocabulary: &'a Vocabulary,
    pub lexicon: &'a Lexicon,
}

impl Aligner<'_> {
    /// Aligns a whole memory from nothing. The first passes read the source in the order that the target's trees
    /// suggest, and the last in the order learned from their links, which turns long jumps into short ones.
    pub fn learn(&self, pairs: &mut [SentencePair], progress: &Progress) -> Result<Alignment> {
        const FIRST: [Pass; 6] = [Pass::Start, Pass::Start, Pass::Words, Pass::Jumps, Pass::Jumps, Pass::Jumps];
        const SECOND: [Pass; 2] = [Pass::Jumps; 2];
        /// How many pairs the order model reads: the one that only guides the aligner, and the one that stays.
        const FIRST_LESSONS: usize = 4_000;
        const LAST_LESSONS: usize = 60_000;
        progress.begin("Aligning", FIRST.len() + SECOND.len() + 3)?;
        let nothing = LinkCounts::default();
        let mut estimation = Estimation::new(self, pairs, &nothing);
        let typology = Typology::of(pairs, [self.source, self.target]);
        let untrained = OrderModel::untrained(typology.clone());
        pairs.par_iter_mut().for_each(|pair| pair.order = untrained.first_guess(pair));
        progress.advance(1)?;
        let round = |estimation: &mut Estimation, pairs: &mut [SentencePair], passes: &[Pass], lessons: usize| {
            for &pass in passes {
                estimation.run(pairs, pass);
                progress.advance(1)?;
            }
            let model = OrderModel::train(pairs, typology.clone(), lessons);
            pairs.par_iter_mut().for_each(|pair| pair.order = model.precedence(&pair.source).best_order());
            progress.advance(1).map(|()| model)
        };
        round(&mut estimation, pairs, &FIRST, FIRST_LESSONS)?;
        let spelling = estimation.clues.learn_spelling(pairs);
        estimation.use_spelling(pairs, &spelling);
        Ok(Alignment { order: round(&mut estimation, pairs, &SECOND, LAST_LESSONS)?, spelling })
    }

    /// Aligns new pairs with what the memory's links and order model already know.
    pub fn extend(&self, pairs: &mut [SentencePair], known: &LinkCounts, Alignment { order, spelling }: &Alignment) {
        pairs.iter_mut().for_each(|pair| pair.order = order.precedence(&pair.source).best_order());
        let mut estimation = Estimation::new(self, pairs, known);
        estimation.use_spelling(pairs, spelling);
        for _ in 0..if pairs.len() > 1 { 3 } else { 2 } {
            estimation.run(pairs, Pass::Jumps);
        }
    }
}
