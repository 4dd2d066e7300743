//! The induced dictionary and rules, with the pairs behind each.

use std::sync::Arc;

use eframe::egui::{DragValue, Panel, RichText, ScrollArea, Ui, WidgetText};

use reibun_project::import::ImportKind;
use reibun_project::types::inspection::{Knowledge, Listed, RuleExample};
use reibun_project::types::memory::Pair;
use reibun_text::records::{Entry, EntryKind};
use reibun_text::spelling::finder;

use super::table::{Column, Row, Table};
use super::{choose, sheet};
use crate::backend::{Backend, Event, Pending, Queues, TaskKind, Tasks};
use crate::commands::Command;
use crate::request::Request;
use crate::theme::{self, LARGE, MEDIUM, SMALL, colours};
use crate::widgets::{Mark, Marked, empty_state, field, grouped, heading, hint};

const COUNT_WIDTH: f32 = 84.0;

struct Wording {
    kind: Knowledge,
    name: &'static str,
    sentence: &'static str,
    /// The heads of [`Listed::counts`].
    counts: &'static [&'static str],
}

const KINDS: [Wording; 3] = [
    Wording {
        kind: Knowledge::Dictionary,
        name: "Dictionary",
        sentence: "Words and their usual translations, as the memory has them.",
        counts: &["Times seen"],
    },
    Wording {
        kind: Knowledge::Shallow,
        name: "Shallow rules",
        sentence: "How a run of words is reordered and inflected. The numbers pair each word with its translation.",
        counts: &["Times it fits", "Times right"],
    },
    Wording {
        kind: Knowledge::Tree,
        name: "Tree rules",
        sentence: "How the parts of a phrase are reordered. The numbers pair each part with its translation.",
        counts: &["Times it fits", "Clearly linked", "Times right"],
    },
];

#[derive(Default)]
pub(super) struct Rules {
    kind: Knowledge,
    filter: String,
    listing: Listing,
    /// Those of the listing that pass the filter.
    rows: Vec<usize>,
    /// Of the rows.
    current: usize,
    table: Table,
    examples: Vec<RuleExample>,
    /// The name of the rule whose examples were asked for.
    exemplified: Option<String>,
    relisting: Pending<Listing>,
    finding_examples: Pending<Vec<RuleExample>>,
}

#[derive(Default)]
struct Listing {
    kind: Knowledge,
    listed: Vec<Listed>,
    /// Why little or nothing was learned.
    lack: Option<String>,
    max_length: u8,
}

impl Rules {
    fn chosen(&self) -> Option<&Listed> {
        self.listing.listed.get(*self.rows.get(self.current)?)
    }

    /// The chosen rule stays chosen if it is still listed.
    fn apply_filter(&mut self) {
        let (finder, listed) = (finder(self.filter.trim(), false), &self.listing.listed);
        self.rows =
            (0..listed.len()).filter(|&at| finder.as_ref().is_none_or(|own| own.is_match(&listed[at].name))).collect();
        let is_chosen = |&at: &usize| Some(&listed[at].name) == self.exemplified.as_ref();
        self.current = self.rows.iter().position(is_chosen).unwrap_or(0);
    }

    pub(super) fn list(&mut self, queues: &Queues) {
        let kind = self.kind;
        self.relisting = queues.ask(move |core| {
            core.catch_up()?;
            let inspector = core.snapshot.inspector();
            let lack = if core.snapshot.analysed {
                inspector.rule_book().lack_of_pairs()
            } else {
                Some("The memory is not analysed yet.".to_owned())
            };
            let max_length = inspector.longest_rule() as u8;
            Ok(Listing { kind, listed: inspector.rule_book().list(kind), lack, max_length })
        });
    }

    fn relearn(&self, tasks: &mut Tasks) {
        let max_length = self.listing.max_length.max(1);
        tasks.start(TaskKind::Learns, move |task| {
            let snapshot = task.project()?.analysis_mut().relearn_rules(Some(max_length), &task.progress)?;
            Ok(Event::Learned(Box::new(snapshot), None))
        });
    }

    fn follow_choice(&mut self, queues: &Queues) {
        let is_new = |listed: &&Listed| Some(&listed.name) != self.exemplified.as_ref();
        let Some(listed) = self.chosen().filter(is_new).cloned() else { return };
        (self.exemplified, self.examples) = (Some(listed.name.clone()), Vec::new());
        self.finding_examples = queues.ask(move |core| Ok(core.snapshot.inspector().rule_examples(&listed)));
    }

    pub(super) fn receive(&mut self) {
        if let Some(listing) = self.relisting.take() {
            self.listing = listing;
            self.apply_filter();
            // Learning again may have given it other examples.
            self.exemplified = None;
        }
        if let Some(examples) = self.finding_examples.take() {
            self.examples = examples;
        }
    }

    pub(super) fn show(&mut self, ui: &mut Ui, takes_keys: bool, backend: &mut Backend) -> Option<Request> {
        choose(ui, &mut self.current, self.rows.len(), takes_keys);
        let mut opened = None;
        if self.chosen().is_some() {
            let details = Panel::right("rule").frame(theme::pane(ui)).resizable(true).default_size(400.0);
            opened = details.show(ui, |ui| self.show_details(ui, &backend.queues)).inner;
        }
        let command = sheet(ui, |ui| {
            let command = self.show_tools(ui, backend);
            self.show_list(ui).or(command)
        });
        self.follow_choice(&backend.queues);
        opened.map(Request::Align).or(command.map(Request::Command))
    }

