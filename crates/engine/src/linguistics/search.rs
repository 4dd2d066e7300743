//! Searching the aligned memory with a chain of word patterns, such as `[rel=obj] ~ [rel=nsubj]`.

use std::ops::Range;
use std::str::FromStr;
use std::sync::{Arc, LazyLock};

use regex::Regex;
use rustc_hash::FxHashMap;

use reibun_language::align::{Reason, SentencePair};
use reibun_language::syntax::tags::{Relation, Upos};
use reibun_memory::examples::Example;
use reibun_memory::pairs::Pair;
use reibun_text::vocabulary::Vocabulary;

use crate::error::EngineError;
use crate::translate::Corpus;

const MOST_STEPS: usize = 8;

#[derive(Clone, Copy, PartialEq)]
enum Key {
    Word,
    Lemma,
    Tag,
    Relation,
    Link,
}

struct Test {
    key: Key,
    is_negated: bool,
    values: Regex,
}

/// How a word stands to the one before it in the chain.
#[derive(Clone, Copy, PartialEq)]
enum Tie {
    Linked,
    Dependent,
    Head,
    Next,
}

pub struct Pattern {
    side: usize,
    /// The tie of the first is not used.
    steps: Vec<(Tie, Vec<Test>)>,
}

impl Test {
    fn new(key: &str, is_negated: bool, values: &str) -> Result<Self, EngineError> {
        let (key, known): (Key, Vec<&str>) = match key.to_lowercase().as_str() {
            "word" | "form" => (Key::Word, Vec::new()),
            "lemma" => (Key::Lemma, Vec::new()),
            "tag" | "upos" => (Key::Tag, Upos::ALL.iter().map(|tag| tag.name()).collect()),
            "rel" | "deprel" => (Key::Relation, Relation::ALL.iter().map(|relation| relation.name()).collect()),
            "link" => (Key::Link, Reason::OF_WORDS.iter().map(|reason| reason.name()).chain(["none"]).collect()),
            _ => return Err(EngineError::UnknownKey { key: key.to_string() }),
        };
        let pattern = match values.strip_prefix('"') {
            Some(quoted) => regex::escape(quoted.trim_end_matches('"')),
            None => regex::escape(values).replace(r"\*", ".*").replace(r"\|", "|"),
        };
        let test = Self {
            key,
            is_negated,
            values: Regex::new(&format!("(?i)^(?:{pattern})$")).map_err(|_| EngineError::ValueTooLong)?,
        };
        match known.is_empty() || known.iter().any(|name| test.values.is_match(name)) {
            true => Ok(test),
            false => Err(EngineError::UnknownValue { value: values.to_string(), known: known.join(", ") }),
        }
    }

    fn passes(&self, pair: &SentencePair, (side, at): (usize, usize), vocabulary: &Vocabulary) -> bool {
        let word = &[&pair.source, &pair.target][side][at];
        let mut links = pair.links.iter().filter(|link| link.words()[side] == at).peekable();
        self.is_negated
            != match self.key {
                Key::Word => self.values.is_match(&vocabulary[word.form]),
                Key::Lemma => self.values.is_match(&vocabulary[word.lemma]),
                Key::Tag => self.values.is_match(word.upos.name()),
                Key::Relation => self.values.is_match(word.relation.name()),
                Key::Link if links.peek().is_none() => self.values.is_match("none"),
                Key::Link => links.any(|link| self.values.is_match(link.reason.name())),
            }
    }
}

impl FromStr for Pattern {
    type Err = EngineError;

