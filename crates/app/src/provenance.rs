//! Where a match or a hit comes from: its memory, author and date.

use eframe::egui::{Label, RichText, Ui};

use reibun_project::types::memory::Provenance;

use super::theme::colours;

/// One small line. If it does not fit, it is whole under the pointer.
pub(crate) fn provenance_line(ui: &mut Ui, provenance: &Provenance) {
    ui.add(
        Label::new(RichText::new(provenance.to_string()).small().color(colours(ui).faint)).selectable(false).truncate(),
    );
}

/// For a table's column: the memory, and below it the author and the date.
pub(crate) fn provenance_cell(ui: &mut Ui, provenance: &Provenance) {
    let text = format!("{}\n{}", provenance.memory, provenance.signature());
    ui.add(Label::new(RichText::new(text).small().color(colours(ui).faint)).selectable(false).wrap());
}
