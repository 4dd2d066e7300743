//! The features of a translation and the signs of confidence in it, and the weights of both.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::{AddAssign, Index, IndexMut};
use std::sync::LazyLock;

use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use reibun_text::language::Language;
use reibun_text::script::Script;

/// Declares an enum of names, and a vector with one number for each, which is written by those names.
macro_rules! named_vector {
    ($(#[$about:meta])* $key:ident in $vector:ident: $($(#[$doc:meta])* $name:ident),* $(,)?) => {
        $(#[$about])*
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug, Serialize, Deserialize)]
        pub enum $key { $($(#[$doc])* $name),* }

        impl $key {
            pub const ALL: &[Self] = &[$(Self::$name),*];
        }

        #[derive(Clone, Copy, PartialEq, Debug)]
        pub struct $vector(pub [f32; $key::ALL.len()]);

        impl $vector {
            pub(crate) fn dot(&self, other: &Self) -> f32 {
                self.0.iter().zip(&other.0).map(|(a, b)| a * b).sum()
            }
        }

        impl Default for $vector {
            fn default() -> Self {
                Self([0.0; $key::ALL.len()])
            }
        }

        impl Index<$key> for $vector {
            type Output = f32;

            fn index(&self, key: $key) -> &f32 {
                &self.0[key as usize]
            }
        }

        impl IndexMut<$key> for $vector {
            fn index_mut(&mut self, key: $key) -> &mut f32 {
                &mut self.0[key as usize]
            }
        }

        impl Serialize for $vector {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_map($key::ALL.iter().zip(&self.0))
            }
        }
    };
}

named_vector! {
    /// A term of the log-linear model that scores a translation.
    Feature in Features:
    /// Log probabilities of the target's words, and of their classes.
    WordModel,
    ClassModel,
    /// Function words followed by a class of word that never follows them in the memory.
    Ungrammatical,
    /// Log share of a piece's occurrences that were translated so; then with those in similar contexts counting more.
    Forward,
    ForwardInContext,
    /// Log share of the translation's occurrences that came from this piece.
    Backward,
    /// The same two directions, word by word.
    LexicalForward,
    LexicalBackward,
    Words,
    FunctionWords,
    Characters,
    Pieces,
    /// 1 over the number of examples of a piece.
    Rarity,
    /// Input words times the similarity of the most similar sentence that has the piece.
    Similarity,
    /// Neighbouring words that an example shares with the input.
    Neighbours,
    /// The paper's similarity of outside nodes.
    Outside,
    /// Input words in pieces that a translator confirmed lately.
    Recency,
    /// Less than 0 for each content word that is not translated as a translator last confirmed it, or as the
    /// memory that takes precedence has it.
    Latest,
    /// Pieces whose input words do not adjoin.
    Gapped,
    DroppedContent,
    /// Dropped content words that the memory usually translates.
    Lost,
    DroppedFunction,
    InsertedContent,
    InsertedFunction,
    /// Pieces that are not from an example with the same words.
    Inflected,
    Paraphrased,
    Guessed,
    Copied,
    Untranslated,
    /// Pairs of words against the order that the trees suggest, and jumps within that order.
    Disorder,
    Jumps,
    /// Neighbouring phrases in different pieces, against the order of their tree rule.
    AgainstRule,
    /// Lexicalised reordering: log probabilities of where the piece before, and the one after, came from.
    TurnBefore,
    TurnAfter,
    /// Runs of one to four words that the translations of similar sentences have.
    NearWords,
    NearPairs,
    NearTriples,
    NearQuadruples,
    /// Runs of one to three words from the last confirmed translations.
    RecentWords,
    RecentPairs,
    RecentTriples,
    Repaired,
    /// Words kept from a repaired example: all, times its similarity, and content words with no link.
    Kept,
    KeptSimilarity,
    KeptUnlinked,
    /// Faults of a whole translation.
    Unbalanced,
    NegationChanged,
    Repeated,
    LengthDeviation,
    /// Pieces that stand inside the translation of a phrase, a clause or brackets, to which they do not belong.
    SplitPhrase,
    SplitClause,
    SplitBrackets,
    /// Words such as "if" and "because" that have no translation.
    DroppedConnective,
    /// Negations that are translated apart from the word before them and from their predicate.
    LoneNegation,
    DroppedMark,
    InsertedMark,
    /// Small words with no link at the edges of a piece: towards their head, and away from it.
    BondedEdge,
    DanglingEdge,
    /// A heading that has gained a full stop, or a sentence that has lost its last mark.
    EndingChanged,
    /// A translation within the frame of an example's predicate: 1, the words of the frame, and the gaps that it places.
    Framed,
    FrameWords,
    FrameGaps,
}

impl Feature {
    /// Where tuning leaves a weight that the held-out rows say little about. These features mark faults
    /// that cost few characters, and that a translator minds all the same.
    pub(crate) fn resting_weight(self) -> f32 {
        match self {
            Self::NegationChanged | Self::Untranslated => -4.0,
            Self::Unbalanced | Self::DroppedContent | Self::Ungrammatical => -2.0,
            Self::InsertedContent | Self::Repeated => -1.0,
            Self::AgainstRule | Self::Inflected | Self::Paraphrased | Self::Guessed => -0.5,
            Self::SplitBrackets => -4.0,
            Self::DroppedConnective => -6.0,
            Self::SplitClause => -1.0,
            Self::EndingChanged | Self::LoneNegation => -2.0,
            Self::FrameGaps => 1.5,
            // Enough for one correction to outvote a dozen examples, although that costs a few edits.
            Self::Latest => 9.0,
            _ => 0.0,
        }
    }
}

impl AddAssign<&Self> for Features {
    fn add_assign(&mut self, other: &Self) {
        for (sum, value) in self.0.iter_mut().zip(&other.0) {
            *sum += value;
        }
    }
}

named_vector! {
    /// An input of the logistic model of [confidence](super::confidence). Older project files list their
    /// weights in this order without names, so a new sign goes last.
    ConfidenceFeature in ConfidenceFeatures:
    Bias,
    /// The share of its words that would change if each input word were translated as its examples vote.
    Doubt,
    DoubtRoot,
    /// The mean probability of its words, each given its source word.
    WordByWord,
    /// How often the memory has the input's content words: on average, and the rarest.
    Familiarity,
    RarestWord,
    /// How much it shares with the translation of a near match.
    Likeness,
    /// Means over its pieces, each by its share of the text.
    InLongPieces,
    PieceSureness,
    PieceSurenessInContext,
    Copies,
    /// How literally the memory translates similar sentences.
    Literalness,
    /// The mean probability of each input word's likeliest translation.
    WordSureness,
    /// Here and below, a count or a [`Feature`] of the same name, for each input word.
    Verbs,
    NearQuadruples,
    /// Its risk, from reranking.
    ExpectedEdits,
    ExpectedEditsRoot,
    /// The similarity of the closest example, and of the fourth closest.
    ClosestMatch,
    ClosestMatchCubed,
    FourthMatch,
    /// Of the input, in words.
    LogLength,
    InverseLength,
    FunctionWords,
    NumbersAndCodes,
    /// The language model's score for each target word.
    Fluency,
    Forward,
    ForwardInContext,
    LexicalForward,
    LexicalBackward,
    Pieces,
    Rarity,
    Disorder,
    /// Pieces that are untranslated, guessed or from another inflection.
    Unattested,
    NearPairs,
    DroppedOrInserted,
    Jumps,
}

/// What makes one occurrence of a phrase count more than another in [`Feature::ForwardInContext`]. Its
/// vote is the exponential of the weighted sum. Tuning leaves these alone.
pub(super) mod vote {
    /// The share of the input that its sentence has too.
    pub(crate) const SIMILARITY: f32 = 4.5;
    /// How close it stands in the memory to the most similar sentences.
    pub(crate) const TOPIC: f32 = 5.0;
    /// Each of the two words beside it that is the same as in the input.
    pub(crate) const NEIGHBOUR: f32 = 1.0;
    /// Each of four ways in which it plays the same part in its sentence.
    pub(crate) const GRAMMAR: f32 = 0.7;
    /// Its words are spelt exactly as in the input.
    pub(crate) const SAME_FORMS: f32 = 1.0;
    /// How lately a translator confirmed it.
    pub(crate) const RECENCY: f32 = 3.0;
    /// Against it, each point of its memory's penalty.
    pub(crate) const PENALTY: f32 = 0.1;
}

/// Evidence that is ignored, to measure what it is worth. Silencing its features is not enough: it also
/// decides which occurrences are sampled, and how much each one's vote counts.
#[derive(Clone, Copy, Default, PartialEq, Debug)]
pub struct Ablation {
    pub(super) context: bool,
    pub(super) recency: bool,
    /// The three sources of word forms, and the pass that makes words agree.
    pub paradigms: bool,
    pub grammar: bool,
    pub inflector: bool,
    pub agreement: bool,
}

/// A weight for every feature and sign. Written out, it reads back as [`TunedWeights`].
#[derive(Clone, Default, PartialEq, Debug, Serialize)]
pub struct Weights {
    pub score: Features,
    pub confidence: ConfidenceFeatures,
    #[serde(skip)]
    pub without: Ablation,
}

impl Weights {
    /// Word order sets three cases apart: from a language whose predicate comes last, into one, and neither. Of the
    /// last, Chinese has its own, since the others leave out its small words.
    pub fn built_in(source: &Language, target: &Language) -> Self {
        static SETS: LazyLock<[Weights; 4]> = LazyLock::new(|| {
            BUILT_IN.map(|text| {
                let mut weights = Weights::default();
                weights.apply(&ron::from_str(text).expect("the built-in weights are valid"));
                weights
            })
        });
        let [similar_order, from_head_final, into_head_final, into_chinese] = &*SETS;
        match (source.profile().head_final, target.profile().head_final) {
            (false, false) if target.profile().script == Script::Han => into_chinese.clone(),
            (true, false) => from_head_final.clone(),
            (false, true) => into_head_final.clone(),
            _ => similar_order.clone(),
        }
    }

    /// Takes over the weights that `tuned` has, and keeps the others.
    pub fn apply(&mut self, tuned: &TunedWeights) {
        for (&feature, &weight) in &tuned.score {
            self.score[feature] = weight;
        }
        for (&sign, &weight) in &tuned.confidence {
            self.confidence[sign] = weight;
        }
    }

    pub fn silence(&mut self, features: &[Feature]) {
        for &feature in features {
            self.score[feature] = 0.0;
        }
    }

    /// An example then counts the same whatever stands around the phrase. Near matches are still repaired.
    pub fn leave_out_context(&mut self) {
        use Feature::*;
        self.silence(&[Similarity, Neighbours, Outside, NearWords, NearPairs, NearTriples, NearQuadruples]);
        self.without.context = true;
    }

    /// A confirmed pair then counts as an imported one does.
    pub fn leave_out_recency(&mut self) {
        self.without.recency = true;
    }
}

const BUILT_IN: [&str; 4] = [
    include_str!("../../../../assets/weights/similar-order.ron"),
    include_str!("../../../../assets/weights/from-head-final.ron"),
    include_str!("../../../../assets/weights/into-head-final.ron"),
    include_str!("../../../../assets/weights/into-chinese.ron"),
];

/// What `reibun tune` printed. It lacks the features that are newer than the version that printed it.
#[derive(Clone, PartialEq, Debug, Serialize, Deserialize)]
pub struct TunedWeights {
    score: BTreeMap<Feature, f32>,
    #[serde(deserialize_with = "named_or_listed")]
    confidence: BTreeMap<ConfidenceFeature, f32>,
}

/// A project of format 1 lists them in the order of [`ConfidenceFeature::ALL`]. An untagged enum would lose RON's bare names, and
/// the cause of an error.
fn named_or_listed<'de, D: Deserializer<'de>>(deserializer: D) -> Result<BTreeMap<ConfidenceFeature, f32>, D::Error> {
    struct EitherForm;

    impl<'de> Visitor<'de> for EitherForm {
        type Value = BTreeMap<ConfidenceFeature, f32>;

        fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
            formatter.write_str("the weights of confidence, by name or as a list")
        }

        fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Self::Value, A::Error> {
            Deserialize::deserialize(MapAccessDeserializer::new(map))
        }

        fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Self::Value, A::Error> {
            let weights = Vec::<f32>::deserialize(SeqAccessDeserializer::new(list))?;
            Ok(ConfidenceFeature::ALL.iter().copied().zip(weights).collect())
        }
    }

    deserializer.deserialize_any(EitherForm)
}

#[cfg(test)]
mod tests {
    use super::*;
    use reibun_testing::language;

    fn read(text: &str) -> TunedWeights {
        ron::from_str(text).unwrap()
    }

    fn applied(source: &str, target: &str, tuned: &str) -> Weights {
        let mut weights = Weights::built_in(&language(source), &language(target));
        weights.apply(&read(tuned));
        weights
    }

    #[test]
    fn the_built_in_sets_name_every_weight() {
        for tuned in BUILT_IN.map(read) {
            assert_eq!(tuned.score.len(), Feature::ALL.len());
            assert_eq!(tuned.confidence.len(), ConfidenceFeature::ALL.len());
        }
    }

    #[test]
    fn a_list_of_confidence_weights_keeps_its_meaning_and_is_written_by_name() {
        let list: Vec<f32> = (0..36u8).map(f32::from).collect();
        let text = format!("(score:{{WordModel:0.5}},confidence:{list:?})").replace(' ', "");
        let signs = applied("en", "es", &text).confidence;
        let named = [
            ConfidenceFeature::Bias,
            ConfidenceFeature::Copies,
            ConfidenceFeature::ExpectedEdits,
            ConfidenceFeature::Fluency,
            ConfidenceFeature::Unattested,
            ConfidenceFeature::Jumps,
        ];
        assert_eq!(named.map(|sign| signs[sign]), [0.0, 10.0, 15.0, 24.0, 32.0, 35.0]);
        let written = ron::to_string(&read(&text)).unwrap();
        assert!(written.contains("Copies:10.0") && read(&written) == read(&text), "{written}");
    }

    #[test]
    fn a_missing_weight_is_the_built_in_one_of_the_language_pair() {
        for (source, target) in [("ja", "en"), ("en", "ja"), ("en", "es")] {
            let mut expected = Weights::built_in(&language(source), &language(target));
            expected.score[Feature::Words] = 0.0;
            expected.confidence[ConfidenceFeature::Bias] = 2.0;
            assert_eq!(applied(source, target, "(score: {Words: 0.0}, confidence: {Bias: 2.0})"), expected);
            assert_eq!(applied(source, target, "(score: {Words: 0.0}, confidence: [2.0])"), expected);
        }
    }

    #[test]
    fn printed_weights_read_back_whole() {
        let weights = Weights::built_in(&language("ja"), &language("en"));
        assert_eq!(applied("en", "es", &ron::to_string(&weights).unwrap()), weights);
    }

    #[test]
    fn a_misspelt_sign_is_named_in_the_error() {
        let error = ron::from_str::<TunedWeights>("(score: {}, confidence: {Dout: 1.0})").unwrap_err();
        assert!(error.to_string().contains("Dout"), "{error}");
    }
}
