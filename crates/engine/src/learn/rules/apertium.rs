//! The dictionary and the shallow rules in Apertium's formats, .dix and .t1x.

use std::collections::{BTreeMap, BTreeSet};

use reibun_language::lexicon::Lexicon;
use reibun_language::syntax::morphology::Agreement;
use reibun_language::syntax::tags::Upos;
use reibun_language::syntax::word::Word;
use reibun_text::TARGET;
use reibun_text::vocabulary::Vocabulary;
use reibun_text::xml::escape_attribute as escape;

use super::dictionary::{Direction, Entry, Value, head_of, spell_lemmas};
use super::shallow::{Constraint, ShallowRule, Slot};
use super::{Rules, SwitchedOff};

const HEADER: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";
/// For gender and number: the attribute, the symbol of each value, and that of one still to be determined.
const ATTRIBUTES: [(&str, &[&str], &str); 2] = [("gen", &["m", "f", "nt"], "GD"), ("nbr", &["sg", "pl"], "ND")];

fn symbol(upos: Upos) -> &'static str {
    use Upos::*;
    match upos {
        Noun => "n",
        Propn => "np",
        Verb => "vblex",
        Aux => "vaux",
        Adj => "adj",
        Adv => "adv",
        Adp => "pr",
        Det => "det",
        Pron => "prn",
        Num => "num",
        Cconj => "cnjcoo",
        Sconj => "cnjsub",
        Intj => "ij",
        Part => "part",
        Punct => "sent",
        Sym => "sym",
        X => "x",
    }
}

fn values(agreement: Agreement) -> impl Iterator<Item = (&'static str, &'static str)> {
    ATTRIBUTES
        .into_iter()
        .zip(agreement.0)
        .filter_map(|((name, symbols, _), value)| Some((name, symbols[usize::from(value?)])))
}

