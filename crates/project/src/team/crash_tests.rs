//! Exchanges that are killed, or that overtake each other.

use std::collections::BTreeSet;
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::time::Instant;

use super::tests::{Team, confirm, contents, import, project, try_sync};
use super::*;
use crate::testing::open_project;

const VICTIM: &str = "REIBUN_TEST_MEMBER";
const KILLS: u64 = 100;

/// Prints each pair that it has saved, and after each exchange that the server has them.
fn work_until_killed(path: &str, address: &str, name: &str) {
    let mut project = open_project(path.as_ref()).unwrap();
    let ((address, password), progress) = (Address::parse(address).unwrap(), Progress::default());
    let mut link = project.team().reach(&address, password.as_ref(), &progress).unwrap();
    println!("\nready");
    for step in 0.. {
        let source = format!("{name} {step}");
        if step % 4 == 1 {
            import(&mut project, &source, BATCH + 1);
            println!("saved {source} {BATCH} = x");
        } else {
            confirm(&mut project, &source, "x");
            println!("saved {source} = x");
        }
        if project.team_mut().sync(&mut link, &mut Exchange::new(&progress, &|| ())).is_err() {
            return;
        }
        println!("synced");
    }
}

#[test]
fn kills_of_the_server_and_the_clients_lose_and_double_nothing() {
    if let Ok(order) = std::env::var(VICTIM) {
        let [path, address, name] = order.lines().collect::<Vec<_>>()[..] else { panic!("{order}") };
        return work_until_killed(path, address, name);
    }
    let Some((team, [mut ana, mut ben])) = Team::start() else { return };
    let (test, address) = (std::thread::current().name().unwrap().to_owned(), team.server.address("writer"));
    let (mut saved, mut acknowledged) = (BTreeSet::new(), BTreeSet::new());
    for seed in 0..KILLS {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut victims = [(&ana, "a"), (&ben, "b")].map(|(project, name)| {
            let mut command = Command::new(std::env::current_exe().unwrap());
            command.args([&test, "--exact", "--nocapture"]).stdout(Stdio::piped());
            command.env(VICTIM, format!("{}\n{address}\n{name}{seed}", project.path.display())).spawn().unwrap()
        });
        let mut outputs = victims.each_mut().map(|victim| BufReader::new(victim.stdout.take().unwrap()).lines());
        outputs.iter_mut().for_each(|lines| assert!(lines.any(|line| line.unwrap() == "ready"), "seed {seed}"));
        std::thread::sleep(Duration::from_micros(random.u64(..100_000)));
        let kills_server = random.bool();
        if kills_server {
            team.server.kill();
        }
        for (mut victim, lines) in victims.into_iter().zip(outputs) {
            victim.kill().unwrap();
            victim.wait().unwrap();
            let mut unsent = Vec::new();
            for line in lines.map(|line| line.unwrap()) {
                if let Some(pair) = line.strip_prefix("saved ") {
                    saved.insert(pair.to_owned());
                    unsent.push(pair.to_owned());
                } else if line == "synced" {
                    acknowledged.extend(unsent.drain(..));
                }
            }
        }
        if kills_server {
            team.server.resume();
        }
    }
    let mut newcomer = project(team.folder.path(), "Eva");
    team.sync(&mut newcomer);
    assert!(!acknowledged.is_empty() && acknowledged.is_subset(&contents(&newcomer)));
    assert!(saved.is_subset(&team.converge(&mut ana, &mut ben)));
    let all = team.converge(&mut ana, &mut newcomer);
    assert_eq!(team.server.count("reibun_changes"), all.len() as i64);
}

#[test]
fn a_reader_passes_no_change_whose_transaction_began_first_and_is_slow_to_commit() {
    let Some((team, [mut ana, mut ben])) = Team::start() else { return };
    let (mut eva, address) = (project(team.folder.path(), "Eva"), team.server.address("writer"));
    team.sync(&mut eva);
    team.server.sql(
        "CREATE FUNCTION stall() RETURNS trigger LANGUAGE plpgsql AS
             'BEGIN PERFORM pg_advisory_xact_lock(7); RETURN NULL; END';
         CREATE CONSTRAINT TRIGGER stall AFTER INSERT ON reibun_changes INITIALLY DEFERRED
             FOR EACH ROW WHEN (new.record LIKE '%slow%') EXECUTE FUNCTION stall()",
    );
    confirm(&mut ana, "slow", "x");
    confirm(&mut ben, "quick", "x");
    std::thread::scope(|scope| {
        let mut gate = team.server.admin();
        gate.batch_execute("SELECT pg_advisory_lock(7)").unwrap();
        for (earlier, project) in [&mut ana, &mut ben].into_iter().enumerate() {
            let (writer, start) = (scope.spawn(|| try_sync(project, &address).unwrap()), Instant::now());
            while !writer.is_finished() && team.server.count("pg_locks WHERE NOT granted") <= earlier as i64 {
                assert!(start.elapsed().as_secs() < 30);
            }
            team.sync(&mut eva);
        }
    });
    team.sync(&mut eva);
    assert_eq!(Vec::from_iter(contents(&eva)), ["quick = x", "slow = x"]);
    assert_eq!(team.converge(&mut ana, &mut ben), contents(&eva));
}

#[test]
fn a_first_exchange_that_is_cancelled_resumes_where_it_stopped() {
    let Some((team, [mut ana, mut ben])) = Team::start() else { return };
    import(&mut ana, "large", 4 * BATCH - 2);
    let (address, password) = Address::parse(&team.server.address("writer")).unwrap();
    team.sync(&mut ana);
    let progress = Progress::default();
    let mut link = ben.team().reach(&address, password.as_ref(), &progress).unwrap();
    let cancel = || progress.cancel();
    let stopped = ben.team_mut().sync(&mut link, &mut Exchange::new(&progress, &cancel));
    assert!(matches!(stopped, Err(Fault::Local(Error::Cancelled))));
    assert_eq!((progress.state(), ben.store.cursors().unwrap().received), (("Receiving changes", 0.25), BATCH as i64));
    assert_eq!(team.sync(&mut ben), (0, 3 * BATCH));
    let cursors = ben.store.cursors().unwrap();
    assert_eq!(ben.store.outgoing(cursors, BATCH).unwrap().rows, 0);
}
