//! Copies of a project that meet on a real server.

use std::collections::BTreeSet;
use std::path::Path;

use reibun_engine::translate::Method;
use reibun_memory::store::{ActionId, Batch};
use reibun_testing::cluster::Cluster;
use reibun_testing::language;
use reibun_text::records::{Entry, EntryKind, Record, State, Unit};

use super::*;
use crate::testing::{create_project, open_project};
use crate::{Changes, Effect, SegmentKey, Work};

pub(super) fn project(folder: &Path, name: &str) -> Project {
    project_into(folder, name, "es")
}

fn project_into(folder: &Path, name: &str, target: &str) -> Project {
    let path = folder.join(format!("{name}.reibun"));
    let mut project = create_project(&path, [&language("en"), &language(target)], &[]).unwrap();
    project.set_user_name(name).unwrap();
    project
}

pub(super) fn try_sync(project: &mut Project, address: &str) -> std::result::Result<Tally, Fault> {
    let ((address, password), progress) = (Address::parse(address)?, Progress::default());
    let mut link = project.team().reach(&address, password.as_ref(), &progress)?;
    let mut exchange = Exchange::new(&progress, &|| ());
    project.team_mut().sync(&mut link, &mut exchange).map(|()| exchange.tally)
}

pub(super) fn confirm(project: &mut Project, source: &str, target: &str) {
    let key = SegmentKey { source: source.into(), ..SegmentKey::default() };
    let work = Work { target: target.into(), state: State::Confirmed, note: "private".into(), ..Work::default() };
    let segments = vec![(key, work, Effect::Learn { context: None, usage: None })];
    project.documents_mut().save(&[Changes { document: "d".into(), segments, ..Changes::default() }]).unwrap();
}

pub(super) fn import(project: &mut Project, file: &str, rows: usize) -> ActionId {
    let records = (0..rows).map(|row| Record::from(Unit { source: format!("{file} {row}"), target: "x".into() }));
    let entries = vec![vec![Entry::new(EntryKind::Term, file, "término")]];
    let batch = Batch { file: file.into(), records: records.collect(), entries, ..Batch::default() };
    project.store.import(&[batch]).unwrap().action.unwrap()
}

/// All pairs, entries and imports, none of which may be there twice.
pub(super) fn contents(project: &Project) -> BTreeSet<String> {
    let pairs =
        project.memory().records().unwrap().into_iter().map(|own| format!("{} = {}", own.unit.source, own.unit.target));
    let entries = project.terms().entries().unwrap().into_iter().map(|entry| format!("term {}", entry.headword));
    let imports = project.memory().imports().unwrap().into_iter().map(|import| format!("import {}", import.file));
    let mut all = BTreeSet::new();
    pairs.chain(entries).chain(imports).for_each(|item| assert!(all.insert(item.clone()), "{item} is doubled"));
    all
}

pub(super) struct Team {
    pub(super) server: Cluster,
    pub(super) folder: tempfile::TempDir,
}

impl Team {
    pub(super) fn start() -> Option<(Self, [Project; 2])> {
        let team = Self { server: Cluster::start()?, folder: tempfile::tempdir().unwrap() };
        let members = ["Ana", "Ben"].map(|name| project(team.folder.path(), name));
        Some((team, members))
    }

    /// Returns how many changes were sent and received.
    pub(super) fn sync(&self, project: &mut Project) -> (usize, usize) {
        let tally = try_sync(project, &self.server.address("writer")).unwrap();
        (tally.sent, tally.received)
    }

    /// Returns what both then have.
    #[track_caller]
    pub(super) fn converge(&self, one: &mut Project, other: &mut Project) -> BTreeSet<String> {
        self.sync(one);
        self.sync(other);
        self.sync(one);
        assert_eq!(contents(one), contents(other));
        assert_eq!([one.team_mut().waiting_changes().unwrap(), other.team_mut().waiting_changes().unwrap()], [0, 0]);
        contents(one)
    }
}

