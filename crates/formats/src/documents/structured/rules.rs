//! What a user's rule file and the global rules of ITS 2.0 say of a document's elements and attributes.

use std::collections::HashMap;
use std::path::Path;

use reibun_text::error::{InFile, Result as FileResult};

use super::vocabulary::Flow;
use super::xpath::Selector;
use crate::FormatError;
use crate::encoding::Text;
use crate::xml::{self, Element};

const ITS: &str = "http://www.w3.org/2005/11/its";
/// Of the plain form and of ITS. Either is read by its content.
const EXTENSIONS: [&str; 2] = ["rules", "its"];
/// The name of the rule file that serves a folder and all below it.
const FOLDERS_RULES: &str = "reibun";

#[derive(Clone, Copy)]
enum Effect {
    Translate(bool),
    Flow(Flow),
    PreserveSpace(bool),
}

/// A later rule overrules an earlier one.
pub(crate) struct Rules(Vec<(Selector, Effect)>);

#[derive(Default)]
pub(super) struct Ruling {
    pub(super) translate: Option<bool>,
    pub(super) flow: Option<Flow>,
    pub(super) preserves_space: Option<bool>,
    /// Whether each is translated.
    pub(super) attributes: HashMap<String, bool>,
}

/// By where each element starts.
pub(super) type Rulings = HashMap<usize, Ruling>;

impl Rules {
    /// Those named after the document, or else the nearest folder's.
    pub(in crate::documents) fn for_document(document: &Path) -> FileResult<Option<Self>> {
        let document = std::path::absolute(document).in_file(document)?;
        let shared = document.ancestors().skip(1).map(|folder| folder.join(FOLDERS_RULES));
        let mut paths = [document.clone()]
            .into_iter()
            .chain(shared)
            .flat_map(|path| EXTENSIONS.map(|own| path.with_extension(own)));
        let Some(path) = paths.find(|path| path.is_file()) else { return Ok(None) };
        let text = Text::read(&path)?.content;
        let rules = match text.trim_start().starts_with('<') {
            true => xml::parse(&text).and_then(|root| match root.local_name() {
                "rules" => Self::of_its(&root),
                other => {
                    Err(FormatError::WrongRoot { wanted: "its:rules", found: other.to_owned() }.on_line(root.line))
                }
            }),
            false => Self::of_lines(&text),
        };
        rules.map(Some).in_file(&path)
    }

    fn of_lines(text: &str) -> Result<Self, FormatError> {
        let mut rules = Vec::new();
        for (number, line) in (1..).zip(text.lines().map(str::trim)) {
            if line.is_empty() || line.starts_with('#') {
                continue;
            }
            let (word, selector) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
            let effect = match word {
                "translate" => Effect::Translate(true),
                "keep" => Effect::Translate(false),
                "inline" => Effect::Flow(Flow::Inline),
                "block" => Effect::Flow(Flow::Block),
                "nested" => Effect::Flow(Flow::Nested),
                "preserve" => Effect::PreserveSpace(true),
                _ => {
                    let words = "translate, keep, inline, block, nested or preserve";
                    return Err(
                        FormatError::UnknownRule { known: words.to_string(), word: word.to_string() }.on_line(number)
                    );
                }
            };
            rules.push((Selector::read(selector.trim()).map_err(|cause| cause.on_line(number))?, effect));
        }
        Ok(Self(rules))
    }

    /// Data categories that do not bear on what is translated are passed over.
    fn of_its(element: &Element) -> Result<Self, FormatError> {
        let mut rules = Vec::new();
        for rule in element.elements() {
            let effect = match rule.local_name() {
                "translateRule" => translate_flag(rule).map(Effect::Translate),
                "withinTextRule" => Flow::of_its(rule).map(Effect::Flow),
                "preserveSpaceRule" => rule.attribute("space").map(|space| Effect::PreserveSpace(space == "preserve")),
                _ => continue,
            };
            let at_line = |cause: FormatError| cause.on_line(rule.line);
            let effect = effect.ok_or_else(|| at_line(FormatError::BadItsValue { element: rule.name.to_string() }))?;
            rules.push((Selector::read(rule.attribute("selector").unwrap_or_default()).map_err(at_line)?, effect));
        }
        Ok(Self(rules))
    }

    fn apply(&self, root: &Element, rulings: &mut Rulings) {
        for (selector, effect) in &self.0 {
            for (element, attribute) in selector.select(root) {
                let ruling = rulings.entry(element.bytes.start).or_default();
                match (*effect, attribute) {
                    (Effect::Translate(translate), Some(name)) => {
                        ruling.attributes.insert(name.to_owned(), translate);
                    }
                    (Effect::Translate(translate), None) => ruling.translate = Some(translate),
                    (Effect::Flow(flow), None) => ruling.flow = Some(flow),
                    (Effect::PreserveSpace(preserves), None) => ruling.preserves_space = Some(preserves),
                    (_, Some(_)) => {}
                }
            }
        }
    }
}

/// That of ITS or of DITA, with any prefix.
pub(super) fn translate_flag(element: &Element) -> Option<bool> {
    match element.attribute("translate")? {
        "yes" => Some(true),
        "no" => Some(false),
        _ => None,
    }
}

pub(super) fn is_its_rules(element: &Element, root: &Element) -> bool {
    let declares = |own: &Element| {
        let prefix = element.prefix().trim_end_matches(':');
        let is_own = |name: &str| name.strip_prefix("xmlns").is_some_and(|rest| rest.trim_start_matches(':') == prefix);
        own.attributes.iter().any(|(name, value)| is_own(name) && value == ITS)
    };
    element.local_name() == "rules" && (element.prefix() == "its:" || declares(element) || declares(root))
}

/// As ITS asks, the rules in a document overrule those outside it.
pub(super) fn rulings(root: &Element, outside: Option<&Rules>) -> Result<Rulings, FormatError> {
    let mut rulings = Rulings::new();
    if let Some(rules) = outside {
        rules.apply(root, &mut rulings);
    }
    for element in root.find_all(&|element| is_its_rules(element, root)) {
        if let Some(link) = element.attribute("href").filter(|_| outside.is_none()) {
            return Err(FormatError::LinkedRules { link: link.to_string(), name: FOLDERS_RULES }.on_line(element.line));
        }
        Rules::of_its(element)?.apply(root, &mut rulings);
    }
    Ok(rulings)
}
