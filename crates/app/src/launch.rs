//! Opening the native window, or saying why that cannot be done.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::time::Duration;

use eframe::egui;

use reibun_project::samples::SAMPLES;
use reibun_project::{Project, dictionaries, speller};
use reibun_services::{Keys, RetryPolicy};
use reibun_text::error::{Error, Result};

use super::recent::Recent;
use super::{App, Opening, sources};
use crate::desktop::{self, instance};
use crate::environment::Environment;
use crate::error::WindowError;

/// A display or a graphics driver that has not answered by then never will.
const LONGEST_START: Duration = Duration::from_secs(30);

const NO_DISPLAY: &str = "there is no display";
const NO_ANSWER: &str = "the display cannot be used";
const NO_OPENGL: &str = "this computer offers no OpenGL 2.0, with which Reibun draws its window";
const GETTING_OPENGL: &str = if cfg!(windows) {
    "Any one of these helps:\n\n\
     1. Update the graphics driver, through Windows Update or from the computer's maker.\n\
     2. Install Microsoft's free “OpenCL, OpenGL, and Vulkan Compatibility Pack” from the Microsoft Store.\n\
     3. On a remote desktop or in a virtual machine, ask your administrator to turn on graphics acceleration, or to put \
     the software renderer of Mesa 3D (opengl32.dll and the files that come with it) in the folder of reibun.exe.\n\n\
     Then start Reibun again. Your projects are untouched."
} else {
    "Install the driver for your graphics card, or Mesa, which needs none (on Debian and Ubuntu: libgl1-mesa-dri and \
     libglx-mesa0). Then start Reibun again. Your projects are untouched."
};
const NO_LIBRARY: &str = "a library for the display, the keyboard or OpenGL is missing or has failed";

pub fn run(project: Option<PathBuf>) -> Result<()> {
    let home = desktop::home();
    if !has_display() {
        desktop::log_fault(&home, format_args!("the window cannot open: {NO_DISPLAY}"));
        if let Some(project) = project.as_ref().filter(|path| Opening::of(path) == Opening::Project) {
            Project::open(project, &home)?;
        }
        return Err(without_window(NO_DISPLAY, &home));
    }
    let wanted = project.clone().or(Recent::load(&home).projects.into_iter().next());
    if wanted.is_some_and(|wanted| instance::claim(&home, &wanted, || ()).is_none()) {
        return Ok(());
    }
    desktop::log_panics(&home);
    let options = native_options();
    let environment = Environment {
        home: home.clone(),
        spelling_folders: speller::system_folders(),
        data_folders: dictionaries::data_folders(),
        sources: sources::all(),
        keys: Keys::system(),
        retry_policy: RetryPolicy::default(),
        is_native: true,
        is_registered: desktop::system::is_registered(),
    };
    let (watch, mut has_opened) = (watch_start(home.clone()), false);
    let create = |creation: &eframe::CreationContext| {
        drop(watch);
        has_opened = true;
        Ok(Box::new(App::new(&creation.egui_ctx, environment, project)) as _)
    };
    // winit and glutin panic where a library, or a usable kind of OpenGL, is missing.
    let (cause, details) = match catch_unwind(AssertUnwindSafe(|| run_native(options, Box::new(create)))) {
        Ok(Ok(())) => return Ok(()),
        Ok(Err(error @ (eframe::Error::Winit(_) | eframe::Error::WinitEventLoop(_)))) => (NO_ANSWER, error.to_string()),
        Ok(Err(error)) => (NO_OPENGL, error.to_string()),
        Err(panic) => (NO_LIBRARY, message_of(&*panic).to_owned()),
    };
    if has_opened {
        let failure = "the window has closed after a fault. All that was saved is there when you start again";
        alert(&home, failure, "", &details);
        return Err(Error::other(WindowError::Closed { failure: failure.to_string(), details: details.to_string() }));
    }
    Err(refuse(cause, &details, &home))
}

fn message_of(panic: &(dyn Any + Send)) -> &str {
    let formatted = panic.downcast_ref::<String>().map(String::as_str);
    formatted.or(panic.downcast_ref::<&str>().copied()).unwrap_or("an unknown fault")
}

fn has_display() -> bool {
    let is_set = |name: &str| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    cfg!(any(windows, target_os = "macos")) || ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(is_set)
}

fn native_options() -> eframe::NativeOptions {
    let icon = eframe::icon_data::from_png_bytes(desktop::icon_png(128)).unwrap_or_default();
    let viewport = egui::ViewportBuilder::default().with_title("Reibun").with_app_id("reibun").with_icon(icon);
    let viewport = viewport.with_inner_size([1260.0, 720.0]).with_min_inner_size([900.0, 560.0]);
    eframe::NativeOptions { viewport, ..Default::default() }
}

/// Ends the program unless what it returns is dropped in time. No project is open by then.
fn watch_start(home: PathBuf) -> Sender<()> {
    let (watch, ended) = channel();
    std::thread::spawn(move || {
        if ended.recv_timeout(LONGEST_START) == Err(RecvTimeoutError::Timeout) {
            eprintln!("reibun: {}", refuse(NO_ANSWER, "it has not answered in time", &home));
            std::process::exit(1);
        }
    });
    watch
}

#[cfg(not(target_os = "macos"))]
fn run_native(options: eframe::NativeOptions, create: eframe::AppCreator) -> eframe::Result {
    eframe::run_native("Reibun", options, create)
}

#[cfg(target_os = "macos")]
fn run_native(options: eframe::NativeOptions, create: eframe::AppCreator) -> eframe::Result {
    let events = winit::event_loop::EventLoop::<eframe::UserEvent>::with_user_event().build()?;
    desktop::system::listen();
    let mut app = eframe::create_native("Reibun", options, create, &events);
    Ok(events.run_app(&mut app)?)
}

/// Says why there is no window in the log and in a dialog, and returns the same for the terminal.
fn refuse(cause: &str, details: &str, home: &Path) -> Error {
    let advice = if cause == NO_ANSWER { "" } else { GETTING_OPENGL };
    alert(home, &format!("the window cannot open: {cause}"), advice, details);
    without_window(&format!("{cause} ({details})"), home)
}

/// The details are the words of a library, which would only bewilder in a dialog.
fn alert(home: &Path, failure: &str, advice: &str, details: &str) {
    desktop::log_fault(home, format_args!("{failure} ({details})"));
    let (failure, log) = (reibun_text::spelling::capitalise(failure), home.join(desktop::FAULT_LOG));
    let paragraphs = [format!("{failure}."), advice.to_owned(), format!("The details are in {}.", log.display())];
    desktop::alert::show(&paragraphs.into_iter().filter(|own| !own.is_empty()).collect::<Vec<_>>().join("\n\n"));
}

fn without_window(cause: &str, home: &Path) -> Error {
    let program = std::env::args_os().next().map_or("reibun".into(), |name| name.to_string_lossy().into_owned());
    match SAMPLES[0].working_copy(home) {
        Ok([project, document]) => Error::other(WindowError::NoWindow {
            cause: cause.to_string(),
            program: program.to_string(),
            project: project.display().to_string(),
            document: document.display().to_string(),
        }),
        Err(error) => Error::other(WindowError::NoWindowNorSample {
            cause: cause.to_string(),
            program: program.to_string(),
            error: error.to_string(),
        }),
    }
}
