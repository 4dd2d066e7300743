//! Merging, restoring and undoing, as a translator and a colleague meet them.

use std::io::Read;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use reibun_formats::options::Choices;
use reibun_memory::store::{Batch, Merged};
use reibun_testing::language;
use reibun_text::progress::Progress;
use reibun_text::records::{Entry, EntryKind, Unit};

use super::document::Document;
use super::editing::{Edit, History};
use super::pairing::{Pairing, Row};
use super::tests::{copy_of_released, released};
use super::{Changes, Project};
use crate::Work;
use crate::testing::{create_project, open_project};

/// One copy of a project. Each step opens it anew, as after a restart.
struct Desk {
    folder: TempDir,
    path: PathBuf,
}

fn term(headword: &str) -> Entry {
    Entry::new(EntryKind::Term, headword, "x")
}

impl Desk {
    fn new(text: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let [path, document] = ["p.reibun", "a.txt"].map(|name| folder.path().join(name));
        std::fs::write(&document, text).unwrap();
        create_project(&path, [&language("en"), &language("es")], &[document]).unwrap();
        Self { folder, path }
    }

    fn released() -> Self {
        let folder = copy_of_released("1");
        Self { path: folder.path().join("pump.reibun"), folder }
    }

    fn unpacked(pack: &Path) -> Self {
        let folder = tempfile::tempdir().unwrap();
        Self { path: Project::unpack(pack, Some(&folder.path().join("copy"))).unwrap(), folder }
    }

    fn open(&self) -> Project {
        open_project(&self.path).unwrap()
    }

    fn pack(&self) -> PathBuf {
        let pack = self.folder.path().join("p.reibunpack");
        self.open().copies().pack(&pack).unwrap();
        pack
    }

    fn colleague(&self) -> Self {
        Self::unpacked(&self.pack())
    }

    fn merge(&self, other: &Self) -> Merged {
        self.open().copies_mut().merge(&other.pack()).unwrap()
    }

    fn changes(&self, make: impl FnOnce(&Document) -> Edit) -> Changes {
        let mut history = History::new(self.open().documents_mut().read_named(&[]).unwrap().remove(0));
        history.apply(make(&history.document), false)
    }

    fn edit(&self, make: impl FnOnce(&Document) -> Edit) {
        self.open().documents_mut().save(&[self.changes(make)]).unwrap();
    }

    fn confirm(&self, at: usize, target: &str) {
        self.edit(|document| document.write(at, target.into()));
        self.edit(|document| document.confirm(at, 0));
    }

    fn add(&self, name: &str, text: &str) {
        let path = self.path.with_file_name(name);
        std::fs::write(&path, text).unwrap();
        self.open().documents_mut().add(&path, &Choices::default()).unwrap();
    }

    fn remove(&self, name: &str) {
        self.open().documents_mut().remove(&self.path.with_file_name(name)).unwrap();
    }

    fn import(&self, targets: &[&str]) {
        let record = |target: &&str| Unit { source: "Old".into(), target: (*target).into() }.into();
        self.open()
            .store
            .import(&[Batch { records: targets.iter().map(record).collect(), ..Batch::default() }])
            .unwrap();
    }

    fn undo(&self) {
        let mut project = self.open();
        let action = project.history().actions(99).unwrap().into_iter().find(|action| !action.is_undone).unwrap();
        project.history_mut().undo(action.id).unwrap();
    }

    /// Each segment of each document, with its note and its rivals in brackets.
    fn work(&self) -> Vec<String> {
        let segments =
            self.open().documents_mut().read_named(&[]).unwrap().into_iter().flat_map(|document| document.segments);
        let describe = |work: Work| {
            let rivals = work.rivals.iter().map(|own| format!("{:?}: {}", own.kind, own.text));
            let lines: Vec<String> = work.note.lines().map(str::to_owned).chain(rivals).collect();
            format!("{}[{}]", work.target, lines.join("\n")).replace("[]", "")
        };
        segments.map(|own| describe(own.work)).collect()
    }

