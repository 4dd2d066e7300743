//! The list of a project's documents, which may be a thousand long.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use eframe::egui::{Button, ComboBox, Id, PopupCloseBehavior, ScrollArea, TextWrapMode, Ui};

use super::desk::documents::{Documents, OpenDocument};
use super::widgets::{field, grouped, hint, submitted};

const BUTTON_WIDTH: f32 = 260.0;
const LIST_WIDTH: f32 = 420.0;
const LIST_HEIGHT: f32 = 380.0;
/// A list that is longer has a field to search it.
const SHORT_LIST: usize = 10;

/// Each file's name, after as many of its folders as tell it from the others.
pub(crate) fn labels(paths: &[&Path]) -> Vec<String> {
    let ending = |path: &Path, steps: usize| {
        let skipped = path.components().count().saturating_sub(steps);
        path.components().skip(skipped).collect::<PathBuf>().to_string_lossy().into_owned()
    };
    let (mut labels, mut unclear) = (vec![String::new(); paths.len()], (0..paths.len()).collect::<Vec<_>>());
    let mut steps = 0;
    while !unclear.is_empty() {
        steps += 1;
        let mut uses = HashMap::<String, usize>::new();
        for &at in &unclear {
            labels[at] = ending(paths[at], steps);
            *uses.entry(labels[at].clone()).or_default() += 1;
        }
        unclear.retain(|&at| uses[&labels[at]] > 1 && paths[at].components().count() > steps);
    }
    labels
}

/// Returns the place of another document, if one was chosen.
pub(crate) fn show(ui: &mut Ui, documents: &Documents) -> Option<usize> {
    let (shown, id) = (documents.shown()?, Id::unique("sought document"));
    // It is there while the list is open.
    let mut sought: Option<String> = ui.data(|data| data.get_temp(id));
    let chooser = ComboBox::from_id_salt("document")
        .selected_text(shown.label.as_str())
        .truncate()
        .height(2.0 * LIST_HEIGHT)
        .close_behavior(PopupCloseBehavior::CloseOnClickOutside);
    let response = ui.scope(|ui| {
        ui.set_max_width(BUTTON_WIDTH.min(ui.available_width()));
        chooser.show_ui(ui, |ui| list(ui, documents, &mut sought))
    });
    let response = response.inner;
    response.response.accessible_name("Document");
    match sought.filter(|_| response.inner.is_some()) {
        Some(text) => ui.data_mut(|data| _ = data.insert_temp(id, text)),
        None => ui.data_mut(|data| data.remove::<String>(id)),
    }
    response.inner.flatten().filter(|&place| place != documents.shown_at)
}

fn list(ui: &mut Ui, documents: &Documents, sought: &mut Option<String>) -> Option<usize> {
    ui.set_width(LIST_WIDTH);
    ui.style_mut().wrap_mode = Some(TextWrapMode::Truncate);
    let (is_new, mut text) = (sought.is_none(), sought.clone().unwrap_or_default());
    let (mut is_submitted, mut is_changed) = (false, false);
    if documents.open.len() > SHORT_LIST {
        let advice = format!("Find among {} documents", grouped(documents.open.len()));
        let input = field(ui, &mut text, "Find a document", &advice, f32::INFINITY);
        (is_submitted, is_changed) = (submitted(ui, &input), input.changed());
        if is_new {
            input.request_focus();
        }
    }
    let words = text.to_lowercase();
    let fits = |&place: &usize| words.split_whitespace().all(|word| documents.open[place].search_text.contains(word));
    let places: Vec<usize> = (0..documents.open.len()).filter(fits).collect();
    let mut chosen = places.first().copied().filter(|_| is_submitted);
    if places.is_empty() {
        hint(ui, "No document has that in its name.");
    }
    let height = ui.spacing().interact_size.y;
    let mut area = ScrollArea::vertical().max_height(LIST_HEIGHT).min_scrolled_height(LIST_HEIGHT);
    if is_new || is_changed {
        let row = if is_new { documents.shown_at as f32 } else { 0.0 };
        area = area.vertical_scroll_offset((row * (height + ui.spacing().item_spacing.y) - LIST_HEIGHT / 2.0).max(0.0));
    }
    area.show_rows(ui, height, places.len(), |ui, rows| {
        for &place in &places[rows] {
            if row(ui, &documents.open[place], place == documents.shown_at) {
                chosen = Some(place);
            }
        }
    });
    if !ui.is_sizing_pass() {
        *sought = Some(text);
    }
    chosen.inspect(|_| ui.close())
}

/// Returns whether it was clicked.
fn row(ui: &mut Ui, open: &OpenDocument, is_shown: bool) -> bool {
    let tally = open.tally();
    let done = format!("{} of {}", grouped(tally.confirmed.segments), grouped(tally.all.segments));
    let button = Button::selectable(is_shown, open.label.as_str()).shortcut_text(done);
    ui.add(button).on_hover_text(open.document().path.to_string_lossy()).accessible_name(&open.label).clicked()
}
