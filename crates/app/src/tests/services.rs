//! Drafts from a service, which is a mock on loopback: consent, late answers, failures and pre-translating.

use reibun_services::{Protocol, Service};
use reibun_testing::mock::{Answer, Server};

use super::*;

/// The second has an exact match, and so needs no draft.
const SEGMENTS: [[&str; 2]; 8] = [
    ["Stop the pump at night.", "Pare la bomba por la noche."],
    ["Stop the motor.", "Pare el motor."],
    ["Open the door slowly.", "Abra la puerta despacio."],
    ["Close the window.", "Cierre la ventana."],
    ["Wash your hands.", "Lávese las manos."],
    ["Replace the battery.", "Sustituya la pila."],
    ["Read the book.", "Lea el libro."],
    ["Drink some water.", "Beba un poco de agua."],
];

fn translator() -> Server {
    Server::translating(|source| {
        SEGMENTS.iter().find(|[own, _]| *own == source).map_or("Hoy hace muy buen tiempo aquí.", |own| own[1]).into()
    })
}

fn unconnected(home: &TempDir) -> Window {
    Window::small(home, "es", "a.txt", &SEGMENTS.map(|[source, _]| source).join("\n\n"))
}

/// The window finds the consent when it next asks for proposals.
fn agree(window: &Window, server: &Server) {
    window.project().drafts_mut().connect(&Service::new(Protocol::Chat, &server.url(), "small").unwrap()).unwrap();
}

/// On the first segment, with its draft and the next three.
fn connected(home: &TempDir, server: &Server) -> Window {
    let window = unconnected(home);
    agree(&window, server);
    window.restart(home)
}

/// The places of the segments that were asked for, in the document's order.
fn bought(server: &Server) -> Vec<usize> {
    let place = |source: &String| SEGMENTS.iter().position(|[own, _]| own == source);
    let mut places: Vec<usize> = server.sources().iter().filter_map(place).collect();
    places.sort_unstable();
    places
}

const CONSENT: &str = "I agree that this project's text is sent to 127.0.0.1";

#[test]
fn the_form_reaches_the_server_only_after_consent_and_sends_the_text_only_once_connected() {
    let (home, server) = (home(), translator());
    let mut window = unconnected(&home);
    window.command("drafts from a service");
    window.fill("Address", &server.url());
    window.fill("Key", "secret-key");
    window.fill("Style note", "Formal address.");
    window.assert_shows("its terms and the style note are sent to 127.0.0.1");
    for button in ["Test", "List the models", "Connect"] {
        window.click(button);
    }
    assert_eq!(server.received().len(), 0);

    window.click(CONSENT);
    window.click("Choose a model");
    window.click("large");
    window.click("Test");
    window.assert_shows("It works");
    assert_eq!((bought(&server), window.project().drafts().connection().unwrap()), (vec![], None));

    window.click("Connect");
    assert_eq!(bought(&server), [0, 2, 3, 4]);
    let request = server.received().into_iter().find(|request| request.source() == SEGMENTS[0][0]).unwrap();
    assert_eq!(
        (request.header("Authorization"), &request.json()["model"]),
        (Some("Bearer secret-key"), &"large".into())
    );
    assert!(request.body.contains("Formal address.") && request.body.contains("Detenga la bomba."));
    assert_eq!(window.project().drafts().style_note(), "Formal address.");

    window.click("Drafts from this computer");
    window.click("Disconnect");
    window.go_to("Read the book");
    assert_eq!((bought(&server), window.project().drafts().connection().unwrap()), (vec![0, 2, 3, 4], None));
    assert!(window.0.query_by_label("Drafts from this computer").is_none());

    let (service, keys) =
        (Service::new(Protocol::Chat, &server.url(), "").unwrap(), window.0.state().environment.keys.clone());
    assert!(keys.get(&service).is_some());
    agree(&window, &server);
    window.press(CTRL, Key::ArrowDown);
    window.click("Drafts from this computer");
    window.click("Disconnect and forget the key");
    assert!(keys.get(&service).is_none());
}

