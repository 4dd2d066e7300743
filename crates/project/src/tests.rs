use std::path::Path;

use proptest::prelude::*;
use tempfile::TempDir;

use reibun_engine::linguistics::sheets::sheets_of;
use reibun_engine::translate::Method;
use reibun_engine::translate::weights::ConfidenceFeature;
use reibun_engine::translate::weights::{Feature, Weights};
use reibun_formats::options::Choices;
use reibun_testing::language;
use reibun_text::error::Error;
use reibun_text::progress::Progress;
use reibun_text::records::{Entry, EntryKind, State};
use reibun_text::search::Search;

use super::Project;
use super::document::Document;
use super::editing::{Edit, History};
use super::import::ImportKind;
use super::speller::Speller;
use crate::RivalKind;
use crate::testing::{create_project, open_project};

struct Desk {
    folder: TempDir,
    project: Project,
    history: History,
}

impl Desk {
    fn new(text: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let document = folder.path().join("doc.txt");
        std::fs::write(&document, text).unwrap();
        let mut project = create_project(
            &folder.path().join("p.reibun"),
            [&language("en"), &language("es")],
            std::slice::from_ref(&document),
        )
        .unwrap();
        Self { history: History::new(project.documents_mut().read(&document).unwrap()), folder, project }
    }

    fn edit(&mut self, make: impl FnOnce(&Document) -> Edit) {
        let changes = self.history.apply(make(&self.history.document), false);
        self.project.store.save(&[changes]).unwrap();
    }

    fn confirm(&mut self, at: usize, target: &str) {
        self.edit(|document| document.write(at, target.into()));
        self.edit(|document| document.confirm(at, 0));
    }

    fn travel(&mut self, back: bool) -> bool {
        self.history.travel(back).map(|(_, changes)| self.project.store.save(&[changes]).unwrap()).is_some()
    }

    fn on_disk(&self) -> Document {
        open_project(&self.folder.path().join("p.reibun")).unwrap().documents_mut().read_named(&[]).unwrap().remove(0)
    }

    fn memory(&self) -> Vec<String> {
        self.project.store.pairs_since(0, 99).unwrap().iter().map(|pair| pair.target.clone()).collect()
    }
}

fn outline(document: &Document) -> Vec<String> {
    document.segments.iter().map(|segment| format!("{:?} {:?}", segment.key, segment.work)).collect()
}

#[test]
fn only_the_latest_confirmation_of_a_segment_is_in_the_memory() {
    let mut desk = Desk::new("Open it.");
    desk.edit(|document| document.write(0, "Abr".into()));
    assert!(desk.memory().is_empty());
    desk.confirm(0, "Abralo.");
    desk.confirm(0, "Ábralo.");
    assert_eq!(desk.memory(), ["Ábralo."]);
    desk.travel(true);
    assert!(desk.memory().is_empty());
    desk.travel(false);
    assert_eq!(desk.memory(), ["Ábralo."]);
}

#[test]
fn confirming_fills_repetitions_but_no_text_of_a_person() {
    let mut desk = Desk::new("Stop.\nStop.\nStop.\nStop.");
    desk.edit(|document| document.write(1, "Mío.".into()));
    desk.edit(|document| document.toggle_lock(2));
    desk.confirm(0, "Pare.");
    let works: Vec<_> =
        desk.on_disk().segments.into_iter().map(|segment| (segment.work.target, segment.work.state)).collect();
    let expected = [("Pare.", State::Confirmed), ("Mío.", State::Draft), ("", State::New), ("Pare.", State::Proposed)];
    assert_eq!(works, expected.map(|(target, state)| (target.to_owned(), state)));
}

#[test]
fn a_second_window_sees_a_confirmation_at_once() {
    let mut desk = Desk::new("Open it.");
    let mut other = open_project(&desk.folder.path().join("p.reibun")).unwrap();
    let mut snapshot = other.analysis_mut().snapshot(&Progress::default()).unwrap();
    desk.confirm(0, "Ábralo.");
    other.analysis_mut().catch_up(&mut snapshot).unwrap();
    assert_eq!(snapshot.engine.propose("Open it.", None, Method::Best)[0].text, "Ábralo.");
}

