//! How the keyboard passes between the current segment's source, its editor and the rows around it.

use eframe::egui::{Event, Id, Ui};

use crate::desk::Caret;
use crate::marked::{ShownField, place_cursor};

/// Gives the source the keyboard after a click in it. It cannot be edited, so typing goes on in the translation.
pub(super) fn focus_source(ui: &Ui, source: Id, text: &str, caret: &mut Caret) {
    if let Some(byte) = caret.wanted_in_source.take() {
        place_cursor(ui, source, text, byte);
        ui.memory_mut(|memory| memory.request_focus(source));
    }
    let is_typing = |event: &Event| matches!(event, Event::Text(_) | Event::Paste(_));
    if ui.memory(|memory| memory.has_focus(source)) && ui.input(|input| input.events.iter().any(is_typing)) {
        caret.wanted = Some(caret.in_target.end);
    }
}

/// Whether Up would leave the editor, and whether Down would.
pub(super) fn edges(ui: &Ui, editor: &ShownField) -> [bool; 2] {
    let has_keyboard = ui.memory(|memory| memory.has_focus(editor.response.id)) && !ui.ctx().any_popup_open();
    let Some(line) = editor.line.filter(|_| has_keyboard) else { return [false; 2] };
    [line == 0, line + 1 >= editor.laid.galley.rows.len()]
}