#[test]
fn another_address_or_preset_needs_consent_anew_and_a_failed_test_says_why() {
    let (home, first, second) = (home(), translator(), translator());
    let mut window = connected(&home, &first);
    window.command("drafts from a service");
    window.click("Service");
    window.assert_shows("Ollama");
    window.click("Another address: DeepL");
    window.fill("Address", &second.url());
    window.click("Test");
    window.click("Save");
    assert_eq!(second.received().len(), 0);

    second.script([Answer::status(403)]);
    window.click(CONSENT);
    window.click("Test");
    window.assert_shows("DeepL at 127.0.0.1");
    window.fill("Address", &first.url());
    let before = first.received().len();
    window.click("Test");
    window.click("Cancel");
    assert_eq!((first.received().len(), second.received().len()), (before, 1));
    assert_eq!(window.project().drafts().connection().unwrap().unwrap().protocol(), Protocol::Chat);
}

#[test]
fn consent_that_a_command_takes_back_ends_the_sending() {
    let (home, server) = (home(), translator());
    let mut window = connected(&home, &server);
    window.project().drafts().disconnect().unwrap();
    window.go_to("Read the book");
    assert_eq!(bought(&server), [0, 2, 3, 4]);
}

#[test]
fn a_draft_arrives_as_number_1_in_the_place_that_was_held_for_it() {
    let (home, server) = (home(), translator());
    let mut window = unconnected(&home);
    window.press(CTRL, Key::ArrowDown);
    agree(&window, &server);
    server.hold();
    window.leave_by(Key::ArrowUp);
    window.draw_until(|window| window.0.query_by_label("Drafting on this computer…").is_some());
    window.draw_until(|window| window.0.query_by_label("Asking small for a draft…").is_some());
    let listed = window.proposals();
    assert!(window.0.query_by_label("Insert proposal 1").is_none());
    window.0.key_press_modifiers(CTRL, Key::Num2);
    window.draw_until(|window| window.editor() == listed[0]);
    // The first key waits for the draft.
    window.0.key_press_modifiers(CTRL, Key::Num1);
    window.0.run_steps(3);
    assert_eq!(window.editor(), listed[0]);

    server.release();
    window.settle();
    let (all, draft) = (window.proposals(), window.editor());
    assert!(draft.ends_with("la bomba por la noche.") && all[0] == draft, "{all:?}");
    assert_eq!(all[1..=listed.len()], listed);
}

#[test]
fn drafts_are_asked_for_ahead_and_bought_once_and_a_key_asks_again() {
    let (home, server) = (home(), translator());
    let mut window = connected(&home, &server);
    assert_eq!(bought(&server), [0, 2, 3, 4]);
    window.press(CTRL, Key::ArrowDown);
    window.press(CTRL, Key::R);
    assert_eq!(bought(&server), [0, 2, 3, 4]);

    server.hold();
    window.leave_by(Key::ArrowDown);
    assert_eq!(window.proposals()[0], SEGMENTS[2][1]);
    // The segment whose draft is on its way is reached, left and reached again.
    server.wait_for(5);
    for key in [Key::ArrowDown, Key::ArrowDown, Key::ArrowDown, Key::ArrowUp, Key::ArrowDown] {
        window.leave_by(key);
    }
    server.release();
    window.settle();
    let mut window = window.restart(&home);
    window.go_to("Replace the battery");
    assert_eq!(bought(&server), [0, 2, 3, 4, 5, 6, 7]);

    server.script([Answer::translation("Cambie la pila.")]);
    window.press(CTRL, Key::R);
    window.assert_shows("earlier draft");
    let listed = window.proposals();
    assert!(listed[0] == "Cambie la pila." && listed.contains(&"Sustituya la pila.".into()), "{listed:?}");
    window.press(CTRL_SHIFT, Key::D);
    assert_eq!((window.editor().as_str(), bought(&server)), ("Cambie la pila.", vec![0, 2, 3, 4, 5, 5, 6, 7]));
}

