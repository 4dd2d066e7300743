//! A segment's inline tags as the elements that services keep, and back.
//!
//! A pair is `<g1>…</g1>`. A tag that stands alone is `<x2/>`, or `<x2>ls -l</x2>` with the text that it stands for.
//! Half a pair, whose other half is in another segment, is `<b3/>` or `<e3/>`.

use std::borrow::Cow;
use std::sync::LazyLock;

use regex::{Captures, Regex};

use reibun_text::tags::{self, Role, Tag};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum TagSyntax {
    /// Text as it is, for a segment that has no tags.
    Plain,
    /// As little is escaped as keeps the text from opening or closing anything, since a model copies what it reads.
    Prompt,
    Xml,
    Html,
}

static ENTITY: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new("&(lt|gt|amp|quot|apos|nbsp|#[0-9]{1,7}|#[xX][0-9a-fA-F]{1,6});").expect("the pattern is valid")
});

pub(crate) fn escape(text: &str, form: TagSyntax) -> String {
    // Mistral's models mark their turns with words in square brackets, and all others with angle brackets.
    static TURN_MARK: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"\[(/?(?:INST|SYSTEM_PROMPT|THINK|TOOL_[A-Z]+|AVAILABLE_TOOLS)\])").expect("the pattern is valid")
    });
    match form {
        TagSyntax::Plain => text.to_owned(),
        TagSyntax::Prompt => {
            let text = ENTITY.replace_all(text, "&amp;$1;").replace('<', "&lt;");
            TURN_MARK.replace_all(&text, "&#91;$1").into_owned()
        }
        TagSyntax::Xml | TagSyntax::Html => {
            // XML has no way to write most control characters.
            let text = text.replace(|c: char| c < ' ' && !matches!(c, '\t' | '\n' | '\r'), " ");
            text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
        }
    }
}

fn unescape(text: &str) -> Cow<'_, str> {
    ENTITY.replace_all(text, |found: &Captures| {
        let character = match &found[1] {
            "lt" => Some('<'),
            "gt" => Some('>'),
            "amp" => Some('&'),
            "quot" => Some('"'),
            "apos" => Some('\''),
            "nbsp" => Some('\u{a0}'),
            number => match number[1..].strip_prefix(['x', 'X']) {
                Some(digits) => u32::from_str_radix(digits, 16).ok().and_then(char::from_u32),
                None => number[1..].parse().ok().and_then(char::from_u32),
            },
        };
        character.map_or_else(|| found[0].to_owned(), String::from)
    })
}

/// One segment's way out and back.
pub(crate) struct Markup<'a> {
    source: &'a str,
    form: TagSyntax,
    /// Each tag of the source, with the name of its element.
    elements: Vec<(Tag<'a>, String)>,
}

impl<'a> Markup<'a> {
    pub(crate) fn new(source: &'a str, form: TagSyntax) -> Self {
        let found: Vec<Tag> = tags::find(source).map(|(_, tag)| tag).collect();
        let mut letters: Vec<char> = Vec::new();
        let mut open: Vec<usize> = Vec::new();
        for (index, tag) in found.iter().enumerate() {
            letters.push(match tag.role {
                Role::Alone => 'x',
                Role::Open => 'b',
                Role::Close => 'e',
            });
            if tag.role == Role::Open {
                open.push(index);
            } else if tag.role == Role::Close
                && let Some(depth) = open.iter().rposition(|&start| found[start].number == tag.number)
            {
                // What was opened inside and is not yet closed would cross this pair, so it stays a half.
                (letters[open[depth]], letters[index]) = ('g', 'g');
                open.truncate(depth);
            }
        }
        let elements = found.into_iter().zip(letters).map(|(tag, letter)| (tag, format!("{letter}{}", tag.number)));
        let elements: Vec<_> = elements.collect();
        let form = if elements.is_empty() && form != TagSyntax::Prompt { TagSyntax::Plain } else { form };
        Self { source, form, elements }
    }

    pub(crate) fn has_tags(&self) -> bool {
        !self.elements.is_empty()
    }