#[test]
fn a_cancelled_import_changes_nothing() {
    let (mut desk, progress) = (Desk::new("Open it."), Progress::default());
    let memory = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../samples/en-es/manual-v1.tsv");
    assert!(matches!(
        desk.project
            .memory_mut()
            .import(&[memory], ImportKind::Memory, &Choices::default(), &progress, || progress.cancel()),
        Err(Error::Cancelled)
    ));
    assert!(desk.memory().is_empty() && desk.project.store.imports().unwrap().is_empty());
}

#[test]
fn spelling_is_checked_with_a_hunspell_dictionary_in_its_own_encoding() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("es_ES.aff"), b"SET ISO8859-1\nTRY a\xe1\nSFX S Y 1\nSFX S 0 s .\n").unwrap();
    std::fs::write(folder.path().join("es_ES.dic"), b"2\nv\xe1lvula/S\nabra\n").unwrap();
    let folders = [folder.path().to_owned()];
    let speller = Speller::find(&language("es-MX"), &folders).unwrap();
    let wrong = speller.check("Abra válvulas valvula Acme USB {name}", "Open Acme");
    assert_eq!(wrong.iter().map(|wrong| wrong.word.as_str()).collect::<Vec<_>>(), ["valvula"]);
    assert!(speller.suggest("valvula").contains(&"válvula".to_owned()));
    assert!(Speller::find(&language("de"), &folders).is_none());
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, ..reibun_testing::seeded() })]
    #[test]
    fn the_store_follows_any_edits_and_all_can_be_undone(steps in prop::collection::vec((0..7u8, 0..9usize, "[ab ]{0,4}"), 1..14)) {
        let text = "Go on. Go on. Stop it now.\r\n\r\n  Go on. Stop it now.\r\nGo";
        let mut desk = Desk::new(text);
        let start = outline(&desk.history.document);
        for (kind, at, word) in steps {
            let at = at % desk.history.document.segments.len();
            let nothing = Edit::Work(Vec::new());
            match kind {
                0 => desk.edit(|document| document.write(at, word)),
                1 => desk.confirm(at, "a b"),
                2 => desk.edit(|document| document.split(at, word.len()).unwrap_or(nothing)),
                3 => desk.edit(|document| document.join(at).unwrap_or(nothing)),
                4 => desk.edit(|document| document.toggle_lock(at)),
                5 => desk.edit(|document| {
let search = Search::new("a", Default::default()).unwrap().unwrap();
let replace = |at: usize| Some((at, document.segments[at].replace(&search, "$1", super::replacing::EVERY_HIT).work?));
Edit::Work((0..document.segments.len()).filter_map(replace).collect())}),
                _ => drop(desk.travel(true)),
            }
            prop_assert_eq!(outline(&desk.on_disk()), outline(&desk.history.document));
        }
        while desk.travel(true) {}
        prop_assert_eq!(outline(&desk.on_disk()), start);
        prop_assert_eq!(desk.on_disk().export().unwrap().bytes, text.as_bytes());
    }
}

#[test]
fn two_programs_on_one_store_see_each_other() {
    let mut desk = Desk::new("Open it. Close it.");
    let mut other = open_project(&desk.folder.path().join("p.reibun")).unwrap();
    let mut snapshots =
        [&mut desk.project, &mut other].map(|project| project.analysis_mut().snapshot(&Progress::default()).unwrap());
    desk.confirm(0, "Ábralo.");
    other.store.correct(&reibun_memory::pairs::Pair::loose("Close it.", "Ciérrelo."), None).unwrap();
    desk.confirm(0, "Ábrelo.");
    for (project, snapshot) in [&mut desk.project, &mut other].into_iter().zip(&mut snapshots) {
        project.analysis_mut().catch_up(snapshot).unwrap();
        let best = |source| snapshot.engine.propose(source, None, Method::Best).remove(0).text;
        assert_eq!(
            (best("Open it.") + &best("Close it."), snapshot.engine.pairs.len()),
            ("Ábrelo.Ciérrelo.".to_owned(), 2)
        );
    }
}

