//! The context menu of a row.

use eframe::egui::{Button, Ui};

use reibun_project::bulk::Bulk;
use reibun_project::document::Document;
use reibun_text::records::State;

use crate::commands::Command;
use crate::desk::selection::Selection;
use crate::request::Request;
use crate::widgets::counted;

/// For the selection if there is one, and else for the segment `at`, which is the current one.
pub(super) fn show_menu(ui: &mut Ui, document: &Document, at: usize, selection: &Selection) -> Option<Request> {
    let mut request = None;
    if selection.count() > 0 {
        for bulk in Bulk::ALL {
            if ui.button(format!("{} {}", bulk.name(), counted(selection.count(), "segment"))).clicked() {
                request = Some(Request::EditSelection(bulk));
            }
        }
        return request;
    }
    let segment = &document.segments[at];
    let (is_writable, has_text) = (!segment.work.locked, !segment.work.target.trim().is_empty());
    let is_confirmed = segment.work.state == State::Confirmed;
    let can_join = is_writable && document.segments.get(at + 1).is_some_and(|next| next.paragraph == segment.paragraph);
    let groups: [&[(Command, &str, bool)]; 3] = [
        &[
            (Command::Confirm, "Confirm", is_writable && has_text),
            (Command::PushToTwins, "Update the repetitions", is_confirmed),
            (Command::CopySource, "Copy source", is_writable),
            (Command::Clear, "Clear translation", is_writable && has_text),
        ],
        &[
            (Command::ToggleLock, if is_writable { "Lock" } else { "Unlock" }, true),
            (Command::Note, "Write a note", true),
            (Command::Join, "Join with the next", can_join),
            (Command::Align, "Inspect the alignment", true),
        ],
        &[(Command::SelectAll, "Select all shown segments", true)],
    ];
    for (index, group) in groups.into_iter().enumerate() {
        if index > 0 {
            ui.separator();
        }
        for &(command, label, is_available) in group {
            if ui.add_enabled(is_available, Button::new(label).shortcut_text(command.key_name(ui.ctx()))).clicked() {
                // The key would prefer a segment whose offer still stands.
                let is_push = command == Command::PushToTwins;
                request = Some(if is_push { Request::PushToTwins(at) } else { Request::Command(command) });
            }
        }
    }
    request
}
