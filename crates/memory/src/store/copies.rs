//! Three copies of a store that are edited, copied, restored and merged in any order.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use reibun_testing::language;
use reibun_text::records::{Entry, EntryKind, Record, State, Unit};

use super::change::heads;
use super::history::{each_change, history};
use super::{Batch, Changes, Effect, SegmentKey, Settlement, Store, Work, backups};

const SEEDS: u64 = 24;
const STEPS: usize = 70;

/// Each text that is written is a number in brackets, and is written once.
type Texts = BTreeSet<String>;

fn open(path: &Path) -> Store {
    let open = if path.exists() { Store::open } else { Store::create };
    let store = open(path, [&language("en"), &language("es")]).unwrap();
    store.connection.execute_batch("PRAGMA synchronous = OFF").unwrap();
    store
}

fn texts_in(text: &str) -> Texts {
    text.split('[').skip(1).filter_map(|rest| Some(format!("[{}]", rest.split_once(']')?.0))).collect()
}

fn column(store: &Store, sql: &str) -> Texts {
    texts_in(&store.rows(sql, [], |row| row.get::<_, String>(0)).unwrap().concat())
}

fn in_sight(store: &Store) -> Texts {
    column(
        store,
        "SELECT target || note || replace(substr(rivals, 2), '}]', '') FROM segments UNION SELECT target FROM pairs UNION SELECT value FROM entries",
    )
}

/// The heads of every subject.
fn state(store: &Store) -> BTreeSet<String> {
    let mut state = BTreeSet::new();
    each_change(&store.connection, |change| {
        let history = history(&store.connection, change.subject)?;
        state.extend(heads(&history).iter().map(|head| format!("{:?}", head.change)));
        Ok(())
    })
    .unwrap();
    state
}

fn merge(store: &mut Store, other: &Store) {
    store.merge(other, "other", &Settlement::default()).unwrap();
}

struct Team {
    folder: tempfile::TempDir,
    random: fastrand::Rng,
    copies: Vec<Store>,
    /// The stores that a restore or a copied folder has replaced.
    set_aside: Vec<PathBuf>,
    written: Texts,
    /// By a person who had it before them.
    removed: Texts,
    /// The terms and imported pairs that were deleted, and those that an undo brought back.
    deleted: Texts,
    restored: Texts,
    files: usize,
}

impl Team {
    fn new(seed: u64) -> Self {
        let (folder, random) = (tempfile::tempdir().unwrap(), fastrand::Rng::with_seed(seed));
        let (copies, set_aside, written, removed, deleted, restored) = Default::default();
        let mut team = Self { folder, random, copies, set_aside, written, removed, deleted, restored, files: 0 };
        let first = open(&team.new_file());
        for _ in 0..2 {
            let path = team.new_file();
            first.fork(&path).unwrap();
            team.copies.push(open(&path));
        }
        team.copies.push(first);
        team
    }

    fn new_file(&mut self) -> PathBuf {
        self.files += 1;
        self.folder.path().join(format!("{}.sqlite", self.files))
    }

    fn new_text(&mut self) -> String {
        let text = format!("[{}]", self.written.len());
        self.written.insert(text.clone());
        text
    }

    /// The translator replaces or clears the text of a segment, and leaves its rivals.
    fn translate(&mut self, at: usize) {
        let key = SegmentKey { source: format!("Source {}", self.random.u8(..3)), ..SegmentKey::default() };
        let known = self.copies[at].work("d").unwrap().into_iter().find(|(own, _)| *own == key);
        let old = known.map(|(_, work)| work).unwrap_or_default();
        self.removed.extend(texts_in(&old.target));
        let (target, state, effect) = match self.random.u8(..5) {
            0 => (String::new(), State::New, Effect::Forget),
            1 | 2 => (self.new_text(), State::Draft, Effect::None),
            _ => (self.new_text(), State::Confirmed, Effect::Learn { context: None, usage: None }),
        };
        let segments = vec![(key, Work { target, state, ..old }, effect)];
        self.copies[at].save(&[Changes { document: "d".into(), segments, ..Changes::default() }]).unwrap();
    }

    fn add(&mut self, at: usize) {
        let [term, target] = [self.new_text(), self.new_text()];
        let term = Entry::new(EntryKind::Term, "term", &term);
        let records =
            [target, "Everyone imports this.".into()].map(|target| Unit { source: "Imported".into(), target });
        let mut batch = Batch { records: records.map(Record::from).into(), ..Batch::default() };
        match self.random.bool() {
            true => self.copies[at].add_entry(&term).unwrap(),
            false => batch.entries.push(vec![term]),
        }
        self.copies[at].import(&[batch]).unwrap();
    }

    fn delete(&mut self, at: usize) {
        let store = &mut self.copies[at];
        let mut gone = Texts::new();
        match self.random.u8(..3) {
            0 => {
                let entries: Vec<_> = self.random.choice(store.entries().unwrap()).into_iter().collect();
                gone.extend(entries.iter().map(|entry| entry.value.clone()));
                store.delete_entries(&entries).unwrap();
            }
            1 => {
                let mut pairs = store.pairs_since(0, 999).unwrap();
                pairs.retain(|pair| !pair.confirmed);
                if let Some(pair) = self.random.choice(pairs) {
                    gone = texts_in(&pair.target);
                    store.replace_pair(pair.id, None).unwrap();
                }
            }
            _ => {
                let before = in_sight(store);
                self.random
                    .choice(store.imports().unwrap())
                    .into_iter()
                    .for_each(|own| store.take_back(own.id).unwrap());
                gone = &before - &in_sight(store);
                assert!(gone.len() <= 2, "an import has a pair and a term");
            }
        }
        self.removed.extend(gone.clone());
        self.deleted.extend(gone);
    }

