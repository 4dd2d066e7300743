//! A segment to translate, with all that may help a service to do it in the client's way.

use reibun_text::language::Language;

const MOST_MATCHES: usize = 3;
const MOST_TRANSLATED: usize = 3;
const MOST_TERMS: usize = 40;
const SEGMENTS_BEFORE: usize = 2;
const SEGMENTS_AFTER: usize = 1;
/// A longer match or neighbour is left out, and a longer style note is cut: a small model's context is soon full.
const LONGEST_HELP: usize = 2000;

#[derive(Clone, Debug)]
pub struct Request {
    /// With its inline tags.
    pub source: String,
    pub languages: [Language; 2],
    /// Sources and their translations, the closest first.
    pub matches: Vec<[String; 2]>,
    pub terms: Vec<[String; 2]>,
    /// Words that the translation must not have.
    pub forbidden: Vec<String>,
    /// The sources around it, in reading order.
    pub before: Vec<String>,
    pub after: Vec<String>,
    /// Those of the segments around it that the translator has confirmed, with their translations, in reading order.
    pub translated: Vec<[String; 2]>,
    pub style: String,
}

impl Request {
    pub fn new(source: &str, languages: [&Language; 2]) -> Self {
        Self {
            source: source.to_owned(),
            languages: languages.map(Language::clone),
            matches: Vec::new(),
            terms: Vec::new(),
            forbidden: Vec::new(),
            before: Vec::new(),
            after: Vec::new(),
            translated: Vec::new(),
            style: String::new(),
        }
    }

    /// As much of it as is sent.
    pub(crate) fn trimmed(&self) -> Self {
        let fits = |text: &String| !text.trim().is_empty() && text.chars().count() <= LONGEST_HELP;
        let pairs = |pairs: &[[String; 2]], most: usize| -> Vec<[String; 2]> {
            pairs.iter().filter(|pair| pair.iter().all(fits)).take(most).cloned().collect()
        };
        let texts = |texts: &[String], most: usize| -> Vec<String> {
            texts.iter().take(most).filter(|text| fits(text)).cloned().collect()
        };
        Self {
            source: self.source.trim().to_owned(),
            languages: self.languages.clone(),
            matches: pairs(&self.matches, MOST_MATCHES),
            terms: pairs(&self.terms, MOST_TERMS),
            forbidden: texts(&self.forbidden, MOST_TERMS),
            before: texts(&self.before[self.before.len().saturating_sub(SEGMENTS_BEFORE)..], SEGMENTS_BEFORE),
            after: texts(&self.after, SEGMENTS_AFTER),
            translated: pairs(&self.translated, MOST_TRANSLATED),
            style: self.style.trim().chars().take(LONGEST_HELP).collect(),
        }
    }

    pub(crate) fn neighbours(&self) -> impl Iterator<Item = &String> {
        self.before.iter().chain(&self.after)
    }

    /// The document so far, then the matches with the closest last. A pair that is both stands once.
    pub(crate) fn approved(&self) -> impl Iterator<Item = &[String; 2]> {
        self.translated.iter().filter(|pair| !self.matches.contains(pair)).chain(self.matches.iter().rev())
    }

    /// The approved translations, the terms and the style note.
    pub fn examples(&self) -> impl Iterator<Item = &String> {
        self.approved().chain(&self.terms).flatten().chain(&self.forbidden).chain([&self.style])
    }
}
