//! Drafts that are in the store: importing them, their proposals, and what is marked in those.

use reibun_project::types::translating::{Concern, Flag, Kind, Proposal, Warning};

use super::sources::with_gated_source;
use super::*;

const TEXT: &str = "Empty the tank every day.\n\nDo not open the door.\n\nClose the window.\n";
const DRAFTS: &str = "Empty the tank every day.\tVacíe el tanque cada día.\n\
                      Do not open the door.\tAbra la puerta.\n\
                      Close the window.\tCierre la ventana.\n";

/// A project with no memory, into which the drafts have been imported.
fn with_drafts(home: &TempDir) -> Window {
    let [path, document, drafts] = ["p.reibun", "a.txt", "agency.tsv"].map(|name| home.path().join(name));
    std::fs::write(&document, TEXT).unwrap();
    std::fs::write(&drafts, DRAFTS).unwrap();
    let languages = ["en", "es"].map(reibun_testing::language);
    create_project(&path, languages.each_ref(), &[document]).unwrap();
    let mut window = Window::open(home, Some(path));
    window.assert_shows("The memory is empty");
    window.command("import drafts");
    window.write(drafts.to_str().unwrap());
    window.press(NONE, Key::Enter);
    window
}

impl Window {
    /// The stretches of `text` that the last frame painted in such a way, wherever it stands.
    fn styled(&self, text: &str, has_style: fn(&egui::TextFormat) -> bool) -> Vec<String> {
        let mut stretches = Vec::new();
        for clipped in &self.0.output().shapes {
            if let egui::Shape::Text(shape) = &clipped.shape
                && shape.galley.job.text == text
            {
                let styled = shape.galley.job.sections.iter().filter(|section| has_style(&section.format));
                stretches.extend(styled.map(|own| text[own.byte_range.start.0..own.byte_range.end.0].to_owned()));
            }
        }
        stretches.dedup();
        stretches
    }

    pub(super) fn point_at(&mut self, text: &str, word: &str) {
        let place = self.0.output().shapes.iter().rev().find_map(|clipped| match &clipped.shape {
            egui::Shape::Text(shape) if shape.galley.job.text == text => {
                let inside = egui::text::CCursor::new(text[..text.find(word)?].chars().count() + 1);
                Some(shape.pos + shape.galley.pos_from_cursor(inside).center().to_vec2())
            }
            _ => None,
        });
        self.0.event(Event::PointerMoved(place.unwrap()));
        self.settle();
    }

    pub(super) fn count(&self, text: &str) -> usize {
        self.0.query_all_by_label_contains(text).count()
    }
}

fn is_marked(format: &egui::TextFormat) -> bool {
    format.underline.width > 0.0 || format.background.a() > 0
}

#[test]
fn imported_drafts_are_proposed_with_an_empty_memory_and_stay_out_of_it() {
    let home = home();
    let mut window = with_drafts(&home);
    window.assert_shows("3 imported");
    window.assert_shows("0 pairs in the memory");
    assert_eq!(window.proposals(), ["Vacíe el tanque cada día."]);
    assert_eq!(window.styled("Vacíe el tanque cada día.", is_marked), [""; 0]);
    window.press(NONE, Key::F2);
    window.assert_shows("from the machine's draft (agency.tsv)");
    window.assert_shows("% sure");
    let (in_trees, trees) = window.workspace().desk.help.trees.as_ref().unwrap();
    assert!(in_trees == "Vacíe el tanque cada día." && !trees.links.is_empty());

    // Completion picks the draft up again after a word of the translator's own.
    window.write("Vacíe el depósito cada");
    window.press(Modifiers::SHIFT, Key::Tab);
    assert_eq!(window.editor(), "Vacíe el depósito cada día.");
    assert_eq!(window.restart(&home).proposals(), ["Vacíe el tanque cada día."]);
}

