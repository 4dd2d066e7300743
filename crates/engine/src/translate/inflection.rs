//! Word forms. They come from the memory, else from the grammar's tables, else from the treebank's model.

use reibun_language::syntax::Analyser;
use reibun_language::syntax::morphology::Agreement;
use reibun_language::syntax::tags::Upos;
use reibun_language::syntax::word::Word;
use reibun_text::grammar::{Cell, Declension, Noun, unanimous};
use reibun_text::spelling::{Case, fold};
use reibun_text::vocabulary::Vocabulary;

use super::weights::Ablation;
use crate::learn::language_model::LanguageModel;
use crate::learn::rules::paradigms::Paradigms;

/// What speaks for a noun's base, beside each of its forms that the memory has.
const TAGGERS_LEMMA: usize = 2;

/// The form that a word is to take.
#[derive(Clone, Copy)]
pub(super) enum Wanted<'a> {
    /// Its own, with this gender and number.
    Agreeing(Agreement),
    /// As CoNLL-U writes them.
    Features(&'a str),
    /// A column of the grammar's conjugations.
    Conjugated(usize),
}

/// A noun with what its declension needs.
#[derive(Clone)]
pub(super) struct Lexeme {
    pub(super) noun: Noun,
    /// The nominatives of the singular and the plural, where they are known.
    pub(super) nominatives: [Option<String>; 2],
    /// Whether its gender and its base are more than guesses.
    pub(super) is_certain: bool,
}

pub(super) fn number(is_plural: bool) -> Agreement {
    Agreement([None, Some(is_plural.into())])
}

/// Another form as a word in the same place.
pub(super) fn respelt(word: &Word, form: &str, vocabulary: &mut Vocabulary) -> Word {
    Word { form: vocabulary.intern(form), key: vocabulary.intern(&fold(form)), case: Case::of(form), ..*word }
}

/// What the target's word forms are taken from.
#[derive(Clone, Copy)]
pub(super) struct Inflector<'a> {
    pub(super) analyser: &'a Analyser,
    pub(super) paradigms: &'a Paradigms,
    /// Tells with which articles the memory has a noun.
    pub(super) words: &'a LanguageModel,
    pub(super) without: &'a Ablation,
}

