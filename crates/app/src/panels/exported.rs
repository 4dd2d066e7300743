//! What the last export had to mend, or found missing.

use eframe::egui::{Label, Ui};

use reibun_project::document::Document;

use crate::backend::outcomes::Report;
use crate::request::Request;
use crate::widgets::{hint, segment_link};

/// `document` is the one that was exported.
pub(crate) fn show(ui: &mut Ui, report: &Report, document: &Document) -> Option<Request> {
    hint(ui, format!("Look at these before you deliver {}.", report.file));
    let mut request = None;
    for line in &report.lines {
        ui.horizontal_wrapped(|ui| {
            // Splitting and joining may have moved the segment since, or done away with it.
            let is_same = |at: &usize| document.segments.get(*at).is_some_and(|segment| segment.key == line.key);
            let at = [line.segment].into_iter().chain(0..document.segments.len()).find(is_same).unwrap_or(line.segment);
            if segment_link(ui, at) {
                request = Some(Request::GoTo(at));
            }
            ui.add(Label::new(&line.text).wrap());
        });
    }
    request
}
