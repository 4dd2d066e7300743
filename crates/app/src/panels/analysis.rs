//! The analysis of a job: its documents, and the match bands of all or one of them with the user's rates.

use std::path::{Path, PathBuf};

use eframe::egui::{Align, Button, Context, DragValue, Label, Layout, RichText, ScrollArea, Sense, Ui, vec2};

use reibun_project::quote::{Band, Counts, Quote, Rate, Rates, Weighted};
use reibun_project::volume::Volume;

use crate::commands::Command;
use crate::dialogs::{Answer, modal};
use crate::theme::{self, LARGE, MEDIUM, colours};
use crate::widgets::{grouped, hint, primary};

const NAME_WIDTH: f32 = 250.0;
const FIGURE_WIDTH: f32 = 76.0;
const WEIGHTED_WIDTH: f32 = 112.0;
const WIDTH: f32 = NAME_WIDTH + 4.0 * FIGURE_WIDTH + WEIGHTED_WIDTH + 5.0 * MEDIUM;
const BAR_WIDTH: f32 = 120.0;
const ROW_HEIGHT: f32 = 24.0;
/// More documents than this scroll.
const DOCUMENTS_SHOWN: f32 = 4.5;
const TOTAL_SIZE: f32 = 13.5;

/// The rates of this user, which hold for all their projects.
pub(crate) struct UserRates {
    home: PathBuf,
    rates: Rates,
    /// Why they could not be read, or kept.
    problem: Option<String>,
}

impl UserRates {
    pub(crate) fn new(home: &Path) -> Self {
        let (rates, problem) = match Rates::load(home) {
            Ok(rates) => (rates, None),
            Err(error) => (Rates::default(), Some(format!("These are not your rates, which cannot be read: {error}"))),
        };
        Self { home: home.to_owned(), rates, problem }
    }

    pub(crate) fn current(&self) -> Rates {
        self.rates
    }

    fn show_field(&mut self, ui: &mut Ui, band: Band) {
        let mut percent = self.rates.of(band);
        let field = DragValue::new(&mut percent).range(0..=Rate::MOST).suffix("%");
        let response = ui.add_sized([56.0, ROW_HEIGHT], field).accessible_name(format!("Rate for {}", band.title()));
        self.rates.set(Rate(band, percent));
        if response.changed() && !response.dragged() || response.drag_stopped() {
            self.problem = self.rates.save(&self.home).err().map(|error| format!("The rates are not kept: {error}"));
        }
    }
}

fn cell(ui: &mut Ui, width: f32, layout: Layout, content: impl FnOnce(&mut Ui)) {
    ui.allocate_ui_with_layout(vec2(width, ROW_HEIGHT), layout, |ui| {
        ui.set_min_width(width);
        content(ui);
    });
}

/// A name, three counts, a rate and the weighted words. Both tables have these columns.
fn row(ui: &mut Ui, name: impl FnOnce(&mut Ui), figures: [RichText; 4], rate: impl FnOnce(&mut Ui)) {
    let [segments, words, characters, weighted] = figures;
    let right = Layout::right_to_left(Align::Center);
    ui.horizontal(|ui| {
        cell(ui, NAME_WIDTH, Layout::left_to_right(Align::Center), name);
        for count in [segments, words, characters] {
            cell(ui, FIGURE_WIDTH, right, |ui| _ = ui.label(count));
        }
        cell(ui, FIGURE_WIDTH, right, rate);
        cell(ui, WEIGHTED_WIDTH, right, |ui| _ = ui.label(weighted));
    });
}

fn head(ui: &mut Ui, name: &str, rate: &str) {
    let names = ["Segments", "Words", "Characters", "Weighted words"].map(|name| RichText::new(name).weak());
    row(ui, |ui| _ = ui.add(Label::new(RichText::new(name).weak()).truncate()), names, |ui| _ = ui.weak(rate));
    ui.separator();
}

fn figures(volume: Volume, Weighted(hundredths): Weighted) -> [RichText; 4] {
    let weighted = format!("{}.{:02}", grouped(hundredths / 100), hundredths % 100);
    let texts = [grouped(volume.segments), grouped(volume.words), grouped(volume.characters), weighted];
    texts.map(|text| if volume.segments == 0 { RichText::new(text).weak() } else { RichText::new(text) })
}