#[test]
fn memory_terms_trees_and_deletions_travel_and_work_on_documents_does_not() {
    let Some((team, [mut ana, mut ben])) = Team::start() else { return };
    let imported = import(&mut ana, "old", 60);
    confirm(&mut ana, "Stop\0 it.", "Párelo.");
    assert_eq!(ana.team_mut().waiting_changes().unwrap(), 63);
    assert_eq!([team.sync(&mut ana), team.sync(&mut ben), team.sync(&mut ben)], [(63, 0), (0, 63), (0, 0)]);
    assert_eq!(team.converge(&mut ana, &mut ben).len(), 63);
    assert_eq!(team.server.count("reibun_changes WHERE record LIKE '%private%'"), 0);
    assert_eq!((ben.store.work("d").unwrap().len(), ben.history().actions(9).unwrap().len()), (0, 0));
    assert_eq!(team.server.count("reibun_deliveries"), 3, "nothing is sent back");

    let pair = ben.memory().pairs_since(Revisions::default(), 1).unwrap().remove(0);
    ben.memory_mut().correct(&pair, Some(&[])).unwrap();
    ana.store.set_undone(imported, true).unwrap();
    assert_eq!(Vec::from_iter(team.converge(&mut ana, &mut ben)), ["Stop\0 it. = Párelo.", "old 0 = x"]);
    let store = rusqlite::Connection::open(ana.store.path()).unwrap();
    assert!(store.prepare("SELECT 1 FROM pairs WHERE sheets NOT NULL").unwrap().exists([]).unwrap());

    let mistake = import(&mut ana, "confidential", 3);
    ana.store.set_undone(mistake, true).unwrap();
    let cancelled = import(&mut ana, "cancelled", 3);
    team.converge(&mut ana, &mut ben);
    ana.store.abandon(cancelled).unwrap();
    assert_eq!(team.converge(&mut ana, &mut ben).len(), 2);
    assert_eq!(team.server.count("reibun_changes WHERE record LIKE '%confidential%'"), 0);
}

#[test]
fn rivals_are_kept_with_their_authors_and_each_is_offered_their_own_first() {
    let Some((team, [mut ana, mut ben])) = Team::start() else { return };
    confirm(&mut ana, "Stop the pump.", "Detenga la bomba.");
    team.converge(&mut ana, &mut ben);
    // Ben takes her wording and then thinks again, which must not delete it.
    confirm(&mut ben, "Stop the pump.", "Detenga la bomba.");
    confirm(&mut ben, "Stop the pump.", "Pare la bomba.");
    assert_eq!(team.converge(&mut ben, &mut ana).len(), 2);
    for (project, own) in [(&mut ana, "Detenga la bomba."), (&mut ben, "Pare la bomba.")] {
        let engine = project.analysis_mut().plain_snapshot().unwrap().engine;
        assert_eq!(engine.propose_at("Stop the pump.", Default::default(), Method::Match)[0].text, own);
    }
    let pairs = ana.memory().pairs_since(Revisions::default(), 9).unwrap();
    let theirs = ana.memory().provenances(pairs.iter().filter(|pair| pair.target == "Pare la bomba.")).unwrap();
    assert_eq!(theirs[0].author.as_deref(), Some("Ben"));
}

#[test]
fn restored_backups_copied_stores_and_undone_merges_lose_nothing() {
    let Some((team, [mut ana, mut ben])) = Team::start() else { return };
    import(&mut ana, "first", 2);
    team.converge(&mut ana, &mut ben);
    ana.copies().back_up(true).unwrap();
    confirm(&mut ana, "after the backup", "x");
    team.sync(&mut ana);
    let path = ana.path.clone();
    drop(ana);
    Project::restore(&path).unwrap();
    let mut ana = open_project(&path).unwrap();
    confirm(&mut ana, "after restoring", "x");
    assert_eq!(team.converge(&mut ana, &mut ben).len(), 6);

    ana.team_mut().join(&Address::parse(&team.server.address("writer")).unwrap().0).unwrap();
    confirm(&mut ana, "before the copy", "x");
    let copy = project(team.folder.path(), "Eva").path;
    ana.store.fork(&copy.with_extension("sqlite")).unwrap();
    let mut eva = open_project(&copy).unwrap();
    assert_eq!((ana.team().address().unwrap().is_some(), eva.team().address().unwrap()), (true, None));
    confirm(&mut eva, "in the copy", "x");
    confirm(&mut ana, "in the original", "x");
    ben.copies_mut().merge(&copy).unwrap();
    assert_eq!(team.converge(&mut eva, &mut ana).len(), 9);
    team.sync(&mut ben);
    ben.store.set_undone(ben.history().actions(1).unwrap()[0].id, true).unwrap();
    assert_eq!(team.converge(&mut ben, &mut ana).len(), 9);
    assert_eq!(team.server.count("reibun_changes"), 9);
}

