//! The bar below the grid that offers to change many segments: those selected, or a segment's repetitions.

use eframe::egui::{Panel, Ui};

use reibun_project::bulk::Bulk;

use crate::commands::Command;
use crate::desk::Desk;
use crate::desk::selection::Pick;
use crate::desk::twins::TwinOffer;
use crate::request::Request;
use crate::theme::{self, colours};
use crate::widgets::{counted, grouped, primary};

pub(crate) fn show_bulk_bar(ui: &mut Ui, desk: &Desk) -> Option<Request> {
    let (selected, offer) = (desk.selection.count(), desk.twin_offer());
    if selected == 0 && offer.is_none() {
        return None;
    }
    let content = |ui: &mut Ui| match offer {
        Some(offer) if selected == 0 => show_offer(ui, offer),
        _ => show_selection(ui, selected),
    };
    let bar = Panel::bottom("bulk").frame(theme::bar(ui).fill(colours(ui).current));
    bar.show(ui, |ui| ui.horizontal_wrapped(content).inner).inner
}

fn show_selection(ui: &mut Ui, selected: usize) -> Option<Request> {
    ui.label(format!("{} selected", counted(selected, "segment")));
    let mut request = None;
    for bulk in Bulk::ALL {
        if ui.button(bulk.name()).accessible_name(format!("{} the selected segments", bulk.name())).clicked() {
            request = Some(Request::EditSelection(bulk));
        }
    }
    ui.button("Deselect").on_hover_text("Escape").clicked().then_some(Request::Select(Pick::Nothing)).or(request)
}

fn show_offer(ui: &mut Ui, &TwinOffer { segment, twins, elsewhere }: &TwinOffer) -> Option<Request> {
    let elsewhere = if elsewhere > 0 { format!(", {} in other documents", grouped(elsewhere)) } else { String::new() };
    let (number, twins) = (grouped(segment + 1), counted(twins, "repetition"));
    ui.label(format!("Segment {number} now differs from {twins}{elsewhere}."));
    let is_accepted = primary(ui, "Update the repetitions").clicked();
    ui.weak(Command::PushToTwins.key_name(ui.ctx()));
    let is_declined = ui.button("Leave them").on_hover_text("Escape").clicked();
    is_accepted.then_some(Request::PushToTwins(segment)).or(is_declined.then_some(Request::DeclineTwinOffer))
}
