//! Segments whose text is HTML, escaped or in CDATA, as content management systems export it.

use reibun_text::tags;

use super::codes::Protection;
use crate::documents::html_strings;
use crate::documents::inline::Inline;
use crate::documents::pass::Pass;
use crate::documents::references::Spellings;
use crate::xml::{self, Element};

pub(super) struct Html {
    pub(super) inline: Inline,
    /// Of the source and the target, with tags.
    pub(super) texts: [String; 2],
    /// The same, with the markup as text.
    pub(super) literal: [String; 2],
    spellings: Spellings,
}

impl Html {
    /// Nothing where the file has codes of its own: its maker has then said what is markup.
    pub(super) fn read(source: &Element, target: Option<&Element>, protection: &Protection) -> Option<Self> {
        let elements = [Some(source), target];
        if !protection.is_translatable() || elements.iter().flatten().any(|own| own.elements().next().is_some()) {
            return None;
        }
        let raw = elements.map(|element| element.map(Element::text).unwrap_or_default());
        if html_strings::find(&raw[0]).is_empty() {
            return None;
        }
        let (mut inline, mut spellings) = (Inline::default(), Spellings::default());
        let texts = raw.each_ref().map(|text| {
            let mut done = 0;
            for tag in html_strings::find(text) {
                let markup = &text[tag.bytes.clone()];
                // A link whose address was localised is still the source's link.
                let is_shared = raw.iter().all(|side| side.contains(markup));
                inline.text(&spellings.decode(&text[done..tag.bytes.start]));
                tag.add_to(&mut inline, if is_shared { markup } else { &tag.name }, xml::escape(markup).into());
                done = tag.bytes.end;
            }
            inline.text(&spellings.decode(&text[done..]));
            inline.finish()
        });
        Some(Self { inline, texts, literal: raw.map(|text| tags::escape(&text).into_owned()), spellings })
    }

    /// A translation with no tags was made of the literal source, and spells its own markup.
    pub(super) fn render(&self, translation: &str, pass: &Pass) -> String {
        match tags::find(translation).next() {
            Some(_) => self.inline.render(translation, pass, |text| xml::escape(&self.spellings.encode(text))),
            None => xml::escape(&tags::unescape(translation)),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::documents::tests::{open, texts, written};

    #[test]
    fn html_becomes_tags_and_a_target_keeps_its_own_address() {
        let file = open(
            "xlf",
            r#"<xliff version="1.2"><file source-language="en"><body><trans-unit id="1">
            <source><![CDATA[Q&amp;A <a href="/en">here</a><br>]]></source><target>&lt;a href="/es"&gt;aquí&lt;/a&gt;</target>
            </trans-unit><trans-unit id="2"><source>Open &lt;file&gt;</source></trans-unit></body></file></xliff>"#,
        );
        assert_eq!(texts(&file), ["Q&A ‹1›here‹/1›‹2/›", "Open <file>"]);
        let new = written(&file, &["P&R ‹1›acá‹/1›‹2/›"]);
        assert!(new.contains(r#">P&amp;amp;R &lt;a href="/es"&gt;acá&lt;/a&gt;&lt;br&gt;</target>"#), "{new}");
    }
}
