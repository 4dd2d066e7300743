//! The keys of services and the passwords of teams. They are in the system's keychain, the environment or this process, and nowhere else.

use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, mpsc};
use std::time::Duration;

use keyring::Entry;
use rustc_hash::FxHashMap;

use super::Service;
use super::team::Address;

/// The name under which the keychain lists our entries.
const APPLICATION: &str = "Reibun";
/// Time for the user to unlock the keychain.
const KEYCHAIN_TIMEOUT: Duration = Duration::from_secs(60);
/// So many characters in a row give a part of a key away. A shorter key is a stand-in such as "none".
const TELLING_LENGTH: usize = 8;

#[derive(Clone)]
pub struct Key(String);

impl Key {
    pub fn new(text: &str) -> Option<Self> {
        let text = text.trim();
        (!text.is_empty()).then(|| Self(text.to_owned()))
    }

    /// Its spaces count.
    pub fn password(text: &str) -> Option<Self> {
        (!text.is_empty()).then(|| Self(text.to_owned()))
    }

    pub fn reveal(&self) -> &str {
        &self.0
    }

    pub(crate) fn is_well_formed(&self) -> bool {
        self.0.chars().all(|c| c.is_ascii_graphic())
    }

    pub(crate) fn is_in(&self, text: &str) -> bool {
        self.0.len() >= TELLING_LENGTH && text.contains(&self.0)
    }

    /// Whether a word has the key, or a telling part of it.
    pub(crate) fn shows_in(&self, word: &str) -> bool {
        let length = self.0.len().min(TELLING_LENGTH);
        self.0.as_bytes().windows(length).any(|part| memchr::memmem::find(word.as_bytes(), part).is_some())
    }
}

impl fmt::Debug for Key {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("Key(…)")
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Kept {
    InKeychain,
    UntilClosed,
}

/// Keys by the scheme, host and port that they are for. Asking the keychain may wait for the user.
#[derive(Clone)]
pub struct Keys {
    typed: Arc<Mutex<FxHashMap<String, Key>>>,
    from_environment: Option<Key>,
    password_from_environment: Option<Key>,
    has_keychain: bool,
}

impl Keys {
    pub fn system() -> Self {
        Self {
            from_environment: std::env::var("REIBUN_API_KEY").ok().and_then(|text| Key::new(&text)),
            password_from_environment: std::env::var("PGPASSWORD").ok().and_then(|text| Key::password(&text)),
            has_keychain: !std::env::var("REIBUN_KEYCHAIN").is_ok_and(|choice| choice == "off"),
            ..Self::in_memory()
        }
    }

    pub fn in_memory() -> Self {
        Self { typed: Arc::default(), from_environment: None, password_from_environment: None, has_keychain: false }
    }

    pub fn get(&self, service: &Service) -> Option<Key> {
        let typed = self.typed().get(service.origin()).cloned();
        let at_hand = typed.or_else(|| self.from_environment.clone());
        at_hand.or_else(|| Key::new(&self.ask_keychain(service.origin(), Entry::get_password)?))
    }

    pub fn set(&self, service: &Service, key: Key) -> Kept {
        self.keep(service.origin(), key)
    }

    pub fn forget(&self, service: &Service) {
        self.typed().remove(service.origin());
        self.ask_keychain(service.origin(), Entry::delete_credential);
    }

    pub fn password(&self, team: &Address) -> Option<Key> {
        let typed = self.typed().get(&team.account()).cloned();
        let at_hand = typed.or_else(|| self.password_from_environment.clone());
        at_hand.or_else(|| Key::password(&self.ask_keychain(&team.account(), Entry::get_password)?))
    }

    pub fn set_password(&self, team: &Address, password: Key) -> Kept {
        self.keep(&team.account(), password)
    }

    fn keep(&self, origin: &str, key: Key) -> Kept {
        self.typed().insert(origin.to_owned(), key.clone());
        match self.ask_keychain(origin, move |entry| entry.set_password(key.reveal())) {
            Some(()) => Kept::InKeychain,
            None => Kept::UntilClosed,
        }
    }

    fn typed(&self) -> MutexGuard<'_, FxHashMap<String, Key>> {
        self.typed.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// On a thread of its own, so that a keychain that never answers is as good as none.
    fn ask_keychain<T: Send + 'static>(
        &self,
        origin: &str,
        ask: impl FnOnce(&Entry) -> keyring::Result<T> + Send + 'static,
    ) -> Option<T> {
        if !self.has_keychain {
            return None;
        }
        let (sender, receiver) = mpsc::channel();
        let origin = origin.to_owned();
        let answer = move || Entry::new(APPLICATION, &origin).and_then(|entry| ask(&entry)).ok();
        std::thread::Builder::new().spawn(move || sender.send(answer()).is_ok()).ok()?;
        receiver.recv_timeout(KEYCHAIN_TIMEOUT).ok()?
    }
}
