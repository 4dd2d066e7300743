//! A source or a translation, as the check reads it.

use std::ops::Range;

use smol_str::SmolStr;
use unicode_normalization::UnicodeNormalization;
use unicode_segmentation::UnicodeSegmentation;

use reibun_language::syntax::Analyser;
use reibun_text::language::Profile;
use reibun_text::spelling::{Case, fold_loosely};
use reibun_text::tags::Stripped;
use reibun_text::words::WordKind;

use super::senses::{Mention, Senses};

/// The zero of each script's decimal digits, from Arabic to Mongolian.
const ZEROS: [u32; 18] = [
    0x660, 0x6f0, 0x7c0, 0x966, 0x9e6, 0xa66, 0xae6, 0xb66, 0xbe6, 0xc66, 0xce6, 0xd66, 0xe50, 0xed0, 0xf20, 0x1040,
    0x17e0, 0x1810,
];

pub(super) struct Word {
    pub(super) bytes: Range<usize>,
    /// Folded.
    pub(super) key: SmolStr,
    /// Where the tokeniser knows one, and it is not the key.
    pub(super) lemma: Option<SmolStr>,
    pub(super) kind: WordKind,
    pub(super) case: Case,
    /// Whether the tokeniser's dictionary lists it as a numeral, perhaps with its counter.
    pub(super) is_numeral: bool,
    /// Whether a space or a hyphen parts it from the word before, in a language that has spaces.
    pub(super) stands_apart: bool,
}

impl Word {
    pub(super) fn ends_clause(&self) -> bool {
        self.kind == WordKind::Mark && self.key.starts_with(|c| ",;:.!?。、()—".contains(c))
    }
}

/// A text that can be compared with any number of others.
pub(crate) struct Side<'a> {
    pub(super) tagged: &'a str,
    pub(super) stripped: Stripped<'a>,
    pub(super) profile: &'static Profile,
    pub(super) senses: &'static Senses,
    /// Without tags, in one width, and with ASCII digits and marks. All bytes count in this.
    pub(super) text: String,
    /// For each byte of `text` and for its end, that of the stripped text. Empty where they are the same.
    origins: Vec<u32>,
    /// Without the hyphens inside compounds.
    pub(super) words: Vec<Word>,
    pub(super) mentions: Vec<Mention>,
}

fn normalised(plain: &str) -> (String, Vec<u32>) {
    let simplest = |c: char| match c {
        '−' | '–' | '‑' | '‐' => '-',
        '’' | '٬' => '\'',
        '٫' => '·',
        '⁄' => '/',
        _ if c < '\u{660}' => c,
        _ => ZEROS.iter().find_map(|zero| char::from_digit(u32::from(c).checked_sub(*zero)?, 10)).unwrap_or(c),
    };
    if plain.is_ascii() {
        return (plain.to_owned(), Vec::new());
    }
    let (mut text, mut origins) = (String::new(), Vec::new());
    for (at, grapheme) in plain.grapheme_indices(true) {
        // The ½ of 1½, and the ³ of 10³, are numbers of their own.
        let is_small = grapheme.starts_with(|c: char| matches!(c, '¼'..='¾' | '⅐'..='⅞' | '²' | '³' | '¹' | '⁰'..='⁹'));
        if is_small && plain[..at].ends_with(|c: char| c.is_ascii_digit()) {
            text.push(' ');
        }
        // In Chinese this comma parts clauses, and never the digits of a number.
        text.extend(grapheme.nfkc().map(simplest).chain((grapheme == "，").then_some(' ')));
        origins.resize(text.len(), at as u32);
    }
    origins.push(plain.len() as u32);
    (text, origins)
}

impl<'a> Side<'a> {
    pub(crate) fn new(tagged: &'a str, analyser: &Analyser) -> Self {
        let (stripped, profile) = (Stripped::new(tagged), analyser.profile());
        let (text, origins) = normalised(&stripped.plain);
        let (mut words, mut follows_hyphen) = (Vec::<Word>::new(), false);
        for token in analyser.tokenize(&text) {
            let is_in_compound = token.form == "-"
                && text[..token.bytes().start].ends_with(char::is_alphanumeric)
                && text[token.bytes().end..].starts_with(char::is_alphabetic);
            let stands_apart = profile.spaced && (token.space_before || follows_hyphen);
            follows_hyphen = is_in_compound;
            if !is_in_compound {
                let [key, lemma] = [&token.form, &token.lemma].map(|own| fold_loosely(own));
                let (bytes, case, lemma) = (token.bytes(), token.case(), (lemma != key).then_some(lemma));
                words.push(Word {
                    bytes,
                    key,
                    lemma,
                    kind: token.kind,
                    case,
                    is_numeral: token.xpos == "m",
                    stands_apart,
                });
            }
        }
        let senses = Senses::of(profile);
        Self { tagged, stripped, profile, senses, text, origins, mentions: senses.mentions(&words), words }
    }

    /// Without tags, and otherwise as it was written.
    pub(super) fn plain(&self) -> &str {
        self.stripped.plain.trim()
    }

    pub(super) fn mentions_of<'s>(&'s self, sense: &'s str) -> impl Iterator<Item = &'s Mention> + Clone {
        self.mentions.iter().filter(move |mention| mention.sense == sense)
    }

    pub(super) fn sure<'s>(&'s self, sense: &'s str) -> impl Iterator<Item = &'s Mention> + Clone {
        self.mentions_of(sense).filter(|mention| mention.is_sure)
    }

    pub(super) fn has(&self, sense: &str) -> bool {
        self.mentions_of(sense).next().is_some()
    }

    /// Whether one of some words has a sense.
    pub(super) fn has_among(&self, words: Range<usize>, sense: &str) -> bool {
        self.mentions_of(sense).any(|mention| words.contains(&mention.words.start))
    }

    pub(super) fn bytes_of(&self, words: &Range<usize>) -> Range<usize> {
        self.words[words.start].bytes.start..self.words[words.end - 1].bytes.end
    }

    /// The words that lie in some bytes, wholly or in part.
    pub(super) fn words_at(&self, bytes: &Range<usize>) -> Range<usize> {
        let first = self.words.partition_point(|word| word.bytes.end <= bytes.start);
        first..self.words.partition_point(|word| word.bytes.start < bytes.end).max(first)
    }

    fn in_plain(&self, bytes: &Range<usize>) -> Range<usize> {
        let origin = |at: usize| self.origins.get(at).map_or(at, |&own| own as usize);
        origin(bytes.start)..origin(bytes.end)
    }

    /// As it was written.
    pub(super) fn quote(&self, bytes: &Range<usize>) -> String {
        self.stripped.plain[self.in_plain(bytes)].trim().to_owned()
    }

    /// Where bytes stand in the text with its tags.
    pub(super) fn locate(&self, bytes: &Range<usize>) -> Range<usize> {
        self.stripped.locate(self.in_plain(bytes))
    }
}