impl Inflector<'_> {
    pub(super) fn declension(&self) -> Option<&'static Declension> {
        self.analyser.profile().grammar.declension.as_ref().filter(|_| !self.without.grammar)
    }

    /// A target word as the whole memory has it, which is surer than the tagger is of one sentence.
    pub(super) fn usual(&self, word: &Word) -> Word {
        self.paradigms.word(word.key).unwrap_or(*word)
    }

    /// Nothing if the form is not known, or is the one that the word has.
    pub(super) fn inflect(&self, word: &Word, wanted: Wanted, vocabulary: &mut Vocabulary) -> Option<Word> {
        let (grammar, without) = (self.analyser.profile().grammar, self.without);
        let (own, feats) = match wanted {
            Wanted::Conjugated(column) => {
                let form = grammar.conjugate(&vocabulary[word.lemma], column).filter(|_| !without.grammar)?;
                return Some(respelt(word, &form, vocabulary));
            }
            Wanted::Features(feats) => (*word, feats.to_owned()),
            Wanted::Agreeing(wanted) => {
                let (own, feats) = (self.usual(word), &vocabulary[self.usual(word).feats]);
                // A noun that the tagger gives no number is singular if it is its own lemma.
                let is_bare = own.upos == Upos::Noun && own.key == own.lemma && !feats.contains("Number=");
                let feats = if is_bare { "Number=Sing" } else { feats };
                (own, Agreement::of(feats).clashes(wanted).then(|| wanted.impose(feats))?)
            }
        };
        let id = vocabulary.intern(&feats);
        let form = match self.paradigms.known_form(&own, id).filter(|_| !without.paradigms) {
            Some(known) => known,
            None => {
                let text = self.regular_form(&own, &feats, vocabulary)?;
                Word { feats: id, ..respelt(&own, &text, vocabulary) }
            }
        };
        let is_new = form.key != word.key || matches!(wanted, Wanted::Features(_));
        is_new.then_some(Word { form: form.form, key: form.key, feats: form.feats, case: form.case, ..*word })
    }

    fn regular_form(&self, word: &Word, feats: &str, vocabulary: &Vocabulary) -> Option<String> {
        let [lemma, own, key] = [word.lemma, word.feats, word.key].map(|id| &vocabulary[id]);
        if (word.function && word.upos != Upos::Det) || !matches!(word.case, Case::Lower | Case::Title) {
            return None;
        }
        let wants_plural = Agreement::of(feats).0[1] == Some(1) && word.upos == Upos::Noun;
        // A language with genders has rules for its plurals, and where they are silent the model is unsure too.
        if let Some(rules) = self.declension().filter(|rules| wants_plural && rules.genders.len() > 1) {
            let gender = Agreement::of(own).0[0].or_else(|| self.analyser.profile().grammar.gender(key))?;
            return (rules.plural)(&Noun { base: key.to_owned(), gender }).filter(|_| lemma == key);
        }
        let guess = |feats| self.analyser.inflect(lemma, word.upos, feats).filter(|_| !self.without.inflector);
        // A lemma that does not give the word back is wrong.
        guess(feats).filter(|_| lemma == key || guess(own).is_some_and(|form| form == key))
    }

    /// `is_base` is for a word as a glossary lists it. Nothing if it can be no noun.
    pub(super) fn lexeme(&self, word: &Word, is_base: bool, vocabulary: &mut Vocabulary) -> Option<Lexeme> {
        let (rules, form) = (self.declension()?, vocabulary[word.form].to_lowercase());
        if let Some(nouns) = rules.nouns {
            let noun = nouns(&form)
                .into_iter()
                .max_by_key(|noun| (is_base && noun.base == form, self.likelihood(rules, noun, word, vocabulary)))?;
            let is_certain = noun.base == if is_base { &form } else { &vocabulary[self.usual(word).lemma] };
            return Some(Lexeme { nominatives: [Some(noun.base.clone()), (rules.plural)(&noun)], noun, is_certain });
        }
        let usual = Some(self.usual(word)).filter(|usual| usual.upos == Upos::Noun).unwrap_or(*word);
        let feats = &vocabulary[usual.feats];
        let is_plural = !is_base && Agreement::of(feats).0[1] == Some(1);
        // Where nouns take endings for their cases, a form that is not the lemma may have one.
        let has_case = rules.cases.len() > 1 && !is_base && usual.key != usual.lemma;
        let is_oblique = has_case && (!is_plural || feats.contains("Case=Dat"));
        let base = if is_plural || is_oblique { vocabulary[usual.lemma].to_owned() } else { form.clone() };
        let (gender, is_gender_certain) = self.gender(rules, &base, &usual, vocabulary);
        let is_base_known = base == form || vocabulary.get(&base).is_some_and(|key| self.paradigms.word(key).is_some());
        // The tagger seldom sees the dative in "Benutzern".
        let may_be_dative = |&(own, _): &(u8, &str)| {
            let shorter =
                Noun { base: form[..form.floor_char_boundary(form.len().saturating_sub(1))].to_owned(), gender: own };
            (own == gender || !is_gender_certain)
                && (rules.plural)(&shorter).as_ref() == Some(&shorter.base)
                && (rules.noun)(&shorter, &shorter.base, Cell { case: "Dat", is_plural: true }) == form
        };
        let plural = match is_plural && !is_oblique {
            true if rules.genders.iter().any(may_be_dative) => None,
            true => Some(form),
            false => self.plural(rules, &base, gender, &usual, vocabulary).filter(|_| is_base_known),
        };
        let nominatives = [is_base_known.then(|| base.clone()), plural];
        Some(Lexeme { noun: Noun { base, gender }, nominatives, is_certain: is_gender_certain })
    }

    fn plural(
        &self,
        rules: &Declension,
        base: &str,
        gender: u8,
        word: &Word,
        vocabulary: &mut Vocabulary,
    ) -> Option<String> {
        self.analyser.profile().grammar.has_plural(base).then_some(())?;
        let singular = Word { upos: Upos::Noun, function: false, ..respelt(word, base, vocabulary) };
        let is_nominative = |own: &&Word| {
            let feats = &vocabulary[own.feats];
            own.upos == Upos::Noun
                && own.key != singular.key
                && feats.contains("Number=Plur")
                && !feats.contains("Case=Dat")
        };
        let known = self.paradigms.forms_of(singular.key).find(is_nominative).filter(|_| !self.without.paradigms);
        let known = known.map(|own| vocabulary[own.form].to_lowercase());
        if rules.genders.len() > 1 {
            return (rules.plural)(&Noun { base: base.to_owned(), gender }).or(known);
        }
        let singular = Word { lemma: singular.key, feats: vocabulary.intern("Number=Sing"), ..singular };
        known.or_else(|| {
            self.inflect(&singular, Wanted::Features("Number=Plur"), vocabulary)
                .map(|own| vocabulary[own.form].to_owned())
        })
    }

    /// The genders that fit every article with which the memory has a noun in the singular.
    fn attested_genders(&self, rules: &Declension, base: &str, vocabulary: &Vocabulary) -> Vec<u8> {
        let key = |text: &str| vocabulary.get(&fold(text)).map(|own| own.0);
        let articles = |gender: u8| -> Vec<String> {
            let (noun, singular) =
                (Noun { base: base.to_owned(), gender }, rules.cells().filter(|cell| !cell.is_plural));
            let forms = singular.flat_map(|cell| rules.genders.iter().map(move |(_, article)| (article, cell)));
            forms.filter_map(|(article, cell)| (rules.determiner)(article, &noun, cell)).collect()
        };
        let is_seen = |article: &String| {
            key(article).zip(key(base)).is_some_and(|both| self.words.occurrences(&<[u32; 2]>::from(both)) > 0.0)
        };
        let genders = rules.genders.iter().map(|&(gender, _)| gender);
        let seen: Vec<String> = genders.clone().flat_map(articles).filter(is_seen).collect();
        genders.filter(|&gender| seen.iter().all(|article| articles(gender).contains(article))).collect()
    }

    /// By the memory's articles, then by the ending. Where neither tells, the tagger knows a noun if no article can
    /// change its mind.
    fn gender(&self, rules: &Declension, base: &str, word: &Word, vocabulary: &Vocabulary) -> (u8, bool) {
        let tagged = |word: &Word| Agreement::of(&vocabulary[word.feats]).0[0];
        let by_ending = self.analyser.profile().grammar.gender(base);
        let possible = self.attested_genders(rules, base, vocabulary);
        // "El agua" is feminine.
        let has_other_article = |gender: u8| {
            let mut own = rules.genders.iter().filter(|own| own.0 == gender);
            own.any(|(_, article)| {
                (self.analyser.profile().grammar.euphony)(article, base).is_some_and(|form| form != *article)
            })
        };
        let fits = |gender: &u8| possible.is_empty() || possible.contains(gender) || has_other_article(*gender);
        match (&possible[..], by_ending.filter(fits)) {
            (_, Some(gender)) | (&[gender], None) => (gender, true),
            _ => {
                let after = |(_, article): &(u8, &str)| {
                    let tokens = self.analyser.analyse(&format!("{article} {}", &vocabulary[word.form]));
                    Agreement::of(&tokens.last()?.feats).0[0]
                };
                let steady = unanimous(rules.genders.iter().map(after)).filter(fits);
                (steady.or(tagged(word)).unwrap_or_default(), steady.is_some())
            }
        }
    }

    /// How well a noun explains a word of which it could be a form.
    pub(super) fn likelihood(&self, rules: &Declension, noun: &Noun, word: &Word, vocabulary: &Vocabulary) -> usize {
        let mut forms: Vec<_> = rules.cells().map(|cell| (rules.noun)(noun, &noun.base, cell)).collect();
        forms.sort();
        forms.dedup();
        forms.iter().filter_map(|form| self.paradigms.word(vocabulary.get(form)?)).count()
            + TAGGERS_LEMMA * usize::from(noun.base == vocabulary[word.lemma])
            + usize::from(Agreement::of(&vocabulary[word.feats]).0[0] == Some(noun.gender))
    }
}
