//! Evidence for a link that needs no statistics (Kyoto paper, 2.3): identical strings, numbers,
//! transliteration, similar spelling and dictionary entries.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use reibun_text::kana::{is_katakana, romanise};
use reibun_text::language::{Profile, WordBreaks};
use reibun_text::numerals::{Numeral, is_filler};
use reibun_text::script::Script;
use reibun_text::spelling::{bare_letters, cognate_similarity, fold, sound, sound_similarity};
use reibun_text::vocabulary::{Vocabulary, WordId};
use reibun_text::words::WordKind;
use reibun_text::{SOURCE, TARGET, hangul};

use super::{Aligner, Reason, SentencePair};
use crate::cognates::spelling::Spelling;
use crate::lexicon::{Glossary, keys, squash};
use crate::logistic::sigmoid;
use crate::syntax::tags::Upos;
use crate::syntax::word::{Word, spell};

const LEAST_COGNATE: f32 = 0.55;
const LEAST_LOAN_WORD: f32 = 0.68;
/// The strength of the clue that each side has just one word such as "if".
const LONE_CONJUNCTIONS: f32 = 0.5;
const MOST_JOINED_WORDS: usize = 3;
/// How many linked words the spelling correspondences are learned from.
const SPELLING_LESSONS: usize = 3000;
/// The logarithm of the odds at which learned spelling is half as good as an identical string.
const SPELLING_MIDPOINT: f32 = 6.0;

pub(super) struct Clue {
    pub(super) source: usize,
    pub(super) target: usize,
    pub(super) strength: f32,
    pub(super) reason: Reason,
    /// Whether it is part of a match of several words.
    pub(super) joint: bool,
}

/// In which language's way loan words are compared with their origins.
#[derive(Clone, Copy, PartialEq)]
enum BySound {
    No,
    Japanese,
    /// It has no f and no z.
    Korean,
}

struct Written {
    /// Lower case without accents, or the romanised reading.
    letters: String,
    /// A bit for each letter, to rule most pairs out at once.
    letter_set: u32,
    sound: Vec<u8>,
    romanised: bool,
    loan_word: bool,
}

impl Written {
    fn new(word: &Word, script: Script, by_sound: BySound, vocabulary: &Vocabulary) -> Self {
        let form = fold(&vocabulary[word.form]);
        // Nothing in Korean writing tells a loan word, so any word that is long enough may be one.
        let is_korean = form.starts_with(hangul::is_syllable);
        let romanised = is_korean || script.is_japanese_word(&form);
        let loan_word = if is_korean { form.chars().count() > 1 } else { form.chars().all(is_katakana) };
        let letters = match romanised {
            true if is_korean => hangul::romanise(&form),
            true => romanise(if loan_word { &form } else { &vocabulary[word.reading] }),
            false if word.kind == WordKind::Word && by_sound != BySound::No => bare_letters(&form).replace('-', ""),
            false => bare_letters(&form),
        };
        let letter_set = letters.bytes().fold(0, |set, letter| set | 1 << (letter % 32));
        let sound = match by_sound {
            BySound::No => Vec::new(),
            BySound::Japanese => sound(&letters),
            BySound::Korean => sound(&letters.replace("ph", "p").replace('f', "p").replace('z', "j")),
        };
        Self { letters, letter_set, sound, romanised, loan_word }
    }
}

/// The two sides share a form's spelling, unless one is Chinese, which reads Han characters in its own way.
fn spelling_key(word: &Word, profile: &Profile) -> (WordId, bool) {
    (word.form, profile.script == Script::Han)
}

pub(super) struct Clues<'a> {
    aligner: &'a Aligner<'a>,
    profiles: [&'a Profile; 2],
    spellings: FxHashMap<(WordId, bool), Written>,
}

impl<'a> Clues<'a> {
    pub(super) fn new(aligner: &'a Aligner<'a>, pairs: &[SentencePair]) -> Self {
        let (profiles, mut spellings) = ([aligner.source, aligner.target], FxHashMap::default());
        let by_sound = match profiles.map(|profile| profile.word_breaks) {
            [source, target] if source == target => BySound::No,
            breaks if breaks.contains(&WordBreaks::Ipadic) => BySound::Japanese,
            breaks if breaks.contains(&WordBreaks::Korean) => BySound::Korean,
            _ => BySound::No,
        };
        for pair in pairs {
            for (words, profile) in [&pair.source, &pair.target].into_iter().zip(profiles) {
                for word in words {
                    let written = || Written::new(word, profile.script, by_sound, aligner.vocabulary);
                    spellings.entry(spelling_key(word, profile)).or_insert_with(written);
                }
            }
        }
        Self { aligner, profiles, spellings }
    }

