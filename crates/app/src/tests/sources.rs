//! Sources of proposals that are late, fail or are cancelled, and saving while a lookup is blocked.

use std::sync::Mutex;
use std::sync::mpsc::{Receiver, Sender, channel};

use reibun_project::types::translating::{ConfidenceFeature, Kind, Method, Proposal};
use reibun_text::error::{Error, Result};
use reibun_text::progress::Progress;

use super::*;
use crate::backend::{self, Queues};
use crate::sources::{self, Question};

/// A question that a gated source was asked, and which the test answers when it likes.
pub(super) struct Call {
    text: String,
    progress: Arc<Progress>,
    pub(super) answer: Sender<Result<Vec<Proposal>>>,
}

impl Call {
    fn propose(self, texts: &[&str]) {
        let surest = |text: &&str| Proposal::bare((*text).to_owned(), Kind::Composed, 1.0);
        self.answer.send(Ok(texts.iter().map(surest).collect())).unwrap();
    }

    fn fail(self) {
        self.answer.send(Err(Error::Other("The gated source is away.".into()))).unwrap();
    }

    fn is_cancelled(&self) -> bool {
        self.progress.advance(0).is_err()
    }
}

/// Has no proposals until it is given somewhere to send its calls.
#[derive(Default)]
struct Gated(Mutex<Option<Sender<Call>>>);

impl Source for Gated {
    fn is_prompt(&self) -> bool {
        false
    }

    fn propose(&self, question: &Question, _: &Queues, progress: &Arc<Progress>) -> Result<Vec<Proposal>> {
        let Some(calls) = self.0.lock().unwrap().clone() else { return Ok(Vec::new()) };
        let (answer, gate) = channel();
        let _ = calls.send(Call { text: question.text.clone(), progress: progress.clone(), answer });
        gate.recv().unwrap_or(Err(Error::Cancelled))
    }
}

/// The English sample, analysed, with a gated source beside the examples.
pub(super) fn with_gated_source(home: &TempDir) -> (Window, Receiver<Call>) {
    let gated = Arc::new(Gated::default());
    let mut all = sources::all();
    all.push(gated.clone());
    let [project, _] = SAMPLES[1].working_copy(home.path()).unwrap();
    let mut window = Window::start(home, Some(project), all);
    window.settle();
    let (sender, calls) = channel();
    *gated.0.lock().unwrap() = Some(sender);
    (window, calls)
}

impl Window {
    #[track_caller]
    pub(super) fn draw_until(&mut self, is_reached: impl Fn(&Self) -> bool) {
        for _ in 0..20_000 {
            self.0.step();
            if is_reached(self) {
                return self.0.step();
            }
            std::thread::sleep(Duration::from_millis(2));
        }
        panic!("the window never got there");
    }

    /// Presses a key that leaves the segment, and waits for the examples' proposals alone.
    pub(super) fn leave_by(&mut self, key: Key) {
        let before = self.workspace().desk.documents.current();
        self.0.key_press_modifiers(CTRL, key);
        self.draw_until(|window| {
            let desk = &window.workspace().desk;
            desk.documents.current() != before && !desk.is_waiting()
        });
    }

    pub(super) fn proposals(&self) -> Vec<String> {
        self.workspace().desk.help.proposals.iter().map(|proposal| proposal.text.clone()).collect()
    }

    /// Keeps the thread for lookups busy until the result is dropped.
    fn block_lookups(&self) -> Sender<()> {
        let ((gate, closed), (entered, is_entered)) = (channel(), channel());
        self.workspace().backend.queues.run(move |_| {
            entered.send(()).unwrap();
            let _ = closed.recv();
            Ok(backend::Event::Done)
        });
        is_entered.recv().unwrap();
        gate
    }
}

#[test]
fn a_late_answer_joins_the_list_and_moves_nothing() {
    let home = home();
    let (mut window, calls) = with_gated_source(&home);
    window.leave_by(Key::ArrowDown);
    let (call, mut listed) = (calls.recv().unwrap(), window.proposals());
    assert_eq!((call.text.as_str(), listed[0].as_str()), ("Safety instructions", "Instrucciones de seguridad"));
    window.0.event(Event::Text("Instr".into()));
    window.draw_until(|window| window.editor() == "Instr");

    call.propose(&["Instrucciones de seguridad", "Instrucciones tardías"]);
    window.settle();
    listed.push("Instrucciones tardías".into());
    assert_eq!((window.proposals(), window.editor().as_str()), (listed.clone(), "Instr"));
    assert!(window.painted().contains(&"ucciones de seguridad".to_owned()), "{:?}", window.painted());
    window.press(CTRL, Key::Num1);
    assert_eq!(window.editor(), "Instrucciones de seguridad");
    window.press(CTRL, Key::from_name(&listed.len().to_string()).unwrap());
    assert_eq!(window.editor(), "Instrucciones tardías");
}

#[test]
fn answers_that_are_in_before_the_list_is_shown_are_ranked_together() {
    let home = home();
    let (mut window, calls) = with_gated_source(&home);
    window.leave_by(Key::ArrowDown);
    drop(calls.recv().unwrap());
    window.settle();

    let gate = window.block_lookups();
    window.0.key_press_modifiers(CTRL, Key::ArrowUp);
    window.draw_until(|window| window.workspace().desk.documents.current() == 0);
    calls.recv().unwrap().propose(&["Lo más seguro"]);
    window.draw_until(|window| window.workspace().desk.sources.answers_in() == 1);
    assert_eq!(window.proposals(), [""; 0]);
    drop(gate);
    window.settle();
    let listed = window.proposals();
    assert!(listed[0] == "Lo más seguro" && listed[1].contains("ventilador"), "{listed:?}");
}

