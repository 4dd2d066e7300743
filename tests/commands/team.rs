//! `sync` and `name`.

#[allow(dead_code, reason = "the library's tests use the rest")]
use super::*;
use reibun_testing::cluster::{Cluster, PASSWORD};

fn holds_password(path: &std::path::Path) -> bool {
    match std::fs::read_dir(path) {
        Ok(entries) => entries.flatten().any(|entry| holds_password(&entry.path())),
        Err(_) => String::from_utf8_lossy(&std::fs::read(path).unwrap()).contains(PASSWORD),
    }
}

#[test]
fn sync_shares_a_memory_and_remembers_the_address_but_not_the_password() {
    let Some(server) = Cluster::start() else { return };
    let (ana, ben, address) = (Folder::with_project(), Folder::new(), server.address("writer"));
    ana.fails("sync p.reibun", 1, &["no team"]);
    assert_eq!(ana.ok(&format!("sync p.reibun {address}"), ""), "changes sent: 4; received: 0; waiting: 0\n");
    ana.fails("sync p.reibun", 1, &["asks for a password"]);
    assert!(!holds_password(ana.0.path()) && !ana.run(&format!("sync {address}"), "").err.contains(PASSWORD));

    ben.ok("name Benito", "");
    ben.ok("new other.reibun --from en --to es", "");
    ben.write("own.tsv", "Thank you.\tGracias.\n");
    ben.ok("import other.reibun own.tsv", "");
    let read = ben.run(&format!("sync other.reibun {}", server.address("reader")), "");
    assert_eq!(read.out, "changes sent: 0; received: 4; waiting: 2\n");
    assert!(read.code == Some(0) && read.err.contains("stay local"), "{}", read.err);
    ben.ok(&format!("sync other.reibun {}", address.replace("writer", "admin")), "");
    assert_eq!(ben.json("sync other.reibun --json", ""), json!({"sent": 0, "received": 0, "waiting": 0}));
    assert_eq!(server.count("reibun_changes WHERE record LIKE '%Benito%'"), 2);
    ana.ok(&format!("sync p.reibun {address}"), "");
    assert_eq!(ana.memory(), format!("{MEMORY}Thank you.\tGracias.\n"));

    server.kill();
    ben.fails("sync other.reibun", 1, &["cannot be reached"]);
    ben.ok("sync other.reibun --leave", "");
    ben.fails("sync other.reibun", 1, &["no team"]);
}