impl Rules {
    pub(crate) fn to_dix(&self, lexicon: &Lexicon, vocabulary: &Vocabulary) -> String {
        let mut symbols: BTreeSet<&str> = Upos::ALL.iter().map(|&upos| symbol(upos)).collect();
        symbols.extend(ATTRIBUTES.iter().flat_map(|(_, values, open)| values.iter().chain([open])));
        let side = |entry: &Entry, side: usize| {
            let value = |(value, (_, symbols, open)): (&Value, (_, &[&'static str], _))| match *value {
                Value::Carried => None,
                Value::Changed(from, to) => [from, Some(to)][side].map(|at| symbols[usize::from(at)]),
                Value::Undetermined => (side == 1).then_some(open),
            };
            // Symbols match from the left, so a number cannot be named after a gender that is carried over.
            let named = if entry.values[0] == Value::Carried
                && head_of(&entry.words[TARGET]).is_some_and(|word| vocabulary[word.feats].contains("Gender"))
            {
                0
            } else {
                2
            };
            let tags = head_of(&entry.words[side])
                .map(|word| symbol(word.upos))
                .into_iter()
                .chain(entry.values.iter().zip(ATTRIBUTES).take(named).filter_map(value));
            escape(&spell_lemmas(&entry.words[side], vocabulary)).replace(' ', "<b/>")
                + &tags.map(|tag| format!("<s n=\"{tag}\"/>")).collect::<String>()
        };
        let line = |entry: &Entry| {
            let direction = match entry.direction {
                Direction::Both => "",
                Direction::Forward => " r=\"LR\"",
                Direction::Backward => " r=\"RL\"",
            };
            format!("<e{direction}><p><l>{}</l><r>{}</r></p></e>\n", side(entry, 0), side(entry, 1))
        };
        let entries: String = self
            .dictionary
            .entries
            .iter()
            .filter(|entry| self.is_on(entry.unit(), lexicon, vocabulary))
            .map(line)
            .collect();
        let symbols: String = symbols.iter().map(|name| format!("<sdef n=\"{name}\"/>\n")).collect();
        format!(
            "{HEADER}<dictionary>\n<alphabet/>\n<sdefs>\n{symbols}</sdefs>\n<section id=\"main\" type=\"standard\">\n{entries}</section>\n</dictionary>\n"
        )
    }

    /// One rule for each pattern of tags. Where no set of constraints holds it is rejected, and Apertium tries a shorter.
    pub(crate) fn to_t1x(&self, off: &SwitchedOff, vocabulary: &Vocabulary) -> String {
        let category = |&upos: &Upos| {
            let symbols = [Some(upos), (upos == Upos::Noun).then_some(Upos::Propn)].into_iter().flatten().map(symbol);
            let items: String =
                symbols.map(|name| format!("<cat-item tags=\"{name}\"/><cat-item tags=\"{name}.*\"/>")).collect();
            format!("<def-cat n=\"{}\">{items}</def-cat>\n", symbol(upos))
        };
        let attribute = |(name, values, open): &(&str, &[&str], &str)| {
            format!(
                "<def-attr n=\"{name}\">{}</def-attr>\n",
                values.iter().chain([open]).map(|value| format!("<attr-item tags=\"{value}\"/>")).collect::<String>()
            )
        };
        let mut patterns = BTreeMap::<Vec<Upos>, Vec<(Vec<String>, &ShallowRule)>>::new();
        for rule in self.shallow.rules.iter().filter(|rule| !off.contains(&rule.id)) {
            patterns
                .entry(rule.tests.iter().map(|test| test.tag).collect())
                .or_default()
                .push((self.tests(rule, vocabulary), rule));
        }
        let mut text = String::new();
        for (tags, mut rules) in patterns {
            rules.sort_by_key(|(tests, _)| std::cmp::Reverse(tests.len()));
            let pattern: String = tags.iter().map(|&tag| format!("<pattern-item n=\"{}\"/>", symbol(tag))).collect();
            text += &format!("<rule>\n<pattern>{pattern}</pattern>\n<action><choose>\n");
            for (tests, rule) in rules {
                let test = match &tests[..] {
                    [] => "<equal><lit v=\"\"/><lit v=\"\"/></equal>".to_owned(),
                    [only] => only.clone(),
                    all => format!("<and>{}</and>", all.concat()),
                };
                text += &format!(
                    "<when c=\"{}\"><test>{test}</test>{}</when>\n",
                    escape(&rule.name(vocabulary)),
                    action(rule, vocabulary)
                );
            }
            text += "<otherwise><reject-current-rule shifting=\"no\"/></otherwise>\n</choose></action>\n</rule>\n";
        }
        if text.is_empty() {
            text += "<rule><pattern><pattern-item n=\"n\"/></pattern><action><out><lu><clip pos=\"1\" side=\"tl\" part=\"whole\"/></lu></out></action></rule>\n";
        }
        let (categories, attributes) =
            (Upos::ALL.iter().map(category).collect::<String>(), ATTRIBUTES.iter().map(attribute).collect::<String>());
        format!(
            "{HEADER}<transfer default=\"lu\">\n<section-def-cats>\n{categories}</section-def-cats>\n<section-def-attrs>\n{attributes}</section-def-attrs>\n<section-rules>\n{text}</section-rules>\n</transfer>\n"
        )
    }

    /// Of a word's own features, Apertium is told its gender and number.
    fn tests(&self, rule: &ShallowRule, vocabulary: &Vocabulary) -> Vec<String> {
        let mut tests = Vec::new();
        for (place, test) in (1..).zip(&rule.tests) {
            let equal = |side: &str, part: &str, value: String| {
                format!(
                    "<equal caseless=\"yes\"><clip pos=\"{place}\" side=\"{side}\" part=\"{part}\"/>{value}</equal>"
                )
            };
            tests.extend(
                test.word
                    .map(|word| equal("sl", "lem", format!("<lit v=\"{}\"/>", escape(vocabulary[word].trim_start())))),
            );
            for (side, agreement) in [("tl", test.agreement), ("sl", Agreement::of(&vocabulary[test.feats]))] {
                tests.extend(
                    values(agreement).map(|(part, value)| equal(side, part, format!("<lit-tag v=\"{value}\"/>"))),
                );
            }
        }
        tests
    }
}

fn action(rule: &ShallowRule, vocabulary: &Vocabulary) -> String {
    let Some(slots) = &rule.slots else { return "<reject-current-rule shifting=\"no\"/>".to_owned() };
    let clip = |item: u8, part: &str| format!("<clip pos=\"{}\" side=\"tl\" part=\"{part}\"/>", item + 1);
    let literal = |word: &Word| {
        let tags: Vec<&str> = std::iter::once(symbol(word.upos))
            .chain(values(Agreement::of(&vocabulary[word.feats])).map(|(_, value)| value))
            .collect();
        format!("<lit v=\"{}\"/><lit-tag v=\"{}\"/>", escape(&vocabulary[word.lemma]), tags.join("."))
    };
    let (mut lets, mut units) = (String::new(), Vec::new());
    for slot in slots {
        match *slot {
            Slot::Item(item, Constraint::Agrees(noun)) => {
                lets.extend(ATTRIBUTES.map(|(part, ..)| format!("<let>{}{}</let>", clip(item, part), clip(noun, part))))
            }
            Slot::Item(item, Constraint::Values(feats)) => lets.extend(
                values(Agreement::of(&vocabulary[feats]))
                    .map(|(part, value)| format!("<let>{}<lit-tag v=\"{value}\"/></let>", clip(item, part))),
            ),
            _ => {}
        }
        units.push(match slot {
            Slot::Item(item, _) => format!("<lu>{}</lu>", clip(*item, "whole")),
            Slot::Word(word, _) => format!("<lu>{}</lu>", literal(word)),
        });
    }
    if units.is_empty() { lets } else { format!("{lets}<out>{}</out>", units.join("<b/>")) }
}
