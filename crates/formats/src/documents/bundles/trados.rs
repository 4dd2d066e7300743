//! Trados packages: a project file, a folder of SDLXLIFF files for each language, and perhaps memories.

use std::io::Write;
use std::path::Path;

use reibun_text::language::Language;
use reibun_text::records::{Record, Records};
use reibun_text::{SOURCE, TARGET, files};

use super::{BundledFile, has_ending};
use crate::documents::Languages;
use crate::documents::pass::Pass;
use crate::options::{Options, normal_code};
use crate::package::Package;
use crate::xml::Element;
use crate::{FormatError, memories};

pub const PROJECT_PACKAGE: &str = "sdlppx";
pub const RETURN_PACKAGE: &str = "sdlrpx";

/// A target language, with the files that the package has for it.
pub(super) struct Direction {
    pub(super) languages: Languages,
    pub(super) parts: Vec<BundledFile>,
}

pub fn is_package(path: &Path) -> bool {
    [PROJECT_PACKAGE, RETURN_PACKAGE].contains(&files::extension(path).as_str())
}

/// The languages that a package is to be translated into. Any other file has none.
pub fn targets(path: &Path) -> Vec<Language> {
    let read = || directions(&mut Package::open(&files::read_bytes(path).ok()?).ok()?).ok();
    let all = is_package(path).then(read).flatten().unwrap_or_default();
    all.iter().filter_map(|direction| direction.languages[TARGET].as_ref()?.parse().ok()).collect()
}

fn project_entry(package: &Package) -> Result<String, FormatError> {
    let entries = package.entry_names().into_iter().filter(|entry| has_ending(entry, ".sdlproj"));
    entries.min_by_key(String::len).ok_or(FormatError::NoTradosPackage)
}

fn language_of(file: &Element) -> Option<String> {
    file.attribute("LanguageCode").map(normal_code)
}

/// The paths, in lower case, of the files that are sent for reference.
fn references(project: &Element) -> Vec<String> {
    let mut files = project.all_named("ProjectFile");
    files.retain(|file| file.attribute("Role") == Some("Reference"));
    let versions = files.into_iter().flat_map(|file| file.all_named("FileVersion"));
    versions.filter_map(|version| Some(version.attribute("PhysicalPath")?.replace('\\', "/").to_lowercase())).collect()
}

/// There is at least one.
pub(super) fn directions(package: &mut Package) -> Result<Vec<Direction>, FormatError> {
    let entry = project_entry(package)?;
    let (project, entries) = (package.xml(&entry)?.1, package.entry_names());
    let listed: Vec<String> = project.all_named("LanguageFile").into_iter().filter_map(language_of).collect();
    let (references, mut directions) = (references(&project), Vec::<Direction>::new());
    for direction in project.all_named("LanguageDirection") {
        let languages =
            ["SourceLanguageCode", "TargetLanguageCode"].map(|name| direction.attribute(name).map(normal_code));
        let Some(target) = &languages[TARGET] else { continue };
        let part = |entry: &String| {
            let path = entry.replace('\\', "/");
            let (folder, name) = path.split_once('/')?;
            let is_work = has_ending(name, ".sdlxliff") && !references.contains(&path.to_lowercase());
            (is_work && normal_code(folder) == *target)
                .then(|| BundledFile { entry: entry.clone(), name: name.to_owned() })
        };
        let parts: Vec<BundledFile> = entries.iter().filter_map(part).collect();
        let is_sent = !parts.is_empty() && (listed.is_empty() || listed.contains(target));
        if is_sent && directions.iter().all(|other| other.languages != languages) {
            directions.push(Direction { languages, parts });
        }
    }
    if directions.is_empty() {
        return Err(FormatError::PackageNotPrepared);
    }
    Ok(directions)
}