    /// The names of the elements whose text must not be translated.
    pub(crate) fn untranslatable(&self) -> Vec<&str> {
        self.elements.iter().filter(|(tag, _)| !tag.label.is_empty()).map(|(_, name)| name.as_str()).collect()
    }

    pub(crate) fn write(&self) -> String {
        let mut written = String::new();
        for (index, (text, _)) in tags::parts(self.source).enumerate() {
            written += &escape(&tags::unescape(text), self.form);
            if let Some((tag, name)) = self.elements.get(index) {
                written += &self.write_element(*tag, name);
            }
        }
        written
    }

    fn write_element(&self, tag: Tag, name: &str) -> String {
        let label = escape(tag.label, self.form);
        match tag.role {
            Role::Open if name.starts_with('g') => format!("<{name}>"),
            Role::Close if name.starts_with('g') => format!("</{name}>"),
            _ if self.form == TagSyntax::Html => format!("<{name} translate=\"no\">{label}</{name}>"),
            _ if label.is_empty() => format!("<{name}/>"),
            _ => format!("<{name}>{label}</{name}>"),
        }
    }

    /// An answer with Reibun's tags. If they did not all come back in good order it has none, only their labels.
    pub(crate) fn read(&self, answer: &str) -> String {
        static ELEMENT: LazyLock<Regex> = LazyLock::new(|| {
            Regex::new(r#"<\s*(/?)\s*([gxbe][0-9]+)(?:\s+translate="no")?\s*(/?)\s*>"#).expect("the pattern is valid")
        });
        if self.form == TagSyntax::Plain {
            return tags::escape(answer).trim().to_owned();
        }
        let (mut tagged, mut rest, mut is_whole) = (String::new(), answer, true);
        let push_text = |tagged: &mut String, text: &str| *tagged += &tags::escape(&unescape(text));
        while let Some(found) = ELEMENT.captures(rest) {
            let (bytes, name) = (found.get_match().range(), &found[2]);
            let (is_end, is_empty) = (!found[1].is_empty(), !found[3].is_empty());
            let is_users_text = self.source.contains(&found[0]) && self.tag_of(name, is_end).is_none();
            push_text(&mut tagged, &rest[..if is_users_text { bytes.end } else { bytes.start }]);
            rest = &rest[bytes.end..];
            let Some(tag) = self.tag_of(name, is_end) else {
                is_whole &= is_users_text;
                continue;
            };
            tagged += &tag.to_string();
            if !name.starts_with('g') && !is_empty {
                // The label is the source's own, whatever the service made of it. Other text is part of the answer.
                let end = format!("</{name}>");
                match rest.split_once(&end) {
                    Some((inside, after)) if stands_for(inside, tag) => rest = after,
                    Some(_) => is_whole = false,
                    None => rest = rest.strip_prefix(&escape(tag.label, self.form)).unwrap_or(rest),
                }
            }
        }
        push_text(&mut tagged, rest);
        if is_whole && self.has_same_tags(&tagged) {
            tagged.trim().to_owned()
        } else {
            tags::escape(&tags::plain(&tagged)).trim().to_owned()
        }
    }

    fn tag_of(&self, name: &str, is_end: bool) -> Option<Tag<'a>> {
        let mut named = self.elements.iter().filter(|(_, own)| own == name).map(|(tag, _)| *tag);
        named.find(|tag| is_end == (name.starts_with('g') && tag.role == Role::Close))
    }

    /// Whether each tag is there as often as in the source, and each pair is still a pair.
    fn has_same_tags(&self, tagged: &str) -> bool {
        let names = |markup: &Markup| {
            let mut names: Vec<String> = markup.elements.iter().map(|(_, name)| name.clone()).collect();
            names.sort();
            names
        };
        names(self) == names(&Markup::new(tagged, self.form))
    }
}

/// Whether the text in an element is its tag's label, perhaps translated, and no part of the sentence around it.
fn stands_for(inside: &str, tag: Tag) -> bool {
    let words = |text: &str| text.split_whitespace().count();
    words(inside) <= 2 * words(tag.label)
}