    fn written(&self, word: &Word, side: usize) -> &Written {
        &self.spellings[&spelling_key(word, self.profiles[side])]
    }

    /// The strongest clue for each pair of words that has one.
    pub(super) fn find(&self, pair: &SentencePair) -> Vec<Clue> {
        let mut clues = Vec::new();
        let mut add = |sources: Range<usize>, targets: Range<usize>, strength: f32, reason: Reason| {
            let joint = sources.len() > 1 || targets.len() > 1;
            for source in sources {
                clues.extend(targets.clone().map(|target| Clue { source, target, strength, reason, joint }));
            }
        };
        let spellings = |words: &[Word], side| words.iter().map(|word| self.written(word, side)).collect::<Vec<_>>();
        let (sources, targets) = (spellings(&pair.source, 0), spellings(&pair.target, 1));
        for (source, (a, word)) in sources.iter().zip(&pair.source).enumerate() {
            for (target, (b, other)) in targets.iter().zip(&pair.target).enumerate() {
                if let Some((strength, reason)) = compare([word, other], [a, b]) {
                    add(source..source + 1, target..target + 1, strength, reason);
                }
            }
        }
        let profiles = self.profiles;
        let negations = |words: &[Word], profile| {
            (0..words.len()).filter(|&at| words[at].negates(profile, self.aligner.vocabulary)).collect::<Vec<_>>()
        };
        for source in negations(&pair.source, profiles[SOURCE]) {
            for target in negations(&pair.target, profiles[TARGET]) {
                add(source..source + 1, target..target + 1, 0.5, Reason::Negation);
            }
        }
        let conjunctions = |words: &[Word], profile: &Profile| {
            let is_one = |word: &Word| {
                matches!(word.upos, Upos::Sconj | Upos::Noun)
                    && profile.connectives.contains(&&self.aligner.vocabulary[word.lemma])
            };
            (0..words.len()).filter(|&at| is_one(&words[at])).collect::<Vec<_>>()
        };
        // With few pairs, nothing else tells 場合 from the particles that always stand in its sentences.
        if let (&[source], &[target]) =
            (&conjunctions(&pair.source, profiles[SOURCE])[..], &conjunctions(&pair.target, profiles[TARGET])[..])
        {
            add(source..source + 1, target..target + 1, LONE_CONJUNCTIONS, Reason::Statistics);
        }
        for (side, (words, others)) in
            [(&pair.source, &pair.target), (&pair.target, &pair.source)].into_iter().enumerate()
        {
            let mut add = |own, other, strength, reason| match side {
                0 => add(own, other, strength, reason),
                _ => add(other, own, strength, reason),
            };
            for (at, word) in words.iter().enumerate().filter(|(_, word)| word.kind == WordKind::Number) {
                let Some(numeral) = Numeral::read(&self.aligner.vocabulary[word.form], profiles[side]) else {
                    continue;
                };
                let spellings: Vec<_> = numeral.spellings(profiles[1 - side]).map(|(_, text)| squash(&text)).collect();
                let same_digits = |text: &str| {
                    Numeral::read(text, profiles[1 - side]).is_some_and(|n| n.digits() == numeral.digits())
                };
                for start in 0..others.len() {
                    let first = &self.aligner.vocabulary[others[start].form];
                    let length = match others[start].kind {
                        WordKind::Number => same_digits(first).then_some(1),
                        _ => spellings.iter().find_map(|spelling| self.spells(&others[start..], 1 - side, spelling)),
                    };
                    if let Some(length) = length {
                        add(at..at + 1, start..start + length, 1.0, Reason::Number);
                    }
                }
            }
            let (own, other) = if side == 0 { (&sources, &targets) } else { (&targets, &sources) };
            for (own, other, strength) in transliterations(words, own, other) {
                add(own, other, strength, Reason::Transliteration);
            }
        }
        for (sources, targets) in self.dictionary_matches(pair) {
            add(sources, targets, 0.6, Reason::Dictionary);
        }
        clues.sort_by(|a, b| (a.source, a.target).cmp(&(b.source, b.target)).then(b.strength.total_cmp(&a.strength)));
        clues.dedup_by_key(|clue| (clue.source, clue.target));
        clues
    }

    /// A word's letters, if it is one that could be a cognate or a loan.
    fn comparable(&self, word: &Word, side: usize) -> Option<&str> {
        if word.kind != WordKind::Word || word.function {
            return None;
        }
        let written = self.spellings.get(&spelling_key(word, self.profiles[side]))?;
        (written.letters.len() >= 4 && (!written.romanised || written.loan_word)).then_some(&written.letters)
    }