/// The place of the direction that is the project's.
pub(super) fn choose(directions: &[Direction], options: &Options) -> Result<usize, FormatError> {
    let (target, all) =
        (|at: usize| directions[at].languages[TARGET].as_deref().unwrap_or_default(), 0..directions.len());
    let fitting: Vec<usize> =
        all.clone().filter(|&at| options.is_reversed(&directions[at].languages) == Ok(false)).collect();
    let exact = fitting.iter().find(|&&at| target(at) == options.languages[TARGET].tag());
    if let (Some(&at), _) | (None, &[at]) = (exact, fitting.as_slice()) {
        return Ok(at);
    }
    let source = directions.first().and_then(|first| first.languages[SOURCE].as_deref()).unwrap_or_default();
    let ([from, to], targets) = (&options.languages, all.map(target).collect::<Vec<_>>().join(", "));
    let remedy = if fitting.is_empty() { "" } else { "; the project must name the region" };
    Err(FormatError::PackageLanguages {
        from: from.to_string(),
        to: to.to_string(),
        own_from: source.to_string(),
        own_to: targets.to_string(),
        remedy,
    })
}

pub(in crate::documents) fn check_languages(bytes: &[u8], options: &Options) -> Result<(), FormatError> {
    choose(&directions(&mut Package::open(bytes)?)?, options).map(drop)
}

/// The pairs of the package's memories. One that cannot be read is named in the remark, unless it is only for
/// other languages.
pub(super) fn memories(package: &mut Package, options: &Options) -> Records<Record> {
    let (mut all, mut failures) = (Records::default(), Vec::new());
    for entry in package.entry_names() {
        let Some(ending) = [".sdltm", ".tmx"].into_iter().find(|ending| has_ending(&entry, ending)) else { continue };
        match package.entry_bytes(&entry).and_then(|bytes| read_memory(&bytes, ending, options)) {
            Ok(own) => {
                all.kept.extend(own.kept);
                all.skipped.extend(own.skipped);
            }
            Err(cause) if cause.is_about_languages() => {}
            Err(cause) => failures.push(format!("its memory {entry} is left out: {cause}")),
        }
    }
    Records { remark: (!failures.is_empty()).then(|| failures.join("; ")), ..all }
}

/// SQLite needs a file. Its name is ours, and not the archive's.
fn read_memory(bytes: &[u8], ending: &str, options: &Options) -> Result<Records<Record>, FormatError> {
    let mut file = tempfile::Builder::new().suffix(ending).tempfile().map_err(FormatError::foreign)?;
    file.write_all(bytes).map_err(FormatError::foreign)?;
    memories::read_memory(file.path(), options)
        .map_err(|error| error.cause().cloned().unwrap_or_else(|| FormatError::foreign(error)))
}

/// The package as it goes back. Its project file no longer lists the other target languages, so that their
/// untranslated files cannot take the place of a colleague's.
pub(in crate::documents) fn returned(bytes: &[u8], languages: &Languages) -> Result<Option<Vec<u8>>, FormatError> {
    let mut package = Package::open(bytes)?;
    let entry = project_entry(&package)?;
    package.edit(&entry, |source, project| {
        let mut visit_nothing = |_| None;
        let mut pass = Pass::new(source, &mut visit_nothing);
        if project.attribute("PackageType") != Some("ReturnPackage") {
            pass.set_attribute(project, "PackageType", "ReturnPackage");
        }
        let mut others = project.all_named("LanguageFile");
        others.retain(|file| language_of(file).is_some_and(|code| !languages.contains(&Some(code))));
        let ids: Vec<&str> = others.iter().filter_map(|file| file.attribute("Guid")).collect();
        let mentions = project
            .find_all(&|element: &Element| element.attribute("LanguageFileGuid").is_some_and(|id| ids.contains(&id)));
        for element in others.iter().chain(&mentions) {
            pass.replace(source[..element.bytes.start].trim_end().len()..element.bytes.end, String::new());
        }
        Ok(pass.finish())
    })?;
    package.finish()
}
