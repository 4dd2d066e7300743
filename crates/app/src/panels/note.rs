//! The translator's note on the current segment.

use eframe::egui::{TextEdit, Ui};

use reibun_project::document::Segment;

use crate::request::Request;

pub(crate) fn show(ui: &mut Ui, segment: &Segment, wants_focus: bool) -> Option<Request> {
    let mut note = segment.work.note.clone();
    let input = TextEdit::multiline(&mut note)
        .hint_text("A note on this segment. It is not exported.")
        .desired_width(f32::INFINITY);
    let input = ui.add(input).accessible_name("Note on the segment");
    if wants_focus {
        input.request_focus();
    }
    input.changed().then_some(Request::Annotate(note))
}
