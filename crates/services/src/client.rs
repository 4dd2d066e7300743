//! Asking a service, and asking again where that may help.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use serde_json::Value;

use reibun_engine::meaning;
use reibun_text::language::Language;
use reibun_text::progress::Progress;
use reibun_text::{TARGET, tags};

use super::judge::{self, Refusal};
use super::markup::{Markup, TagSyntax};
use super::protocols::chat::{self, Manner};
use super::protocols::{Call, deepl, libretranslate};
use super::transport::{self, Response, Transport};
use super::{Failure, Key, Protocol, Request, Service, statuses};

/// No segment is this long unless a document was not cut into sentences.
const LONGEST_SOURCE: usize = 20_000;
const USUAL_TIMEOUT_SECONDS: u16 = 60;

#[derive(Clone, Copy)]
pub struct RetryPolicy {
    /// For one whole exchange.
    pub(crate) timeout: Duration,
    pub(crate) retries: u32,
    /// Each later wait is twice the last.
    pub(crate) first_wait: Duration,
    /// A service that asks for a longer wait is given up on.
    pub(crate) longest_wait: Duration,
}

impl Default for RetryPolicy {
    fn default() -> Self {
        let chosen = std::env::var("REIBUN_TIMEOUT").ok().and_then(|seconds| seconds.parse::<u16>().ok());
        Self {
            timeout: Duration::from_secs(chosen.unwrap_or(USUAL_TIMEOUT_SECONDS).max(1).into()),
            retries: 3,
            first_wait: Duration::from_millis(500),
            longest_wait: Duration::from_secs(60),
        }
    }
}

impl RetryPolicy {
    /// With hardly a wait, for tests.
    pub const BRIEF: Self = Self {
        timeout: Duration::from_secs(60),
        retries: 3,
        first_wait: Duration::from_millis(1),
        longest_wait: Duration::from_secs(60),
    };
}

/// What one request finds out about the service, for all the others.
#[derive(Default)]
struct Learned {
    /// Until when the service has asked to be left alone.
    pause: Mutex<Option<Instant>>,
    reasons: AtomicBool,
}

/// Its methods block, and end soon after their `progress` is cancelled.
#[derive(Clone)]
pub struct Client {
    service: Service,
    key: Option<Key>,
    retry_policy: RetryPolicy,
    transport: Transport,
    learned: Arc<Learned>,
}

impl Client {
    pub fn new(service: Service, key: Option<Key>) -> Self {
        let retry_policy = RetryPolicy::default();
        Self {
            transport: Transport::new(&service, retry_policy.timeout),
            service,
            key,
            retry_policy,
            learned: Arc::default(),
        }
    }

    pub fn with_retry_policy(self, retry_policy: RetryPolicy) -> Self {
        Self { transport: Transport::new(&self.service, retry_policy.timeout), retry_policy, ..self }
    }

    /// A draft that has passed the judge. It has all of the source's tags, or none.
    pub fn translate(&self, request: &Request, progress: &Progress) -> Result<String, Failure> {
        let request = &request.trimmed();
        if !tags::has_text(&request.source) {
            return Ok(request.source.clone());
        }
        if request.source.chars().count() > LONGEST_SOURCE {
            return Err(statuses::too_long(&self.service));
        }
        let draft = match self.service.protocol() {
            Protocol::Chat => self.ask_model(request, progress)?,
            Protocol::DeepL => self.ask_deepl(request, progress)?,
            Protocol::LibreTranslate => self.ask_libretranslate(request, progress)?,
        };
        let draft = meaning::unglued(&request.source, &draft, request.languages[TARGET].profile());
        // A draft is stored, and a key must not be.
        if self.key.as_ref().is_some_and(|key| key.is_in(&draft) && !key.is_in(&request.source)) {
            return Err(self.refuse(Refusal::Unrelated));
        }
        judge::check_translation(request, &draft).map_err(|fault| self.refuse(fault))?;
        Ok(draft)
    }

    pub fn models(&self, progress: &Progress) -> Result<Vec<String>, Failure> {
        if !self.service.protocol().has_models() {
            return Ok(Vec::new());
        }
        let answer = self.fetch(&chat::call_for_models(&self.service, self.key.as_ref()), progress)?;
        chat::read_models(&answer).ok_or_else(|| self.misunderstood(&answer))
    }

    /// Has a sentence of our own translated into the project's target language, and returns the two.
    pub fn test(&self, languages: [&Language; 2], progress: &Progress) -> Result<[String; 2], Failure> {
        let (language, sample) = super::samples::sample(languages);
        let translation = self.translate(&Request::new(sample, [&language, languages[TARGET]]), progress)?;
        Ok([sample.to_owned(), translation])
    }

