//! The pairs worth opening in the alignment view: the review queue, and the hits of a search.

use std::ops::Range;
use std::sync::Arc;

use eframe::egui::{Align, CollapsingHeader, Label, Layout, RichText, ScrollArea, Ui};

use reibun_project::types::inspection::{Accuracy, Doubt, EngineError, Found, Pattern};
use reibun_project::types::memory::{Pair, PairId};

use super::row;
use crate::backend::{Pending, Tasks};
use crate::theme::{self, MEDIUM, SMALL, colours};
use crate::widgets::{Mark, Marked, badge, counted, empty_state, field, grouped, heading, hint, submitted};

const MOST_ROWS: usize = 200;
/// Patterns to start from, which work in any language.
const EXAMPLES: [[&str; 2]; 3] = [
    ["Objects that become subjects", "[rel=obj] ~ [rel=nsubj]"],
    ["Verbs that become nouns", "[tag=VERB] ~ [tag=NOUN]"],
    ["Nouns with no translation", "[tag=NOUN link=none]"],
];
const PATTERN_HELP: &str = "Tests in brackets: word, lemma, tag, rel, link.\n\n\
    Between two words: ~ linked to, > head of, < depends on, . just before.\n\n\
    Start with target: to begin in the translation.";

/// Where the alignment view opens.
pub(super) struct Place {
    pub(super) pair: Arc<Pair>,
    pub(super) sentence: usize,
    /// The chosen word of each side.
    pub(super) words: [usize; 2],
}

impl Place {
    pub(super) fn start_of(pair: Arc<Pair>) -> Self {
        Self { pair, sentence: 0, words: [0; 2] }
    }
}

#[derive(Default)]
pub(super) struct Corpus {
    shows_search: bool,
    doubts: Vec<Doubt>,
    accuracy: Option<Accuracy>,
    pattern: String,
    wants_focus: bool,
    found: Option<Result<Found, EngineError>>,
    reviewing: Pending<(Vec<Doubt>, Option<Accuracy>)>,
    searching: Pending<Found>,
}

impl Corpus {
    pub(super) fn refresh(&mut self, tasks: &mut Tasks) {
        self.reviewing = tasks.ask(|task| {
            task.progress.begin("Reviewing links", 1)?;
            let snapshot = task.snapshot()?;
            Ok((snapshot.inspector().doubts(MOST_ROWS), snapshot.inspector().accuracy()))
        });
    }

    fn search(&mut self, tasks: &mut Tasks) {
        self.searching = Pending::default();
        match self.pattern.parse::<Pattern>() {
            _ if self.pattern.trim().is_empty() => self.found = None,
            Ok(pattern) => {
                self.searching = tasks.ask(move |task| {
                    task.progress.begin("Searching", 1)?;
                    Ok(task.snapshot()?.inspector().search(&pattern, MOST_ROWS))
                });
            }
            Err(fault) => self.found = Some(Err(fault)),
        }
    }

    pub(super) fn receive(&mut self) {
        if let Some(reviewed) = self.reviewing.take() {
            (self.doubts, self.accuracy) = reviewed;
        }
        if let Some(found) = self.searching.take() {
            self.found = Some(Ok(found));
        }
    }

    /// `shown` is the pair in the view. Returns one that is to be opened there.
    pub(super) fn show(&mut self, ui: &mut Ui, shown: Option<PairId>, tasks: &mut Tasks) -> Option<Place> {
        ui.horizontal(|ui| {
            ui.selectable_value(&mut self.shows_search, false, "Review");
            self.wants_focus |= ui.selectable_value(&mut self.shows_search, true, "Search").clicked();
            if !self.shows_search && ui.link("Refresh").clicked() {
                self.refresh(tasks);
            }
        });
        ui.add_space(SMALL);
        if self.shows_search {
            let input = field(ui, &mut self.pattern, "Pattern", "A word or a pattern, then Enter", f32::INFINITY);
            if std::mem::take(&mut self.wants_focus) {
                input.request_focus();
            }
            if submitted(ui, &input) {
                self.search(tasks);
            }
        }
        let list = |ui: &mut Ui| {
            if self.shows_search { self.show_hits(ui, shown, tasks) } else { self.show_doubts(ui, shown) }
        };
        ScrollArea::vertical().auto_shrink(false).show(ui, list).inner
    }

