//! Whether a translation has left the source's language, and arrived in the target's.

use rustc_hash::FxHashSet;
use whatlang::{Detector, Lang};

use reibun_text::kana::is_kana;
use reibun_text::language::Language;
use reibun_text::script::{Script, is_han, is_kana_or_han, is_latin};
use reibun_text::words::is_unspaced;
use reibun_text::{TARGET, tags};

use super::debris::{bare, ends_sentence};
use super::senses::Senses;
use super::{Fault, Finding, Pair, Unusable};

/// Trigrams tell nothing from fewer letters.
const LETTERS_TO_DETECT: usize = 25;
/// Japanese has kana long before it has so many Han characters.
const HAN_WITHOUT_KANA: usize = 16;
/// A sentence that keeps this share of its ordinary words was not translated.
const MOST_KEPT_WORDS: f32 = 0.9;
const LEAST_KEPT_WORDS: usize = 3;
/// Languages so close that a sentence with fewer ordinary words than `WORDS_TO_DIFFER` may be the same in two of them.
const KIN: [&[&str]; 8] = [
    &["es", "pt", "gl", "ca"],
    &["da", "no", "nb", "nn", "sv"],
    &["bs", "hr", "sr"],
    &["cs", "sk"],
    &["id", "ms"],
    &["af", "nl"],
    &["be", "ru", "uk"],
    &["bg", "mk"],
];
const WORDS_TO_DIFFER: usize = 8;
/// With more ordinary words than this, a text is a sentence that has code in it.
const MOST_WORDS_OF_CODE: usize = 7;

/// The source may have tags, and the answer has none.
pub(super) fn check(languages: [&Language; 2], tagged_source: &str, answer: &str) -> Option<Unusable> {
    let ([from, to], source) = (languages, &tags::plain(tagged_source));
    if from.primary() != to.primary() && is_untranslated(languages, tagged_source, answer) {
        return Some(Unusable::Untranslated);
    }
    let is_copy = bare(source) == bare(answer);
    if is_copy && !is_in_own_script(from, to, answer) {
        return None;
    }
    let is_wrong = has_wrong_script(languages, source, answer) || is_other_language(languages, source, answer);
    is_wrong.then_some(if is_copy { Unusable::Untranslated } else { Unusable::WrongLanguage })
}

/// Japanese or Chinese in a language that is written with spaces.
pub(super) fn left_over(pair: Pair) -> Option<Finding> {
    let (text, is_foreign) = (&pair.target.text, |c: char| is_unspaced(c) && c.is_alphabetic());
    let start = text.find(is_foreign).filter(|_| pair.target.profile.spaced)?;
    let bytes = start..text.len() - text[start..].trim_start_matches(is_foreign).len();
    let is_in_source = pair.source.text.contains(&text[bytes.clone()]);
    let fault = match pair.source.profile.spaced {
        false => Fault::LeftOver(pair.target.quote(&bytes)),
        true if is_in_source => return None,
        true => Fault::Debris(pair.target.quote(&bytes)),
    };
    Some(pair.finding(fault, None, [bytes]))
}

/// Whether a text is in a script of the source's that the target language cannot keep.
fn is_in_own_script(from: &Language, to: &Language, text: &str) -> bool {
    let is_foreign = |c: char| c.is_alphabetic() && !is_latin(c);
    from.profile().script != Script::Latin && to.profile().script == Script::Latin && text.contains(is_foreign)
}