    pub(super) fn learn_spelling(&self, pairs: &[SentencePair]) -> Spelling {
        let (mut seen, mut lessons) = (FxHashSet::default(), Vec::new());
        for (pair, link) in pairs
            .iter()
            .flat_map(|pair| pair.links.iter().map(move |link| (pair, link)))
            .filter(|(_, link)| link.percent >= 70)
        {
            let words = [&pair.source[link.source()], &pair.target[link.target()]];
            if let [Some(a), Some(b)] = [0, 1].map(|side| self.comparable(words[side], side))
                && a != b
                && seen.insert(words.map(|word| word.lemma))
            {
                lessons.push([a, b]);
            }
        }
        let step = lessons.len().div_ceil(SPELLING_LESSONS).max(1);
        Spelling::learn(&lessons.into_iter().step_by(step).collect::<Vec<_>>())
    }

    pub(super) fn add_spelt_alike(
        &self,
        pair: &SentencePair,
        spelling: &Spelling,
        is_rare: impl Fn(usize, usize) -> bool,
        clues: &mut Vec<Clue>,
    ) {
        let [sources, targets] = [(0, &pair.source), (1, &pair.target)].map(|(side, words)| {
            let is_open = |at: &usize| {
                is_rare(side, *at)
                    && !clues.iter().any(|clue| [clue.source, clue.target][side] == *at && clue.strength > 0.9)
            };
            (0..words.len())
                .filter(is_open)
                .filter_map(|at| Some((at, self.comparable(&words[at], side)?)))
                .collect::<Vec<_>>()
        });
        for (&(source, a), &(target, b)) in
            sources.iter().flat_map(|source| targets.iter().map(move |target| (source, target)))
        {
            let is_near = a.len() < 2 * b.len() && b.len() < 2 * a.len();
            let Some(evidence) =
                is_near.then(|| spelling.evidence([a, b])).flatten().filter(|&evidence| evidence > 1.0)
            else {
                continue;
            };
            let strength = sigmoid(evidence - SPELLING_MIDPOINT);
            match clues.iter_mut().find(|clue| (clue.source, clue.target) == (source, target)) {
                Some(clue) => clue.strength = clue.strength.max(strength),
                None => clues.push(Clue { source, target, strength, reason: Reason::Cognate, joint: false }),
            }
        }
    }

    /// How many of the first words spell a numeral, apart from its spaces and fillers.
    fn spells(&self, words: &[Word], side: usize, numeral: &str) -> Option<usize> {
        let mut rest = numeral;
        for (at, word) in words.iter().enumerate() {
            let letters = self.written(word, side).letters.as_str();
            if letters.is_empty() {
                break;
            }
            match rest.strip_prefix(letters) {
                Some("") => return Some(at + 1),
                Some(shorter) => rest = shorter,
                None if at > 0 && is_filler(letters, self.profiles[side]) => {}
                None => break,
            }
        }
        None
    }

    fn dictionary_matches(&self, pair: &SentencePair) -> Vec<(Range<usize>, Range<usize>)> {
        let (lexicon, vocabulary) = (self.aligner.lexicon, self.aligner.vocabulary);
        let mut hits = lexicon.dictionary.find(&pair.source, vocabulary);
        hits.extend(lexicon.terms.find(&pair.source, vocabulary));
        hits.retain(|hit| pair.source[hit.words.clone()].iter().any(|word| !word.function));
        if hits.is_empty() {
            return Vec::new();
        }
        let mut places = FxHashMap::<_, Vec<_>>::default();
        for span in Glossary::spans(&pair.target, vocabulary, 20).filter(|span| span.len() <= 4) {
            keys(&pair.target[span.clone()], vocabulary)
                .into_iter()
                .for_each(|key| places.entry(key).or_default().push(span.clone()));
        }
        let places = &places;
        let matches = hits.iter().flat_map(|hit| {
            let spans = hit.translations.iter().filter_map(|translation| places.get(&squash(translation))).flatten();
            spans.map(|span| (hit.words.clone(), span.clone()))
        });
        matches.filter(|(_, span)| spell(&pair.target[span.clone()], vocabulary).len() > 1).collect()
    }
}

fn compare([word, other]: [&Word; 2], [a, b]: [&Written; 2]) -> Option<(f32, Reason)> {
    if word.form == other.form || (a.letters == b.letters && !a.romanised && !b.romanised) {
        let is_chance = word.kind == WordKind::Word && a.letters.len() <= 2 && (word.function || other.function);
        let reason = if word.kind == WordKind::Number { Reason::Number } else { Reason::Identical };
        return Some((if is_chance { 0.02 } else { 1.0 }, reason));
    }
    let shared = (a.letter_set & b.letter_set).count_ones();
    let comparable = a.letters.len().min(b.letters.len()) >= 4 && !a.romanised && !b.romanised;
    if !comparable
        || shared < 3
        || 2 * shared < a.letter_set.count_ones().max(b.letter_set.count_ones())
        || word.key.is_class()
    {
        return None;
    }
    let similarity = cognate_similarity(&a.letters, &b.letters);
    (similarity >= LEAST_COGNATE).then(|| (similarity.powi(6), Reason::Cognate))
}