#[test]
fn a_server_that_was_restored_dropped_or_changed_gets_everything_again() {
    let Some((team, [mut ana, mut ben])) = Team::start() else { return };
    import(&mut ana, "first", 2);
    team.converge(&mut ana, &mut ben);
    confirm(&mut ana, "lost by the server", "x");
    team.sync(&mut ana);
    team.server.sql(
        "DELETE FROM reibun_changes WHERE position > 4; DELETE FROM reibun_deliveries WHERE position > 4;
         UPDATE reibun_memories SET head = 4",
    );
    confirm(&mut ben, "in the same position", "x");
    assert_eq!(team.converge(&mut ben, &mut ana).len(), 6);

    team.server.sql("DROP TABLE reibun_memories, reibun_deliveries, reibun_changes");
    assert_eq!([team.sync(&mut ben), team.sync(&mut ana)], [(6, 0), (0, 0)]);
    let elsewhere = team.server.address("writer") + "?memory=other";
    confirm(&mut ana, "sent elsewhere", "x");
    assert_eq!(try_sync(&mut ana, &elsewhere).unwrap().sent, 7);
    assert_eq!(team.converge(&mut ana, &mut ben).len(), 7);
}

#[test]
fn a_reader_only_receives_and_what_does_not_fit_is_refused_with_the_reason() {
    let Some((team, [mut ana, mut ben])) = Team::start() else { return };
    let [writer, reader] = ["writer", "reader"].map(|role| team.server.address(role));
    let refusal = |project: &mut Project, address: &str, words: &str| match try_sync(project, address) {
        Err(Fault::Refused(reason)) => assert!(reason.contains(words), "{reason}"),
        other => panic!("{other:?}"),
    };
    refusal(&mut ben, &reader, "must first be made");
    confirm(&mut ana, "hers", "x");
    confirm(&mut ben, "his", "x");
    team.sync(&mut ana);
    team.server.sql(
        "INSERT INTO reibun_changes SELECT id, 2, 'k', 'nonsense' FROM reibun_memories;
         INSERT INTO reibun_deliveries SELECT id, 2 FROM reibun_memories; UPDATE reibun_memories SET head = 2",
    );
    assert_eq!(try_sync(&mut ben, &reader).unwrap(), Tally { sent: 0, received: 1, unreadable: 1 });
    assert_eq!(ben.team_mut().waiting_changes().unwrap(), 1);
    assert_eq!(team.sync(&mut ben), (1, 0));

    let [mut brazil, mut portugal] = ["pt-BR", "pt-PT"].map(|tag| project_into(team.folder.path(), tag, tag));
    assert_eq!(team.sync(&mut brazil), (0, 0));
    refusal(&mut portugal, &writer, "en → pt-BR");
    refusal(&mut brazil, &format!("{writer}?memory=en-es"), "en → es");
    refusal(&mut ana, &format!("{writer}?password=wrong"), "password authentication failed");
    team.server.sql("UPDATE reibun_memories SET format = format + 1");
    refusal(&mut ana, &writer, "newer format");
}

#[test]
fn a_certificate_must_be_trusted_and_name_the_host() {
    let Some((team, [mut ana, _])) = Team::start() else { return };
    let Team { server, .. } = &team;
    let mut syncs = |query: &str| match try_sync(&mut ana, &format!("{}?{query}", server.address("writer"))) {
        Err(Fault::Refused(reason)) if reason.contains("cannot be verified") => false,
        other => other.map(|_| true).unwrap(),
    };
    assert!(!syncs("sslmode=require"));
    let request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes";
    for arguments in [
        "-subj /CN=authority -keyout ca.key -out ca.crt",
        "-subj /CN=stranger -keyout other.key -out other.crt",
        "-subj /CN=server -keyout data/server.key -out data/server.crt -CA ca.crt -CAkey ca.key \
         -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=CA:FALSE",
    ] {
        let mut openssl = server.command("openssl".as_ref());
        let output = openssl.args(request.split(' ')).args(arguments.split(' ')).output().unwrap();
        assert!(output.status.success(), "{output:?}");
    }
    server.sql("ALTER SYSTEM SET ssl = on");
    server.kill();
    server.resume();
    let trusting = |file: &str| format!("sslrootcert={}", server.folder().join(file).display());
    assert!(syncs("sslmode=require") && syncs(&trusting("ca.crt")) && syncs(&trusting("data/server.crt")));
    assert!(!syncs("sslmode=verify-full") && !syncs(&trusting("other.crt")));
    assert!(!syncs(&format!("host=localhost&{}", trusting("ca.crt"))));
}