#[test]
fn corrected_links_outlive_a_new_analysis_and_change_the_proposal() {
    let mut desk = Desk::new("Text.");
    let (progress, pair) = (Progress::default(), reibun_memory::pairs::Pair::loose("Wug blick", "Uno dos"));
    desk.project.store.correct(&pair, None).unwrap();
    let mut snapshot = desk.project.analysis_mut().snapshot(&progress).unwrap();
    for (links, expected) in [([[0, 0], [1, 1]], "Uno"), ([[0, 1], [1, 0]], "Dos")] {
        let mut sheets = sheets_of(snapshot.engine.corpus(), snapshot.engine.linker(), &pair);
        sheets[0].links.clear();
        links.into_iter().for_each(|words| sheets[0].set_link(words, Some(true)));
        desk.project.store.correct(&pair, Some(&sheets)).unwrap();
        desk.project.analysis_mut().catch_up(&mut snapshot).unwrap();
        assert_eq!(snapshot.engine.propose("Wug", None, Method::Best)[0].text, expected);
    }
    desk.project.set_model(&language("es"), None).unwrap();
    assert_eq!(
        desk.project.analysis_mut().snapshot(&progress).unwrap().engine.propose("Wug", None, Method::Best)[0].text,
        "Dos"
    );
}

/// A copy of a folder of `tests/released`, which holds a project and packs as each format wrote them.
pub(crate) fn copy_of_released(format: &str) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for entry in released(format).read_dir().unwrap().flatten() {
        std::fs::copy(entry.path(), folder.path().join(entry.file_name())).unwrap();
    }
    folder
}

pub(crate) fn released(name: &str) -> std::path::PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/released").join(name)
}

#[test]
fn format_2_opens_whole_and_so_does_its_pack() {
    let (folder, pack) = (copy_of_released("2"), released("2-packs/returned.reibunpack"));
    let unpacked = Project::unpack(&pack, Some(&folder.path().join("theirs"))).unwrap();
    let sources = |project: &Project| {
        let mut all: Vec<_> = project.store.records().unwrap().into_iter().map(|own| own.unit.source).collect();
        all.sort();
        all.join(" ")
    };
    for path in [folder.path().join("pump.reibun"), unpacked] {
        let mut project = open_project(&path).unwrap();
        let segments = project.documents_mut().read_named(&[]).unwrap().remove(0).segments;
        let work = segments
            .iter()
            .map(|own| (own.work.target.as_str(), own.work.state, own.work.note.as_str(), own.work.locked));
        assert_eq!(
            work.take(3).collect::<Vec<_>>(),
            [
                ("Abra la llave.", State::Confirmed, "", false),
                ("Cierre", State::Draft, "Ask the client", false),
                ("", State::New, "", true)
            ]
        );
        let term = Entry { definition: "Stops the flow.".into(), ..Entry::new(EntryKind::Term, "valve", "válvula") };
        assert_eq!(project.store.entries().unwrap(), [term]);
        let engine = project.analysis_mut().snapshot(&Progress::default()).unwrap().engine;
        assert_eq!(engine.propose("Replace the filter.", None, Method::Draft)[0].text, "Cambie el filtro.");
        assert_eq!(engine.propose("Press ‹1›OK‹/1›.", None, Method::Best)[0].text, "Pulse ‹1›Aceptar‹/1›.");
    }

    let mut project = open_project(&folder.path().join("pump.reibun")).unwrap();
    assert_eq!(sources(&project), "Open the valve. Press ‹1›OK‹/1›. Replace the pump. Stop the motor. Stop the pump.");
    let deletion = project.history().actions(3).unwrap().remove(2);
    project.history_mut().undo(deletion.id).unwrap();
    project.copies_mut().merge(&pack).unwrap();
    let merged = "Open the valve. Press ‹1›OK‹/1›. Replace the pump. Start the pump. Stop the pump. Wrong pair.";
    assert_eq!(sources(&project), merged);
}