#[test]
fn a_failing_source_is_told_of_once_and_work_goes_on() {
    let home = home();
    let (mut window, calls) = with_gated_source(&home);
    let mut is_told_after = |key, answer: fn(Call)| {
        window.leave_by(key);
        answer(calls.recv().unwrap());
        window.settle();
        assert!(!window.proposals().is_empty());
        let is_told = window.0.query_by_label("The gated source is away.").is_some();
        window.press(Modifiers::NONE, Key::Escape);
        is_told
    };
    assert!(is_told_after(Key::ArrowDown, Call::fail));
    assert!(!is_told_after(Key::ArrowUp, Call::fail));
    assert!(!is_told_after(Key::ArrowDown, |call| call.propose(&["De vuelta"])));
    assert!(is_told_after(Key::ArrowUp, Call::fail));
}

#[test]
fn leaving_a_segment_or_closing_cancels_a_source() {
    let home = home();
    let (mut window, calls) = with_gated_source(&home);
    window.leave_by(Key::ArrowDown);
    let left = calls.recv().unwrap();
    assert!(!left.is_cancelled());
    window.leave_by(Key::ArrowUp);
    let current = calls.recv().unwrap();
    assert!(left.is_cancelled() && !current.is_cancelled());

    let listed = window.proposals();
    left.propose(&["Para otro segmento"]);
    current.propose(&[]);
    window.settle();
    assert_eq!(window.proposals(), listed);

    window.leave_by(Key::ArrowDown);
    let unanswered = calls.recv().unwrap();
    drop(window);
    assert!(unanswered.is_cancelled());
}

#[test]
fn a_confirmation_is_saved_while_a_lookup_is_blocked() {
    let home = home();
    let mut window = Window::sample(&home, 1);
    let gate = window.block_lookups();
    window.0.event(Event::Text("Uno".into()));
    window.0.key_press_modifiers(CTRL, Key::Enter);
    window.draw_until(|window| window.0.query_by_label("State: confirmed").is_some());
    assert_eq!((window.saved()[0].target.as_str(), window.saved()[0].state), ("Uno", State::Confirmed));
    assert!(window.workspace().desk.is_waiting());
    drop(gate);
    window.settle();
    window.assert_shows("154 pairs in the memory");
}

#[test]
fn a_lookup_and_closing_both_wait_for_a_slow_save() {
    let home = home();
    let mut window = Window::sample(&home, 1);
    let path = window.workspace().path.clone();
    let other_program = rusqlite::Connection::open(path.with_extension("sqlite")).unwrap();
    other_program.execute_batch("BEGIN IMMEDIATE").unwrap();
    window.0.event(Event::Text("Uno".into()));
    window.0.key_press_modifiers(CTRL, Key::Enter);
    window.draw_until(|window| window.workspace().desk.documents.current() == 1);
    window.0.key_press_modifiers(CTRL, Key::ArrowUp);
    window.draw_until(|window| window.workspace().desk.documents.current() == 0);
    window.assert_shows("saving…");
    other_program.execute_batch("COMMIT").unwrap();
    window.settle();
    assert_eq!(window.proposals()[0], "Uno");

    other_program.execute_batch("BEGIN IMMEDIATE").unwrap();
    window.0.event(Event::Text(" y dos".into()));
    window.draw_until(|window| window.editor() == "Uno y dos");
    let releasing = std::thread::spawn(move || other_program.execute_batch("COMMIT").unwrap());
    drop(window);
    assert_eq!(
        open_project(&path).unwrap().documents_mut().read_named(&[]).unwrap()[0].segments[0].work.target,
        "Uno y dos"
    );
    releasing.join().unwrap();
}

#[test]
fn prepared_proposals_outlive_a_confirmation_unless_it_bears_on_them() {
    let home = home();
    let [project, document] = SAMPLES[1].working_copy(home.path()).unwrap();
    std::fs::write(document, "Good luck\n\nClean the grille with water.\n\nRemove the grille.\n").unwrap();
    let mut window = Window::open(&home, Some(project));
    // Proposals that are made from now on are less sure, which tells them from those that were prepared.
    window.workspace().backend.queues.run(|core| {
        core.snapshot.engine.weights.confidence[ConfidenceFeature::Bias] -= 1.0;
        Ok(backend::Event::Done)
    });
    let is_fresh = |window: &Window| {
        let desk = &window.workspace().desk;
        let source = desk.documents.segment().unwrap().source().to_owned();
        let propose = move |core: &mut backend::Core| Ok(core.snapshot.engine.propose(&source, None, Method::Best));
        window.workspace().backend.queues.wait_for(propose).unwrap()[0].confidence
            == desk.help.proposals.get(0).unwrap().confidence
    };
    window.write("Buena suerte");
    window.press(CTRL, Key::Enter);
    assert!(!is_fresh(&window));
    window.write("Limpie la parrilla con agua.");
    window.press(CTRL, Key::Enter);
    assert!(
        is_fresh(&window) && window.proposals().contains(&"Retire la parrilla.".to_owned()),
        "{:?}",
        window.proposals()
    );
}