/// Japanese or Korean words against runs of words in Latin letters: 新宿 and Shinjuku, ローズワイン and rose wine.
fn transliterations(words: &[Word], own: &[&Written], others: &[&Written]) -> Vec<(Range<usize>, Range<usize>, f32)> {
    let runs = |spellings: &[&Written], fits: &dyn Fn(usize) -> bool| {
        let mut runs = Vec::new();
        for start in 0..spellings.len() {
            let (mut letters, mut sound) = (String::new(), Vec::new());
            for last in (start..spellings.len()).take(MOST_JOINED_WORDS).take_while(|&at| fits(at)) {
                letters += &spellings[last].letters;
                sound.extend(&spellings[last].sound);
                runs.push((start..last + 1, letters.clone(), sound.clone()));
            }
        }
        runs
    };
    let native = runs(own, &|at| own[at].romanised && !words[at].function && !own[at].letters.is_empty());
    if native.is_empty() {
        return Vec::new();
    }
    let latin = runs(others, &|at| !others[at].romanised && !others[at].sound.is_empty());
    let mut found = Vec::new();
    for (span, letters, sound) in native.iter().filter(|(_, letters, _)| letters.len() >= 3) {
        let loan_word = own[span.clone()].iter().all(|spelling| spelling.loan_word);
        let rate = |(other, other_letters, other_sound): &(Range<usize>, String, Vec<u8>)| {
            let is_near = sound.len() <= 2 * other_sound.len() && 2 * other_sound.len() <= 3 * sound.len();
            let similarity = match () {
                () if letters == other_letters => 1.0,
                () if !is_near || (span.len() > 1 && other.len() > 1) => 0.0,
                () if loan_word => sound_similarity(sound, other_sound),
                () if letters.len() >= 5 => 2.0 * cognate_similarity(letters, other_letters) - 1.0,
                () => 0.0,
            };
            (other.clone(), similarity)
        };
        let rated: Vec<_> = latin.iter().map(rate).filter(|(_, similarity)| *similarity >= LEAST_LOAN_WORD).collect();
        let best = rated.iter().fold(0.0, |best, (_, similarity)| similarity.max(best));
        let best = rated.into_iter().filter(|(_, similarity)| *similarity >= best - 0.02);
        found.extend(best.map(|(other, similarity)| (span.clone(), other, similarity.powi(4))));
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lexicon::Lexicon;
    use crate::syntax::Analyser;
    use reibun_testing::language;

    /// The words that have a clue for this reason, in the last of the pairs.
    fn clues(languages: [&str; 2], texts: &[[&str; 2]], reason: Reason) -> Vec<String> {
        let (analysers, mut vocabulary) = (languages.map(|tag| Analyser::new(&language(tag))), Vocabulary::default());
        let intern = |texts: &[&str; 2]| {
            let [source, target] = [0, 1].map(|side| {
                let mut tokens = analysers[side].tokenize(texts[side]);
                analysers[side].annotate(&mut tokens);
                crate::syntax::word::intern(&tokens, &mut vocabulary)
            });
            SentencePair::new(source, target)
        };
        let pairs: Vec<SentencePair> = texts.iter().map(intern).collect();
        let [source, target] = analysers.each_ref().map(Analyser::profile);
        let aligner = Aligner { source, target, vocabulary: &vocabulary, lexicon: &Lexicon::default() };
        let last = pairs.last().unwrap();
        let found = Clues::new(&aligner, &pairs).find(last).into_iter().filter(|clue| clue.reason == reason);
        let words = found.map(|clue| [last.source[clue.source].form, last.target[clue.target].form]);
        words.map(|[source, target]| format!("{} {}", &vocabulary[source], &vocabulary[target])).collect()
    }

    #[test]
    fn a_chinese_character_has_no_japanese_reading() {
        let transliterated = |pair| clues(["ja", "zh"], &[["桜", "樱"], pair], Reason::Transliteration);
        assert_eq!(transliterated(["桜", "Sakura"]), ["桜 Sakura"]);
        assert_eq!(transliterated(["Sakura", "桜"]), [""; 0]);
    }

    #[test]
    fn a_number_is_found_across_its_conjunction_and_in_the_marks_of_its_region() {
        let spelt = clues(["es", "en"], &[["102", "one hundred and two"]], Reason::Number);
        assert_eq!(spelt, ["102 one", "102 hundred", "102 and", "102 two"]);
        assert_eq!(clues(["en", "de-CH"], &[["1,250.5", "1’250.5"]], Reason::Number), ["1,250.5 1’250.5"]);
    }
}
