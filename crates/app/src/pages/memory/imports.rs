//! The files that were imported, with what each brought.

use eframe::egui::{Label, RichText, ScrollArea, Ui};

use reibun_project::{Import, ImportId};

use crate::dialogs::Question;
use crate::request::Request;
use crate::theme::{self, MEDIUM};
use crate::widgets::{counted, heading, hint, utc_time};

pub(super) fn show_imports(ui: &mut Ui, imports: &[Import]) -> Option<Request> {
    heading(ui, "Imports");
    if imports.is_empty() {
        hint(ui, "Nothing has been imported.");
    }
    let mut request = None;
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = theme::SMALL / 2.0;
        for import in imports {
            ui.add_space(MEDIUM);
            ui.add(Label::new(&import.file).wrap());
            let facts = format!("{} · {}", contents(import), utc_time(&import.created));
            ui.add(Label::new(RichText::new(facts).small().weak()).wrap());
            if ui.link("Take back…").accessible_name(format!("Take back {}", import.file)).clicked() {
                request = Some(Request::TakeBack(question(import)));
            }
        }
    });
    request
}

fn question(import: &Import) -> Question<ImportId> {
    Question {
        title: "Take back the import?",
        text: format!(
            "What {} brought leaves the project. Pairs that you have confirmed and terms that you have edited since then \
             stay. Edit > Recent changes brings it back.",
            import.file
        ),
        consent: if counts(import).is_empty() { "Remove".into() } else { format!("Remove {}", contents(import)) },
        subject: import.id,
    }
}

fn counts(import: &Import) -> Vec<String> {
    let kinds = [(import.pairs, "pair"), (import.terms, "term"), (import.other_entries, "word")];
    kinds.into_iter().filter(|(count, _)| *count > 0).map(|(count, noun)| counted(count, noun)).collect()
}

/// "3 pairs and 2 terms".
fn contents(import: &Import) -> String {
    Some(counts(import).join(" and ")).filter(|text| !text.is_empty()).unwrap_or_else(|| "Nothing left".into())
}
