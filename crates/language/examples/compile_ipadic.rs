//! Compiles the IPADIC sources (Debian's `mecab-ipadic`) into the dictionary that Reibun embeds:
//!
//! ```sh
//! cargo run --release -p reibun-language --example compile_ipadic /usr/share/mecab/dic/ipadic | zstd -19 > assets/ipadic/ipadic.zst
//! ```

use std::error::Error;
use std::path::{Path, PathBuf};

fn main() -> Result<(), Box<dyn Error>> {
    let folder = PathBuf::from(std::env::args_os().nth(1).ok_or("name the folder of the IPADIC sources")?);
    let mut paths = std::fs::read_dir(&folder)?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>()?;
    paths.sort();
    let mut lexicon = String::new();
    for path in paths.iter().filter(|path| path.extension().is_some_and(|extension| extension == "csv")) {
        lexicon.extend(read(path)?.lines().filter_map(shorten));
    }
    let unknown: String = read(&folder.join("unk.def"))?.lines().filter_map(shorten).collect();
    let dictionary = vibrato::SystemDictionaryBuilder::from_readers(
        lexicon.as_bytes(),
        read(&folder.join("matrix.def"))?.as_bytes(),
        read(&folder.join("char.def"))?.as_bytes(),
        unknown.as_bytes(),
    )?;
    dictionary.write(std::io::BufWriter::new(std::io::stdout()))?;
    Ok(())
}

fn read(path: &Path) -> std::io::Result<String> {
    Ok(encoding_rs::EUC_JP.decode(&std::fs::read(path)?).0.into_owned())
}

/// Keeps the part of speech with its inflection, the base form where it differs, and the reading.
fn shorten(row: &str) -> Option<String> {
    let cells: Vec<&str> = row.split(',').map(|cell| if cell == "*" { "" } else { cell }).collect();
    let tag = [4, 5, 6, 9].iter().filter_map(|&at| cells.get(at).copied()).filter(|cell| !cell.is_empty());
    let base = cells.get(10).filter(|base| **base != cells[0]).unwrap_or(&"");
    let reading = cells.get(11).unwrap_or(&"");
    Some(format!("{},{},{base},{reading}\n", cells.get(..4)?.join(","), tag.collect::<Vec<_>>().join("-")))
}
