//! Finds the text in one part: paragraphs, tables, descriptions, and the labels of a chart.

use std::collections::HashMap;

use reibun_text::tags;

use super::marks::Marks;
use super::{Answers, Scope, alignment, runs};
use crate::documents::inline::Inline;
use crate::documents::pass::Pass;
use crate::documents::runs::Merged;
use crate::documents::setting::{Container, Role};
use crate::xml::{self, Element};

/// Elements with attributes that show as text.
const TEXT_ATTRIBUTES: [(&str, &str, Role); 3] =
    [("cNvPr", "title", Role::AltText), ("cNvPr", "descr", Role::AltText), ("hlinkClick", "tooltip", Role::Tooltip)];

pub(super) struct Walk<'a> {
    marks: &'a Marks<'a>,
    scope: &'a mut Scope,
    cells: Option<&'a Answers>,
    /// The shape or the cell that the walk is in, as it aligns each level of paragraphs.
    alignments: Option<alignment::Levels>,
    /// Whether that is the body of a slide, whose paragraphs are the items of a list.
    is_in_body: bool,
    translated: usize,
}

impl<'a> Walk<'a> {
    pub(super) fn new(marks: &'a Marks<'a>, scope: &'a mut Scope, cells: Option<&'a Answers>) -> Self {
        Self { marks, scope, cells, alignments: None, is_in_body: false, translated: 0 }
    }

    pub(super) fn children(&mut self, pass: &mut Pass, parent: &Element) {
        parent.elements().for_each(|element| self.element(pass, element));
    }

    fn element(&mut self, pass: &mut Pass, element: &Element) {
        for (_, name, role) in TEXT_ATTRIBUTES.iter().filter(|(own, ..)| *own == element.local_name()) {
            let text = element.attribute(name).unwrap_or_default();
            if let Some(translation) = pass.in_role(*role, |pass| self.offer_text(pass, text)) {
                pass.set_attribute(element, name, &translation);
            }
        }
        match element.local_name() {
            "p" => self.paragraph(pass, element),
            "sp" => self.shape(pass, element),
            "tbl" => self.table(pass, element),
            "tr" => pass.within(Some(Container::Row), |pass| self.children(pass, element)),
            "tc" => pass.within(Some(Container::Cell), |pass| self.children(pass, element)),
            "strCache" | "multiLvlStrCache" | "strDim" => self.values(pass, element.all_named("pt"), true),
            "strLit" => self.values(pass, element.all_named("pt"), false),
            "tx" | "txData" if element.child("v").is_some() => {
                self.values(pass, vec![element], element.child("f").is_some())
            }
            "trendline" | "cm" => {
                if let Some(label) = element.child("name").or(element.child("text"))
                    && let Some(translation) = self.offer_text(pass, &label.text())
                {
                    pass.set_content(label, xml::escape(&translation));
                }
                self.children(pass, element);
            }
            // The same shape for new and for old readers.
            "AlternateContent" if self.scope.answers.is_none() => {
                self.scope.answers = Some(Answers::new());
                self.children(pass, element);
                self.scope.answers = None;
            }
            _ => self.children(pass, element),
        }
    }

    fn shape(&mut self, pass: &mut Pass, shape: &Element) {
        let kind = alignment::placeholder(shape).map(alignment::kind);
        let role = match kind {
            Some("title" | "ctrTitle") => Role::Title,
            Some("subTitle") => Role::Heading(2),
            Some("hdr") => Role::Header,
            Some("ftr" | "dt" | "sldNum") => Role::Footer,
            _ => Role::TextBox,
        };
        self.is_in_body = matches!(kind, Some("body" | "obj"));
        self.alignments = self.marks.is_mirrored().then(|| self.scope.inherited.of(shape));
        pass.in_role(role, |pass| self.children(pass, shape));
        (self.is_in_body, self.alignments) = (false, None);
    }

    fn table(&mut self, pass: &mut Pass, table: &Element) {
        let before = self.translated;
        self.alignments = Some(alignment::Levels::default());
        pass.within(Some(Container::Table), |pass| self.children(pass, table));
        self.alignments = None;
        if self.translated > before {
            self.marks.set_for_table(pass, table);
        }
    }

    fn paragraph(&mut self, pass: &mut Pass, paragraph: &Element) {
        let content: Vec<&Element> =
            paragraph.elements().filter(|child| !matches!(child.local_name(), "pPr" | "endParaRPr")).collect();
        let mut merged = Merged::new(&runs::atoms(&content));
        let (text, level) = (merged.inline.finish(), alignment::level(paragraph));
        let role = self.is_in_body.then_some(Role::Item { depth: level, number: None });
        let translation = pass.in_role(role, |pass| self.offer(pass, text, &merged.inline));
        let links = paragraph.all_named("hlinkClick");
        links.iter().for_each(|link| self.element(pass, link));
        let (Some(translation), Some(first), Some(last)) = (translation, content.first(), content.last()) else {
            return;
        };
        self.translated += 1;

        // A link's tip stands in the properties of its run, and may just have been translated.
        let with_tips: HashMap<&str, String> = (paragraph.all_named("rPr").into_iter())
            .map(|own| (&pass.source[own.bytes.clone()], pass.current(own.bytes.clone())))
            .collect();
        let plain: String = tags::parts(&translation).map(|(text, _)| tags::unescape(text)).collect();
        let mut writings = self.marks.target.of_characters(&plain).into_iter();
        let markup = merged.write(&translation, pass, |properties, text| {
            let properties = with_tips.get(properties).map_or(properties, String::as_str);
            let characters: Vec<_> = text.chars().map(|c| (c, writings.next().unwrap_or(self.marks.target))).collect();
            let mut written = String::new();
            for stretch in characters.chunk_by(|a, b| a.1 == b.1) {
                let marked = self.marks.for_run(paragraph.prefix(), properties, stretch[0].1);
                written +=
                    &runs::write(paragraph.prefix(), &marked, &stretch.iter().map(|(c, _)| c).collect::<String>());
            }
            written
        });
        let inherited = self.alignments.as_ref().map(|levels| levels.at(level));
        self.marks.set_for_paragraph(pass, paragraph, inherited);
        pass.replace(first.bytes.start..last.bytes.end, markup);
    }

    /// The names of a chart's series and categories. Each series repeats the categories.
    fn values(&mut self, pass: &mut Pass, points: Vec<&Element>, is_from_cells: bool) {
        for value in points.into_iter().map(|point| point.child("v").unwrap_or(point)) {
            let text = value.text();
            let translation = match self.cells {
                Some(cells) if is_from_cells => cells.get(&text).cloned().flatten(),
                _ if !text.contains(char::is_alphabetic) => None,
                _ => (self.scope.values.entry(text))
                    .or_insert_with_key(|text| Some(tags::unescape(&pass.offer_text(text)?).into_owned()))
                    .clone(),
            };
            if let Some(translation) = translation {
                pass.set_content(value, xml::escape(&translation));
            }
        }
    }

    fn offer_text(&mut self, pass: &mut Pass, text: &str) -> Option<String> {
        let translation = self.offer(pass, tags::escape(text).into_owned(), &Inline::default())?;
        Some(tags::unescape(&translation).into_owned())
    }

    fn offer(&mut self, pass: &mut Pass, text: String, inline: &Inline) -> Option<String> {
        let mut ask = |text: String| pass.offer(text, inline, None).map(|translation| translation.text);
        match &mut self.scope.answers {
            Some(answers) => answers.entry(text).or_insert_with_key(|text| ask(text.clone())).clone(),
            None => ask(text),
        }
    }
}