    fn undo(&mut self, at: usize) {
        let store = &mut self.copies[at];
        let Some(action) = self.random.choice(store.actions(4).unwrap()) else { return };
        let before = in_sight(store);
        store.set_undone(action.id, !action.is_undone).unwrap();
        if !action.is_merge {
            self.removed.extend(&before - &in_sight(store));
            self.restored.extend(&in_sight(store) - &before);
        }
    }

    fn take_in(&mut self, at: usize, from: usize) {
        let (path, before) = (self.new_file(), &in_sight(&self.copies[at]) | &in_sight(&self.copies[from]));
        self.copies[from].fork(&path).unwrap();
        merge(&mut self.copies[at], &open(&path));
        let lost = &(&before - &in_sight(&self.copies[at])) - &self.removed;
        assert!(lost.is_empty(), "the merge lost {lost:?}");
    }

    fn copy_folder(&mut self, at: usize, from: usize) {
        let path = self.new_file();
        self.copies[from].checkpoint().unwrap();
        std::fs::copy(self.copies[from].path(), &path).unwrap();
        self.set_aside.push(std::mem::replace(&mut self.copies[at], open(&path)).path().to_owned());
    }

    fn restart(&mut self, at: usize) {
        let path = self.copies.remove(at).path().to_owned();
        if self.random.bool() {
            self.set_aside.extend(backups::restore(&path).map(|[_, aside]| aside));
        }
        self.copies.insert(at, open(&path));
        self.copies[at].back_up(true).unwrap();
    }

    fn step(&mut self) {
        let at = self.random.usize(..3);
        let other = (at + self.random.usize(1..3)) % 3;
        match self.random.u8(..20) {
            0..7 => self.translate(at),
            7..9 => self.add(at),
            9..11 => self.delete(at),
            11..13 => self.undo(at),
            13..17 => self.take_in(at, other),
            17 => self.copy_folder(at, other),
            _ => self.restart(at),
        }
    }
}

#[test]
fn three_copies_converge_and_lose_no_text_that_nobody_removed() {
    for seed in 0..SEEDS {
        let mut team = Team::new(seed);
        (0..STEPS).for_each(|_| team.step());
        for path in std::mem::take(&mut team.set_aside) {
            merge(&mut team.copies[team.random.usize(..3)], &open(&path));
        }
        for (at, from) in [(0, 1), (0, 2), (1, 0), (2, 0)] {
            team.take_in(at, from);
        }
        let first = &team.copies[0];
        for copy in &team.copies {
            assert_eq!(state(copy), state(first), "seed {seed}");
            for sql in [
                "SELECT target || note || replace(substr(rivals, 2), '}]', '') FROM segments",
                "SELECT target FROM pairs",
                "SELECT value FROM entries",
            ] {
                assert_eq!(column(copy, sql), column(first, sql), "seed {seed}");
            }
        }
        assert_eq!(&(&team.written - &team.removed) - &in_sight(first), Texts::new(), "lost, with seed {seed}");
        assert_eq!(&(&team.deleted - &team.restored) & &in_sight(first), Texts::new(), "revived, with seed {seed}");
    }
}

#[test]
fn typing_and_importing_add_hardly_any_records() {
    let mut team = Team::new(0);
    let store = &mut team.copies[0];
    for length in 0..200 {
        let work = Work { target: "x".repeat(length), state: State::Draft, ..Work::default() };
        let segments = vec![(SegmentKey::default(), work, Effect::None)];
        store.save(&[Changes { segments, ..Changes::default() }]).unwrap();
    }
    let records = (0..200).map(|row| Unit { source: row.to_string(), target: "x".into() }.into()).collect();
    store.import(&[Batch { records, ..Batch::default() }]).unwrap();
    assert_eq!(
        store.rows("SELECT kind FROM changes", [], |row| row.get::<_, String>(0)).unwrap(),
        ["segment", "import"]
    );
}

#[test]
fn usages_tell_pairs_apart_and_a_later_date_moves_a_duplicate() {
    let mut team = Team::new(0);
    let store = &mut team.copies[0];
    let record = |(usage, changed): (&str, Option<i64>)| Record {
        usage: usage.into(),
        changed,
        ..Unit { source: "Open".into(), target: "Abrir".into() }.into()
    };
    let records = [("menu", Some(5)), ("", None), ("menu", Some(9)), ("menu", Some(7))].map(record).into();
    let gained = store.import(&[Batch { records, ..Batch::default() }]).unwrap();
    assert_eq!((gained.imported, gained.duplicates), (2, 2));
    let kept: Vec<_> = store.records().unwrap().into_iter().map(|own| (own.usage, own.changed)).collect();
    assert_eq!(kept, [("menu".to_owned(), Some(9)), (String::new(), None)]);
}

#[test]
fn an_edit_does_not_replace_what_a_merge_brought_unseen() {
    let mut team = Team::new(0);
    let [own, theirs, _] = &mut team.copies[..] else { unreachable!() };
    let edit = |target: &str, read_at| {
        let work = Work { target: target.into(), state: State::Draft, ..Work::default() };
        [Changes { segments: vec![(SegmentKey::default(), work, Effect::None)], read_at, ..Changes::default() }]
    };
    let read_at = own.sequence().ok();
    theirs.save(&edit("[theirs]", None)).unwrap();
    merge(own, theirs);
    own.save(&edit("[mine]", read_at)).unwrap();
    assert_eq!(in_sight(own), texts_in("[mine][theirs]"));
    own.save(&edit("[mine]", own.sequence().ok())).unwrap();
    assert_eq!(in_sight(own), texts_in("[mine]"));
}
