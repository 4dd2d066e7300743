//! What the checks found, from the current segment on.

use eframe::egui::{Label, RichText, Ui};

use crate::app::desk::documents::OpenDocument;
use crate::app::request::Request;
use crate::app::theme::{SMALL, colours};
use crate::app::widgets::{clicked_once, heading, hint, segment_link};

/// The list moves on with the current segment, and the grid's filter reaches the rest.
const FINDINGS_SHOWN: usize = 40;

pub(in crate::app) fn show(ui: &mut Ui, open: Option<&OpenDocument>) -> Option<Request> {
    let Some(OpenDocument { checks, current, .. }) = open else {
        hint(ui, "Add a document to check its translation.");
        return None;
    };
    if checks.is_checking() {
        hint(ui, "Checking the document…");
    } else if checks.count() == 0 {
        hint(ui, "Nothing was found in this document.");
    }
    let mut request = None;
    (ui.spacing_mut().item_spacing.x, ui.spacing_mut().interact_size.y) = (SMALL, 0.0);
    let mut is_before = false;
    for (at, finding) in checks.all_from(*current).take(FINDINGS_SHOWN) {
        if at < *current && !std::mem::replace(&mut is_before, true) {
            heading(ui, "Earlier segments");
        }
        ui.horizontal_wrapped(|ui| {
            if segment_link(ui, at) {
                request = Some(Request::GoTo(at));
            }
            let colour = if finding.check.is_grave() { colours(ui).bad } else { colours(ui).text };
            ui.add(Label::new(RichText::new(&finding.message).color(colour)).wrap())
                .on_hover_text(finding.check.name());
            if let Some(word) = finding.misspelt_word()
                && clicked_once(&ui.link("Add to dictionary").accessible_name(format!("Add {word} to the dictionary")))
            {
                request = Some(Request::AddToDictionary(word.to_owned()));
            }
        });
    }
    if checks.count() > FINDINGS_SHOWN {
        hint(ui, "There are more. Filter the segments by check to see them all.");
    }
    request
}
