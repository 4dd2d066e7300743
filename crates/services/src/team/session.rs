//! A connection to the server. A socket cannot be told to stop, so it has a thread of its own, which is left to end
//! by itself. Every wait for it is bounded and can be cancelled.

use std::error::Error as _;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant};

use postgres::config::SslMode;
use postgres::error::SqlState;
use postgres::{Client, Config};

use reibun_text::progress::Progress;

use super::address::{Address, Security};
use super::{Fault, tls};
use crate::Key;

const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);
const ANSWER_TIMEOUT: Duration = Duration::from_secs(60);
/// After so long without a sign of life, the system gives the socket up.
const SILENCE: Duration = Duration::from_secs(20);
/// How often a wait looks whether it was cancelled.
const GLANCE: Duration = Duration::from_millis(20);
/// Under a stricter isolation, writers would fail where they should take turns.
const SETTINGS: &str = "SET default_transaction_isolation = 'read committed'; SET statement_timeout = '60s'";

type Answer<T> = Result<T, postgres::Error>;
type Job = Box<dyn FnOnce(&mut Client) + Send>;

pub(super) struct Session {
    jobs: Sender<Job>,
    /// For messages.
    title: String,
}

fn configure(address: &Address, password: Option<&Key>) -> Config {
    let mut config = Config::new();
    config.host(&address.host).port(address.port).application_name("Reibun");
    config.connect_timeout(CONNECT_TIMEOUT).keepalives_idle(SILENCE).tcp_user_timeout(SILENCE);
    config.ssl_mode(match address.security() {
        Security::Plain => SslMode::Disable,
        Security::Preferred if address.host.starts_with('/') => SslMode::Disable,
        Security::Preferred => SslMode::Prefer,
        Security::Encrypted | Security::Verified => SslMode::Require,
    });
    if !address.user.is_empty() {
        config.user(&address.user);
    }
    if !address.database.is_empty() {
        config.dbname(&address.database);
    }
    if let Some(password) = password {
        config.password(password.reveal());
    }
    config
}

impl Session {
    pub(super) fn open(address: &Address, password: Option<&Key>, progress: &Progress) -> Result<Self, Fault> {
        let (config, tls) = (configure(address, password), tls::connector(address)?);
        let ((jobs, queue), (sender, opened)) = (channel::<Job>(), channel());
        // Should the thread not start, the channel is found closed.
        let _ = std::thread::Builder::new().spawn(move || {
            match config.connect(tls).and_then(|mut client| client.batch_execute(SETTINGS).map(|()| client)) {
                Ok(mut client) => {
                    let _ = sender.send(Ok(()));
                    queue.iter().for_each(|job| job(&mut client));
                }
                Err(error) => drop(sender.send(Err(error))),
            }
        });
        let session = Self { jobs, title: format!("The team's server at {}:{}", address.host, address.port) };
        session.wait(&opened, CONNECT_TIMEOUT, progress).map(|()| session)
    }

    pub(super) fn run<T: Send + 'static>(
        &self,
        progress: &Progress,
        job: impl FnOnce(&mut Client) -> Answer<T> + Send + 'static,
    ) -> Result<T, Fault> {
        let (sender, answer) = channel();
        let _ = self.jobs.send(Box::new(move |client| drop(sender.send(job(client)))));
        self.wait(&answer, ANSWER_TIMEOUT, progress)
    }

    fn wait<T>(&self, answer: &Receiver<Answer<T>>, retry_policy: Duration, progress: &Progress) -> Result<T, Fault> {
        let start = Instant::now();
        loop {
            match answer.recv_timeout(GLANCE) {
                Ok(answer) => return answer.map_err(|error| self.explain(&error)),
                Err(RecvTimeoutError::Timeout) if start.elapsed() < retry_policy => progress.advance(0)?,
                Err(_) => return Err(Fault::Away(format!("{} does not answer.", self.title))),
            }
        }
    }

    fn explain(&self, error: &postgres::Error) -> Fault {
        /// The classes of SQLSTATE for a lost connection, a rollback, scarce resources, a lock and a shutdown.
        const PASSING: [&str; 5] = ["08", "40", "53", "55", "57"];
        let title = &self.title;
        if let Some(refusal) = error.as_db_error() {
            let (code, words) = (refusal.code(), refusal.message());
            let message = format!("{title} says: {words}.");
            return if [SqlState::INSUFFICIENT_PRIVILEGE, SqlState::READ_ONLY_SQL_TRANSACTION].contains(code) {
                Fault::Denied(message)
            } else if *code == SqlState::UNDEFINED_TABLE || PASSING.iter().any(|own| code.code().starts_with(own)) {
                Fault::Away(message)
            } else {
                Fault::Refused(message)
            };
        }
        let cause = error.source().map_or_else(|| error.to_string(), ToString::to_string);
        let cause = cause.split(" (os error").next().unwrap_or_default();
        // The client does not tell its kinds of error apart in any other way.
        if cause.contains("password missing") {
            Fault::Refused(format!("{title} asks for a password. Give it in File > Team, or in PGPASSWORD."))
        } else if cause.contains("certificate") || cause.contains("does not support TLS") {
            Fault::Refused(format!(
                "{title} cannot be verified ({cause}). If it has a certificate of its own, add sslrootcert=FILE to the address."
            ))
        } else {
            Fault::Away(format!("{title} cannot be reached ({cause})."))
        }
    }
}
