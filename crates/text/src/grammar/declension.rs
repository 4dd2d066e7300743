//! How the words of a noun phrase show its gender, number and case. All words are given in lower case.

pub(super) const MASCULINE: u8 = 0;
pub(super) const FEMININE: u8 = 1;
pub(super) const NEUTER: u8 = 2;

/// A place in a table of declension.
#[derive(Clone, Copy, PartialEq, Debug)]
pub struct Cell {
    /// As CoNLL-U writes it.
    pub case: &'static str,
    pub is_plural: bool,
}

/// A noun as a dictionary lists it.
#[derive(Clone, Default, PartialEq, Debug)]
pub struct Noun {
    pub base: String,
    /// Masculine, feminine or neuter, from 0.
    pub gender: u8,
}

/// A function gives nothing where its rules do not tell.
pub struct Declension {
    /// The commonest first.
    pub cases: &'static [&'static str],
    /// Each gender, with its definite article if the language has articles.
    pub genders: &'static [(u8, &'static str)],
    pub adjectives_follow: bool,
    /// Where a noun's own ending shows its case: all the nouns of which a word could be a form.
    pub nouns: Option<fn(form: &str) -> Vec<Noun>>,
    pub plural: fn(&Noun) -> Option<String>,
    /// With the nominative of the cell's number.
    pub noun: fn(&Noun, nominative: &str, Cell) -> String,
    /// These three take any form of their word.
    pub determiner: fn(form: &str, &Noun, Cell) -> Option<String>,
    pub adjective: fn(form: &str, determiner: Option<&str>, &Noun, Cell) -> Option<String>,
    /// Of a predicate or a numeral that agreed with a noun of the gender `had`.
    pub predicate: fn(form: &str, had: u8, &Noun, Cell) -> Option<String>,
    /// The cases that may follow a word: none, unless it is a preposition.
    pub governed: fn(preposition: &str) -> &'static [&'static str],
    /// The cell of a noun after a whole number, in a phrase that has the given case.
    pub counted: fn(number: u64, case: &'static str) -> Cell,
    /// For each gender, the words that stand for a noun of it, with spaces between them. A star opens an ending.
    pub(crate) pronouns: [&'static str; 3],
}

/// That of a language which shows number alone.
pub(super) const PLAIN: Declension = Declension {
    cases: &["Nom"],
    genders: &[(MASCULINE, "")],
    adjectives_follow: false,
    nouns: None,
    plural: |_| None,
    noun: |_, nominative, _| nominative.to_owned(),
    determiner: |form, _, _| Some(form.to_owned()),
    adjective: |form, _, _, _| Some(form.to_owned()),
    predicate: |form, _, _, _| Some(form.to_owned()),
    governed: |_| &[],
    counted: |number, case| Cell { case, is_plural: number != 1 },
    pronouns: [""; 3],
};

/// Whether a list with spaces between its words has one. A star opens an ending.
pub(super) fn is_listed(list: &str, word: &str) -> bool {
    list.split_whitespace().any(|entry| entry.strip_prefix('*').map_or(entry == word, |ending| word.ends_with(ending)))
}

impl Declension {
    pub fn cells(&self) -> impl Iterator<Item = Cell> {
        [false, true].into_iter().flat_map(|is_plural| self.cases.iter().map(move |&case| Cell { case, is_plural }))
    }

    pub fn may_refer_to(&self, word: &str, gender: u8) -> bool {
        is_listed(self.pronouns[usize::from(gender)], word)
    }
}
