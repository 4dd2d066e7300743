use tempfile::TempDir;

use reibun_engine::translate::drafts::Draft;
use reibun_formats::options::Choices;
use reibun_services::{Keys, Protocol, RetryPolicy, Service};
use reibun_testing::language;
use reibun_testing::mock::{Answer, Server};
use reibun_text::error::Error;
use reibun_text::progress::Progress;
use reibun_text::records::{Entry, EntryKind, State};

use super::fetching::Fetched;
use super::{Drafter, Order, Passage, orders};
use crate::Project;
use crate::document::Document;
use crate::import::ImportKind;
use crate::testing::create_project;

struct Job {
    folder: TempDir,
    project: Project,
    document: Document,
}

impl Job {
    fn new(name: &str, text: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let (path, documents) = (folder.path().join("p.reibun"), [folder.path().join(name)]);
        std::fs::write(&documents[0], text).unwrap();
        let mut project = create_project(&path, [&language("en"), &language("es")], &documents).unwrap();
        Self { document: project.documents_mut().read(&documents[0]).unwrap(), folder, project }
    }

    fn with_steps(count: usize) -> Self {
        Self::new("doc.txt", &(0..count).map(|step| format!("Open valve {step} now.\n\n")).collect::<String>())
    }

    fn import(&mut self, kind: ImportKind, rows: &str) {
        let paths = [self.folder.path().join("rows.tsv")];
        std::fs::write(&paths[0], rows).unwrap();
        self.project.memory_mut().import(&paths, kind, &Choices::default(), &Progress::default(), || ()).unwrap();
    }

    fn orders(&mut self) -> Vec<Order> {
        let passages: Vec<_> = (0..self.document.segments.len()).map(|at| Passage::of(&self.document, at)).collect();
        orders(&passages, &self.project.analysis_mut().plain_snapshot().unwrap().engine, &Progress::default()).unwrap()
    }

    fn connect(&mut self, server: &Server) -> Drafter {
        self.project.drafts_mut().connect(&Service::new(Protocol::Chat, &server.url(), "small").unwrap()).unwrap();
        self.project.drafts().drafter(&Keys::in_memory()).unwrap().unwrap().with_retry_policy(RetryPolicy::BRIEF)
    }

    fn fetch_all(&mut self, drafter: &Drafter) -> Fetched {
        let orders = self.orders();
        let keep = |source: &str, draft: Draft| self.project.drafts_mut().keep(source, &draft);
        drafter.fetch_all(&orders, &Progress::default(), keep).unwrap()
    }
}

fn step_in_spanish(source: &str) -> String {
    source.replace("Open valve", "Abra la válvula").replace("now", "ahora")
}

#[test]
fn only_open_segments_with_words_and_with_no_exact_match_or_draft_are_ordered_and_each_once() {
    let mut job =
        Job::new("doc.txt", "Locked.\n\nConfirmed.\n\n12 – 14\n\nStop the pump.\n\nClose the lid.\n\nWait.\n\nWait.\n");
    job.import(ImportKind::Memory, "Stop the pump.\tDetenga la bomba.\n");
    job.import(ImportKind::Drafts, "Close the lid.\tCierre la tapa.\n");
    job.document.segments[0].work.locked = true;
    job.document.segments[1].work.state = State::Confirmed;
    assert_eq!(job.orders().iter().map(Order::source).collect::<Vec<_>>(), ["Wait."]);
}

#[test]
fn an_order_has_the_matches_the_terms_and_the_neighbours_that_are_not_locked() {
    let mut job = Job::new("doc.txt", "The code is secret.\n\nWait.\n\nClean the pump.\n\nThen sit down.\n");
    job.import(ImportKind::Memory, "Stop the pump.\tDetenga la bomba.\n");
    job.project.terms_mut().add_entry(&Entry::new(EntryKind::Term, "pump", "bomba")).unwrap();
    job.project.terms_mut().add_entry(&Entry::new(EntryKind::Forbidden, "pump", "surtidor")).unwrap();
    job.document.segments[0].work.locked = true;
    (job.document.segments[1].work.target, job.document.segments[1].work.state) = ("Espere.".into(), State::Confirmed);
    job.document.segments[3].work.target = "Luego".into();
    let request = job.orders().remove(0).request;
    assert_eq!(request.matches, [["Stop the pump.", "Detenga la bomba."]]);
    assert_eq!(request.terms, [["pump", "bomba"]]);
    assert_eq!([request.forbidden, request.before, request.after], [["surtidor"], ["Wait."], ["Then sit down."]]);
    assert_eq!(request.translated, [["Wait.", "Espere."]]);
}