    fn memory(&self) -> Vec<String> {
        let mut targets: Vec<_> =
            self.open().memory().records().unwrap().into_iter().map(|own| own.unit.target).collect();
        targets.sort();
        targets
    }

    fn terms(&self) -> Vec<String> {
        self.open().terms().entries().unwrap().into_iter().map(|entry| entry.headword).collect()
    }

    fn everything(&self) -> String {
        let project = self.open();
        let (imports, words) = (project.memory().imports().unwrap().len(), project.checks().spelling_words().unwrap());
        format!("{:?} {:?} {:?} {imports} {words:?}", self.work(), self.memory(), self.terms())
    }
}

#[test]
fn each_delivery_replaces_the_one_before_and_a_rival_is_kept() {
    let me = Desk::new("Lift it. Turn it.");
    let them = me.colleague();
    them.confirm(0, "Levantelo.");
    me.merge(&them);
    them.confirm(0, "Levántelo.");
    let merged = me.merge(&them);
    assert_eq!((merged.segments, merged.conflicts, merged.pairs, merged.removed), (1, 0, 1, 1));
    assert_eq!(me.memory(), ["Levántelo."]);
    me.confirm(1, "Gírelo.");
    them.confirm(1, "Voltéelo.");
    assert_eq!((me.merge(&them).conflicts, me.merge(&them).conflicts), (1, 0));
    assert_eq!(me.work(), ["Levántelo.", "Gírelo.[Colleague: Voltéelo.]"]);
    me.edit(|document| document.drop_rival(1, &document.segments[1].work.rivals[0]));
    assert!(!me.memory().contains(&"Voltéelo.".to_owned()));
    them.merge(&me);
    assert_eq!(them.work(), ["Levántelo.", "Gírelo."]);
}

#[test]
fn the_summary_of_a_merge_names_only_what_happened() {
    let me = Desk::new("Lift it.");
    let them = me.colleague();
    them.confirm(0, "Levántelo.");
    assert_eq!(me.merge(&them).summary(), "The merge is done (segments taken: 1; pairs added: 1).");
    let again = me.merge(&them);
    assert_eq!(again.summary(), "The merge brought no new translations, terms or documents.");
    assert!(again.to_string().starts_with("segments taken: 0; changed by both"));
}

#[test]
fn deletions_travel_and_their_text_does_not() {
    let me = Desk::new("Text.");
    me.import(&["Confidencial."]);
    ["nut", "bolt"].iter().for_each(|word| me.open().terms_mut().add_entry(&term(word)).unwrap());
    let them = me.colleague();
    me.open().memory_mut().take_back(me.open().memory().imports().unwrap()[0].id).unwrap();
    me.open().terms_mut().delete_entries(&[term("nut")]).unwrap();
    them.open().terms_mut().delete_entries(&[term("bolt")]).unwrap();
    me.merge(&them);
    them.merge(&me);
    assert!([me.terms(), them.terms(), me.memory(), them.memory()].concat().is_empty());
    let (mut pack, mut store) = (zip::ZipArchive::new(std::fs::File::open(me.pack()).unwrap()).unwrap(), Vec::new());
    pack.by_name("p.sqlite").unwrap().read_to_end(&mut store).unwrap();
    assert!(!String::from_utf8_lossy(&store).contains("Confidencial"));
}

#[test]
fn a_join_hides_the_text_of_neither_side() {
    let me = Desk::new("Lift it. Turn it.");
    let them = me.colleague();
    me.confirm(1, "Gírelo.");
    them.edit(|document| document.join(0).unwrap());
    them.confirm(0, "Levante y gire.");
    let (my_pack, my_twin) = (them.folder.path().join("mine.reibunpack"), me.colleague());
    std::fs::copy(me.pack(), &my_pack).unwrap();
    my_twin.merge(&them);
    assert_eq!(my_twin.work(), ["[Colleague: Levante y gire.]", "Gírelo."]);
    them.open().copies_mut().merge(&my_pack).unwrap();
    assert_eq!(them.work(), ["Levante y gire.[Colleague: Gírelo.]"]);
    me.merge(&them);
    assert_eq!(me.work(), them.work());
}

