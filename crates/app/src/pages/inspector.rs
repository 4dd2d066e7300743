//! Beside the alignment view: the chosen word's fields, and the links, lost candidates and examples as lists.

use eframe::egui::{CollapsingHeader, ComboBox, Grid, Label, RichText, ScrollArea, Ui};

use reibun_project::types::inspection::{Relation, Upos};
use reibun_text::conllu::{Column, Line};
use reibun_text::{SOURCE, TARGET};

use super::alignment::{Change, View};
use super::row;
use crate::theme::{MEDIUM, colours};
use crate::widgets::{field, heading, hint, primary, submitted};

const FIELD_WIDTH: f32 = 180.0;

/// The form and the lemma as typed, with the word that they were filled from.
#[derive(Default)]
pub(super) struct Fields {
    of: Option<Line>,
    texts: [String; 2],
}

pub(super) fn show(ui: &mut Ui, view: &mut View) -> Option<Change> {
    let sheet = view.sheet()?.clone();
    let words = sheet.trees.each_ref().map(|tree| tree.words());
    let form = |side: usize, word: usize| words[side].get(word).map_or("", |own| own.get(Column::Form));
    let mut change = None;
    if !view.is_in_memory {
        hint(ui, "This pair is not in the memory, so corrections are not kept yet.");
        view.is_in_memory = primary(ui, "Add it to the memory").clicked();
    } else if sheet.has_own_links {
        ui.colored_label(colours(ui).good, "The links are checked and saved.");
    } else if ui.button("The links are right").clicked() {
        change = Some(Change::Accept);
    }
    ui.add_space(MEDIUM);
    heading(ui, ["Source word", "Target word"][view.side]);
    change = word_fields(ui, view, &words[view.side]).or(change);
    if !view.refusal.is_empty() {
        ui.add(Label::new(RichText::new(&view.refusal).color(colours(ui).bad)).wrap());
    }
    ui.add_space(MEDIUM);
    ui.add(Label::new(format!("{}  =  {}", form(0, view.words[SOURCE]), form(1, view.words[TARGET]))).truncate());
    ui.horizontal(|ui| {
        for (kind, name) in [(None, "No link"), (Some(true), "Sure"), (Some(false), "Possible")] {
            if ui.selectable_label(sheet.link(view.words) == kind, name).clicked() {
                change = Some(Change::Link(view.words, kind));
            }
        }
    });
    ui.separator();
    let explanation = &view.explanation;
    let node = |side: usize, row: usize| explanation.trees.nodes[side][row].label.as_str();
    let line = |ui: &mut Ui, texts: [&str; 2], note: String| {
        ui.horizontal_wrapped(|ui| {
            (
                ui.add(Label::new(texts.join("  =  ")).selectable(false)),
                ui.add(Label::new(RichText::new(note).small().weak()).selectable(false)),
            )
        });
    };
    let list = |name: &str, count: usize| CollapsingHeader::new(format!("{name} ({count})")).id_salt(name);
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        list("Word links", sheet.links.len()).default_open(true).show(ui, |ui| {
            for link in &sheet.links {
                let (texts, note) = (
                    [form(0, link.source()), form(1, link.target())],
                    format!("{}, {}%", link.reason.name(), link.percent),
                );
                if row(ui, &format!("Link {}", texts.join(" = ")), link.words() == view.words, |ui| {
                    line(ui, texts, note)
                }) {
                    view.words = link.words();
                }
            }
        });
        list("Node links", explanation.trees.links.len()).show(ui, |ui| {
            for link in &explanation.trees.links {
                line(
                    ui,
                    [0, 1].map(|side| node(side, link.nodes[side])),
                    format!("{}, {}%", link.reason.name(), link.percent),
                );
            }
        });
        list("Rejected candidates", explanation.rejected.len()).show(ui, |ui| {
            for (link, [own, winner]) in &explanation.rejected {
                line(
                    ui,
                    [0, 1].map(|side| node(side, link.nodes[side])),
                    format!("harmony {own:.2} against {winner:.2}"),
                );
            }
        });
        list("Examples", explanation.examples.len()).show(ui, |ui| {
            explanation.examples.iter().for_each(|[source, target]| line(ui, [source, target], String::new()));
        });
    });
    change
}

fn word_fields(ui: &mut Ui, view: &mut View, words: &[&Line]) -> Option<Change> {
    let (side, at, fields, mut change) = (view.side, view.words[view.side], &mut view.fields, None);
    let word = *words.get(at)?;
    if fields.of.as_ref() != Some(word) {
        *fields = Fields {
            of: Some(word.clone()),
            texts: [Column::Form, Column::Lemma].map(|column| word.get(column).to_owned()),
        };
    }
    let choose = |ui: &mut Ui, name: &str, current: &str, options: &[&str]| {
        ui.label(name);
        let list = ComboBox::from_id_salt(name).width(FIELD_WIDTH).truncate().selected_text(current);
        let list = list.show_ui(ui, |ui| {
            options.iter().map(|option| ui.selectable_label(*option == current, *option).clicked()).collect::<Vec<_>>()
        });
        list.response.accessible_name(name);
        ui.end_row();
        list.inner?.into_iter().position(|is_clicked| is_clicked)
    };
    Grid::new("word").show(ui, |ui| {
        ui.label("Form");
        let input = field(ui, &mut fields.texts[0], "Form", "", FIELD_WIDTH)
            .on_hover_text("Type a space in the word and press Enter to split it");
        if submitted(ui, &input) {
            let cut = fields.texts[0].split_once(' ').filter(|(first, _)| word.get(Column::Form).starts_with(first));
            (change, fields.of) = (Some(Change::Split(side, at, cut.map_or(0, |(first, _)| first.len()))), None);
        }
        ui.end_row();
        ui.label("Lemma");
        if field(ui, &mut fields.texts[1], "Lemma", "", FIELD_WIDTH).lost_focus() {
            change = Some(Change::Set(side, at, Column::Lemma, fields.texts[1].clone()));
        }
        ui.end_row();
        let tags: Vec<&str> = Upos::ALL.iter().map(|tag| tag.name()).collect();
        let labels: Vec<&str> = Relation::ALL.iter().map(|relation| relation.name()).collect();
        for (name, column, options) in [("Tag", Column::Upos, tags), ("Label", Column::Deprel, labels)] {
            if let Some(chosen) = choose(ui, name, word.get(column), &options) {
                change = Some(Change::Set(side, at, column, options[chosen].to_owned()));
            }
        }
        let numbered = (1..).zip(words).map(|(number, word)| format!("{number} {}", word.get(Column::Form)));
        let heads: Vec<String> = std::iter::once("none: the root".to_owned()).chain(numbered).collect();
        let heads: Vec<&str> = heads.iter().map(String::as_str).collect();
        if let Some(chosen) =
            choose(ui, "Head", heads.get(word.head().map_or(0, |head| head + 1)).unwrap_or(&""), &heads)
        {
            change = Some(Change::Head(side, at, chosen.checked_sub(1)));
        }
    });
    change.or(ui.button("Join with the next word").clicked().then_some(Change::Join(side, at)))
}
