//! A PostgreSQL server of a test's own, on loopback.

use std::io::Write;
use std::net::TcpListener;
use std::path::{Path, PathBuf};
use std::process::Command;

pub const PASSWORD: &str = "correct-horse";

/// The role `writer` owns the database `team`, and `reader` may read what that makes. Both need the password.
pub struct Cluster {
    folder: tempfile::TempDir,
    programs: PathBuf,
    port: u16,
    /// The user and group to run as, since PostgreSQL will not run as root.
    owner: Option<[u32; 2]>,
}

fn programs() -> Option<PathBuf> {
    let debian = std::fs::read_dir("/usr/lib/postgresql").into_iter().flatten().flatten();
    let path = std::env::var_os("PATH").unwrap_or_default();
    let mut folders = debian.map(|version| version.path().join("bin")).chain(std::env::split_paths(&path));
    folders.find(|folder| cfg!(unix) && folder.join("initdb").exists())
}

fn id(arguments: &[&str]) -> Option<u32> {
    String::from_utf8(Command::new("id").args(arguments).output().ok()?.stdout).ok()?.trim().parse().ok()
}

impl Cluster {
    /// Nothing, with a notice, where PostgreSQL is not installed.
    pub fn start() -> Option<Self> {
        let Some(programs) = programs() else {
            let test = std::thread::current().name().unwrap_or_default().to_owned();
            // The test harness would swallow `eprintln!`.
            let _ = writeln!(std::io::stderr(), "notice: PostgreSQL is not installed, so {test} is skipped");
            return None;
        };
        let unprivileged = |name| Some([id(&["-u", name])?, id(&["-g", name])?]);
        let owner = (id(&["-u"]) == Some(0)).then(|| unprivileged("postgres").or(unprivileged("nobody")).unwrap());
        let port = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
        let cluster = Self { folder: tempfile::tempdir_in("/tmp").unwrap(), programs, port, owner };
        #[cfg(unix)]
        std::os::unix::fs::chown(cluster.folder(), owner.map(|[user, _]| user), None).unwrap();
        cluster.run("initdb", &["-D", "data", "-U", "admin", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync"]);
        let access = "host all admin 127.0.0.1/32 trust\nhost all all 127.0.0.1/32 scram-sha-256\n";
        std::fs::write(cluster.folder().join("data/pg_hba.conf"), access).unwrap();
        cluster.resume();
        let mut admin = cluster.admin_of("postgres");
        for role in ["writer", "reader"] {
            admin.batch_execute(&format!("CREATE ROLE {role} LOGIN PASSWORD '{PASSWORD}'")).unwrap();
        }
        admin.batch_execute("CREATE DATABASE team OWNER writer").unwrap();
        cluster.sql("ALTER DEFAULT PRIVILEGES FOR ROLE writer GRANT SELECT ON TABLES TO reader");
        Some(cluster)
    }

    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    /// As the server's user, in its folder.
    pub fn command(&self, program: &Path) -> Command {
        let mut command = Command::new(program);
        #[cfg(unix)]
        if let Some([user, group]) = self.owner {
            use std::os::unix::process::CommandExt;
            command.uid(user).gid(group);
        }
        command.current_dir(self.folder());
        command
    }

    fn run(&self, program: &str, arguments: &[&str]) {
        let output = self.command(&self.programs.join(program)).args(arguments).output().unwrap();
        let log = std::fs::read_to_string(self.folder().join("log")).unwrap_or_default();
        assert!(output.status.success(), "{program}: {}{log}", String::from_utf8_lossy(&output.stderr));
    }

    /// The machine does not crash, so the disk need not be waited for.
    pub fn resume(&self) {
        let options = format!("-p {} -h 127.0.0.1 -k '' -F -c shared_buffers=16MB", self.port);
        self.run("pg_ctl", &["start", "-D", "data", "-l", "log", "-o", &options]);
    }

    /// With no shutdown, so that the next start recovers from a crash.
    pub fn kill(&self) {
        self.run("pg_ctl", &["stop", "-D", "data", "-m", "immediate"]);
    }

    /// With the password.
    pub fn address(&self, role: &str) -> String {
        format!("postgresql://{role}:{PASSWORD}@127.0.0.1:{}/team", self.port)
    }

    fn admin_of(&self, database: &str) -> postgres::Client {
        let address = format!("postgresql://admin@127.0.0.1:{}/{database}", self.port);
        postgres::Client::connect(&address, postgres::NoTls).unwrap()
    }

    pub fn admin(&self) -> postgres::Client {
        self.admin_of("team")
    }

    pub fn sql(&self, statements: &str) {
        self.admin().batch_execute(statements).unwrap();
    }

    pub fn count(&self, rows: &str) -> i64 {
        self.admin().query_one(&format!("SELECT count(*) FROM {rows}"), &[]).unwrap().get(0)
    }
}

impl Drop for Cluster {
    fn drop(&mut self) {
        let _ = self.command(&self.programs.join("pg_ctl")).args(["stop", "-D", "data", "-m", "immediate"]).output();
    }
}