#[test]
fn a_join_elsewhere_does_not_move_my_text_to_another_repetition() {
    let me = Desk::new("Stop. Wait.\nStop.\nStop.");
    let them = me.colleague();
    me.edit(|document| document.write(2, "Segundo.".into()));
    me.edit(|document| document.write(3, "Tercero.".into()));
    them.edit(|document| document.join(0).unwrap());
    me.merge(&them);
    assert_eq!(me.work(), ["", "Segundo.", "Tercero."]);
}

#[test]
fn documents_travel_with_their_files_and_work_outweighs_a_removal() {
    let me = Desk::new("First.");
    me.add("b.txt", "Second.");
    let them = me.colleague();
    std::fs::write(me.path.with_file_name("c.txt"), "Not to be written over.").unwrap();
    them.add("c.txt", "Third.");
    ["a.txt", "b.txt"].iter().for_each(|name| them.remove(name));
    them.confirm(0, "Tercero.");
    me.confirm(0, "Primero.");
    me.merge(&them);
    assert_eq!(me.work(), ["Primero.", "Tercero."]);
    assert_eq!(me.open().documents().paths()[1], me.path.with_file_name("2-c.txt"));
    them.merge(&me);
    assert_eq!(them.work(), ["Tercero.", "Primero."]);
    me.undo();
    assert_eq!(me.work(), ["Primero.", ""]);
}

#[test]
fn every_action_is_undone_and_redone_after_a_restart() {
    let me = Desk::new("Lift it. Turn it.");
    me.confirm(0, "Levántelo.");
    let them = me.colleague();
    them.confirm(1, "Gírelo.");
    them.import(&["Suyo."]);
    let pair = || me.open().store.pairs_since(0, 9).unwrap().pop().unwrap().id;
    let steps: [&dyn Fn(); 10] = [
        &|| me.import(&["Uno.", "Dos."]),
        &|| {
            me.open()
                .memory_mut()
                .replace_pair(pair(), Some(&Unit { source: "Old".into(), target: "Tres.".into() }))
                .unwrap()
        },
        &|| me.open().memory_mut().take_back(me.open().memory().imports().unwrap()[0].id).unwrap(),
        &|| me.open().memory_mut().replace_pair(pair(), None).unwrap(),
        &|| me.open().terms_mut().add_entry(&term("nut")).unwrap(),
        &|| me.open().terms_mut().delete_entries(&[term("nut")]).unwrap(),
        &|| me.open().checks_mut().add_spelling_word("tuerca").unwrap(),
        &|| _ = me.merge(&them),
        &|| {
            me.open().documents_mut().save_as_action(&me.changes(|document| document.join(0).unwrap()), "Join").unwrap()
        },
        &|| me.remove("a.txt"),
    ];
    let mut states = vec![me.everything()];
    for step in steps {
        step();
        states.push(me.everything());
    }
    assert!(states.windows(2).all(|two| two[0] != two[1]));
    for (action, state) in me.open().history().actions(99).unwrap().iter().rev().zip(&states[1..]).rev() {
        assert_eq!(me.everything(), *state, "before undoing {}", action.title);
        me.open().history_mut().undo(action.id).unwrap();
    }
    assert_eq!(me.everything(), states[0]);
    for (action, state) in me.open().history().actions(99).unwrap().iter().rev().zip(&states[1..]) {
        me.open().history_mut().redo(action.id).unwrap();
        assert_eq!(me.everything(), *state, "after redoing {}", action.title);
    }
}

