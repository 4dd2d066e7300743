//! macOS: the bundle declares the file type, and a double-clicked file arrives as an event, as does Cmd+Q.

use std::ffi::{CStr, OsStr, c_char};
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;
use std::sync::{Mutex, OnceLock, PoisonError};

use objc2::runtime::{AnyClass, AnyObject, Imp, Sel};
use objc2::{msg_send, sel};

use reibun_text::error::{Error, Result};

use crate::error::WindowError;

/// What the system has asked of the program.
#[derive(Default)]
pub(crate) struct Requests {
    pub files: Vec<PathBuf>,
    pub(crate) quits: bool,
}

/// AppKit's `NSTerminateCancel`.
const TERMINATE_CANCEL: usize = 0;

static REQUESTS: Mutex<Requests> = Mutex::new(Requests { files: Vec::new(), quits: false });
static WAKE: OnceLock<Box<dyn Fn() + Send + Sync>> = OnceLock::new();

type OpenUrls = extern "C-unwind" fn(&AnyObject, Sel, &AnyObject, &AnyObject);
type ShouldTerminate = extern "C-unwind" fn(&AnyObject, Sel, &AnyObject) -> usize;

extern "C-unwind" fn open_urls(_: &AnyObject, _: Sel, _: &AnyObject, urls: &AnyObject) {
    // SAFETY: AppKit passes an NSArray of file URLs, whose paths live until the autorelease pool drains.
    let count: usize = unsafe { msg_send![urls, count] };
    for at in 0..count {
        let path = unsafe {
            let url: *mut AnyObject = msg_send![urls, objectAtIndex: at];
            let path: *const c_char = msg_send![url, fileSystemRepresentation];
            (!path.is_null()).then(|| PathBuf::from(OsStr::from_bytes(CStr::from_ptr(path).to_bytes())))
        };
        REQUESTS.lock().unwrap_or_else(PoisonError::into_inner).files.extend(path);
    }
    WAKE.get().into_iter().for_each(|wake| wake());
}

/// Cmd+Q and the Dock would end the process at once. So that is refused, and the window is asked to close, which saves
/// first or warns.
extern "C-unwind" fn should_terminate(_: &AnyObject, _: Sel, _: &AnyObject) -> usize {
    REQUESTS.lock().unwrap_or_else(PoisonError::into_inner).quits = true;
    WAKE.get().into_iter().for_each(|wake| wake());
    TERMINATE_CANCEL
}

/// winit insists on its own application delegate, so the methods are added to its class. Call this once the event loop
/// is built and before it runs: the file that started the program arrives first of all.
pub(crate) fn listen() {
    let Some(class) = AnyClass::get(c"WinitApplicationDelegate") else { return };
    // SAFETY: each function has the signature that its type encoding gives.
    unsafe {
        for (selector, method, encoding) in [
            (sel!(application:openURLs:), std::mem::transmute::<OpenUrls, Imp>(open_urls), c"v@:@@"),
            (sel!(applicationShouldTerminate:), std::mem::transmute::<ShouldTerminate, Imp>(should_terminate), c"Q@:@"),
        ] {
            objc2::ffi::class_addMethod(std::ptr::from_ref(class).cast_mut(), selector, method, encoding.as_ptr());
        }
    }
}

/// Those since the last call. `wake` is called whenever there are more.
pub(crate) fn requests(wake: impl Fn() + Send + Sync + 'static) -> Requests {
    WAKE.get_or_init(|| Box::new(wake));
    std::mem::take(&mut *REQUESTS.lock().unwrap_or_else(PoisonError::into_inner))
}

pub fn register() -> Result<String> {
    Ok("On macOS the application bundle registers itself: move Reibun.app to Applications.".into())
}

pub fn unregister() -> Result<()> {
    Err(Error::other(WindowError::RegisteredByBundle))
}

pub(crate) fn is_registered() -> bool {
    true
}
