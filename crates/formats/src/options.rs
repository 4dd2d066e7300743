//! What a reader must know besides the file, and which of a file's languages are the project's.

use std::collections::BTreeSet;
use std::sync::Arc;

use encoding_rs::Encoding;

use reibun_text::language::Language;

use super::documents::XmlRules;
use crate::{FormatError, Question};

#[derive(Clone)]
pub struct Options {
    pub languages: [Language; 2],
    pub encoding: Option<&'static Encoding>,
    /// A table's columns of source and target, from 0.
    pub columns: Option<[usize; 2]>,
    /// Those of the rule file that was found for an XML document.
    pub(crate) xml_rules: Option<Arc<XmlRules>>,
}

/// A user's answers to what a file leaves open.
#[derive(Clone, Default, Debug, clap::Args)]
pub struct Choices {
    /// The file's encoding, such as Shift_JIS or windows-1252, where it cannot be told
    #[arg(long, value_parser = encoding_named)]
    pub encoding: Option<&'static Encoding>,
    /// A table's columns of source and target, such as 3,2
    #[arg(long, value_name = "S,T", value_parser = two_columns)]
    pub columns: Option<[usize; 2]>,
    /// The file's codes of source and target, such as en-US,fr-FR, where they are not the project's
    #[arg(long, value_name = "S,T", value_parser = two_languages)]
    pub languages: Option<[Language; 2]>,
}

pub fn encoding_named(name: &str) -> Result<&'static Encoding, FormatError> {
    let label = name.trim().to_lowercase().replace("cp932", "sjis").replace("euc_", "euc-").replace("latin-", "latin");
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or_else(|| FormatError::UnknownEncoding { name: name.to_string() })
}

pub fn two_columns(text: &str) -> Result<[usize; 2], FormatError> {
    let number = |text: &str| text.trim().parse::<usize>().ok()?.checked_sub(1);
    let columns = text.split_once(',').and_then(|(source, target)| Some([number(source)?, number(target)?]));
    columns
        .filter(|[source, target]| source != target)
        .ok_or_else(|| FormatError::NotTwoColumns { text: text.to_string() })
}

pub fn two_languages(text: &str) -> Result<[Language; 2], FormatError> {
    let (source, target) =
        text.split_once(',').ok_or_else(|| FormatError::NotTwoLanguages { text: text.to_string() })?;
    Ok([source.parse().map_err(FormatError::foreign)?, target.parse().map_err(FormatError::foreign)?])
}

/// A file's language code in one spelling.
pub(crate) fn normal_code(code: &str) -> String {
    code.parse::<Language>().map_or_else(|_| code.trim().to_owned(), |language| language.to_string())
}

pub(crate) fn primary(code: &str) -> &str {
    code.split('-').next().unwrap_or_default()
}

impl Options {
    pub fn new(languages: [&Language; 2], choices: &Choices) -> Self {
        let languages = choices.languages.clone().unwrap_or_else(|| languages.map(Language::clone));
        Self { languages, encoding: choices.encoding, columns: choices.columns, xml_rules: None }
    }

    /// Whether a normal code serves a side: `fr` accepts `fr-CA`, and `fr-CA` only itself. The exact code comes first.
    fn rank(&self, side: usize, code: &str) -> Option<bool> {
        let [own, other] = [side, 1 - side].map(|side| self.languages[side].tag());
        let is_under = |tag: &str| code.strip_prefix(tag).is_some_and(|rest| rest.is_empty() || rest.starts_with('-'));
        (is_under(own) && !(is_under(other) && other.len() > own.len())).then_some(code != own)
    }

    /// Of a unit's variants, those in the code that serves a side best.
    pub fn select<'a, T>(&self, side: usize, variants: &'a [(String, T)]) -> Vec<&'a T> {
        let best = variants.iter().filter_map(|(code, _)| self.rank(side, code)).min();
        variants
            .iter()
            .filter(|(code, _)| best.is_some() && self.rank(side, code) == best)
            .map(|(_, own)| own)
            .collect()
    }

    /// Nothing if both languages are among those `found` in a file. Otherwise options that let a code with no
    /// region stand in for one with, or else why the file is of no use.
    pub(crate) fn widened(&self, found: &BTreeSet<String>) -> Result<Option<Self>, FormatError> {
        let mut widened = self.clone();
        for side in (0..2).filter(|&side| found.iter().all(|code| self.rank(side, code).is_none())) {
            let (bare, other) = (self.languages[side].primary(), self.languages[1 - side].tag());
            if !found.contains(bare) || bare == other {
                return Err(self.wrong_languages(found).asking(Question::Languages));
            }
            widened.languages[side] = bare.parse().map_err(FormatError::foreign)?;
        }
        Ok((widened.languages != self.languages).then_some(widened))
    }

    pub(crate) fn wrong_languages(&self, found: impl IntoIterator<Item = impl AsRef<str>>) -> FormatError {
        let found = found.into_iter().map(|code| code.as_ref().to_owned()).collect();
        FormatError::WrongLanguages { wanted: self.languages.each_ref().map(Language::to_string), found }
    }

    /// Whether a bilingual file runs against the project's direction. Its regions may differ from the project's.
    pub fn is_reversed(&self, declared: &[Option<String>; 2]) -> Result<bool, FormatError> {
        let fits = |sides: [usize; 2], is_same: fn(&str, &Language) -> bool| {
            (0..2).all(|at| declared[at].as_ref().is_none_or(|code| is_same(code, &self.languages[sides[at]])))
        };
        let tests: [fn(&str, &Language) -> bool; 2] =
            [|code, language| code == language.tag(), |code, language| primary(code) == language.primary()];
        let mut orders = tests.into_iter().flat_map(|test| [(false, fits([0, 1], test)), (true, fits([1, 0], test))]);
        orders
            .find(|(_, fits)| *fits)
            .map(|(reversed, _)| reversed)
            .ok_or_else(|| self.wrong_languages(declared.iter().flatten()))
    }
}