#[test]
fn a_snapshot_catches_up_with_drafts_that_come_and_go() {
    let mut job = Job::with_steps(1);
    let mut snapshot = job.project.analysis_mut().plain_snapshot().unwrap();
    let mut current = |project: &mut Project| {
        project.analysis_mut().catch_up(&mut snapshot).unwrap();
        snapshot.engine.drafts.get("Wait.").map(|draft| draft.text.clone())
    };
    job.project.drafts_mut().keep("‹1›Wait.‹/1›", &Draft { text: "Espera.".into(), provider: "small".into() }).unwrap();
    assert_eq!(current(&mut job.project).as_deref(), Some("Espera."));
    job.import(ImportKind::Drafts, "Wait.\tEspere.\n");
    assert_eq!(current(&mut job.project).as_deref(), Some("Espere."));
    let import = job.project.history().actions(1).unwrap()[0].id;
    job.project.history_mut().undo(import).unwrap();
    assert_eq!(current(&mut job.project).as_deref(), Some("Espera."));
    job.project.history_mut().redo(import).unwrap();
    assert_eq!(current(&mut job.project).as_deref(), Some("Espere."));
}

#[test]
fn a_cancelled_run_goes_on_where_it_stopped() {
    let (mut job, server) = (Job::with_steps(30), Server::translating(step_in_spanish));
    let (drafter, orders, progress, mut kept) = (job.connect(&server), job.orders(), Progress::default(), Vec::new());
    assert_eq!(drafter.estimate(&orders).characters, 10 * 17 + 20 * 18);
    let outcome = drafter.fetch_all(&orders, &progress, |source, draft| {
        progress.cancel();
        kept.push(source.to_owned());
        job.project.drafts_mut().keep(source, &draft)
    });
    assert!(matches!(outcome, Err(Error::Cancelled)) && (1..30).contains(&kept.len()));

    assert_eq!(job.fetch_all(&drafter), Fetched { kept: 30 - kept.len(), missing: 0, message: None });
    for source in &kept {
        assert_eq!(server.sources().iter().filter(|sent| *sent == source).count(), 1);
    }
    assert!(job.orders().is_empty());
}

#[test]
fn several_requests_are_under_way_at_once() {
    let (mut job, server) = (Job::with_steps(4), Server::translating(step_in_spanish));
    let drafter = job.connect(&server);
    server.hold();
    std::thread::scope(|scope| {
        scope.spawn(|| {
            server.wait_for(2);
            server.release();
        });
        assert_eq!(job.fetch_all(&drafter).kept, 4);
    });
}

#[test]
fn a_useless_answer_costs_one_draft_and_a_failing_service_ends_the_run() {
    let (mut job, server) = (Job::with_steps(6), Server::translating(step_in_spanish));
    server.script([Answer::cut_off("Abra la")]);
    let drafter = job.connect(&server);
    let fetched = job.fetch_all(&drafter);
    assert_eq!((fetched.kept, fetched.missing, fetched.message.is_some()), (5, 1, true));

    let (mut job, server) = (Job::with_steps(30), Server::answering(|_| Answer::status(401)));
    let drafter = job.connect(&server);
    let fetched = job.fetch_all(&drafter);
    assert_eq!((fetched.kept, fetched.missing, fetched.message.is_some()), (0, 30, true));
    assert!(server.received().len() <= drafter.service().requests_at_once());
}

#[test]
fn a_service_whose_answers_are_all_useless_is_given_up() {
    let (mut job, server) = (Job::with_steps(60), Server::answering(|_| Answer::cut_off("Abra la")));
    let drafter = job.connect(&server);
    assert!(job.fetch_all(&drafter).message.unwrap().contains("in a row"));
    assert!(server.sources().iter().all(|source| !source.contains("59")));
}

#[test]
fn a_machine_target_is_open_until_a_person_touches_it() {
    let mut job = Job::new(
        "job.xlf",
        r#"<xliff version="1.2"><file original="a" source-language="en" target-language="es"><body>
        <trans-unit id="1"><source>Wait.</source><target state-qualifier="leveraged-mt">Espera.</target></trans-unit>
        <trans-unit id="2"><source>Sit.</source><target state="needs-review-translation">Siéntese.</target></trans-unit>
        </body></file></xliff>"#,
    );
    assert_eq!(job.document.open_segments().collect::<Vec<_>>(), [0]);
    job.document.segments[0].work.target = "Espere.".into();
    assert_eq!(job.document.open_segments().count(), 0);
}