#[test]
fn an_undone_merge_costs_the_colleague_nothing_and_can_be_made_again() {
    let me = Desk::new("Lift it.");
    let them = me.colleague();
    them.confirm(0, "Levántelo.");
    me.merge(&them);
    me.undo();
    them.merge(&me);
    assert_eq!([me.work(), them.work()].concat(), ["", "Levántelo."]);
    me.merge(&them);
    assert_eq!(me.everything(), them.everything());
}

#[test]
fn no_undo_hides_later_text_and_a_removed_document_comes_back_with_its_work() {
    let me = Desk::new("Lift it. Turn it.");
    me.open().documents_mut().save_as_action(&me.changes(|document| document.join(0).unwrap()), "Join").unwrap();
    me.confirm(0, "Levante y gire.");
    let join = me.open().history().actions(1).unwrap()[0].id;
    assert!(me.open().history_mut().undo(join).unwrap_err().to_string().contains("translated since"));
    me.remove("a.txt");
    me.add("a.txt", "Lift it. Turn it.");
    assert_eq!(me.work(), ["Levante y gire."]);
}

#[test]
fn undoing_under_newer_text_keeps_the_earlier_text_as_a_rival() {
    let me = Desk::new("Lift it.");
    me.edit(|document| document.write(0, "Mío.".into()));
    me.open()
        .documents_mut()
        .save_as_action(&me.changes(|document| document.write(0, "Propuesto".into())), "Insert")
        .unwrap();
    me.edit(|document| document.write(0, "Propuesto y más.".into()));
    me.undo();
    assert_eq!(me.work(), ["Propuesto y más.[Earlier: Mío.]"]);
}

#[test]
fn a_review_lasts_until_it_is_accepted_or_discarded() {
    let (me, mut pairing) = (Desk::new("Text."), Pairing::default());
    pairing.rows.push(Row { sides: [vec!["Yes.".into()], vec!["Sí.".into()]], is_doubtful: true });
    let saved = || me.open().pairings().saved().unwrap().map(|saved| saved.rows);
    me.open().pairings_mut().save(&pairing).unwrap();
    me.open().pairings_mut().discard(&pairing).unwrap();
    assert_eq!(saved(), None);
    me.undo();
    me.open().pairings_mut().accept(&pairing, &Progress::default()).unwrap();
    assert_eq!((saved(), me.memory().len()), (None, 1));
    me.undo();
    assert_eq!((saved(), me.memory().len()), (Some(pairing.rows), 0));
}

#[test]
fn restore_refuses_an_open_store_and_what_it_replaces_can_be_merged() {
    let me = Desk::new("Lift it.");
    me.open().copies().back_up(true).unwrap();
    let window = me.open();
    me.confirm(0, "Levántelo.");
    assert!(Project::restore(&me.path).unwrap_err().to_string().contains("is open"));
    drop(window);
    Project::restore(&me.path).unwrap();
    assert_eq!(me.work(), [""]);
    me.open().copies_mut().merge(&me.path.with_extension("sqlite.replaced-1")).unwrap();
    assert_eq!(me.work(), ["Levántelo."]);
}

#[cfg(unix)]
#[test]
fn saving_fails_once_another_file_has_the_stores_name() {
    let me = Desk::new("Lift it.");
    let (mut window, edit) = (me.open(), me.changes(|document| document.write(0, "Le".into())));
    let [store, copy] = ["sqlite", "copy"].map(|extension| me.path.with_extension(extension));
    std::fs::copy(&store, &copy).and_then(|_| std::fs::rename(&copy, &store)).unwrap();
    assert!(window.documents_mut().save(&[edit]).unwrap_err().to_string().contains("another file"));
}