#[test]
fn a_failing_service_is_told_of_once_and_work_goes_on_offline() {
    let (home, server) = (home(), translator());
    server.script(vec![Answer::status(401); 2]);
    server.hold();
    let mut window = unconnected(&home);
    window.press(CTRL, Key::ArrowDown);
    agree(&window, &server);
    window.leave_by(Key::ArrowUp);
    server.wait_for(2);
    server.release();
    window.settle();
    window.assert_shows("Work goes on without new drafts");
    assert!(!window.proposals().is_empty());

    window.press(NONE, Key::Escape);
    window.write("Pare la bomba de noche.");
    window.press(CTRL, Key::Enter);
    window.press(CTRL, Key::ArrowDown);
    assert!(window.workspace().messages.notice.is_none());
    assert_eq!((server.received().len(), window.saved()[0].state), (2, State::Confirmed));
    window.assert_shows("No drafts from 127.0.0.1");
    window.click("Try again");
    window.press(CTRL_SHIFT, Key::D);
    assert_eq!(window.editor(), SEGMENTS[2][1]);
}

#[test]
fn a_refused_answer_concerns_its_segment_alone_and_is_not_bought_again_unasked() {
    let answer = |request: &reibun_testing::mock::Received| match request.source() {
        source if source == SEGMENTS[0][0] => Answer::cut_off("Pare la"),
        source => Answer::translation(SEGMENTS.iter().find(|[own, _]| *own == source).unwrap()[1]),
    };
    let (home, server) = (home(), Server::answering(answer));
    let mut window = connected(&home, &server);
    window.press(CTRL, Key::ArrowDown);
    window.press(CTRL, Key::ArrowUp);
    assert_eq!(bought(&server), [0, 2, 3, 4]);
    assert!(window.workspace().messages.notice.is_none());
    window.assert_shows("cut off");

    server.script([Answer::translation(SEGMENTS[0][1])]);
    window.click("Ask again");
    window.press(CTRL_SHIFT, Key::D);
    assert_eq!(window.editor(), SEGMENTS[0][1]);
}

#[test]
fn pretranslating_says_what_it_sends_and_goes_on_where_it_was_cancelled() {
    let (home, server) = (home(), translator());
    let mut window = connected(&home, &server);
    window.command("pretransl");
    window.assert_shows("3 segments of 51 characters in all will be sent");
    window.press(NONE, Key::Enter);
    assert_eq!(bought(&server), [0, 2, 3, 4]);

    // One request hangs, while the others are answered beside it.
    server.script([Answer::silence()]);
    window.0.get_all_by_label("Pre-translate").last().unwrap().click();
    let has_two_more = |window: &Window| {
        let drafts = window.project().analysis_mut().plain_snapshot().unwrap().engine.drafts;
        SEGMENTS[5..].iter().filter(|[source, _]| drafts.get(source).is_some()).count() == 2
    };
    window.draw_until(has_two_more);
    window.click("Cancel: Fetching drafts");
    window.assert_shows("The drafts that have come are kept");
    assert!(window.saved().iter().all(|work| work.target.is_empty()));

    window.command("pretransl");
    window.assert_shows("1 segment of");
    window.set_least_confidence_to_nothing();
    window.click("Pre-translate");
    assert_eq!(bought(&server).len(), 8);
    let saved = window.saved();
    assert!(saved.iter().all(|work| work.state == State::Proposed), "{saved:?}");
    assert_eq!([saved[1].target.as_str(), &saved[7].target], ["Detenga el motor.", SEGMENTS[7][1]]);
}

#[test]
fn pretranslating_fills_in_what_it_has_when_the_service_fails() {
    let (home, server) = (home(), translator());
    let mut window = connected(&home, &server);
    server.script(vec![Answer::status(401); 3]);
    window.command("pretransl");
    window.set_least_confidence_to_nothing();
    window.click("Pre-translate");
    window.assert_shows("The service at 127.0.0.1");
    assert_eq!(window.saved()[3].target, SEGMENTS[3][1]);
}
