//! Tells whether any program has a store open. SQLite's own locks cannot, once the store is damaged or gone.

use std::fs::{File, TryLockError};
use std::path::Path;
use std::time::Duration;

use reibun_text::error::{Error, Result};

use crate::error::StoreError;

/// A window that has just closed its project may need a moment to let go.
const TRIES: u32 = 20;
const PAUSE: Duration = Duration::from_millis(100);

/// The system gives it up when its program ends, however that happens. Where files cannot be locked it is empty.
#[derive(Default)]
pub(super) struct Lock {
    _file: Option<File>,
}

fn open(store: &Path) -> Option<File> {
    let path = store.canonicalize().unwrap_or_else(|_| store.to_owned()).with_added_extension("lock");
    File::open(&path).or_else(|_| File::create(&path)).ok()
}

impl Lock {
    /// Waits while the store is being replaced.
    pub(super) fn shared(store: &Path) -> Self {
        Self { _file: open(store).filter(|file| file.lock_shared().is_ok()) }
    }

    pub(super) fn exclusive(store: &Path) -> Result<Self> {
        let Some(file) = open(store) else { return Ok(Self::default()) };
        for _ in 0..TRIES {
            match file.try_lock() {
                Err(TryLockError::WouldBlock) => std::thread::sleep(PAUSE),
                Ok(()) | Err(TryLockError::Error(_)) => return Ok(Self { _file: Some(file) }),
            }
        }
        Err(Error::file(store, StoreError::InUse))
    }
}
