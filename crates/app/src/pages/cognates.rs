//! Sound correspondences and cognates of a word list, or of the project's own dictionary.

use std::path::PathBuf;

use clap::ValueEnum;
use eframe::egui::text::LayoutJob;
use eframe::egui::{ComboBox, DragValue, Key, RichText, Ui};

use reibun_project::types::files::read_word_list;
use reibun_project::types::inspection::cognates::{self, Comparison, Method, ScoredPair, Settings};
use reibun_text::records::WordList;

use super::table::{Column, Row, Table};
use super::{choose, pressed};
use crate::backend::{Pending, Tasks};
use crate::commands::Command;
use crate::theme::{self, MEDIUM};
use crate::widgets::{Mark, Marked, counted, empty_state, grouped, heading, hint};

const FROM_PROJECT: &str = "Use the project's dictionary";
const FROM_FILE: &str = "Open a word list…";
/// A link with less weight is not coloured.
const LEAST_SHOWN_WEIGHT: f64 = 0.5;

#[derive(Default)]
pub(crate) struct Cognates {
    /// None for the project's dictionary.
    path: Option<PathBuf>,
    languages: Option<[String; 2]>,
    settings: Settings,
    result: Option<Findings>,
    comparing: Pending<Findings>,
}

struct Findings {
    list: WordList,
    comparison: Comparison,
    /// A project's words have no meanings but their translations.
    has_meanings: bool,
    /// Of the correspondences.
    chosen: Option<usize>,
    /// The word pairs that have the chosen one, or else all. The likeliest cognates come first.
    ranking: Vec<usize>,
    tables: [Table; 2],
}

impl Cognates {
    pub(crate) fn compare(&mut self, path: Option<PathBuf>, tasks: &mut Tasks) {
        if self.path != path {
            (self.path, self.languages) = (path.clone(), None);
        }
        let (languages, settings) = (self.languages.clone(), self.settings);
        self.comparing = tasks.ask(move |task| {
            task.progress.begin("Comparing words", 1)?;
            let has_meanings = path.is_some();
            let list = match path {
                Some(path) => read_word_list(&path, languages.as_ref())?,
                None => task.snapshot()?.inspector().word_list(),
            };
            let comparison = cognates::compare_list(&list, &settings);
            let ranking = comparison.ranking();
            Ok(Findings { list, comparison, has_meanings, chosen: None, ranking, tables: Default::default() })
        });
    }

    pub(super) fn receive(&mut self) {
        if let Some(result) = self.comparing.take() {
            self.result = Some(result);
        }
    }

    pub(super) fn show(&mut self, ui: &mut Ui, takes_keys: bool, tasks: &mut Tasks) -> Option<Command> {
        let (mut opens_file, mut takes_project) = (false, false);
        ui.horizontal_wrapped(|ui| {
            opens_file = ui.button(FROM_FILE).clicked();
            if self.result.is_some() {
                takes_project = ui.button(FROM_PROJECT).clicked();
                ui.separator();
                if settings(ui, self) {
                    self.compare(self.path.clone(), tasks);
                }
            }
        });
        ui.add_space(MEDIUM);
        match &mut self.result {
            None if self.comparing.is_waiting() => drop(hint(ui, "Comparing the words…")),
            None => {
                let sentence = "Reibun compares words of the same meaning, and finds the sounds that correspond. Press \
                                Enter for the project's own words, or open a list in IPA or in spelling.";
                let has_no_focus = ui.memory(|memory| memory.focused().is_none());
                takes_project = empty_state(ui, "Find related words", sentence, Some(FROM_PROJECT))
                    || (takes_keys && has_no_focus && pressed(ui, Key::Enter));
            }
            Some(findings) if findings.list.pairs.is_empty() => {
                let sentence = "A word list has rows of a meaning and two words. A project needs a memory, with words \
                                that are spelt in letters and differ from their translations.";
                opens_file |= empty_state(ui, "There are no words to compare", sentence, Some(FROM_FILE));
            }
            Some(findings) => ui.columns_const(|[left, right]| {
                findings.show_correspondences(left, takes_keys);
                findings.show_word_pairs(right);
            }),
        }
        if takes_project {
            self.compare(None, tasks);
        }
        opens_file.then_some(Command::OpenWordList)
    }
}

fn method_name(method: Method) -> &'static str {
    match method {
        Method::A => "Method A: share of links",
        Method::B => "Method B: with noise",
        Method::C => "Method C: vowels apart",
        Method::D => "Method D: consonants only",
        Method::Best => "Best method",
    }
}

/// Returns whether they were changed.
fn settings(ui: &mut Ui, page: &mut Cognates) -> bool {
    let (settings, methods) = (&mut page.settings, Method::value_variants());
    let mut method = settings.method as usize;
    let list =
        ComboBox::from_id_salt("method").show_index(ui, &mut method, methods.len(), |at| method_name(methods[at]));
    let mut is_changed = list.accessible_name("Method").changed();
    settings.method = methods[method];
    let mut threshold = settings.threshold();
    let mut number = |ui: &mut Ui, name: &str, value: DragValue| {
        ui.label(name);
        let input = ui.add(value.update_while_editing(false)).accessible_name(name);
        is_changed |= input.drag_stopped() || (input.changed() && !input.dragged());
        input.changed()
    };
    number(ui, "Shortest word", DragValue::new(&mut settings.min_length).range(0..=12));
    if settings.method != Method::Best {
        number(ui, "Cost of a gap", DragValue::new(&mut settings.indel).range(0.0..=2.0).speed(0.01));
        if number(ui, "Least links", DragValue::new(&mut threshold).range(0.0..=20.0).speed(0.1)) {
            settings.threshold = Some(threshold);
        }
    }
    if let Some((all, taken)) = page.result.as_ref().and_then(|findings| findings.list.languages.as_ref()) {
        let mut places = taken.each_ref().map(|name| all.iter().position(|own| own == name).unwrap_or(0));
        for (place, name) in places.iter_mut().zip(["First language", "Second language"]) {
            is_changed |= ComboBox::from_id_salt(name)
                .show_index(ui, place, all.len(), |at| &all[at])
                .accessible_name(name)
                .changed();
        }
        page.languages = Some(places.map(|at| all[at].clone()));
    }
    is_changed
}

