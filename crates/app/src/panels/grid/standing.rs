//! What a row says beside its texts: what it is, how far it is, and where its translation came from.

use eframe::egui::{Color32, Label, RichText, Ui, vec2};

use reibun_project::checks::Finding;
use reibun_project::document::Segment;
use reibun_project::types::files::Role;
use reibun_project::{Basis, BasisKind, Rival};
use reibun_text::records::State;
use reibun_text::tags;

use super::icons::Icon;
use crate::panels::rivals;
use crate::theme::{SMALL, colours};

/// As a line of a row's text.
const LINE_HEIGHT: f32 = 20.0;

pub(super) fn minor(text: impl Into<String>, colour: Color32) -> Label {
    Label::new(RichText::new(text).small().color(colour)).selectable(false)
}

/// A short name, and a description. Running text has neither.
pub(crate) fn describe_role(role: Role) -> Option<(String, String)> {
    let (name, description) = match role {
        Role::Text => return None,
        Role::Heading(level) => return Some((format!("H{level}"), format!("A heading of level {level}"))),
        Role::Title => ("title", "The title"),
        Role::Item { .. } => ("list", "An item of a list"),
        Role::Cell => ("cell", "A cell of a table"),
        Role::Caption => ("caption", "A caption"),
        Role::Quotation => ("quote", "A quotation"),
        Role::TextBox => ("text box", "In a text box or a shape"),
        Role::Footnote => ("footnote", "A footnote"),
        Role::Endnote => ("endnote", "An endnote"),
        Role::Header => ("header", "At the top of the pages"),
        Role::Footer => ("footer", "At the foot of the pages"),
        Role::Comment => ("comment", "A comment in the margin"),
        Role::SpeakerNote => ("notes", "In the speaker's notes of a slide"),
        Role::Layout => ("layout", "On a layout or a master, which slides or pages take after"),
        Role::Chart => ("chart", "In a chart"),
        Role::Diagram => ("diagram", "In a SmartArt diagram"),
        Role::Button => ("button", "The text of a button"),
        Role::Label => ("label", "The label of a field or a control"),
        Role::Choice => ("choice", "An entry of a menu, or of a list to choose from"),
        Role::AltText => ("alt text", "Describes a picture to those who cannot see it"),
        Role::Tooltip => ("tooltip", "Shown under the pointer"),
        Role::Metadata => ("meta", "Shown by search engines and previews"),
    };
    Some((name.into(), description.into()))
}

/// A short name, and a sentence.
fn describe_basis(basis: Basis) -> (String, String) {
    let (name, description) = match basis.kind {
        BasisKind::Typed => ("typed", "Typed"),
        BasisKind::Completed => ("completed", "Typed with the help of grey text"),
        BasisKind::Context => ("context", "From an exact match that followed the same segment"),
        BasisKind::Exact => ("exact", "From an exact match"),
        BasisKind::Fuzzy => ("fuzzy", "From a near match"),
        BasisKind::Repaired => ("repaired", "From a repaired near match"),
        BasisKind::Composed => ("composed", "Composed from several examples"),
        BasisKind::Draft => ("machine", "From a machine's untouched draft"),
        BasisKind::Mended => ("mended", "From a machine's draft, with your terms, corrections and typography"),
        BasisKind::Repetition => ("repetition", "From a segment with the same source"),
        BasisKind::File => ("from the file", "The file came with this translation"),
        BasisKind::Source => ("source", "Copied from the source"),
    };
    let percent = basis.percent.map(|percent| format!("{percent}%"));
    let description = percent.as_ref().map_or(description.to_owned(), |own| format!("{description} ({own})"));
    match (basis.is_edited, percent) {
        (true, percent) => {
            let name = percent.map_or("edited".into(), |percent| format!("{percent}, edited"));
            (name, format!("{description}, and edited since"))
        }
        (false, Some(percent)) => (format!("{name} {percent}"), description),
        (false, None) => (name.to_owned(), description),
    }
}

fn show_state(ui: &mut Ui, segment: &Segment, is_unsaved: bool) {
    let colours = colours(ui);
    let (icon, colour, name, meaning) = match segment.work.state {
        _ if segment.work.locked => (Icon::Padlock, colours.faint, "locked", "Locked: nothing changes its text"),
        State::Confirmed if is_unsaved => (Icon::Dots, colours.faint, "saving…", "Confirmed, and not on disk yet"),
        State::Confirmed => (Icon::Tick, colours.good, "confirmed", "Confirmed, and in the memory"),
        State::New => (Icon::Ring, colours.faint, "new", "New: no translation yet"),
        State::Proposed => (Icon::HalfDisc, colours.accent, "proposed", "Proposed: filled in, and not looked at yet"),
        State::Draft => (Icon::Pencil, colours.warning, "draft", "Draft: saved, but not confirmed"),
    };
    icon.show(ui, colour, &format!("State: {name}")).on_hover_text(meaning);
}

pub(super) fn show_standing(ui: &mut Ui, segment: &Segment, findings: &[Finding], is_unsaved: bool) {
    let (colours, work) = (colours(ui), &segment.work);
    (ui.spacing_mut().item_spacing, ui.spacing_mut().interact_size.y) = (vec2(SMALL, 0.0), LINE_HEIGHT);
    ui.horizontal_wrapped(|ui| {
        show_state(ui, segment, is_unsaved);
        if let Some((name, description)) = work.basis.map(describe_basis) {
            ui.add(minor(name, colours.faint).extend()).on_hover_text(description);
        }
        if !findings.is_empty() {
            let messages: Vec<String> = findings.iter().map(|finding| finding.fault.to_string()).collect();
            Icon::Warning.show(ui, colours.bad, "Fails a check").on_hover_text(messages.join("\n"));
        }
        if !work.note.is_empty() {
            Icon::Speech.show(ui, colours.accent, "Has a note").on_hover_text(&work.note);
        }
    });
    if !work.rivals.is_empty() {
        let describe = |rival: &Rival| format!("{}: {}", rivals::title(rival), tags::plain(&rival.text));
        let name =
            if segment.is_overruled() { "overruled".to_owned() } else { format!("{} versions", work.rivals.len() + 1) };
        ui.add(minor(name, colours.warning))
            .on_hover_text(work.rivals.iter().map(describe).collect::<Vec<_>>().join("\n"));
    } else if segment.is_changed && segment.needs_work() {
        ui.add(minor("changed", colours.warning)).on_hover_text("The version before lacked this source");
    }
}