#[test]
fn a_released_pack_opens_whole_and_its_unchanged_rows_change_nothing() {
    let (me, sent) = (Desk::released(), released("1-packs/sent.reibunpack"));
    assert_eq!(Desk::unpacked(&sent).everything(), me.everything());
    me.confirm(0, "Abra el grifo.");
    me.open().terms_mut().delete_entries(&me.open().terms().entries().unwrap()[..1]).unwrap();
    me.open().memory_mut().take_back(me.open().memory().imports().unwrap()[0].id).unwrap();
    let before = me.everything();
    me.open().copies_mut().merge(&sent).unwrap();
    assert_eq!(me.everything(), before);
}

#[test]
fn a_released_pack_brings_the_colleagues_work_and_deletes_nothing() {
    let me = Desk::released();
    let merged = me.open().copies_mut().merge(&released("1-packs/returned.reibunpack")).unwrap();
    assert_eq!((merged.segments, merged.conflicts, merged.pairs, merged.removed), (1, 0, 2, 0));
    assert_eq!(me.work(), ["Abra la válvula.", "Cierre el grifo.[Ask the client\nEarlier: Cierre]", "", ""]);
    assert_eq!(me.terms(), ["valve", "chain"]);
}

#[test]
fn crossed_deliveries_of_a_joined_paragraph_add_no_rivals() {
    let me = Desk::new("Lift it. Turn it.");
    let them = me.colleague();
    me.confirm(0, "Levántelo.");
    me.confirm(1, "Gírelo.");
    them.edit(|document| document.join(0).unwrap());
    them.confirm(0, "Levante y gire.");
    them.edit(|document| document.annotate(0, "One step".into()));
    for expected in [1, 0, 0] {
        let (mine, theirs) = (me.pack(), them.pack());
        let conflicts = [me.open().copies_mut().merge(&theirs), them.open().copies_mut().merge(&mine)]
            .map(|merged| merged.unwrap().conflicts);
        assert_eq!(conflicts, [expected; 2]);
        assert_eq!(me.work(), ["Levántelo.[One step\nColleague: Levante y gire.]", "Gírelo."]);
        let note = "One step\nColleague: Levántelo.\nColleague: Gírelo.";
        assert_eq!(them.work(), [format!("Levante y gire.[{note}]")]);
    }
}

#[test]
fn a_join_with_no_text_gives_way_to_the_colleagues_translations() {
    let me = Desk::new("Lift it. Turn it.");
    let them = me.colleague();
    me.edit(|document| document.join(0).unwrap());
    them.confirm(0, "Levántelo.");
    them.confirm(1, "Gírelo.");
    assert_eq!(me.merge(&them).conflicts, 0);
    assert_eq!(me.work(), ["Levántelo.", "Gírelo."]);
    me.confirm(1, "Voltéelo.");
    assert_eq!(me.memory(), ["Levántelo.", "Voltéelo."]);
}

#[test]
fn a_file_that_the_colleague_changed_in_place_is_brought_and_named() {
    let me = Desk::new("Lift it.");
    let them = me.colleague();
    std::fs::write(them.path.with_file_name("a.txt"), "Lift it.\nTurn it.").unwrap();
    them.confirm(0, "Levántelo.");
    assert!(me.merge(&them).other_versions.is_empty());
    them.confirm(1, "Gírelo.");
    assert!(me.merge(&them).to_string().contains("“2-a.txt”"));
    assert_eq!(me.work(), ["Levántelo."]);
    let [own, theirs] = ["a.txt", "2-a.txt"].map(|name| me.path.with_file_name(name));
    me.open().documents_mut().replace(&own, &theirs, &Choices::default()).unwrap();
    assert_eq!(me.work(), ["Levántelo.", "Gírelo."]);
}

#[test]
fn typing_in_a_window_that_has_not_seen_a_merge_keeps_the_colleagues_text() {
    let me = Desk::new("Lift it.");
    let them = me.colleague();
    let mut window = me.open();
    let mut history = History::new(window.documents_mut().read_named(&[]).unwrap().remove(0));
    them.edit(|document| document.write(0, "Súbalo.".into()));
    me.merge(&them);
    for target in ["Le", "Levántelo."] {
        window.documents_mut().save(&[history.apply(history.document.write(0, target.into()), false)]).unwrap();
    }
    window.documents_mut().save(&[history.apply(history.document.confirm(0, 0), false)]).unwrap();
    assert_eq!(me.work(), ["Levántelo.[Colleague: Súbalo.]"]);
}