impl Findings {
    fn chosen_segments(&self) -> Option<&[String; 2]> {
        Some(&self.comparison.correspondences.get(self.chosen?)?.segments)
    }

    fn set_chosen(&mut self, chosen: Option<usize>) {
        self.chosen = chosen;
        let mut ranking = self.comparison.ranking();
        if let Some(segments) = self.chosen_segments() {
            let has_it = |pair: &ScoredPair| pair.links.iter().any(|link| pair.linked(link) == *segments);
            ranking.retain(|&at| has_it(&self.comparison.pairs[at]));
        }
        (self.ranking, self.tables[1]) = (ranking, Table::default());
    }

    fn show_correspondences(&mut self, ui: &mut Ui, takes_keys: bool) {
        let all = &self.comparison.correspondences;
        heading(ui, "Sounds that correspond");
        hint(ui, "The strongest first. Choose one to see the words that have it.");
        // The place above the first row stands for no choice.
        let mut place = self.chosen.map_or(0, |at| at + 1);
        choose(ui, &mut place, all.len() + 1, takes_keys);
        let columns = [
            Column::text("Sounds"),
            Column::number("Seen together", 96.0),
            Column::number("Linked", 64.0),
            Column::number("Score", 64.0),
        ];
        let row = |_: &Ui, at: usize| {
            let (own, sounds) = (&all[at], all[at].segments.join(" : "));
            let mut cells =
                vec![RichText::new(&sounds).font(theme::text_font()).into(), grouped(own.cooccurrences).into()];
            cells.extend([own.links, own.score].map(|number| format!("{number:.1}").into()));
            Row { name: format!("Show {sounds}"), cells }
        };
        let chosen = match self.tables[0].show(ui, &columns, all.len(), self.chosen, row) {
            Some(clicked) => Some(clicked).filter(|&at| Some(at) != self.chosen),
            None => place.checked_sub(1),
        };
        if chosen != self.chosen {
            self.set_chosen(chosen);
        }
    }

    fn show_word_pairs(&mut self, ui: &mut Ui) {
        let (chosen, count) = (self.chosen_segments().cloned(), counted(self.ranking.len(), "pair"));
        heading(ui, if chosen.is_some() { "Word pairs behind it" } else { "Likeliest cognates" });
        match &chosen {
            Some(segments) => hint(ui, format!("{count} with {}.", segments.join(" : "))),
            None => hint(ui, format!("{count}. Sounds that are linked share a colour.")),
        };
        let names = self.list.languages.as_ref().map(|(_, taken)| taken.each_ref().map(String::as_str));
        let [first, second] = names.unwrap_or(["Word", "Translation"]).map(Column::text);
        let columns = [Column::text("Meaning"), first, second, Column::number("Score", 56.0)];
        let skipped = usize::from(!self.has_meanings);
        let row = |ui: &Ui, at: usize| {
            let (listed, pair) = (&self.list.pairs[self.ranking[at]], &self.comparison.pairs[self.ranking[at]]);
            let [first, second] = [0, 1].map(|side| word(ui, pair, side, chosen.as_ref()).into());
            let cells = [listed.meaning.as_str().into(), first, second, format!("{:.2}", pair.score).into()];
            Row {
                name: format!("Words {}", listed.words.join(" and ")),
                cells: cells.into_iter().skip(skipped).collect(),
            }
        };
        // A new choice starts at the top of its own list.
        ui.push_id(self.chosen, |ui| self.tables[1].show(ui, &columns[skipped..], self.ranking.len(), None, row));
    }
}

/// The chosen correspondence is underlined. With none, linked segments share a colour.
fn word(ui: &Ui, pair: &ScoredPair, side: usize, chosen: Option<&[String; 2]>) -> LayoutJob {
    let segments = &pair.segments[side];
    let (text, byte) = (segments.join(" "), |at: usize| segments[..at].iter().map(|own| own.len() + 1).sum::<usize>());
    let links = pair.links.iter().map(|link| (link, chosen == Some(&pair.linked(link))));
    let shown = links.filter(|(link, is_chosen)| *is_chosen || (chosen.is_none() && link.weight >= LEAST_SHOWN_WEIGHT));
    let marked = shown.enumerate().fold(Marked::new(ui, &text), |marked, (number, (link, is_chosen))| {
        let bytes = byte(link.places[side].start)..byte(link.places[side].end).saturating_sub(1);
        marked
            .mark([bytes.clone()], Mark::Tint(theme::piece_tint(if is_chosen { 0 } else { number }, false)))
            .mark(is_chosen.then_some(bytes), Mark::Underline(theme::colours(ui).accent))
    });
    marked.job(f32::INFINITY)
}