/// Names, codes, commands and headings may rightly stay as they are. A sentence may not.
fn is_untranslated(languages: [&Language; 2], source: &str, answer: &str) -> bool {
    let text: String = tags::parts(source).map(|(text, _)| text).collect();
    let words = ordinary_words(&text);
    let are_kin = KIN.iter().any(|kin| languages.iter().all(|language| kin.contains(&language.primary())));
    if !is_prose(&text) || (are_kin && words.len() < WORDS_TO_DIFFER) {
        return false;
    }
    let (bare_text, bare_answer) = (bare(&text), bare(answer));
    let answered: FxHashSet<&str> = bare_answer.split(' ').collect();
    let kept = words.iter().filter(|word| answered.contains(**word)).count();
    let keeps_most = kept > LEAST_KEPT_WORDS + 1 && kept as f32 > MOST_KEPT_WORDS * words.len() as f32;
    let is_kept = bare_answer.contains(&bare_text) || keeps_most || rearranges(&bare_text, answer);
    is_kept && !is_foreign_to_source(languages, &text)
}

/// Whether an answer adds only names to the source's own words, as a reply to a question does.
fn rearranges(bare_source: &str, answer: &str) -> bool {
    let known: FxHashSet<&str> = bare_source.split(' ').collect();
    let words = answer.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    for (index, word) in words.enumerate() {
        let is_name = index > 0 && word.starts_with(char::is_uppercase);
        if !is_name && !known.contains(word.to_lowercase().as_str()) {
            return false;
        }
    }
    ordinary_words(answer).len() >= LEAST_KEPT_WORDS
}

/// Words of letters in lower case alone, outside quotation marks.
fn ordinary_words(text: &str) -> Vec<&str> {
    let unquoted = text.split(['"', '“', '”', '«', '»', '„']).step_by(2);
    let words = unquoted.flat_map(str::split_whitespace).map(|word| word.trim_end_matches([',', '.', '!', '?', ':']));
    words.filter(|word| word.chars().count() > 1 && word.chars().all(char::is_lowercase)).collect()
}

fn is_prose(text: &str) -> bool {
    let is_code = text.contains(['=', '{', '\\', '_']) || text.contains(" --") || text.contains("()");
    let is_notice = text.contains('©') || text.contains("rights reserved");
    let words = ordinary_words(text).len();
    if (is_code && words <= MOST_WORDS_OF_CODE) || is_notice {
        return false;
    }
    let starts_sentence = text.trim_start_matches(|c: char| !c.is_alphabetic()).starts_with(char::is_uppercase);
    let caseless = text.chars().filter(|&c| c.is_alphabetic() && !c.is_lowercase() && !c.is_uppercase()).count();
    match words {
        _ if caseless >= 5 && ends_sentence(text) => true,
        0 | 1 => false,
        2 | 3 => starts_sentence && ends_sentence(text),
        _ => starts_sentence || ends_sentence(text),
    }
}

/// A document may quote the target language, or have a filler in Latin.
fn is_foreign_to_source([from, to]: [&Language; 2], text: &str) -> bool {
    const LEAST_CONFIDENCE: f64 = 0.5;
    if from.profile().script == Script::Latin && !text.contains(is_latin) {
        return true;
    }
    let Some(own) = from.detectable() else { return false };
    let is_likelier = |other: Lang| {
        let found = Detector::with_allowlist(vec![own, other]).detect(text);
        found.is_some_and(|found| found.lang() == other && found.confidence() > LEAST_CONFIDENCE)
    };
    text.to_lowercase().contains("lorem ipsum") || to.detectable().is_some_and(is_likelier)
}

fn has_wrong_script(languages: [&Language; 2], source: &str, answer: &str) -> bool {
    let count =
        |is_counted: &dyn Fn(char) -> bool| answer.chars().filter(|&c| c.is_alphabetic() && is_counted(c)).count();
    let [from, to] = languages.map(|language| language.profile().script);
    let letters = count(&|_| true);
    // Where the source's own script is Latin, what it has in another is quoted, and stays.
    let is_quoted = |c: char| from == Script::Latin && source.contains(c);
    let is_sentence_in_latin = count(&is_latin) == letters && is_prose(answer);
    match to {
        Script::Latin => 2 * count(&|c| !is_latin(c) && !is_quoted(c)) > letters,
        Script::Japanese | Script::Han => {
            let (kana, han) = (count(&|c| is_kana(c) && !is_quoted(c)), count(&is_han));
            let is_the_other = match to {
                Script::Japanese => kana == 0 && han >= HAN_WITHOUT_KANA && ends_sentence(answer),
                _ => kana > han,
            };
            let others = count(&|c| !is_latin(c) && !is_kana_or_han(c) && !source.contains(c));
            is_sentence_in_latin || is_the_other || 2 * others > letters
        }
        // Serbian, Uzbek and Kazakh are written in Latin letters as well.
        Script::Other => is_sentence_in_latin && !["sr", "uz", "kk"].contains(&languages[TARGET].primary()),
    }
}