#[test]
fn format_1_opens_whole() {
    let folder = copy_of_released("1");
    let mut project = open_project(&folder.path().join("pump.reibun")).unwrap();
    let work: Vec<_> = project
        .documents_mut()
        .read_named(&[])
        .unwrap()
        .remove(0)
        .segments
        .into_iter()
        .map(|segment| segment.work)
        .collect();
    let work: Vec<_> = work.iter().map(|own| (own.target.as_str(), own.state, own.note.as_str(), own.locked)).collect();
    assert_eq!(
        work,
        [
            ("Abra la válvula.", State::Confirmed, "", false),
            ("Cierre", State::Draft, "Ask the client", false),
            ("", State::New, "", true)
        ]
    );
    assert_eq!(project.store.entries().unwrap(), [Entry::new(EntryKind::Term, "valve", "válvula")]);
    assert_eq!((project.store.records().unwrap().len(), project.store.imports().unwrap().len()), (5, 2));
    let engine = project.analysis_mut().snapshot(&Progress::default()).unwrap().engine;
    assert!(engine.pairs.find("Stop the pump.", None).unwrap().sheets.as_ref().unwrap()[0].has_own_links);
    assert!(engine.pairs.find("Press OK.", None).unwrap().tagged.is_some());
    assert_eq!(engine.propose("Replace the motor.", None, Method::Best)[0].text, "Sustituya el motor.");
}

#[test]
fn a_project_uses_its_tuned_weights_and_the_built_in_ones_for_the_rest() {
    let folder = tempfile::tempdir().unwrap();
    let (path, languages) = (folder.path().join("p.reibun"), [&language("ja"), &language("en")]);
    drop(create_project(&path, languages, &[]).unwrap());
    // The confidence weights are a list here, as in the first format.
    let tuned = "format: 1, weights: Some((score: {WordModel: 0.25}, confidence: [0.5, -1.0])),";
    std::fs::write(&path, std::fs::read_to_string(&path).unwrap().replace("format: 1,", tuned)).unwrap();

    let mut expected = Weights::built_in(languages[0], languages[1]);
    expected.score[Feature::WordModel] = 0.25;
    (expected.confidence[ConfidenceFeature::Bias], expected.confidence[ConfidenceFeature::Doubt]) = (0.5, -1.0);
    assert_eq!(open_project(&path).unwrap().analysis_mut().plain_snapshot().unwrap().engine.weights, expected);
}

#[test]
fn the_rivals_that_format_2_kept_in_a_note_are_lifted_out_of_it() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["pump.reibun", "pump.sqlite", "pump.txt"] {
        std::fs::copy(released("2").join(name), folder.path().join(name)).unwrap();
    }
    let note = "Ask Eva\nA colleague's version: Abra el grifo.\nShe agrees\nAn earlier version: Ábrala.";
    let store = rusqlite::Connection::open(folder.path().join("pump.sqlite")).unwrap();
    for sql in [
        "UPDATE segments SET note = ? WHERE source = 'Open the valve.'",
        "UPDATE changes SET content = json_set(content, '$.segment.note', ?)
         WHERE content ->> '$.segment.source' = 'Open the valve.'",
    ] {
        assert!(store.execute(sql, [note]).unwrap() > 0);
    }
    drop(store);
    let documents = open_project(&folder.path().join("pump.reibun")).unwrap().documents_mut().read_named(&[]).unwrap();
    let work = &documents[0].segments.iter().find(|own| own.source() == "Open the valve.").unwrap().work;
    let rivals: Vec<_> = work.rivals.iter().map(|own| (own.kind, own.text.as_str())).collect();
    assert_eq!(work.note, "Ask Eva\nShe agrees");
    assert_eq!(rivals, [(RivalKind::Colleague, "Abra el grifo."), (RivalKind::Earlier, "Ábrala.")]);
}