    fn show_tools(&mut self, ui: &mut Ui, backend: &mut Backend) -> Option<Command> {
        let tools = ui.horizontal_wrapped(|ui| {
            for wording in &KINDS {
                if ui.selectable_value(&mut self.kind, wording.kind, wording.name).changed() {
                    self.list(&backend.queues);
                }
            }
            ui.separator();
            if field(ui, &mut self.filter, "Filter", "Find in the list", 140.0).changed() {
                self.apply_filter();
            }
            if self.kind == Knowledge::Shallow {
                ui.label("Up to");
                let length = DragValue::new(&mut self.listing.max_length).range(1..=12).suffix(" words");
                ui.add(length).accessible_name("Longest shallow rule");
            }
            if ui.button("Learn again").clicked() {
                self.relearn(&mut backend.tasks);
            }
            ui.button("Export…").on_hover_text("For Apertium").clicked().then_some(Command::ExportRules)
        });
        tools.inner
    }

    fn show_list(&mut self, ui: &mut Ui) -> Option<Command> {
        let Listing { kind, listed, lack, .. } = &self.listing;
        if listed.is_empty() && self.relisting.is_waiting() {
            return None;
        } else if listed.is_empty() {
            let sentence = lack.as_deref().unwrap_or("No pattern of this kind occurs often enough in the memory.");
            let is_wanted = empty_state(ui, "Nothing is learned yet", sentence, Some("Import a memory…"));
            return is_wanted.then_some(Command::Import(ImportKind::Memory));
        } else if self.rows.is_empty() {
            let sentence = format!("No row of this list holds “{}”.", self.filter.trim());
            if empty_state(ui, "Nothing was found", &sentence, Some("Show the whole list")) {
                self.filter.clear();
                self.apply_filter();
            }
            return None;
        }
        let wording = &KINDS[*kind as usize];
        ui.add_space(SMALL);
        hint(ui, wording.sentence);
        lack.iter().for_each(|lack| _ = ui.colored_label(colours(ui).warning, lack));
        ui.add_space(SMALL);
        let mut columns = vec![Column::text("Source"), Column::text("Translation"), Column::narrow("", 24.0)];
        columns.extend(wording.counts.iter().map(|name| Column::number(name, COUNT_WIDTH)));
        let row = |_: &Ui, at: usize| row_of(&listed[self.rows[at]]);
        self.current = self.table.show(ui, &columns, self.rows.len(), Some(self.current), row).unwrap_or(self.current);
        None
    }

    /// Returns an example that is to be opened in the alignment view.
    fn show_details(&mut self, ui: &mut Ui, queues: &Queues) -> Option<Arc<Pair>> {
        ui.take_available_width();
        let listed = self.listing.listed.get_mut(*self.rows.get(self.current)?)?;
        ui.label(RichText::new(&listed.name).font(theme::text_font()));
        hint(ui, evidence(&listed.counts));
        if !listed.detail.is_empty() {
            hint(ui, format!("Grammar: {}", listed.detail));
        }
        ui.add_space(SMALL);
        // The rows of its other inflections change with it.
        if show_actions(ui, listed, queues) {
            self.list(queues);
        }
        ui.add_space(LARGE);
        heading(ui, "Examples from the memory");
        let mut opened = None;
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            for RuleExample { pair, marked } in &self.examples {
                ui.separator();
                for (text, marked) in [&pair.source, &pair.target].into_iter().zip(marked) {
                    Marked::new(ui, text)
                        .mark(marked.clone(), Mark::Tint(theme::piece_tint(0, false)))
                        .mark(marked.clone(), Mark::Underline(colours(ui).accent))
                        .show(ui);
                }
                if ui.link("Trees and links").accessible_name(format!("Trees and links of {}", pair.source)).clicked() {
                    opened = Some(pair.clone());
                }
                ui.add_space(MEDIUM);
            }
        });
        opened
    }
}

fn row_of(listed: &Listed) -> Row {
    let side = |text: &str| {
        let text = RichText::new(text).font(theme::text_font());
        WidgetText::from(if listed.is_off { text.strikethrough().weak() } else { text })
    };
    let (source, target) = listed.name.split_once(" = ").unwrap_or((&listed.name, ""));
    let mut cells =
        vec![side(source), side(target), RichText::new(if listed.is_off { "off" } else { "" }).weak().into()];
    cells.extend(listed.counts.iter().map(|&count| grouped(count as usize).into()));
    Row { name: format!("Show {}", listed.name), cells }
}

/// The counts as a sentence.
fn evidence(counts: &[u32]) -> String {
    let times = |count: u32| if count == 1 { "once".to_owned() } else { format!("{} times", grouped(count as usize)) };
    match *counts {
        [fits, .., right] => {
            format!("It fits the memory {}, and agrees with the translation there {}.", times(fits), times(right))
        }
        [seen] => format!("The memory translates it so {}.", times(seen)),
        [] => String::new(),
    }
}

/// Returns whether it was switched on or off.
fn show_actions(ui: &mut Ui, listed: &mut Listed, queues: &Queues) -> bool {
    let actions = ui.horizontal(|ui| {
        let switch = ui.checkbox(&mut listed.is_off, "Switched off").on_hover_text("No proposal is built with it");
        if switch.changed() {
            let Listed { name, switches, is_off, .. } = listed.clone();
            queues.change(move |project| {
                if is_off { project.terms_mut().switch_off(&name) } else { project.terms_mut().switch_on(&switches) }
                    .map(|()| Event::Acted)
            });
        }
        if let Some([source, target]) = &listed.term
            && ui.button("Make it a term").clicked()
        {
            let (entry, status) =
                (Entry::new(EntryKind::Term, source, target), format!("“{source}” is now always “{target}”."));
            queues.change(move |project| project.terms_mut().add_entry(&entry).map(|()| Event::Status(status)));
        }
        switch.changed()
    });
    actions.inner
}
