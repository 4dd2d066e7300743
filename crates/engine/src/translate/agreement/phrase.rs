//! A noun with the words that agree with it, and the gender, number and case that they show.

use std::ops::Range;

use reibun_language::syntax::morphology::Agreement;
use reibun_language::syntax::tags::{Relation, Upos};
use reibun_language::syntax::word::Word;
use reibun_text::grammar::{Cell, Declension, Noun, narrow};
use reibun_text::spelling::fold;
use reibun_text::vocabulary::Vocabulary;
use reibun_text::words::WordKind;

use crate::learn::surface::Placed;
use crate::translate::query::Query;

pub(super) struct Phrase<'a> {
    query: &'a Query<'a>,
    rules: &'static Declension,
    words: &'a [Placed],
    pub(super) noun: usize,
    /// From its first modifier on.
    pub(super) start: usize,
    pub(super) determiners: Vec<usize>,
    pub(super) adjectives: Vec<usize>,
}

/// One way to understand a phrase: the gender of its noun, and its cell.
pub(super) type Analysis = (u8, Cell);

pub(super) fn is_attribute(word: &Word, vocabulary: &Vocabulary) -> bool {
    word.kind == WordKind::Word && (word.upos == Upos::Adj || vocabulary[word.feats].contains("VerbForm=Part"))
}

impl<'a> Phrase<'a> {
    /// `core` is the noun with any words that came with it, and may stand between it and its modifiers.
    pub(super) fn new(
        query: &'a Query<'a>,
        rules: &'static Declension,
        words: &'a [Placed],
        (noun, core): (usize, Range<usize>),
        vocabulary: &Vocabulary,
    ) -> Self {
        let mut phrase =
            Self { query, rules, words, noun, start: noun, determiners: Vec::new(), adjectives: Vec::new() };
        let is_attribute = |at: usize| is_attribute(&words[at].word, vocabulary);
        for at in (0..noun).rev() {
            let (word, is_open) = (&words[at].word, phrase.determiners.is_empty());
            let is_contraction = word.upos == Upos::Adp && phrase.holds_article(&fold(&vocabulary[word.form]));
            match word.upos {
                _ if is_contraction && is_open => phrase.determiners.push(at),
                Upos::Det => phrase.determiners.push(at),
                // The tagger takes "los" before a noun that it does not know for a pronoun.
                Upos::Pron if is_open && phrase.is_article(at, vocabulary) => phrase.determiners.push(at),
                // In "dura 7 días" the first word is a verb, whatever it looks like.
                _ if rules.adjectives_follow && words[at + 1].word.upos == Upos::Num => break,
                // What the tagger makes of a term's own words is not to be trusted.
                _ if is_open && (is_attribute(at) || core.contains(&at)) => phrase.adjectives.push(at),
                Upos::Num if is_open => {}
                Upos::Adv if is_open && phrase.adjectives.last() == Some(&(at + 1)) && at > 0 => {}
                _ => break,
            }
            phrase.start = at;
            if is_contraction {
                break;
            }
        }
        if rules.adjectives_follow {
            let own = (noun + 1..core.end).take_while(|&at| words[at].word.upos != Upos::Adp);
            let links = |at: usize| {
                matches!(words[at].word.upos, Upos::Adv | Upos::Cconj) && at + 1 < words.len() && is_attribute(at + 1)
            };
            let after =
                (core.end..words.len()).take_while(|&at| is_attribute(at) || links(at)).filter(|&at| is_attribute(at));
            phrase.adjectives.extend(own.chain(after));
        }
        phrase
    }

    pub(super) fn is_article(&self, at: usize, vocabulary: &Vocabulary) -> bool {
        let (text, rules) = (self.text(at, vocabulary), self.rules);
        let has = |&(gender, article): &(u8, &str)| {
            rules.cells().any(|cell| {
                (rules.determiner)(article, &Noun { gender, ..Noun::default() }, cell).as_ref() == Some(&text)
            })
        };
        rules.genders.iter().any(has)
    }

