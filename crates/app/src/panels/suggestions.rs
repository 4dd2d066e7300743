//! How a suggestion is marked and explained, in a proposal and in the editor.

use eframe::egui::{Label, RichText, TextWrapMode, Ui, vec2};

use reibun_project::types::translating::{Origin, Suggestion};
use reibun_text::tags;

use crate::commands::Command;
use crate::desk::suggestions::Offer;
use crate::request::Request;
use crate::theme::{SMALL, colours};
use crate::widgets::{Mark, Marked, clicked_once, grouped};

const TOOLTIP_WIDTH: f32 = 420.0;
/// A longer wording is cut off in the line under the editor.
const LONGEST_IN_LINE: usize = 60;

pub(super) fn mark<'a>(ui: &Ui, marked: Marked<'a>, text: &str, suggestions: &[Suggestion]) -> Marked<'a> {
    marked.mark(suggestions.iter().flat_map(|own| own.places(text)), Mark::Dotted(colours(ui).accent))
}

/// The number of the suggestion that is marked at a byte.
pub(super) fn at_byte(text: &str, suggestions: &[Suggestion], byte: usize) -> Option<usize> {
    suggestions.iter().position(|own| own.places(text).any(|bytes| bytes.contains(&byte)))
}

fn wording(text: &str, suggestion: &Suggestion) -> String {
    tags::plain(suggestion.replacement(text).trim()).into_owned()
}

fn reason(suggestion: &Suggestion) -> String {
    let [times, all] = suggestion.times.unwrap_or_default();
    let count = |noun: &str| match (times, all) {
        (1, 1) => format!("one {noun}"),
        _ if times == all => format!("all {} {noun}s", grouped(all)),
        _ => format!("{} of {} {noun}s", grouped(times), grouped(all)),
    };
    match suggestion.origin {
        Origin::Term => "Your term".to_owned(),
        Origin::Correction => format!("As you corrected {}", count("draft")),
        Origin::Typography => format!("As written in {}", count("segment")),
        _ => format!("As the memory has it in {}", count("example")),
    }
}

/// For the pointer on it.
pub(super) fn explain(ui: &mut Ui, text: &str, suggestion: &Suggestion) {
    ui.set_max_width(TOOLTIP_WIDTH);
    ui.add(Label::new(RichText::new(wording(text, suggestion)).strong()).wrap());
    ui.label(RichText::new(reason(suggestion)).small().weak());
    if let Some(example) = &suggestion.example {
        ui.separator();
        for side in [&example.source, &example.target] {
            Marked::minor(ui, side).show(ui);
        }
        ui.separator();
    }
    let [take, dismiss] = [Command::TakeSuggestion, Command::DismissSuggestion].map(|own| own.key_name(ui.ctx()));
    ui.label(RichText::new(format!("{take} takes it, {dismiss} dismisses it")).small().weak());
}

/// The line under the editor, for the suggestion that the keys are for.
pub(super) fn show_line(ui: &mut Ui, text: &str, suggestion: &Suggestion, offer: Offer) -> Option<Request> {
    let mut new = wording(text, suggestion);
    if let Some((end, _)) = new.char_indices().nth(LONGEST_IN_LINE) {
        new.replace_range(end.., "…");
    }
    let line = |ui: &mut Ui| {
        (ui.spacing_mut().item_spacing, ui.spacing_mut().interact_size.y) = (vec2(2.0 * SMALL, 0.0), 0.0);
        let label = Label::new(RichText::new(format!("Suggested: {new}")).small().color(colours(ui).faint));
        ui.add(label).on_hover_ui(|ui| explain(ui, text, suggestion));
        ui.style_mut().wrap_mode = Some(TextWrapMode::Extend);
        let [take, dismiss] = [Command::TakeSuggestion, Command::DismissSuggestion].map(|own| own.key_name(ui.ctx()));
        let take = ui.link(RichText::new(format!("Take ({take})")).small()).accessible_name("Take the suggestion");
        let dismiss =
            ui.link(RichText::new("Dismiss").small()).accessible_name("Dismiss the suggestion").on_hover_text(dismiss);
        let taken = clicked_once(&take).then_some(Request::TakeSuggestion(offer));
        clicked_once(&dismiss).then_some(Request::DismissSuggestion(offer)).or(taken)
    };
    ui.horizontal_wrapped(line).inner
}
