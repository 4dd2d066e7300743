//! Where a sentence, or a run of its words, says no.

use reibun_text::bits::{Cover, cover, members};
use reibun_text::language::Profile;
use reibun_text::vocabulary::Vocabulary;
use reibun_text::words::WordKind;

use super::tags::Upos;
use super::word::Word;

/// The fewest bytes in an adjective that takes a negative prefix.
const SHORTEST_ADJECTIVE: usize = 4;
/// An idiom that ends in no negation of its own takes one that follows within so many words, as しか does.
const IDIOM_REACH: usize = 5;

#[derive(Clone, Copy, Default)]
pub struct Polarity {
    /// The negations that a translation must keep.
    pub negations: Cover,
    /// Words such as "invalid", which can stand for one.
    pub implied: Cover,
    /// Phrases such as "not only", which a translation may say with a negation or without.
    pub idioms: Cover,
}

impl Polarity {
    /// Words past the capacity of a [`Cover`] are not read.
    pub fn of(words: &[Word], profile: &Profile, vocabulary: &Vocabulary) -> Self {
        let words = &words[..words.len().min(Cover::BITS as usize)];
        let those = |is: &dyn Fn(&Word) -> bool| cover((0..words.len()).filter(|&at| is(&words[at])));
        let negations = those(&|word| word.negates(profile, vocabulary));
        let idioms = idioms(words, negations, profile, vocabulary);
        let implied = those(&|word| implies_negation(word, profile, vocabulary));
        Self { negations: negations & !idioms, implied: implied & !negations, idioms }
    }

    /// Of some of its words.
    pub fn within(self, words: Cover) -> Self {
        Self { negations: self.negations & words, implied: self.implied & words, idioms: self.idioms & words }
    }

    /// Whether a translation may have a negation.
    pub fn allows_negation(self) -> bool {
        self.negations | self.implied | self.idioms != 0
    }

    /// How many things are denied: one for each negated predicate. In "no … nada" two negations deny one.
    pub(crate) fn denials(self, words: &[Word]) -> u32 {
        let of_clauses = members(self.negations)
            .filter(|&at| matches!(words[at].upos, Upos::Part | Upos::Aux | Upos::Adv | Upos::Sconj));
        let predicates = cover(of_clauses.map(|at| words[at].head().filter(|&head| head < words.len()).unwrap_or(at)));
        predicates.count_ones().max(u32::from(self.negations != 0))
    }

    /// Whether a translation says no less often than these `words` do.
    pub fn is_lost_in(self, words: &[Word], translation: Self) -> bool {
        let in_other_words = translation.implied.count_ones().saturating_sub(self.implied.count_ones());
        self.denials(words) > translation.negations.count_ones() + in_other_words
    }
}

fn implies_negation(word: &Word, profile: &Profile, vocabulary: &Vocabulary) -> bool {
    let key = &vocabulary[word.key];
    let is_listed = |entry: &str| match entry.strip_suffix('*') {
        Some(stem) => key.starts_with(stem),
        None => entry == key || entry == &vocabulary[word.lemma],
    };
    let has_opposite = |prefix: &&str| {
        key.strip_prefix(prefix).is_some_and(|rest| rest.len() >= SHORTEST_ADJECTIVE && vocabulary.get(rest).is_some())
    };
    word.kind == WordKind::Word
        && (profile.negation.implied.split_whitespace().any(is_listed)
            || (word.upos == Upos::Adj && profile.negation.prefixes.iter().any(has_opposite)))
}

fn idioms(words: &[Word], negations: Cover, profile: &Profile, vocabulary: &Vocabulary) -> Cover {
    let text = |word: &Word| if word.kind == WordKind::Number { "0" } else { &vocabulary[word.key] };
    let mut found = 0;
    for idiom in profile.negation.idioms.split_whitespace() {
        for start in 0..words.len() {
            let (mut rest, mut end) = (idiom, start);
            while let Some(shorter) = words.get(end).and_then(|word| rest.strip_prefix(text(word))) {
                (rest, end) = (shorter, end + 1);
            }
            if !rest.is_empty() {
                continue;
            }
            found |= cover(start..end);
            if profile.head_final && words[start].upos == Upos::Adp && negations & cover(start..end) == 0 {
                found |= cover(members(negations).find(|at| (end..end + IDIOM_REACH).contains(at)));
            }
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::{Analyser, word};
    use reibun_testing::language;

    fn loses(pair: &str, texts: [&str; 2]) -> bool {
        let mut vocabulary = Vocabulary::default();
        let analysers = [&pair[..2], &pair[3..]].map(|code| Analyser::new(&language(code)));
        let words = [0, 1].map(|side| word::intern(&analysers[side].analyse(texts[side]), &mut vocabulary));
        let [ours, theirs] = [0, 1].map(|side| Polarity::of(&words[side], analysers[side].profile(), &vocabulary));
        ours.is_lost_in(&words[0], theirs)
    }

    #[test]
    fn each_denial_must_be_in_the_translation() {
        assert!(loses("en-es", ["Cannot open the file.", "Puede abrir el archivo."]));
        assert!(loses("en-es", ["Do not wash it and do not dry it.", "No lo lave y séquelo."]));
        assert!(loses("en-es", ["Do not use invalid files.", "Use archivos inválidos."]));
        assert!(loses("ja-en", ["カバーを開けないでください。", "Open the cover."]));
        assert!(!loses("en-es", ["Do not wash it and do not dry it.", "No lo lave ni lo seque."]));
        assert!(!loses("es-en", ["No borra nada.", "It deletes nothing."]));
    }

    #[test]
    fn each_language_has_its_negations() {
        for [pair, negative, positive] in [
            ["en-it", "Non aprire il coperchio.", "Aprire il coperchio."],
            ["en-nl", "Open het deksel niet.", "Open het deksel."],
            ["en-ru", "Не открывайте крышку.", "Откройте крышку."],
            ["en-zh", "請勿打開蓋子。", "打开盖子。"],
            ["en-zh", "不要打开盖子。", "请非常小心地打开盖子。"],
            ["en-ko", "덮개를 열지 마십시오.", "덮개 안에 넣으십시오."],
            ["en-ko", "덮개를 열 수 없습니다.", "덮개를 열 수 있습니다."],
        ] {
            let lost = [negative, positive].map(|text| loses(pair, ["Do not open the cover.", text]));
            assert_eq!(lost, [false, true], "{negative}");
        }
    }

    #[test]
    fn a_negation_may_be_implied_and_an_idiom_is_none() {
        assert!(!loses("en-es", ["The control is not visible.", "El control es invisible."]));
        assert!(!loses("en-es", ["See part No. 4.", "Vea la pieza 4."]));
        assert!(!loses("ja-en", ["電源を切らなければなりません。", "You must turn off the power."]));
        assert!(!loses("ja-en", ["数値しか入力できません。", "You can only enter numbers."]));
    }
}
