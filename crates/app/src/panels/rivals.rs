//! A segment's other translations, under its editor.

use eframe::egui::{Frame, Margin, RichText, Ui, vec2};

use reibun_project::document::{Document, Segment};
use reibun_project::types::translating::differences;
use reibun_project::{Rival, RivalKind};
use reibun_text::tags;

use crate::request::Request;
use crate::theme::{LARGE, RADIUS, SMALL, colours};
use crate::widgets::{Mark, Marked, clicked_once};

pub(super) fn title(rival: &Rival) -> String {
    match (rival.kind, rival.author.as_str()) {
        (RivalKind::Colleague, "") => "A colleague's version".into(),
        (RivalKind::Colleague, author) => format!("{author}'s version"),
        (RivalKind::Earlier, "") => "An earlier version".into(),
        (RivalKind::Earlier, author) => format!("{author}'s earlier version"),
        (RivalKind::Overruled, _) => "Before the file brought its approved translation".into(),
        (RivalKind::BeforeReview, _) => "Before the review was accepted".into(),
        (RivalKind::Part, _) => "A part, as it was translated before".into(),
    }
}

/// What differs from the segment's own text is underlined.
pub(super) fn show(ui: &mut Ui, document: &Document, segment: &Segment) -> Option<Request> {
    let (work, colours, mut request) = (&segment.work, colours(ui), None);
    for rival in &work.rivals {
        let frame = Frame::new().fill(colours.paper).stroke((1.0, colours.warning.gamma_multiply(0.5)));
        frame.corner_radius(RADIUS).inner_margin(SMALL).outer_margin(Margin::symmetric(0, 2)).show(ui, |ui| {
            ui.set_width(ui.available_width());
            (ui.spacing_mut().item_spacing, ui.spacing_mut().interact_size.y) = (vec2(LARGE, 0.0), 0.0);
            ui.horizontal_wrapped(|ui| {
                ui.label(RichText::new(title(rival)).small().color(colours.warning));
                let link = |ui: &mut Ui, verb: &str, colour| {
                    let name = format!("{verb}: {}", tags::plain(&rival.text));
                    clicked_once(&ui.link(RichText::new(verb).small().color(colour)).accessible_name(&name))
                };
                if !work.locked && link(ui, "Take", colours.accent) {
                    request = Some(Request::TakeRival(rival.clone()));
                }
                if link(ui, "Drop", colours.faint) {
                    request = Some(Request::DropRival(rival.clone()));
                }
            });
            let [own, _] = differences([&rival.text, &work.target], rival.text.contains(' '));
            Marked::new(ui, &rival.text)
                .of_segment(document, segment)
                .mark(own, Mark::Underline(colours.warning))
                .show(ui);
        });
    }
    request
}