#[test]
fn a_correction_made_in_format_1_takes_the_corrected_pair_out() {
    let (me, them) = (Desk::released(), Desk::released());
    let confirm_again = "
        UPDATE store SET forked = '2026-12-23T20:00:00.000Z';
        UPDATE pairs SET target = 'Abra el grifo.' WHERE target = 'Abra la válvula.';
        UPDATE segments SET target = 'Abra el grifo.', changed = '2026-12-23T21:00:00.000Z' WHERE pair_id NOT NULL;";
    rusqlite::Connection::open(them.path.with_extension("sqlite")).unwrap().execute_batch(confirm_again).unwrap();
    let before = me.everything();
    assert_eq!(me.open().copies_mut().merge(&them.path).unwrap().removed, 1);
    assert_eq!(me.work()[0], "Abra el grifo.[Earlier: Abra la válvula.]");
    assert!(!me.memory().contains(&"Abra la válvula.".into()));
    me.undo();
    assert_eq!(me.everything(), before);
}

#[test]
fn definitions_and_notes_of_terms_travel_and_rival_edits_lose_no_words() {
    let (mine, imported) = (Desk::new("One."), term("pump").explained("Moves water.", ""));
    let batch = |entry: Entry| [Batch { file: "a.tbx".into(), entries: vec![vec![entry]], ..Batch::default() }];
    let theirs = mine.colleague();
    mine.open().store.import(&batch(imported.clone())).unwrap();
    theirs.merge(&mine);
    assert_eq!(theirs.open().terms().entries().unwrap(), std::slice::from_ref(&imported));

    mine.open().store.import(&batch(term("pump").explained("Another.", "Mine."))).unwrap();
    theirs.open().terms_mut().save(Some(&imported), &term("pump").explained("Moves water.", "Theirs.")).unwrap();
    mine.merge(&theirs);
    theirs.merge(&mine);
    let merged = mine.open().terms().entries().unwrap();
    assert_eq!(merged, theirs.open().terms().entries().unwrap());
    assert_eq!((merged.len(), merged[0].definition.as_str()), (1, "Moves water."));
    assert!(merged[0].note.contains("Mine.") && merged[0].note.contains("Theirs."));

    // Adding the same two texts again only changes their status.
    let admitted = Entry { kind: EntryKind::Admitted, ..term("pump") };
    theirs.open().terms_mut().save(None, &admitted).unwrap();
    mine.merge(&theirs);
    assert_eq!(mine.open().terms().entries().unwrap(), [admitted.explained("Moves water.", &merged[0].note)]);
}

#[test]
fn an_ignored_finding_travels_with_a_pack_and_can_be_undone() {
    let findings = |desk: &Desk| {
        let mut project = desk.open();
        let (document, engine) = (
            project.documents_mut().read_named(&[]).unwrap().remove(0),
            project.analysis_mut().plain_snapshot().unwrap().engine,
        );
        let found = super::checks::Subject::of(&document, 0).check_with_spelling(&engine, None);
        found.iter().map(|own| own.ignored_in(&document.segments[0])).collect::<Vec<_>>()
    };
    let me = Desk::new("Never lift it.");
    me.confirm(0, "Levántelo.");
    let them = me.colleague();
    them.open().checks_mut().add_verdict(&findings(&them)[0], "Ignore").unwrap();
    assert_eq!([&me, &them, &them.colleague()].map(|desk| findings(desk).len()), [1, 0, 0]);
    me.merge(&them);
    assert_eq!(findings(&me).len(), 0);
    them.undo();
    assert_eq!(findings(&them).len(), 1);
}
