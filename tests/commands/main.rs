//! The commands, as a script would call them.

#![allow(clippy::unwrap_used)]

mod attaching;
mod drafts;
mod folders;
mod packages;
mod reviewing;
mod services;
mod team;
mod tools;
mod translating;
mod upkeep;

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

const MEMORY: &str =
    "Stop the pump.\tDetenga la bomba.\nStop the motor.\tDetenga el motor.\nReplace the pump.\tSustituya la bomba.\n";

struct Folder(tempfile::TempDir);

struct Output {
    code: Option<i32>,
    out: String,
    err: String,
}

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// With `p.reibun`, from English to Spanish.
    fn with_project() -> Self {
        let folder = Self::new();
        folder.write("memory.tsv", MEMORY);
        folder.ok("new p.reibun --from en --to es", "");
        folder.ok("import p.reibun memory.tsv", "");
        folder
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.0.path().join(name), content).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.0.path().join(name)).unwrap()
    }

    fn run(&self, arguments: &str, input: &str) -> Output {
        let mut command = Command::new(env!("CARGO_BIN_EXE_reibun"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path()).env("XDG_DATA_HOME", self.0.path());
        command.env("XDG_CONFIG_HOME", self.0.path()).env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
        command.env("REIBUN_HOME", self.0.path().join("home")).env("REIBUN_KEYCHAIN", "off");
        command.env_remove("REIBUN_API_KEY").env_remove("PGPASSWORD");
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let (mut stdin, input) = (child.stdin.take().unwrap(), input.to_owned());
        std::thread::spawn(move || stdin.write_all(input.as_bytes()));
        let output = child.wait_with_output().unwrap();
        Output {
            code: output.status.code(),
            out: String::from_utf8(output.stdout).unwrap(),
            err: String::from_utf8(output.stderr).unwrap(),
        }
    }

    #[track_caller]
    fn ok(&self, arguments: &str, input: &str) -> String {
        let output = self.run(arguments, input);
        assert_eq!(output.code, Some(0), "{}", output.err);
        output.out
    }

    #[track_caller]
    fn json(&self, arguments: &str, input: &str) -> Value {
        serde_json::from_str(&self.ok(arguments, input)).unwrap()
    }

    #[track_caller]
    fn fails(&self, arguments: &str, code: i32, words: &[&str]) {
        let output = self.run(arguments, "");
        assert_eq!((output.code, output.out.as_str()), (Some(code), ""), "{}", output.err);
        assert!(words.iter().all(|word| output.err.contains(word)), "{}", output.err);
    }

    fn memory(&self) -> String {
        self.ok("export p.reibun out.tsv", "");
        String::from_utf8(self.read("out.tsv")).unwrap()
    }
}