    fn show_doubts(&self, ui: &mut Ui, shown: Option<PairId>) -> Option<Place> {
        if let Some(accuracy) = self.accuracy {
            show_accuracy(ui, accuracy);
        }
        if !self.doubts.is_empty() {
            hint(ui, "Choose a pair to check its links. The least certain come first.");
        } else if self.reviewing.is_waiting() {
            hint(ui, "Looking for links to check…");
        } else {
            let sentence = "Pairs are listed here once you import a memory or confirm a translation.";
            empty_state(ui, "No links to check", sentence, None);
        }
        let mut opened = None;
        for doubt in &self.doubts {
            if entry(ui, &doubt.pair, shown, &Default::default(), Some(doubt)) {
                opened = Some(Place::start_of(doubt.pair.clone()));
            }
        }
        opened
    }

    fn show_examples(&mut self, ui: &mut Ui, tasks: &mut Tasks) {
        ui.add_space(MEDIUM);
        heading(ui, "Try one");
        for [name, pattern] in EXAMPLES {
            if ui.link(name).on_hover_text(pattern).clicked() {
                pattern.clone_into(&mut self.pattern);
                self.search(tasks);
            }
        }
        ui.add_space(MEDIUM);
        heading(ui, "Patterns");
        hint(ui, PATTERN_HELP);
    }

    fn show_hits(&mut self, ui: &mut Ui, shown: Option<PairId>, tasks: &mut Tasks) -> Option<Place> {
        let mut opened = None;
        match &self.found {
            None => self.show_examples(ui, tasks),
            Some(Ok(found)) if found.total == 0 => {
                hint(ui, "No pair of the memory fits this pattern.");
                self.show_examples(ui, tasks);
            }
            Some(Err(fault)) => drop(ui.colored_label(colours(ui).bad, fault.to_string())),
            Some(Ok(found)) => {
                let summary = format!("{} in {}", counted(found.total, "hit"), counted(found.pairs, "pair"));
                CollapsingHeader::new(summary).id_salt("counts").show(ui, |ui| {
                    for (lemmas, count) in &found.counts {
                        figure(ui, lemmas, &grouped(*count));
                    }
                });
                if found.total > found.hits.len() {
                    hint(ui, format!("The first {} are listed.", grouped(found.hits.len())));
                }
                for hit in &found.hits {
                    if entry(ui, &hit.pair, shown, &hit.marked, None) {
                        opened = Some(Place { pair: hit.pair.clone(), sentence: hit.sentence, words: hit.words });
                    }
                }
            }
        }
        opened
    }
}

/// A name, and its number at the right edge.
fn figure(ui: &mut Ui, name: &str, number: &str) {
    ui.horizontal(|ui| {
        ui.with_layout(Layout::right_to_left(Align::Min), |ui| {
            ui.label(number);
            ui.with_layout(Layout::top_down(Align::Min), |ui| ui.add(Label::new(name).wrap()));
        })
    });
}

fn show_accuracy(ui: &mut Ui, Accuracy { sentences, precision, recall, aer }: Accuracy) {
    hint(ui, format!("Reibun's links against yours (sentences checked: {})", grouped(sentences)));
    for (name, share) in [("Right (precision)", precision), ("Found (recall)", recall), ("Error rate (AER)", aer)] {
        figure(ui, name, &format!("{:.1}%", 100.0 * share));
    }
    ui.separator();
}

/// Returns whether it was clicked.
fn entry(
    ui: &mut Ui,
    pair: &Pair,
    shown: Option<PairId>,
    marked: &[Vec<Range<usize>>; 2],
    doubt: Option<&Doubt>,
) -> bool {
    ui.separator();
    row(ui, &format!("Open the pair {}", pair.source), shown == Some(pair.id), |ui| {
        ui.add_space(SMALL);
        for (side, (text, marked)) in [&pair.source, &pair.target].into_iter().zip(marked).enumerate() {
            let text = if side == 0 { Marked::new(ui, text) } else { Marked::minor(ui, text) };
            let job = text
                .mark(marked.clone(), Mark::Tint(theme::piece_tint(0, false)))
                .mark(marked.clone(), Mark::Underline(colours(ui).accent))
                .job(ui.available_width());
            ui.add(Label::new(job).selectable(false));
        }
        match doubt {
            Some(own) if own.is_no_translation => drop(badge(ui, "probably no translation", colours(ui).bad)),
            Some(own) => {
                let support = format!("The memory bears out {:.0}% of its words", 100.0 * (1.0 - own.doubt));
                ui.add(Label::new(RichText::new(support).small().weak()).selectable(false));
            }
            None => {}
        }
        ui.add_space(SMALL);
    })
}
