//! What the checks found, from the current segment on, and which checks are on.

use std::collections::BTreeSet;

use eframe::egui::{Context, Grid, Label, RichText, Ui};

use reibun_project::checks::{Fault, Finding};
use reibun_text::checks::Check;
use reibun_text::spelling::capitalise;

use crate::commands::Command;
use crate::desk::documents::OpenDocument;
use crate::dialogs::{Answer, modal};
use crate::request::Request;
use crate::theme::{MEDIUM, SMALL, colours};
use crate::widgets::{clicked_once, heading, hint, segment_link};

/// The list moves on with the current segment, and the grid's filter reaches the rest.
const FINDINGS_SHOWN: usize = 40;

pub(crate) fn show(ui: &mut Ui, open: Option<&OpenDocument>, off: &BTreeSet<Check>) -> Option<Request> {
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
            let colour = if finding.check().is_grave() { colours(ui).bad } else { colours(ui).text };
            ui.add(Label::new(RichText::new(finding.fault.to_string()).color(colour)).wrap())
                .on_hover_text(finding.check().name());
            if let Fault::Misspelt(word) = &finding.fault
                && clicked_once(&ui.link("Add to dictionary").accessible_name(format!("Add {word} to the dictionary")))
            {
                request = Some(Request::AddToDictionary(word.to_owned()));
            }
            request = ignore_link(ui, RichText::new("Ignore"), at, finding).or(request.take());
        });
    }
    if checks.count() > FINDINGS_SHOWN {
        hint(ui, "There are more. Filter the segments by check to see them all.");
    }
    let label =
        if off.is_empty() { "Choose checks…".to_owned() } else { format!("Choose checks ({} off)…", off.len()) };
    ui.add_space(SMALL);
    request.or(ui.link(RichText::new(label).small()).clicked().then_some(Request::Command(Command::ChooseChecks)))
}

pub(super) fn ignore_link(ui: &mut Ui, text: RichText, at: usize, finding: &Finding) -> Option<Request> {
    let link = ui.link(text).accessible_name(format!("Ignore in segment {}: {}", at + 1, finding.check().name()));
    clicked_once(&link.on_hover_text("Until this translation changes")).then(|| Request::Ignore(at, finding.clone()))
}

/// Gives the check that is to be switched, and stays open meanwhile.
pub(crate) fn choose(context: &Context, off: &BTreeSet<Check>) -> Answer<Request> {
    let mut request = None;
    let (is_done, is_closed) = modal(context, "Checks of this project", 560.0, |ui| {
        Grid::new("checks").min_row_height(22.0).show(ui, |ui| {
            ui.spacing_mut().interact_size.y = 0.0;
            for check in Check::all() {
                let mut is_on = !off.contains(&check);
                if ui.checkbox(&mut is_on, capitalise(check.name())).changed() {
                    request = Some(Request::SwitchCheck(check, is_on));
                }
                ui.label(RichText::new(check.description()).weak());
                ui.end_row();
            }
        });
        ui.add_space(MEDIUM);
        ui.button("Close").clicked()
    });
    request.map_or(Answer::none(is_done || is_closed), Answer::Given)
}