fn show_bands(ui: &mut Ui, counts: &Counts, user: &mut UserRates) {
    for band in Band::ALL {
        let volume = counts.of(band);
        let share = volume.words as f32 / counts.total.words.max(1) as f32;
        let name = |ui: &mut Ui| {
            cell(ui, NAME_WIDTH - BAR_WIDTH - MEDIUM, *ui.layout(), |ui| _ = ui.label(band.title()));
            let (bar, response) = ui.allocate_exact_size(vec2(BAR_WIDTH * share, MEDIUM), Sense::hover());
            ui.painter().rect_filled(bar, 2.0, colours(ui).accent);
            response.on_hover_text(format!("{:.0}% of the words", 100.0 * share));
        };
        row(ui, name, figures(volume, user.rates.weigh_band(counts, band)), |ui| user.show_field(ui, band));
    }
    ui.separator();
    let bold = |text: RichText| text.font(theme::bold_font(TOTAL_SIZE));
    row(ui, |ui| _ = ui.label(bold("Total".into())), figures(counts.total, user.rates.weigh(counts)).map(bold), |_| ());
}

pub(crate) struct Analysis {
    quote: Quote,
    /// The document whose bands are shown, if not those of all.
    chosen: Option<usize>,
}

impl Analysis {
    pub(crate) fn new(quote: Quote) -> Self {
        Self { quote, chosen: None }
    }

    fn part(&self, document: Option<usize>) -> (&str, &Counts) {
        let own = document.and_then(|at| self.quote.documents.get(at));
        own.map_or(("All documents", &self.quote.all), |(name, counts)| (name, counts))
    }

    fn show_documents(&mut self, ui: &mut Ui, rates: Rates) {
        head(ui, "Document", "");
        let height = DOCUMENTS_SHOWN * (ROW_HEIGHT + ui.spacing().item_spacing.y);
        ScrollArea::vertical().max_height(height).show_rows(
            ui,
            ROW_HEIGHT,
            self.quote.documents.len() + 1,
            |ui, rows| {
                for document in rows.map(|row| row.checked_sub(1)) {
                    let ((name, counts), mut is_clicked) = (self.part(document), false);
                    let button = Button::selectable(self.chosen == document, name).truncate();
                    let figures = figures(counts.total, rates.weigh(counts));
                    row(ui, |ui| is_clicked = ui.add(button).clicked(), figures, |_| ());
                    if is_clicked {
                        self.chosen = document;
                    }
                }
            },
        );
        ui.add_space(LARGE);
    }

    pub(crate) fn show(&mut self, context: &Context, user: &mut UserRates) -> Answer<Command> {
        let ((is_exported, is_done), is_closed) = modal(context, "Analysis", WIDTH, |ui| {
            hint(
                ui,
                "By the closest match in the memory as it is now. A rate is the share of a new word's price that you charge, and holds for all your projects.",
            );
            ui.add_space(MEDIUM);
            match self.quote.documents.len() {
                1 => self.chosen = Some(0),
                _ => self.show_documents(ui, user.rates),
            }
            let (name, counts) = self.part(self.chosen);
            head(ui, &format!("Matches in {}", if self.chosen.is_some() { name } else { "all documents" }), "Rate");
            show_bands(ui, counts, user);
            if let Some(problem) = &user.problem {
                ui.add(Label::new(RichText::new(problem).color(colours(ui).bad)).wrap());
            }
            ui.add_space(MEDIUM);
            let buttons = |ui: &mut Ui| {
                let (is_done, is_exported) = (primary(ui, "Close").clicked(), ui.button("Export as CSV…").clicked());
                if self.quote.confirmed_characters > 0 {
                    ui.with_layout(Layout::left_to_right(Align::Center), |ui| hint(ui, self.quote.savings()));
                }
                (is_exported, is_done)
            };
            ui.horizontal(|ui| ui.with_layout(Layout::right_to_left(Align::Center), buttons).inner).inner
        });
        if is_exported { Answer::Given(Command::ExportAnalysis) } else { Answer::none(is_done || is_closed) }
    }
}
