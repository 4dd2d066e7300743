//! The part of XPath 1.0 that rules need: paths of names, with tests of attributes. Prefixes are ignored.

use std::collections::HashSet;
use std::sync::LazyLock;

use regex::Regex;

use crate::FormatError;
use crate::documents::markup::pattern;
use crate::xml::Element;

const NAME: &str = r"(?:[\w.-]+:)?[\w][\w.-]*";

/// The paths of a union.
pub(super) struct Selector(Vec<Path>);

#[derive(Default)]
struct Path {
    steps: Vec<Step>,
    /// With it, the path selects attributes of what its steps reach.
    attribute: Option<String>,
}

struct Step {
    /// Whether `//` leads to it.
    is_deep: bool,
    name: String,
    tests: Vec<Test>,
}

struct Test {
    attribute: String,
    /// `=`, `!=` or `contains`; empty where the attribute only has to be there.
    operator: String,
    value: String,
    is_negated: bool,
}

fn local(name: &str) -> &str {
    name.rsplit(':').next().unwrap_or(name)
}

fn is_named(wanted: &str, name: &str) -> bool {
    wanted == "*" || wanted == local(name)
}

/// Moves past a mark, if that comes next.
fn take(rest: &mut &str, mark: &str) -> bool {
    rest.trim_start().strip_prefix(mark).map(|after| *rest = after).is_some()
}

fn take_name(rest: &mut &str) -> Option<String> {
    static START: LazyLock<Regex> = LazyLock::new(|| pattern(&format!(r"^\s*(?:\*|{NAME})")));
    let (name, after) = rest.split_at(START.find(rest)?.end());
    *rest = after;
    Some(local(name.trim()).to_owned())
}

fn take_literal(rest: &mut &str) -> Option<String> {
    let quote = ["'", "\""].into_iter().find(|quote| take(rest, quote))?;
    let (value, after) = rest.split_once(quote)?;
    *rest = after;
    Some(value.to_owned())
}

impl Selector {
    /// A path that does not start with `/` may start anywhere.
    pub(super) fn read(text: &str) -> Result<Self, FormatError> {
        let (mut rest, mut paths) = (text, Vec::new());
        while let Some(path) = Path::read(&mut rest) {
            paths.push(path);
            if rest.trim().is_empty() {
                return Ok(Self(paths));
            } else if !take(&mut rest, "|") {
                break;
            }
        }
        Err(FormatError::BadSelector { selector: text.to_string() })
    }

    /// Each element that is selected, or each attribute with its element.
    pub(super) fn select<'a>(&self, root: &'a Element) -> Vec<(&'a Element, Option<&'a str>)> {
        let mut selected = Vec::new();
        for path in &self.0 {
            for element in path.elements(root) {
                let Some(wanted) = &path.attribute else {
                    selected.push((element, None));
                    continue;
                };
                let names = element.attributes.iter().map(|(name, _)| name.as_str());
                let names = names.filter(|name| is_named(wanted, name) && !name.starts_with("xml"));
                selected.extend(names.map(|name| (element, Some(name))));
            }
        }
        selected
    }
}

impl Path {
    fn read(rest: &mut &str) -> Option<Self> {
        let (mut path, mut is_deep) = (Self::default(), take(rest, "//") || !take(rest, "/"));
        loop {
            if take(rest, "@") {
                path.attribute = Some(take_name(rest)?);
                // `a//@b` reaches the attributes of `a` too, which a step down cannot.
                if is_deep && !path.steps.is_empty() {
                    return None;
                }
                path.steps.extend(is_deep.then(|| Step { is_deep, name: "*".into(), tests: Vec::new() }));
                return Some(path);
            }
            let mut step = Step { is_deep, name: take_name(rest)?, tests: Vec::new() };
            while take(rest, "[") {
                step.tests.push(Test::read(rest)?);
                while take(rest, "and") {
                    step.tests.push(Test::read(rest)?);
                }
                take(rest, "]").then_some(())?;
            }
            path.steps.push(step);
            is_deep = take(rest, "//");
            if !is_deep && !take(rest, "/") {
                return Some(path);
            }
        }
    }

    fn elements<'a>(&self, root: &'a Element) -> Vec<&'a Element> {
        let (mut candidates, mut reached) = (vec![root], Vec::new());
        for step in &self.steps {
            let mut seen = HashSet::new();
            reached.clear();
            while let Some(element) = candidates.pop() {
                if !seen.insert(element.bytes.start) {
                    continue;
                }
                if step.is_deep {
                    candidates.extend(element.elements());
                }
                if is_named(&step.name, &element.name) && step.tests.iter().all(|test| test.holds(element)) {
                    reached.push(element);
                }
            }
            candidates.extend(reached.iter().copied().flat_map(Element::elements));
        }
        reached
    }
}

impl Test {
    fn read(rest: &mut &str) -> Option<Self> {
        let is_negated = take(rest, "not") && take(rest, "(");
        let is_contains = take(rest, "contains") && take(rest, "(");
        take(rest, "@").then_some(())?;
        let attribute = take_name(rest).filter(|name| name != "*")?;
        let operator = match is_contains {
            true => take(rest, ",").then_some("contains")?,
            false => ["=", "!="].into_iter().find(|operator| take(rest, operator)).unwrap_or_default(),
        };
        let value = if operator.is_empty() { String::new() } else { take_literal(rest)? };
        let is_closed = [is_contains, is_negated].into_iter().all(|is_open| !is_open || take(rest, ")"));
        is_closed.then(|| Self { attribute, operator: operator.to_owned(), value, is_negated })
    }

    fn holds(&self, element: &Element) -> bool {
        let fits = |own: &str| match self.operator.as_str() {
            "=" => own == self.value,
            "!=" => own != self.value,
            _ => own.contains(&self.value),
        };
        element.attribute(&self.attribute).is_some_and(fits) != self.is_negated
    }
}
