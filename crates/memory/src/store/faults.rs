//! The store under crashes, full disks and damage.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use reibun_formats::memories;
use reibun_testing::language;
use reibun_text::error::Error;
use reibun_text::language::Language;
use reibun_text::records::{Record, State, Unit};

use super::backups::{self, Depth};
use super::{Batch, Changes, Effect, MIGRATIONS, SegmentKey, Store, Work};

const CURRENT: usize = MIGRATIONS.len();
const BATCH: usize = 200;
const VICTIM: &str = "REIBUN_TEST_VICTIM";

fn with_languages<T>(work: impl FnOnce([&Language; 2]) -> T) -> T {
    work([&language("en"), &language("es")])
}

fn batch(name: &str) -> [Batch; 1] {
    let record = |row| Record::from(Unit { source: format!("{name} {row}"), target: "x".into() });
    [Batch { file: name.into(), records: (0..BATCH).map(record).collect(), ..Batch::default() }]
}

fn confirmation(source: &str) -> [Changes; 1] {
    let work = Work { target: "y".repeat(2000), state: State::Confirmed, ..Work::default() };
    [Changes {
        document: "d".into(),
        segments: vec![(
            SegmentKey { source: source.into(), ..SegmentKey::default() },
            work,
            Effect::Learn { context: None, usage: None },
        )],
        ..Changes::default()
    }]
}

/// Each later format adds a table with all of its rows.
fn formats(count: usize) -> Vec<String> {
    let later = (CURRENT + 1..=count).map(|format| {
        format!("CREATE TABLE t{format} (n); INSERT INTO t{format} VALUES (1); INSERT INTO t{format} VALUES (2);")
    });
    MIGRATIONS.map(str::to_owned).into_iter().chain(later).collect()
}

fn open(path: &Path, format: usize) -> Store {
    with_languages(|languages| {
        Store::open_as(path, languages, &formats(format).iter().map(String::as_str).collect::<Vec<_>>())
    })
    .unwrap()
}

fn number(store: &Store, sql: &str) -> usize {
    store.connection.query_row(sql, [], |row| row.get::<_, u32>(0)).unwrap() as usize
}

/// Does one kind of work until it is killed, and prints each step that it has finished.
fn work_until_killed(task: &str, path: &Path) {
    let mut store = open(path, CURRENT);
    println!("done ready");
    for step in 0..100_000 {
        match task {
            "import" => drop(store.import(&batch(&format!("import {step}"))).unwrap()),
            "confirm" => store.save(&confirmation(&format!("confirm {step}"))).unwrap(),
            "migrate" => store = open(path, CURRENT + step + 1),
            _ => with_languages(|languages| {
                memories::write_memory(&path.with_extension("tmx"), &store.records().unwrap(), languages)
            })
            .unwrap(),
        }
        println!("done {step}");
    }
}

#[test]
fn a_kill_at_any_moment_loses_nothing_acknowledged() {
    if let Some((task, path)) = std::env::var(VICTIM).ok().as_deref().and_then(|order| order.split_once(' ')) {
        return work_until_killed(task, Path::new(path));
    }
    let (folder, mut random) = (tempfile::tempdir().unwrap(), fastrand::Rng::with_seed(9));
    let seed = folder.path().join("seed.sqlite");
    with_languages(|languages| Store::create(&seed, languages)).unwrap().import(&batch("seed")).unwrap();
    for (round, task) in ["import", "confirm", "migrate", "export"].into_iter().cycle().take(200).enumerate() {
        let path = folder.path().join(format!("{round}.sqlite"));
        std::fs::copy(&seed, &path).unwrap();
        let mut victim = Command::new(std::env::current_exe().unwrap());
        victim
            .args(["a_kill_at_any_moment", "--nocapture"])
            .env(VICTIM, format!("{task} {}", path.display()))
            .stdout(Stdio::piped());
        let mut victim = victim.spawn().unwrap();
        let mut steps = BufReader::new(victim.stdout.take().unwrap())
            .lines()
            .map_while(Result::ok)
            .filter(|line| line.contains("done "));
        assert!(steps.next().is_some());
        std::thread::sleep(Duration::from_micros(random.u64(..30_000)));
        victim.kill().unwrap();
        victim.wait().unwrap();
        let (acknowledged, store) = (steps.count(), Store::connect(&path).unwrap());
        assert_eq!(
            store.connection.query_row("PRAGMA integrity_check", [], |row| row.get::<_, String>(0)).unwrap(),
            "ok"
        );
        let (added, format) =
            (number(&store, "SELECT count(*) FROM pairs") - BATCH, number(&store, "PRAGMA user_version"));
        let finished = match task {
            "import" => (added % BATCH == 0).then_some(added / BATCH),
            "confirm" => (store.work("d").unwrap().len() == added).then_some(added),
            "migrate" => (number(&store, "SELECT count(*) FROM sqlite_schema WHERE name GLOB 't[0-9]*'")
                == format - CURRENT)
                .then_some(format - CURRENT),
            _ => std::fs::read_to_string(path.with_extension("tmx"))
                .map_or(acknowledged == 0, |text| text.trim_end().ends_with("</tmx>"))
                .then_some(acknowledged),
        };
        assert!(
            finished.is_some_and(|finished| (acknowledged..=acknowledged + 1).contains(&finished)),
            "{task} {round}: {finished:?} of {acknowledged}"
        );
        assert!(
            format == CURRENT
                || (number(&store, &format!("SELECT count(*) FROM t{format}")) == 2
                    && backups::before_migration(&path, format - 1).exists())
        );
    }
}

#[test]
fn a_full_read_only_or_moved_store_says_so_and_changes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("s.sqlite");
    let mut store = with_languages(|languages| Store::create(&path, languages)).unwrap();
    for (limit, lifted, message) in [
        ("max_page_count = 1", "max_page_count = 99999", "the disk is full"),
        ("query_only = 1", "query_only = 0", "read-only"),
    ] {
        store.connection.execute_batch(&format!("PRAGMA {limit}")).unwrap();
        assert!(store.import(&batch("a")).err().unwrap().to_string().contains(message));
        store.connection.execute_batch(&format!("PRAGMA {lifted}")).unwrap();
    }
    if cfg!(unix) {
        std::fs::rename(&path, path.with_extension("gone")).unwrap();
        assert!(store.save(&confirmation("b")).unwrap_err().to_string().contains("was moved"));
        std::fs::rename(path.with_extension("gone"), &path).unwrap();
    }
    store.save(&confirmation("b")).unwrap();
    assert_eq!(store.pairs(true).unwrap().len(), 1);
}

#[test]
fn a_damaged_store_is_left_untouched_and_restored() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("s.sqlite");
    let mut store = with_languages(|languages| Store::create(&path, languages)).unwrap();
    assert!(store.back_up(false).unwrap().is_none());
    store.import(&batch("a")).unwrap();
    assert!(store.back_up(false).unwrap().is_some() && store.back_up(false).unwrap().is_none());
    drop(store);
    let mut bytes = std::fs::read(&path).unwrap();
    let page = bytes.windows(6).position(|text| text == b"a 100x").unwrap() / 4096;
    bytes[page * 4096..][..4096].fill(0xAA);
    std::fs::write(&path, &bytes).unwrap();
    assert!(matches!(with_languages(|languages| Store::open(&path, languages)), Err(Error::Damaged { .. })));
    let [_, aside] = backups::restore(&path).unwrap();
    assert_eq!(std::fs::read(aside).unwrap(), bytes);
    let mut store = open(&path, CURRENT);
    assert!(store.check(Depth::Whole).is_ok() && store.pairs(true).unwrap().len() == BATCH);
}
