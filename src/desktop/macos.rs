//! macOS: the bundle declares the file type, and a double-clicked file arrives as an event.

use std::ffi::{CStr, OsStr, c_char};
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;
use std::sync::{Mutex, OnceLock, PoisonError};

use objc2::runtime::{AnyClass, AnyObject, Imp, Sel};
use objc2::{msg_send, sel};

use crate::error::{Error, Result};

static OPENED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
static WAKE: OnceLock<Box<dyn Fn() + Send + Sync>> = OnceLock::new();

type OpenUrls = extern "C-unwind" fn(&AnyObject, Sel, &AnyObject, &AnyObject);

extern "C-unwind" fn open_urls(_: &AnyObject, _: Sel, _: &AnyObject, urls: &AnyObject) {
    // SAFETY: AppKit passes an NSArray of file URLs, whose paths live until the autorelease pool drains.
    let count: usize = unsafe { msg_send![urls, count] };
    for at in 0..count {
        let path = unsafe {
            let url: *mut AnyObject = msg_send![urls, objectAtIndex: at];
            let path: *const c_char = msg_send![url, fileSystemRepresentation];
            (!path.is_null()).then(|| PathBuf::from(OsStr::from_bytes(CStr::from_ptr(path).to_bytes())))
        };
        OPENED.lock().unwrap_or_else(PoisonError::into_inner).extend(path);
    }
    WAKE.get().into_iter().for_each(|wake| wake());
}

/// winit insists on its own application delegate, so the method is added to its class. Call this once the event loop
/// is built and before it runs: the file that started the program arrives first of all.
pub(crate) fn listen_for_files() {
    if let Some(class) = AnyClass::get(c"WinitApplicationDelegate") {
        // SAFETY: the function has the signature that the type encoding gives.
        unsafe {
            let method = std::mem::transmute::<OpenUrls, Imp>(open_urls);
            objc2::ffi::class_addMethod(
                std::ptr::from_ref(class).cast_mut(),
                sel!(application:openURLs:),
                method,
                c"v@:@@".as_ptr(),
            );
        }
    }
}

/// The files that were opened since the last call. `wake` is called whenever there are more.
pub(crate) fn opened_files(wake: impl Fn() + Send + Sync + 'static) -> Vec<PathBuf> {
    WAKE.get_or_init(|| Box::new(wake));
    std::mem::take(&mut *OPENED.lock().unwrap_or_else(PoisonError::into_inner))
}

pub(crate) fn register() -> Result<String> {
    Ok("On macOS the application bundle registers itself: move Reibun.app to Applications.".into())
}

pub(crate) fn unregister() -> Result<()> {
    Err(Error::Other("on macOS the application bundle holds the registration: move Reibun.app to the Bin".into()))
}

pub(crate) fn is_registered() -> bool {
    true
}
