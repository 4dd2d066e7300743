//! The memory's own dictionary, as a list to look for cognates in.

use reibun_text::records::{WordList, WordPair};
use reibun_text::script::is_han;
use reibun_text::spelling::fold;
use reibun_text::vocabulary::Vocabulary;
use reibun_text::{SOURCE, TARGET};

use crate::learn::shared_translations::SharedTranslations;

/// Each content word with its usual translation. Han characters tell no sounds, and are left out. So is a
/// word that stays as it is: such names and commands would make every letter correspond to itself.
pub fn word_list(translations: &SharedTranslations, vocabulary: &Vocabulary) -> WordList {
    let is_spelt = |word: &String| word.chars().all(|c| c.is_alphabetic() && !is_han(c));
    let mut pairs = Vec::new();
    for (source, target) in translations.usual_translations() {
        let words = [source, target].map(|id| vocabulary[id].to_owned());
        if words.iter().all(is_spelt) && fold(&words[SOURCE]) != fold(&words[TARGET]) {
            pairs.push(WordPair { meaning: words[TARGET].clone(), words });
        }
    }
    pairs.sort_by(|a, b| a.words.cmp(&b.words));
    WordList { pairs, languages: None }
}
