//! The bilingual dictionaries that are installed on this machine: EDICT, and FreeDict's in dictd's format.

use std::ops::Deref;
use std::path::PathBuf;

use reibun_formats::word_lists::freedict_languages;
use reibun_text::error::Result;
use reibun_text::files;
use reibun_text::language::Language;

use super::Project;
use crate::handles::Terms;

/// Below a data folder, as Debian's packages have them.
const EDICT_FILE: &str = "edict/edict";
const DICTD_FOLDER: &str = "dictd";
const EDICT_LANGUAGES: [&str; 2] = ["ja", "en"];

#[derive(Clone, PartialEq, Debug)]
pub struct InstalledDictionary {
    pub name: &'static str,
    pub path: PathBuf,
}

/// The user's data folder, and those of the system. Windows and macOS have no packages of these dictionaries.
pub fn data_folders() -> Vec<PathBuf> {
    let mut folders = Vec::from_iter(directories::BaseDirs::new().map(|user| user.data_dir().to_owned()));
    folders.extend(std::env::var_os("XDG_DATA_DIRS").iter().flat_map(std::env::split_paths));
    folders.extend(["/usr/local/share", "/usr/share"].map(PathBuf::from));
    folders.retain(|folder| folder.is_absolute());
    folders
}

/// At most one of each kind. One for the other direction serves too, since it is then read backwards.
pub fn installed(languages: [&Language; 2], folders: &[PathBuf]) -> Vec<InstalledDictionary> {
    let [source, target] = languages.map(Language::primary);
    let directions = [[source, target], [target, source]];
    let edict = folders.iter().map(|folder| folder.join(EDICT_FILE)).find(|path| path.is_file());
    let edict = edict.filter(|_| directions.contains(&EDICT_LANGUAGES));

    let listed = folders.iter().filter_map(|folder| std::fs::read_dir(folder.join(DICTD_FOLDER)).ok()).flatten();
    let indexes: Vec<PathBuf> =
        listed.flatten().map(|entry| entry.path()).filter(|path| files::extension(path) == "index").collect();
    let freedict = directions
        .iter()
        .find_map(|wanted| indexes.iter().find(|path| freedict_languages(path).is_some_and(|own| own == *wanted)));

    let found = [("EDICT", edict), ("FreeDict", freedict.cloned())];
    found.into_iter().filter_map(|(name, path)| Some(InstalledDictionary { name, path: path? })).collect()
}

impl<P: Deref<Target = Project>> Terms<P> {
    pub fn has_imported(&self, dictionary: &InstalledDictionary) -> Result<bool> {
        let name = files::name(&dictionary.path);
        Ok(self.project.memory().imports()?.iter().any(|import| import.file == name))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::options;
    use reibun_formats::word_lists::read_dictionary;
    use reibun_testing::language;

    /// With articles of fewer than 64 bytes in all.
    fn install(folder: &tempfile::TempDir, name: &str, articles: &[&str]) -> PathBuf {
        let digit = |number: usize| b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"[number] as char;
        let (mut index, mut start) = (String::new(), 0);
        for article in articles {
            let key = article.split_whitespace().next().unwrap();
            index += &format!("{key}\t{}\t{}\n", digit(start), digit(article.len()));
            start += article.len();
        }
        let path = folder.path().join(DICTD_FOLDER).join(name).with_extension("index");
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(&path, index).unwrap();
        std::fs::write(path.with_extension("dict"), articles.concat()).unwrap();
        path
    }

    fn entries(path: &std::path::Path, languages: &str) -> Vec<String> {
        let entries = read_dictionary(path, &options(languages)).unwrap().kept;
        entries.iter().map(|entry| format!("{}={}", entry.headword, entry.value)).collect()
    }

    #[test]
    fn those_of_the_languages_are_found_and_their_own_direction_comes_first() {
        let folder = tempfile::tempdir().unwrap();
        for name in ["freedict-spa-eng", "freedict-eng-spa", "freedict-deu-eng", "gcide"] {
            install(&folder, name, &[]);
        }
        std::fs::create_dir(folder.path().join("edict")).unwrap();
        std::fs::write(folder.path().join(EDICT_FILE), "").unwrap();
        let found = |tags: [&str; 2]| {
            let found = installed(tags.map(language).each_ref(), &["missing".into(), folder.path().to_owned()]);
            found.iter().map(|own| files::name(&own.path)).collect::<Vec<_>>()
        };
        assert_eq!(found(["en-GB", "es"]), ["freedict-eng-spa.index"]);
        assert_eq!(found(["en", "de"]), ["freedict-deu-eng.index"]);
        assert_eq!(found(["en", "ja"]), ["edict"]);
        assert_eq!(found(["ja", "es"]), [""; 0]);
    }

    #[test]
    fn freedict_is_read_in_the_direction_of_the_project() {
        let folder = tempfile::tempdir().unwrap();
        let path = install(&folder, "freedict-spa-eng", &["lavar /labar/\nto wash\n"]);
        assert_eq!([entries(&path, "es en"), entries(&path, "en es")], [["lavar=wash"], ["wash=lavar"]]);
    }

    #[test]
    fn a_definition_is_no_translation() {
        let folder = tempfile::tempdir().unwrap();
        let articles = ["00databaseshort WikDict\n", "file\n1. lima 2.\na tool\n2. fila\na row\n"];
        assert_eq!(entries(&install(&folder, "freedict-eng-spa", &articles), "en es"), ["file=lima", "file=fila"]);
    }
}