    /// Whether a preposition has an article in it, which then comes out in the plural.
    fn holds_article(&self, word: &str) -> bool {
        let plural = (self.rules.determiner)(word, &Noun::default(), Cell { case: "Dat", is_plural: true });
        self.contraction(word).is_some() || plural.is_some_and(|own| own.contains(' '))
    }

    fn contraction(&self, word: &str) -> Option<&'static [&'static str; 3]> {
        self.query.target_profile.contractions.iter().find(|[joined, ..]| *joined == word)
    }

    /// Whether it has no article and hangs on the noun before it, as "control" does in "panel de control".
    pub(super) fn is_complement(&self) -> bool {
        let is_bare = self.start == self.noun && self.rules.adjectives_follow;
        is_bare
            && matches!(&self.words[..self.start], [.., noun, link] if link.word.upos == Upos::Adp && noun.word.upos.is_nominal())
    }

    pub(super) fn modifiers(&self) -> impl Iterator<Item = usize> + Clone {
        self.determiners.iter().chain(&self.adjectives).copied()
    }

    pub(super) fn text(&self, at: usize, vocabulary: &Vocabulary) -> String {
        vocabulary[self.words[at].word.form].to_lowercase().replace('’', "'")
    }

    /// The form that a modifier has with a noun, before it is made to suit the sound of the next word.
    pub(super) fn form(&self, at: usize, noun: &Noun, cell: Cell, vocabulary: &Vocabulary) -> Option<String> {
        let text = self.text(at, vocabulary);
        if self.adjectives.contains(&at) && (at > self.noun || !self.rules.adjectives_follow) {
            let determiner = self.determiners.first().map(|&own| self.text(own, vocabulary));
            return (self.rules.adjective)(&text, determiner.as_deref(), noun, cell);
        }
        let Some([_, preposition, article]) =
            self.contraction(&text).filter(|_| self.words[at].word.upos != Upos::Det || text == "du")
        else {
            return (self.rules.determiner)(&text, noun, cell);
        };
        let article = (self.rules.determiner)(article, noun, cell)?;
        let mut contractions = self.query.target_profile.contractions.iter();
        let joined = contractions.find(|[_, first, second]| first == preposition && *second == article);
        Some(joined.map_or_else(|| format!("{preposition} {article}"), |[joined, ..]| (*joined).to_owned()))
    }

    /// Whether a modifier can be the form for a noun, or shows nothing.
    pub(super) fn fits(&self, at: usize, noun: &Noun, cell: Cell, vocabulary: &Vocabulary) -> bool {
        let (text, euphony) = (self.text(at, vocabulary).replace('ё', "е"), self.query.target_profile.grammar.euphony);
        self.form(at, noun, cell, vocabulary).is_none_or(|form| {
            let spoken = self.words.get(at + 1).and_then(|next| euphony(&form, &vocabulary[next.word.form]));
            form.replace('ё', "е") == text || spoken == Some(&text)
        })
    }

    /// Whether a word has a form of this gender, in either number, which the other gender has not.
    pub(super) fn shows_gender(&self, at: usize, gender: u8, vocabulary: &Vocabulary) -> bool {
        let text = self.text(at, vocabulary);
        let is_of = |gender: u8| {
            let noun = Noun { gender, ..Noun::default() };
            let forms =
                |cell| [(self.rules.determiner)(&text, &noun, cell), (self.rules.adjective)(&text, None, &noun, cell)];
            self.rules.cells().flat_map(forms).any(|form| form.as_ref() == Some(&text))
        };
        self.words[at].word.kind == WordKind::Word && is_of(gender) && !is_of(u8::from(gender == 0))
    }

    /// The cases that the words before it call for, or none.
    pub(super) fn governed(&self, vocabulary: &Vocabulary) -> &'static [&'static str] {
        let last = |at: usize| (self.rules.governed)(&self.text(at, vocabulary));
        let own = self.determiners.last().map(|&at| last(at)).filter(|own| !own.is_empty());
        own.or(self.start.checked_sub(1).map(last)).unwrap_or_default()
    }

    /// All that the forms allow, less what the sentence rules out. With `heeds_modifiers` false, only the noun's own.
    pub(super) fn analyses(&self, heeds_modifiers: bool, vocabulary: &Vocabulary) -> Vec<Analysis> {
        let (rules, word, form) = (self.rules, &self.words[self.noun].word, self.text(self.noun, vocabulary));
        let nouns = match rules.nouns {
            Some(nouns) => nouns(&form),
            None => rules.genders.iter().map(|&(gender, _)| Noun { base: form.clone(), gender }).collect(),
        };
        let mut all: Vec<(&Noun, Cell)> =
            nouns.iter().flat_map(|noun| rules.cells().map(move |cell| (noun, cell))).collect();
        all.retain(|&(noun, cell)| {
            (rules.nouns.is_none() || (rules.noun)(noun, &noun.base, cell) == form)
                && (!heeds_modifiers || self.modifiers().all(|at| self.fits(at, noun, cell, vocabulary)))
        });
        let governed = self.governed(vocabulary);
        let counts = |own: &Placed| own.word.upos == Upos::Num && !vocabulary[own.word.form].ends_with('1');
        // After a number, a Russian noun is in the genitive.
        match rules.nouns.is_some() && self.words[self.start..self.noun].iter().any(counts) {
            true => narrow(&mut all, |(_, cell)| cell.case == "Gen"),
            false if governed.is_empty() => narrow(&mut all, |(_, cell)| cell.case != "Loc"),
            false => narrow(&mut all, |(_, cell)| governed.contains(&cell.case)),
        }
        let tagged = Agreement::of(&vocabulary[word.feats]);
        if rules.nouns.is_some() {
            let likelihood = |noun: &Noun| self.query.inflector.likelihood(rules, noun, word, vocabulary);
            let best =
                nouns.iter().filter(|own| all.iter().any(|(noun, _)| noun == own)).max_by_key(|own| likelihood(own));
            all.retain(|(noun, _)| Some(*noun) == best);
        }
        // Where endings show more than number, the source is surer of that than the tagger is.
        let source = self.source().filter(|own| own.upos == Upos::Noun && rules.cases.len() > 1);
        let number = source.and_then(|own| Agreement::of(&vocabulary[own.feats]).0[1]).or(tagged.0[1]);
        narrow(&mut all, |(_, cell)| cell.is_plural == (number == Some(1)));
        narrow(&mut all, |(noun, _)| Some(noun.gender) == self.query.target_profile.grammar.gender(&form));
        narrow(&mut all, |(noun, _)| Some(noun.gender) == tagged.0[0]);
        let role = self.case_of_role();
        narrow(&mut all, |(_, cell)| Some(cell.case) == role.filter(|_| governed.is_empty()));
        all.into_iter().map(|(noun, cell)| (noun.gender, cell)).collect()
    }

    fn source(&self) -> Option<&Word> {
        self.query.words.get(usize::from(self.words[self.noun].source?))
    }

    /// The case of a subject, an object or a possessor, where its place and one of the two trees agree on that.
    fn case_of_role(&self) -> Option<&'static str> {
        let before = self.words[..self.start].last().map(|own| &own.word).filter(|own| own.kind != WordKind::Mark);
        let relations = [Some(self.words[self.noun].word.relation), self.source().map(|own| own.relation)];
        let is = |relation| relations.contains(&Some(relation));
        let is_subject_in_source = relations[1] == Some(Relation::Nsubj);
        match before.map(|own| own.upos) {
            Some(Upos::Noun | Upos::Propn) if is(Relation::Nmod) || is(Relation::Compound) => Some("Gen"),
            None | Some(Upos::Sconj) if relations[1] != Some(Relation::Obj) => Some("Nom"),
            _ if is_subject_in_source && relations[0] == Some(Relation::Nsubj) => Some("Nom"),
            _ if is(Relation::Obj) && !is_subject_in_source => Some("Acc"),
            _ => None,
        }
    }
}
