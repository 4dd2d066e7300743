//! A project is open in one window at most. The lock ends with its process, so a crash leaves none behind.

use std::fs::{File, TryLockError};
use std::path::Path;
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::time::Duration;

use reibun_text::hashing::hash_bytes;

const GLANCE: Duration = Duration::from_millis(400);

pub(crate) struct Claim {
    lock: Option<File>,
    /// Dropping it ends the watch.
    _watch: Sender<()>,
}

/// Nothing if another window has the project, which is then asked to come forward. Otherwise `raise` is called
/// whenever another asks. Where no lock can be made, the project opens all the same.
pub(crate) fn claim(home: &Path, project: &Path, raise: impl Fn() + Send + 'static) -> Option<Claim> {
    // A project that is about to be made must have the name that it will have then.
    let path = std::path::absolute(project).unwrap_or_default();
    let unmade = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    let (folder, whole) = (home.join("open"), path.canonicalize().ok().or_else(unmade).unwrap_or(path.clone()));
    let name = folder.join(format!("{:016x}", hash_bytes(whole.as_os_str().as_encoded_bytes())));
    let (lock, request) =
        (std::fs::create_dir_all(&folder).and_then(|()| File::create(&name)).ok(), name.with_extension("raise"));
    if let Some(Err(TryLockError::WouldBlock)) = lock.as_ref().map(File::try_lock) {
        let _ = File::create(request);
        return None;
    }
    let (watch, ended) = channel();
    std::thread::spawn(move || {
        while ended.recv_timeout(GLANCE) == Err(RecvTimeoutError::Timeout) {
            if std::fs::remove_file(&request).is_ok() {
                raise();
            }
        }
    });
    Some(Claim { lock, _watch: watch })
}

impl Drop for Claim {
    /// A child process that is just starting may still share the file, and with it the lock.
    fn drop(&mut self) {
        let _ = self.lock.as_ref().map(File::unlock);
    }
}
