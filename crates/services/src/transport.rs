//! One exchange over HTTP: bounded in time and size, cancellable, and never redirected.

use std::io::ErrorKind;
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant, SystemTime};

use serde_json::Value;
use ureq::tls::{RootCerts, TlsConfig};
use ureq::{Agent, Error, Proxy};

use reibun_text::progress::Progress;

use super::protocols::Call;
use super::{Failure, Service};

/// Room for a long list of models, or for pages of reasoning.
const LARGEST_ANSWER: u64 = 4 << 20;
const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);
/// How often a wait looks whether it was cancelled.
const GLANCE: Duration = Duration::from_millis(20);

pub(crate) struct Response {
    pub status: u16,
    pub(crate) retry_after: Option<Duration>,
    /// Null unless it is JSON.
    pub body: Value,
}

impl Response {
    pub(crate) fn is_success(&self) -> bool {
        (200..300).contains(&self.status)
    }
}

/// A failure, and whether the same call might succeed a little later.
pub(crate) struct Setback {
    pub failure: Failure,
    pub(crate) may_pass: bool,
}

impl From<Failure> for Setback {
    fn from(failure: Failure) -> Self {
        Self { failure, may_pass: false }
    }
}

#[derive(Clone)]
pub(crate) struct Transport {
    agent: Agent,
    title: String,
    timeout: Duration,
}

impl Transport {
    pub(crate) fn new(service: &Service, timeout: Duration) -> Self {
        #[allow(
            deprecated,
            reason = "it lacks only post-quantum key exchange, and the other provider is a far longer build"
        )]
        let cryptography = rustls::crypto::ring::default_provider();
        let tls = TlsConfig::builder()
            .root_certs(RootCerts::PlatformVerifier)
            .unversioned_rustls_crypto_provider(Arc::new(cryptography));
        let config = Agent::config_builder()
            .tls_config(tls.build())
            // Through a proxy, text that is meant for this computer would leave it.
            .proxy(if service.leaves_machine() { Proxy::try_from_env() } else { None })
            // The user agreed to one address.
            .max_redirects(0)
            .http_status_as_error(false)
            .timeout_global(Some(timeout))
            .timeout_connect(Some(CONNECT_TIMEOUT))
            .max_idle_connections_per_host(service.requests_at_once())
            .user_agent(concat!("Reibun/", env!("CARGO_PKG_VERSION")));
        Self { agent: config.build().new_agent(), title: service.title(), timeout }
    }

    /// A socket cannot be told to stop, so the exchange has a thread of its own, which is left to end by itself.
    pub(crate) fn send(&self, call: &Call, progress: &Progress) -> Result<Response, Setback> {
        let (sender, receiver) = mpsc::channel();
        let (agent, call) = (self.agent.clone(), call.clone());
        // Should the thread not start, the channel is found closed.
        let _ = std::thread::Builder::new().spawn(move || sender.send(exchange(&agent, &call)).is_ok());
        loop {
            match receiver.recv_timeout(GLANCE) {
                Ok(outcome) => return outcome.map_err(|error| self.explain(&error)),
                Err(RecvTimeoutError::Timeout) => go_on(progress)?,
                Err(RecvTimeoutError::Disconnected) => return Err(self.explain(&Error::ConnectionFailed)),
            }
        }
    }

    fn explain(&self, error: &Error) -> Setback {
        let title = &self.title;
        let is_cut = |kind| {
            use ErrorKind::{BrokenPipe, ConnectionAborted, ConnectionReset, UnexpectedEof};
            matches!(kind, UnexpectedEof | ConnectionReset | ConnectionAborted | BrokenPipe)
        };
        let insecure = |cause: &dyn std::fmt::Display| {
            format!("offers no connection that this computer trusts ({cause}). Check the address and its certificate")
        };
        let cause = match error {
            Error::BodyExceedsLimit(_) => {
                return Failure::of_segment(format!("{title} sent an answer far too long for a translation.")).into();
            }
            Error::Io(cause) if is_cut(cause.kind()) => {
                let failure = Failure::of_service(format!("{title} broke off the connection. Try again later."));
                return Setback { failure, may_pass: true };
            }
            Error::Timeout(ureq::Timeout::Connect) => "cannot be reached. Check the network and the address".into(),
            // Not tried again, as the service may be working on it still, and charge for it.
            Error::Timeout(_) => format!("did not answer within {}", in_words(self.timeout)),
            Error::HostNotFound => "cannot be found. Check the network and the address".into(),
            Error::Rustls(cause) => insecure(cause),
            Error::Tls(cause) => insecure(cause),
            Error::Io(cause) if cause.get_ref().is_some_and(|inner| inner.is::<rustls::Error>()) => insecure(cause),
            Error::ConnectProxyFailed(_) | Error::InvalidProxyUrl => "cannot be reached through the proxy".into(),
            Error::Protocol(_) | Error::LargeResponseHeader(..) => "is no web service. Check the address".into(),
            _ => "cannot be reached. Check that it is running, and that the address is right".into(),
        };
        Failure::of_service(format!("{title} {cause}.")).into()
    }
}

fn exchange(agent: &Agent, call: &Call) -> Result<Response, Error> {
    let mut request = ureq::http::Request::builder().uri(&call.url).header("Accept", "application/json");
    if let Some(authorization) = &call.authorization {
        request = request.header("Authorization", authorization);
    }
    let mut response = match &call.body {
        Some(body) => {
            agent.run(request.method("POST").header("Content-Type", "application/json").body(body.to_string())?)?
        }
        None => agent.run(request.body(())?)?,
    };
    let status = response.status();
    let header = |name: &str| response.headers().get(name).and_then(|value| value.to_str().ok());
    let retry_after = header("Retry-After").and_then(|value| read_retry_after(value, header("Date")));
    let bytes = match response.body_mut().with_config().limit(LARGEST_ANSWER).read_to_vec() {
        Ok(bytes) => bytes,
        Err(error) if status.is_success() => return Err(error),
        Err(_) => Vec::new(),
    };
    let body = serde_json::from_str(&String::from_utf8_lossy(&bytes)).unwrap_or_default();
    Ok(Response { status: status.as_u16(), retry_after, body })
}

/// Seconds or a date (RFC 9110, 10.2.3). A date is held against the server's own clock, where it tells that.
fn read_retry_after(value: &str, server_date: Option<&str>) -> Option<Duration> {
    if let Ok(seconds) = value.trim().parse::<f64>() {
        return Duration::try_from_secs_f64(seconds.min(f64::from(u32::MAX))).ok();
    }
    let now = server_date.and_then(|date| httpdate::parse_http_date(date).ok()).unwrap_or_else(SystemTime::now);
    Some(httpdate::parse_http_date(value.trim()).ok()?.duration_since(now).unwrap_or_default())
}

pub(crate) fn go_on(progress: &Progress) -> Result<(), Failure> {
    progress.advance(0).map_err(|_| Failure::cancelled())
}

pub(crate) fn wait_until(end: Instant, progress: &Progress) -> Result<(), Failure> {
    loop {
        go_on(progress)?;
        let left = end.saturating_duration_since(Instant::now());
        if left.is_zero() {
            return Ok(());
        }
        std::thread::sleep(left.min(GLANCE));
    }
}

pub(crate) fn in_words(time: Duration) -> String {
    match time.as_secs_f64().ceil() as u64 {
        0 | 1 => "a second".into(),
        seconds @ ..120 => format!("{seconds} seconds"),
        seconds @ ..7200 => format!("{} minutes", seconds.div_ceil(60)),
        seconds => format!("{} hours", seconds.div_ceil(3600)),
    }
}
