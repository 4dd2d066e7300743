//! A server on loopback that speaks the three protocols, for tests.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::sync::{Arc, Condvar, Mutex};
use std::time::Duration;

use serde_json::{Value, json};

/// A test that waits this long has hung.
const LONGEST_WAIT: Duration = Duration::from_secs(120);

#[derive(Clone, Debug)]
pub struct Received {
    pub method: String,
    pub path: String,
    pub headers: Vec<(String, String)>,
    pub body: String,
}

impl Received {
    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.iter().find(|(own, _)| own.eq_ignore_ascii_case(name)).map(|(_, value)| value.as_str())
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.body).unwrap_or_default()
    }

    /// The text to translate as it was sent, with its tags as elements.
    pub fn source(&self) -> String {
        let body = self.json();
        let last_turn = body["messages"].as_array().and_then(|turns| turns.last()?["content"].as_str());
        let in_chat = last_turn.and_then(|turn| turn.split_once("<source>")?.1.strip_suffix("</source>"));
        in_chat.or(body["text"][0].as_str()).or(body["q"].as_str()).unwrap_or_default().to_owned()
    }
}

#[derive(Clone)]
enum Content {
    Translation { text: String, finish_reason: &'static str },
    Raw(String),
    HangUp,
    Silence,
}

#[derive(Clone)]
pub struct Answer {
    status: u16,
    headers: String,
    content: Content,
}

impl Answer {
    fn of(content: Content) -> Self {
        Self { status: 200, headers: String::new(), content }
    }

    /// In the protocol of the request.
    pub fn translation(text: &str) -> Self {
        Self::of(Content::Translation { text: text.to_owned(), finish_reason: "stop" })
    }

    pub fn cut_off(text: &str) -> Self {
        Self::of(Content::Translation { text: text.to_owned(), finish_reason: "length" })
    }

    pub fn status(code: u16) -> Self {
        Self::raw(code, "{}")
    }

    pub fn raw(code: u16, body: &str) -> Self {
        Self { status: code, ..Self::of(Content::Raw(body.to_owned())) }
    }

    pub fn header(mut self, name: &str, value: &str) -> Self {
        self.headers += &format!("{name}: {value}\r\n");
        self
    }

    pub fn hang_up() -> Self {
        Self::of(Content::HangUp)
    }

    /// Keeps the connection open and says nothing, until the server is dropped.
    pub fn silence() -> Self {
        Self::of(Content::Silence)
    }
}

#[derive(Default)]
struct Exchanges {
    received: Vec<Received>,
    script: VecDeque<Answer>,
    is_held: bool,
    is_stopped: bool,
}

struct Shared {
    state: Mutex<Exchanges>,
    changed: Condvar,
    answer: Box<dyn Fn(&Received) -> Answer + Send + Sync>,
}

impl Shared {
    fn change<T>(&self, change: impl FnOnce(&mut Exchanges) -> T) -> T {
        let outcome = change(&mut self.state.lock().unwrap());
        self.changed.notify_all();
        outcome
    }

    /// Whether it came to be.
    fn wait_until(&self, holds: impl Fn(&Exchanges) -> bool) -> bool {
        let state = self.state.lock().unwrap();
        !self.changed.wait_timeout_while(state, LONGEST_WAIT, |state| !holds(state)).unwrap().1.timed_out()
    }

    fn serve(&self, mut stream: TcpStream) -> Option<()> {
        let request = read_request(&stream)?;
        let scripted = self.change(|state| {
            state.received.push(request.clone());
            state.script.pop_front()
        });
        self.wait_until(|state| !state.is_held || state.is_stopped);
        let Answer { status, headers, content } = scripted.unwrap_or_else(|| (self.answer)(&request));
        let body = match content {
            Content::Translation { text, finish_reason } => envelope(&request.path, &text, finish_reason).to_string(),
            Content::Raw(body) => body,
            Content::HangUp => return None,
            Content::Silence => return self.wait_until(|state| state.is_stopped).then_some(()),
        };
        let head = format!("HTTP/1.1 {status} Mock\r\nContent-Length: {}\r\nConnection: close\r\n", body.len());
        stream.write_all(format!("{head}Content-Type: application/json\r\n{headers}\r\n{body}").as_bytes()).ok()
    }
}

fn read_request(stream: &TcpStream) -> Option<Received> {
    let mut reader = BufReader::new(stream);
    let mut lines = reader.by_ref().lines().map_while(Result::ok).take_while(|line| !line.is_empty());
    let first = lines.next()?;
    let mut words = first.split(' ').map(str::to_owned);
    let split = |line: String| line.split_once(':').map(|(name, value)| (name.to_owned(), value.trim().to_owned()));
    let headers = lines.filter_map(split).collect();
    let mut request = Received { method: words.next()?, path: words.next()?, headers, body: String::new() };
    let length = request.header("Content-Length").map_or(Some(0), |length| length.parse().ok())?;
    reader.take(length).read_to_string(&mut request.body).ok()?;
    Some(request)
}

fn envelope(path: &str, text: &str, finish_reason: &str) -> Value {
    if path.ends_with("/chat/completions") {
        json!({ "choices": [{ "message": { "role": "assistant", "content": text }, "finish_reason": finish_reason }] })
    } else if path.ends_with("/v2/translate") {
        json!({ "translations": [{ "detected_source_language": "EN", "text": text }] })
    } else {
        json!({ "translatedText": text })
    }
}

pub struct Server {
    address: SocketAddr,
    shared: Arc<Shared>,
}

impl Server {
    /// It also lists the models "small" and "large".
    pub fn translating(translate: impl Fn(&str) -> String + Send + Sync + 'static) -> Self {
        Self::answering(move |request| match request.path.ends_with("/models") {
            true => Answer::raw(200, r#"{"object": "list", "data": [{"id": "small"}, {"id": "large"}]}"#),
            false => Answer::translation(&translate(&request.source())),
        })
    }

    pub fn answering(answer: impl Fn(&Received) -> Answer + Send + Sync + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let shared = Arc::new(Shared { state: Mutex::default(), changed: Condvar::new(), answer: Box::new(answer) });
        let server = Self { address: listener.local_addr().unwrap(), shared: shared.clone() };
        std::thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                if shared.change(|state| state.is_stopped) {
                    break;
                }
                let shared = shared.clone();
                std::thread::spawn(move || shared.serve(stream));
            }
        });
        server
    }

    /// These serve the next requests, one each.
    pub fn script(&self, answers: impl IntoIterator<Item = Answer>) {
        self.shared.change(|state| state.script.extend(answers));
    }

    pub fn url(&self) -> String {
        format!("http://{}", self.address)
    }

    pub fn received(&self) -> Vec<Received> {
        self.shared.change(|state| state.received.clone())
    }

    pub fn sources(&self) -> Vec<String> {
        self.received().iter().filter(|request| request.method == "POST").map(Received::source).collect()
    }

    /// From now on requests are recorded, and answered only after `release`.
    pub fn hold(&self) {
        self.shared.change(|state| state.is_held = true);
    }

    pub fn release(&self) {
        self.shared.change(|state| state.is_held = false);
    }

    /// Waits until it has had so many requests in all.
    pub fn wait_for(&self, requests: usize) {
        assert!(self.shared.wait_until(|state| state.received.len() >= requests), "{requests} requests never came");
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.shared.change(|state| state.is_stopped = true);
        // The listener wakes only for a connection.
        let _ = TcpStream::connect(self.address);
    }
}