    fn ask_model(&self, request: &Request, progress: &Progress) -> Result<String, Failure> {
        let markup = Markup::new(&request.source, TagSyntax::Prompt);
        let mut manner = if self.learned.reasons.load(Relaxed) { Manner::Reasoning } else { Manner::Direct };
        let completion = loop {
            let call = chat::call(&self.service, self.key.as_ref(), request, &markup, manner);
            let response = self.send(&call, progress)?;
            let refuses_settings =
                response.status == 400 && chat::refuses_settings(statuses::complaint(&response.body));
            if manner == Manner::Reasoning || !refuses_settings {
                let answer = self.accept(response)?;
                let completion = chat::read(&answer).ok_or_else(|| self.misunderstood(&answer))?;
                let has_reasoned = completion.has_reasoned || judge::has_reasoning(&completion.text);
                if manner == Manner::Reasoning || !(completion.is_cut_off && has_reasoned) {
                    break completion;
                }
            }
            manner = Manner::Reasoning;
            self.learned.reasons.store(true, Relaxed);
        };
        judge::take_from_chat(request, &markup, &completion).map_err(|fault| self.refuse(fault))
    }

    fn ask_deepl(&self, request: &Request, progress: &Progress) -> Result<String, Failure> {
        let markup = Markup::new(&request.source, TagSyntax::Xml);
        let call = deepl::call(&self.service, self.key.as_ref(), request, &markup);
        if call.body.as_ref().is_some_and(|body| body.to_string().len() > deepl::LARGEST_BODY) {
            return Err(statuses::too_long(&self.service));
        }
        let answer = self.fetch(&call, progress)?;
        Ok(markup.read(deepl::read(&answer).ok_or_else(|| self.misunderstood(&answer))?))
    }

    fn ask_libretranslate(&self, request: &Request, progress: &Progress) -> Result<String, Failure> {
        let markup = Markup::new(&request.source, TagSyntax::Html);
        let answer = self.fetch(&libretranslate::call(&self.service, self.key.as_ref(), request, &markup), progress)?;
        Ok(markup.read(libretranslate::read(&answer).ok_or_else(|| self.misunderstood(&answer))?))
    }

    fn fetch(&self, call: &Call, progress: &Progress) -> Result<Value, Failure> {
        self.accept(self.send(call, progress)?)
    }

    fn accept(&self, response: Response) -> Result<Value, Failure> {
        if response.is_success() {
            return Ok(response.body);
        }
        Err(statuses::explain(&response, &self.service, self.key.as_ref()).failure)
    }

    /// The first response that asking again would not change. The waits grow exponentially, as DeepL and OpenAI ask.
    fn send(&self, call: &Call, progress: &Progress) -> Result<Response, Failure> {
        if self.key.as_ref().is_some_and(|key| !key.is_well_formed()) {
            return Err(Failure::of_service("The key has characters that no key has. Copy it once more.".into()));
        }
        let (mut retries, mut wait) = (self.retry_policy.retries, self.retry_policy.first_wait);
        loop {
            self.sit_out_pause(progress)?;
            let setback = match self.transport.send(call, progress) {
                Ok(response) => {
                    let setback = statuses::explain(&response, &self.service, self.key.as_ref());
                    if response.is_success() || !setback.may_pass {
                        return Ok(response);
                    }
                    self.pause_for(response.retry_after.unwrap_or_default());
                    setback
                }
                Err(setback) => setback,
            };
            if !setback.may_pass || retries == 0 {
                return Err(setback.failure);
            }
            // Requests that failed together should not come back together.
            transport::wait_until(Instant::now() + wait.mul_f32(1.0 + fastrand::f32() / 4.0), progress)?;
            (retries, wait) = (retries - 1, (2 * wait).min(self.retry_policy.longest_wait));
        }
    }

    fn pause_for(&self, time: Duration) {
        let mut pause = self.learned.pause.lock().unwrap_or_else(PoisonError::into_inner);
        *pause = (*pause).max(Instant::now().checked_add(time));
    }

    fn sit_out_pause(&self, progress: &Progress) -> Result<(), Failure> {
        let pause = *self.learned.pause.lock().unwrap_or_else(PoisonError::into_inner);
        let end = pause.unwrap_or_else(Instant::now);
        let left = end.saturating_duration_since(Instant::now());
        if left > self.retry_policy.longest_wait {
            let (title, time) = (self.service.title(), transport::in_words(left));
            return Err(Failure::of_service(format!("{title} has had too many requests, and asks to wait {time}.")));
        }
        transport::wait_until(end, progress)
    }

    fn refuse(&self, fault: Refusal) -> Failure {
        Failure::of_segment(format!("{} {fault}, so this segment has no draft.", self.service.title()))
    }

    fn misunderstood(&self, answer: &Value) -> Failure {
        let (title, said) = (self.service.title(), statuses::quote(answer, self.key.as_ref()));
        Failure::of_service(format!(
            "{title} sent an answer that cannot be read. Check the address and the kind of service.{said}"
        ))
    }
}
