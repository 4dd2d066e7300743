//! A project as one file for a colleague: a zip of the project file, the store and all files that it names.

use std::collections::HashSet;
use std::fs::File;
use std::io::Read;
use std::ops::Deref;
use std::path::{Path, PathBuf};

use zip::write::SimpleFileOptions;

use reibun_text::error::{Cause, Error, InFile, Result};
use reibun_text::files;

use super::Project;
use super::file::{self, ProjectFile};
use crate::error::ProjectError;
use crate::handles::Copies;

pub const EXTENSION: &str = "reibunpack";
/// A pack may unpack to so many times its size, and a little more.
const MOST_GROWTH: u64 = 200;

/// The name itself, and then others to use where that is taken.
pub(crate) fn names_like(name: &str) -> impl Iterator<Item = String> {
    std::iter::once(name.to_owned()).chain((2..).map(move |number| format!("{number}-{name}")))
}

/// Returns the name of the project file.
pub(crate) fn extract(pack: &Path, folder: &Path) -> Result<PathBuf> {
    let damaged = |cause: Cause| Error::file(pack, ProjectError::DamagedPack(cause));
    let input = File::open(pack).in_file(pack)?;
    let mut room = MOST_GROWTH * input.metadata().in_file(pack)?.len() + (64 << 20);
    let (mut archive, mut project) = (zip::ZipArchive::new(input).map_err(|cause| damaged(cause.into()))?, None);
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(|cause| damaged(cause.into()))?;
        let name = entry
            .enclosed_name()
            .filter(|name| name.components().count() == 1)
            .ok_or_else(|| damaged(ProjectError::PackHasFolders.into()))?;
        let mut output = File::create_new(folder.join(&name)).map_err(|cause| damaged(cause.into()))?;
        let length = std::io::copy(&mut entry.take(room + 1), &mut output).in_file(pack)?;
        room = room
            .checked_sub(length)
            .ok_or_else(|| damaged(ProjectError::PackGrowsTooMuch { times: MOST_GROWTH }.into()))?;
        project = project.or((files::extension(&name) == "reibun").then_some(name));
    }
    let name = project.ok_or_else(|| damaged(ProjectError::PackLacksProject.into()))?;
    // A stranger's project must not reach for the files of this machine.
    let mut file = ProjectFile::read(&folder.join(&name)).map_err(|cause| damaged(cause.into()))?;
    if !file.attached.is_empty() {
        return Err(damaged(ProjectError::PackNamesOthers.into()));
    }
    let (store, seed) = (file.store.clone(), file.seed.clone());
    match file
        .paths_mut()
        .map(|path| path.clone())
        .chain([store])
        .chain(seed)
        .find(|path| files::name(Path::new(path)) != *path || !folder.join(path).is_file())
    {
        Some(missing) => Err(damaged(ProjectError::PackLacks { file: missing.to_string() }.into())),
        None => Ok(name),
    }
}

impl Project {
    /// Into a new folder, by default beside the pack. Returns the project file.
    pub fn unpack(pack: &Path, folder: Option<&Path>) -> Result<PathBuf> {
        let stem = pack.file_stem().unwrap_or_default().to_string_lossy();
        let beside = (1..)
            .map(|number| pack.with_file_name(if number == 1 { stem.to_string() } else { format!("{stem} {number}") }))
            .find(|own| !own.exists());
        let folder = std::path::absolute(folder.or(beside.as_deref()).unwrap_or(pack)).in_file(pack)?;
        if folder.read_dir().map_or(folder.exists(), |mut entries| entries.next().is_some()) {
            return Err(Error::file(&folder, ProjectError::FolderNotEmpty));
        }
        let parent = folder.parent().unwrap_or(&folder);
        let draft = std::fs::create_dir_all(parent).and_then(|()| tempfile::tempdir_in(parent)).in_file(&folder)?;
        let name = extract(pack, draft.path())?;
        Self::open(&draft.path().join(&name), draft.path())?;
        let _ = std::fs::remove_dir(&folder);
        std::fs::rename(draft.path(), &folder).in_file(&folder).map(|()| folder.join(name))
    }
}

impl<P: Deref<Target = Project>> Copies<P> {
    pub fn pack(&self, output: &Path) -> Result<()> {
        self.project.check_output(output, None)?;
        let (scratch, mut file) = (tempfile::tempdir().in_file(output)?, ProjectFile::read(&self.project.path)?);
        let [project, store] =
            ["reibun", "sqlite"].map(|extension| files::name(&self.project.path.with_extension(extension)));
        let mut parts: Vec<(String, PathBuf)> =
            [&project, &store].map(|name| (name.clone(), scratch.path().join(name))).into();
        let mut taken: HashSet<String> = parts.iter().map(|(name, _)| name.to_lowercase()).collect();
        for path in file.paths_mut() {
            let (source, own) = (file::resolve(&self.project.path, path), files::name(Path::new(path)));
            *path = names_like(&own).find(|name| taken.insert(name.to_lowercase())).unwrap_or_default();
            parts.push((path.clone(), source));
        }
        (file.store, file.seed, file.attached) = (store, None, Vec::new());
        file.write(&parts[0].1)?;
        self.project.store.fork(&parts[1].1)?;
        let mut writer = zip::ZipWriter::new(files::draft_of(output)?);
        for (name, source) in &parts {
            let mut input = File::open(source).in_file(source)?;
            let is_large = input.metadata().in_file(source)?.len() >= 1 << 31;
            writer.start_file(name, SimpleFileOptions::default().large_file(is_large)).in_file(output)?;
            std::io::copy(&mut input, &mut writer).in_file(output)?;
        }
        files::finish(writer.finish().in_file(output)?, output)
    }
}
