//! The regular forms of a language's words. The taggers misread orders and lone words too often for a word that is put
//! into a finished sentence to rest on them alone.

mod declension;
mod dutch;
mod german;
mod korean;
mod romance;
mod russian;
mod tables;

pub use declension::{Cell, Declension, Noun};
pub(crate) use dutch::DUTCH;
pub(crate) use german::GERMAN;
pub(crate) use korean::KOREAN;
pub(crate) use romance::{FRENCH, ITALIAN, PORTUGUESE, SPANISH};
pub(crate) use russian::RUSSIAN;
pub(crate) use tables::{ENGLISH, HUNGARIAN, JAPANESE};

/// A shorter stem is that of an irregular verb, as in "d|ar".
const LEAST_STEM_BYTES: usize = 2;

/// Lists of words and endings have spaces between them.
pub struct Grammar {
    /// The endings of each kind of verb, the base form's first. A column is the same form in every row, and a verb
    /// follows the row with its longest ending. An ending after `?` is recognised, but too unsure to be written.
    conjugations: &'static [&'static str],
    /// Endings of verbs of which only the base form is written.
    irregular_verbs: &'static str,
    /// The third persons of the commonest verbs, each singular before its plural.
    third_persons: &'static [[&'static str; 2]],
    /// Endings that a verb's base form seldom has.
    noun_endings: &'static str,
    /// Words that belong to a verb, and may stand apart from it.
    particles: &'static str,
    /// The prepositions that make one name of two nouns, as in "manguera de desagüe".
    genitives: &'static str,
    /// Verbs whose sense is their object's, as in "take a bus" and "take a tablet".
    vague_verbs: &'static str,
    /// Nouns that have no plural. A star opens an ending.
    mass_nouns: &'static str,
    /// Whether a base form begins with its particle, as "ab|schalten" does.
    prefixes_particles: bool,
    /// Lemmas that make a verb of the noun before them. The first gives it its base form.
    pub light_verbs: &'static [&'static str],
    /// The endings of masculine, feminine and neuter nouns. The longest counts.
    genders: [&'static str; 3],
    /// The form that an article or a conjunction takes before a word, if that depends on the word's sound.
    pub euphony: fn(article: &str, next: &str) -> Option<&'static str>,
    /// The form that a particle takes after a text, if that depends on the text's last sound and that is known.
    pub particle_after: fn(text: &str, particle: &str) -> Option<&'static str>,
    /// What a verb's ending becomes on a noun, which needs a light verb to carry it. Nothing if it has one.
    pub ending_on_noun: fn(ending: &str) -> Option<String>,
    pub declension: Option<Declension>,
}

pub(crate) const UNKNOWN: Grammar = Grammar {
    conjugations: &[],
    irregular_verbs: "",
    third_persons: &[],
    noun_endings: "",
    particles: "",
    genitives: "",
    vague_verbs: "",
    mass_nouns: "",
    prefixes_particles: false,
    light_verbs: &[],
    genders: [""; 3],
    euphony: |_, _| None,
    particle_after: |_, _| None,
    ending_on_noun: |_| None,
    declension: None,
};

/// One way to understand a form of a verb.
#[derive(Clone, PartialEq, Debug)]
pub struct Reading {
    pub base: String,
    pub column: usize,
}

/// Keeps the readings of a word that pass a test, if any does.
pub fn narrow<T>(candidates: &mut Vec<T>, test: impl Fn(&T) -> bool) {
    if candidates.iter().any(&test) {
        candidates.retain(test);
    }
}

/// The form that all the readings of a word lead to, if they lead to one.
pub fn unanimous<T: PartialEq>(mut forms: impl Iterator<Item = Option<T>>) -> Option<T> {
    let first = forms.next()??;
    forms.all(|form| form.as_ref() == Some(&first)).then_some(first)
}

fn longest_ending(endings: &str, word: &str) -> Option<usize> {
    endings.split_whitespace().filter(|ending| word.ends_with(ending)).map(str::len).max()
}

impl Grammar {
    pub fn has_conjugations(&self) -> bool {
        !self.conjugations.is_empty()
    }

    /// The stem of a base form, and its row.
    fn conjugation<'a>(&self, base: &'a str) -> Option<(&'a str, &'static str)> {
        let rows = self.conjugations.iter().filter_map(|&row| Some((base.strip_suffix(row.split(' ').next()?)?, row)));
        rows.min_by_key(|(stem, _)| stem.len())
    }

    /// Whether a word looks like the base form of a verb.
    pub fn may_be_base(&self, word: &str) -> bool {
        longest_ending(self.noun_endings, word).is_none()
            && (!self.has_conjugations() || self.conjugation(word).is_some())
    }

    pub fn conjugate(&self, base: &str, column: usize) -> Option<String> {
        let (stem, row) = self.conjugation(base)?;
        let ending = row.split(' ').nth(column).filter(|ending| !ending.starts_with('?'))?;
        let is_regular = longest_ending(self.irregular_verbs, base).is_none() && stem.len() >= LEAST_STEM_BYTES;
        (column == 0 || is_regular).then(|| format!("{stem}{ending}"))
    }

    pub fn readings(&self, form: &str) -> Vec<Reading> {
        let mut readings = Vec::new();
        for &row in self.conjugations {
            let endings = || row.split(' ').map(|ending| ending.trim_start_matches('?'));
            for (column, ending) in endings().enumerate() {
                let Some((stem, first)) = form.strip_suffix(ending).zip(endings().next()) else { continue };
                let base = format!("{stem}{first}");
                if self.conjugation(&base).is_some_and(|(_, own)| own == row) {
                    readings.push(Reading { base, column });
                }
            }
        }
        readings
    }

    /// A verb without the longest ending that it may have.
    pub fn stem<'a>(&self, form: &'a str) -> Option<&'a str> {
        let endings = self.conjugations.iter().flat_map(|row| row.split(' '));
        endings.filter_map(|ending| form.strip_suffix(ending.trim_start_matches('?'))).min_by_key(|stem| stem.len())
    }

    /// The singular and the plural of a common verb's third person, from either.
    pub fn verb_numbers(&self, form: &str) -> Option<[&'static str; 2]> {
        self.third_persons.iter().find(|forms| forms.contains(&form)).copied()
    }

    pub fn is_genitive(&self, preposition: &str) -> bool {
        declension::is_listed(self.genitives, preposition)
    }

    pub fn is_vague(&self, verb: &str) -> bool {
        declension::is_listed(self.vague_verbs, verb)
    }

    pub fn has_plural(&self, noun: &str) -> bool {
        !declension::is_listed(self.mass_nouns, noun)
    }

    pub fn is_particle(&self, word: &str) -> bool {
        self.particles.split_whitespace().any(|particle| particle == word)
    }

    /// Whether a verb may have to be taken apart in a sentence.
    pub fn is_separable(&self, base: &str) -> bool {
        self.prefixes_particles && self.particles.split_whitespace().any(|particle| base.starts_with(particle))
    }

    /// Of a noun in the singular, by its ending.
    pub fn gender(&self, noun: &str) -> Option<u8> {
        let lengths = (0..).zip(self.genders).filter_map(|(gender, own)| Some((longest_ending(own, noun)?, gender)));
        lengths.max().map(|(_, gender)| gender)
    }
}