    fn from_str(text: &str) -> Result<Self, EngineError> {
        static PARTS: LazyLock<[Regex; 2]> = LazyLock::new(|| {
            [r#"^(\w+)\s*(!?)=\s*("[^"]+"|[^\s\]"]+)"#, r"^[^\s\[\]~<>.=]+"]
                .map(|pattern| Regex::new(pattern).expect("the pattern is valid"))
        });
        let named = |name: &str| text.trim_start().strip_prefix(name).map(str::trim_start);
        let (mut rest, side) =
            named("target:").map_or((named("source:").unwrap_or(text.trim_start()), 0), |rest| (rest, 1));
        let fail = |rest: &str, error| EngineError::InPattern {
            place: text[..text.len() - rest.len()].chars().count() + 1,
            error: Box::new(error),
        };
        let (mut steps, mut tie) = (Vec::new(), Tie::Next);
        loop {
            let mut tests = Vec::new();
            if let Some(inside) = rest.strip_prefix('[') {
                rest = inside.trim_start();
                while let Some(found) = PARTS[0].captures(rest) {
                    tests.push(
                        Test::new(&found[1], !found[2].is_empty(), &found[3]).map_err(|cause| fail(rest, cause))?,
                    );
                    rest = rest[found[0].len()..].trim_start();
                }
                rest = rest.strip_prefix(']').ok_or_else(|| fail(rest, EngineError::TestExpected))?;
            } else {
                let word = PARTS[1].find(rest).ok_or_else(|| fail(rest, EngineError::WordExpected))?;
                tests.push(Test::new("word", false, word.as_str())?);
                rest = &rest[word.end()..];
            }
            steps.push((tie, tests));
            rest = rest.trim_start();
            tie = match rest.chars().next() {
                None => return Ok(Self { side, steps }),
                _ if steps.len() == MOST_STEPS => {
                    return Err(fail(rest, EngineError::PatternTooLong { limit: MOST_STEPS }));
                }
                Some('~') => Tie::Linked,
                Some('>') => Tie::Dependent,
                Some('<') => Tie::Head,
                Some('.') => Tie::Next,
                Some(_) => return Err(fail(rest, EngineError::TieExpected)),
            };
            rest = rest[1..].trim_start();
        }
    }
}

impl Pattern {
    /// Completes a chain of sides and words, if it can be.
    fn extend(
        &self,
        chain: &mut Vec<(usize, usize)>,
        pair: &SentencePair,
        vocabulary: &Vocabulary,
        new: (usize, usize),
    ) -> bool {
        if chain.contains(&new) || !self.steps[chain.len()].1.iter().all(|test| test.passes(pair, new, vocabulary)) {
            return false;
        }
        chain.push(new);
        let Some((tie, _)) = self.steps.get(chain.len()) else { return true };
        let ((side, at), words) = (new, [&pair.source, &pair.target][new.0]);
        let next: Vec<(usize, usize)> = match tie {
            Tie::Linked => pair
                .links
                .iter()
                .filter(|link| link.words()[side] == at)
                .map(|link| (1 - side, link.words()[1 - side]))
                .collect(),
            Tie::Dependent => {
                (0..words.len()).filter(|&other| words[other].head() == Some(at)).map(|other| (side, other)).collect()
            }
            Tie::Head => words[at].head().map(|head| (side, head)).into_iter().collect(),
            Tie::Next => (at + 1 < words.len()).then_some((side, at + 1)).into_iter().collect(),
        };
        next.into_iter().any(|next| self.extend(chain, pair, vocabulary, next)) || chain.pop().is_none()
    }
}

#[derive(Clone, Debug)]
pub struct Hit {
    pub pair: Arc<Pair>,
    pub sentence: usize,
    /// The first word that matched on each side.
    pub words: [usize; 2],
    /// The bytes of the words that matched, in the source and in the target.
    pub marked: [Vec<Range<usize>>; 2],
}

#[derive(Clone, Debug, Default)]
pub struct Found {
    /// One for each word at which the pattern starts.
    pub total: usize,
    pub pairs: usize,
    pub hits: Vec<Hit>,
    /// The lemmas of the matching words, the commonest first.
    pub counts: Vec<(String, usize)>,
}

impl Hit {
    /// `chain` has the side and the number of each word that matched.
    fn new(example: &Example, sentence: usize, chain: &[(usize, usize)], vocabulary: &Vocabulary) -> Self {
        let on = |side: usize| chain.iter().filter(move |own| own.0 == side).map(|own| own.1);
        let words = [&example.source, &example.target];
        Self {
            pair: example.pair.clone(),
            sentence,
            words: [0, 1].map(|side| on(side).next().unwrap_or(0)),
            marked: [0, 1].map(|side| on(side).map(|at| words[side][at].bytes(vocabulary)).collect()),
        }
    }
}

/// All is counted, and the first `most` hits and counts are kept.
pub fn search(Corpus { examples, vocabulary, .. }: Corpus, pattern: &Pattern, most: usize) -> Found {
    let (mut found, mut counts, mut chain) = (Found::default(), FxHashMap::<String, usize>::default(), Vec::new());
    for (_, sentences) in examples.by_pair() {
        let before = found.total;
        for (sentence, example) in sentences.iter().enumerate() {
            let words = [&example.source, &example.target];
            for start in 0..words[pattern.side].len() {
                chain.clear();
                if !pattern.extend(&mut chain, example, vocabulary, (pattern.side, start)) {
                    continue;
                }
                let lemmas: Vec<&str> = chain.iter().map(|&(side, at)| &vocabulary[words[side][at].lemma]).collect();
                *counts.entry(lemmas.join(" · ")).or_default() += 1;
                if found.total < most {
                    found.hits.push(Hit::new(example, sentence, &chain, vocabulary));
                }
                found.total += 1;
            }
        }
        found.pairs += usize::from(found.total > before);
    }
    found.counts = counts.into_iter().collect();
    found.counts.sort_by(|a, b| b.1.cmp(&a.1).then(a.0.cmp(&b.0)));
    found.counts.truncate(most);
    found
}