#[test]
fn only_the_mended_words_are_marked_and_the_untouched_draft_is_one_key_away() {
    let home = home();
    let mut window = with_drafts(&home);
    window.add_term("tank", "depósito");
    window.press(NONE, Key::F2);
    let mended = "Vacíe el depósito cada día.";
    assert_eq!(window.proposals(), [mended, "Vacíe el tanque cada día."]);
    window.assert_shows("mended draft");
    assert_eq!(window.styled(mended, is_marked), ["depósito"]);

    let in_why = ["your term", "from the machine's draft"].map(|origin| window.count(origin));
    assert!(in_why.iter().all(|&count| count > 0), "{in_why:?}");
    window.point_at(mended, "depósito");
    assert_eq!(window.count("your term"), in_why[0] + 1);
    window.point_at(mended, "cada");
    assert_eq!(window.count("from the machine's draft"), in_why[1] + 1);

    window.press(CTRL_SHIFT, Key::D);
    assert_eq!(window.editor(), "Vacíe el tanque cada día.");
    window.press(CTRL, Key::D);
    assert_eq!(window.editor(), mended);
}

#[test]
fn a_pretranslated_row_marks_what_was_changed_in_its_draft() {
    let home = home();
    let mut window = with_drafts(&home);
    window.add_term("window", "ventanilla");
    window.command("pretransl");
    window.set_least_confidence_to_nothing();
    window.click("Pre-translate");
    assert_eq!(window.styled("Cierre la ventanilla.", is_marked), ["ventanilla"]);
}

#[test]
fn a_lost_negation_is_a_warning_and_is_not_pretranslated() {
    let home = home();
    let mut window = with_drafts(&home);
    window.press(CTRL, Key::ArrowDown);
    let flag = window.workspace().desk.help.proposals.get(0).unwrap().flags[0].clone();
    assert_eq!(flag.concern(), Concern::Negation);
    window.assert_shows(&format!("⚠ {}", flag.warning));

    window.command("pretransl");
    window.set_least_confidence_to_nothing();
    window.click("Pre-translate");
    let targets: Vec<_> = window.saved().into_iter().map(|work| work.target).collect();
    assert_eq!(targets, ["Vacíe el tanque cada día.", "", "Cierre la ventana."]);
    window.assert_shows("1 segment not filled in, since the proposal may have changed the meaning: 2.");
}

#[test]
fn doubtful_words_are_marked_in_the_draft_and_omitted_ones_in_the_source() {
    let home = home();
    let (mut window, calls) = with_gated_source(&home);
    window.leave_by(Key::ArrowDown);
    let flag = |source: Option<_>, target: Option<_>, warning| Flag {
        warning,
        source: Vec::from_iter(source),
        target: Vec::from_iter(target),
    };
    let flags = vec![
        flag(Some(0..6), None, Warning::DraftLeavesOut("Safety".into())),
        flag(Some(7..19), Some(4..10), Warning::StrayNegation),
    ];
    let draft = Proposal { flags, ..Proposal::bare("Las normas".into(), Kind::Draft, 0.6) };
    calls.recv().unwrap().answer.send(Ok(vec![draft])).unwrap();
    window.settle();
    assert_eq!(window.styled("Las normas", is_marked), ["normas"]);
    window.assert_shows("The draft may have left out “Safety”.");
    window.point_at("Las normas", "normas");
    assert_eq!(window.count("A negation may stand in the wrong clause."), 2);
    window.press(CTRL, Key::D);
    assert_eq!(window.styled("Safety instructions", |format| format.italics), ["Safety", "instructions"]);
}

#[test]
fn the_english_sample_shows_a_suggestion() {
    let home = home();
    let mut window = Window::sample(&home, 1);
    window.go_to("Replace the ioniser");
    window.press(CTRL, Key::Num1);
    assert_eq!(window.editor(), "Reemplace el ionizador cada año.");
    window.press(Modifiers::ALT, Key::Enter);
    assert_eq!(window.editor(), "Sustituya el ionizador cada año.");
}
