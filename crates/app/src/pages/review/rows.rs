//! A reviewer's suggestion as a row, with its change drawn as a word processor draws one.

use eframe::egui::text::LayoutJob;
use eframe::egui::{Color32, RichText, Stroke, TextFormat, Ui};
use similar::{Algorithm, DiffTag, capture_diff_slices};
use unicode_segmentation::UnicodeSegmentation;

use reibun_project::document::Document;
use reibun_project::review::{Standing, Suggestion};
use reibun_text::tags;

use crate::pages::table::{Column, Row};
use crate::theme::{self, colours};
use crate::widgets::{Marked, grouped};

const TINT: f32 = 0.14;

pub(super) const COLUMNS: [Column<'static>; 5] = [
    Column::number("Segment", 52.0),
    Column::text("Source"),
    Column::text("Change"),
    Column::narrow("Author and comments", 230.0),
    Column::narrow("State", 180.0),
];

pub(super) fn row(ui: &Ui, suggestion: &Suggestion, document: &Document, is_rejected: bool) -> Row {
    let (place, standing, colours) = (suggestion.place(document), suggestion.standing(document), colours(ui));
    // The difference is always what accepting would do to the text as it is now.
    let old = match place {
        Some(at) if standing != Standing::Accepted => document.segments[at].work.target.trim(),
        _ => suggestion.before.as_str(),
    };
    let (state, colour) = match (&standing, standing.warning()) {
        (Standing::Accepted, _) => ("Accepted".to_owned(), colours.good),
        _ if is_rejected => ("Rejected".to_owned(), colours.faint),
        (_, Some(warning)) => (warning, colours.warning),
        (Standing::CommentOnly, _) => ("Comment".to_owned(), colours.faint),
        _ => ("To decide".to_owned(), colours.text),
    };
    let mut remarks = vec![suggestion.authors.clone()];
    remarks.extend(suggestion.comments.iter().map(ToString::to_string));
    // A comment names its author already.
    if suggestion.authors.is_empty() || suggestion.comments.first().is_some_and(|own| own.author == suggestion.authors)
    {
        remarks.remove(0);
    }
    let number = place.map(|at| grouped(at + 1)).unwrap_or_default();
    Row {
        name: place.map_or(state.clone(), |_| format!("Segment {number}: {state}")),
        cells: vec![
            RichText::new(number).weak().into(),
            Marked::new(ui, &suggestion.source).job(f32::INFINITY).into(),
            difference(ui, old, suggestion.text.as_deref().unwrap_or(old)).into(),
            remarks.join("\n").into(),
            RichText::new(state).color(colour).into(),
        ],
    }
}

/// Words, spaces and signs, and each tag as a whole.
fn units(text: &str) -> Vec<&str> {
    let (mut units, mut done) = (Vec::new(), 0);
    for (bytes, _) in tags::find(text) {
        units.extend(text[done..bytes.start].split_word_bounds());
        done = bytes.end;
        units.push(&text[bytes]);
    }
    units.extend(text[done..].split_word_bounds());
    units
}

/// What goes is struck through, and what comes is underlined.
fn difference(ui: &Ui, old: &str, new: &str) -> LayoutJob {
    let (font, colours) = (theme::text_font(), colours(ui));
    let plain =
        TextFormat { line_height: Some((font.size * 1.35).round()), ..TextFormat::simple(font.clone(), colours.text) };
    let tinted = |color: Color32| TextFormat { color, background: color.gamma_multiply(TINT), ..plain.clone() };
    let gone = TextFormat { strikethrough: Stroke::new(1.0, colours.bad), ..tinted(colours.bad) };
    let come = TextFormat { underline: Stroke::new(1.0, colours.good), ..tinted(colours.good) };
    let (old, new, mut job) = (units(old), units(new), LayoutJob::default());
    for step in capture_diff_slices(Algorithm::Myers, &old, &new) {
        let (before, after) = (old[step.old_range()].concat(), new[step.new_range()].concat());
        if step.tag() == DiffTag::Equal {
            job.append(&before, 0.0, plain.clone());
            continue;
        }
        for (text, format) in [(before, &gone), (after, &come)] {
            if !text.is_empty() {
                job.append(&text, 0.0, format.clone());
            }
        }
    }
    job
}