/// By the words that the source has not, since names and codes belong to no language.
fn is_other_language([from, to]: [&Language; 2], source: &str, answer: &str) -> bool {
    let Some(wanted) = to.detectable() else { return false };
    let (source, answer) = (bare(source), bare(answer));
    let known: FxHashSet<&str> = source.split(' ').collect();
    let new = answer.split(' ').filter(|word| !known.contains(word)).collect::<Vec<_>>().join(" ");
    if has_foreign_small_words(to, &new, &answer) {
        return true;
    }
    if new.chars().filter(|c| c.is_alphabetic()).count() < LETTERS_TO_DETECT {
        return false;
    }
    let Some(found) = whatlang::detect(&new) else { return false };
    // Other scripts are judged by `has_wrong_script`.
    if found.lang() == wanted
        || !found.script().langs().contains(&wanted)
        || has_own_small_words(to, found.lang(), &new)
    {
        return false;
    }
    // A model falls back on English or on the source's language. For any other it takes more to be sure.
    let is_expected = found.lang() == Lang::Eng || Some(found.lang()) == from.detectable();
    let duel = Detector::with_allowlist(vec![wanted, found.lang()]).detect(&new);
    let is_long = new.chars().count() >= 2 * LETTERS_TO_DETECT;
    (is_expected || (found.is_reliable() && is_long))
        && duel.is_some_and(|duel| duel.lang() != wanted && duel.confidence() >= 1.0)
}

/// A short text tells its language by its articles and prepositions: it has several of another language, and none
/// that only its own has. `new` are the words of the bare answer that the source lacks.
fn has_foreign_small_words(to: &Language, new: &str, answer: &str) -> bool {
    let own = Senses::of(to.profile());
    let is_small = |senses: &Senses, word: &str| senses.is(word, "common");
    let is_likelier = |other: Language| {
        let theirs = Senses::of(other.profile());
        let telling = new.split(' ').filter(|word| word.len() > 1 && is_small(theirs, word) && !is_small(own, word));
        let least = || {
            let duel = Detector::with_allowlist([to, &other].into_iter().filter_map(Language::detectable).collect())
                .detect(new);
            match duel.filter(|duel| Some(duel.lang()) == other.detectable()) {
                Some(duel) if duel.confidence() >= 1.0 => 1,
                Some(_) => 2,
                None => 3,
            }
        };
        let count = telling.collect::<FxHashSet<_>>().len();
        count > 0 && answer.split(' ').all(|word| !is_small(own, word) || is_small(theirs, word)) && count >= least()
    };
    let is_latin = |language: &Language| language.profile().script == Script::Latin;
    own.has("common") && is_latin(to) && Language::known().filter(is_latin).any(is_likelier)
}

/// Whether a text has two of its own language's articles or prepositions that another language lacks.
fn has_own_small_words(to: &Language, other: Lang, text: &str) -> bool {
    let is_in = |language: &Language, word: &str| Senses::of(language.profile()).is(word, "common");
    let other = Language::known().find(|own| own.detectable() == Some(other));
    let is_own = |word: &&str| is_in(to, word) && other.as_ref().is_some_and(|other| !is_in(other, word));
    text.split(' ').filter(is_own).collect::<FxHashSet<_>>().len() > 1
}
