//! PowerPoint presentations: which parts have text, and in what order (ISO 29500-1, 13 and 19).

use super::drawing::alignment::Inherited;
use super::drawing::{Drawings, Scope};
use super::pass::Visitor;
use super::setting::Role;
use crate::FormatError;
use crate::options::Options;
use crate::package::Package;

pub(super) fn traverse_package(
    bytes: &[u8],
    options: &Options,
    visit: Visitor,
) -> Result<Option<Vec<u8>>, FormatError> {
    let mut package = Package::open(bytes)?;
    let main = package.main_part("ppt/presentation.xml")?;
    let (_, presentation) = package.xml(&main)?;
    if presentation.local_name() != "presentation" {
        return Err(FormatError::NoPresentation);
    }
    let mut drawings = Drawings::new(options);
    let slides = presentation.child("sldIdLst").map(|list| list.all_named("sldId")).unwrap_or_default();
    for slide in package.referred_to(&main, &slides)? {
        let mut scope = Scope::default();
        scope.inherited = inherited(&mut package, &slide, &drawings)?;
        drawings.part(&mut package, &slide, &mut scope, visit)?;
        for (kind, role) in [("notesSlide", Role::SpeakerNote), ("comments", Role::Comment)] {
            for name in package.related_as(&slide, &[kind])? {
                drawings.part(&mut package, &name, &mut Scope::of(role), visit)?;
            }
        }
    }
    // Each layout repeats the prompts and the footer of its master.
    let mut scope = Scope::with_repeats(Role::Layout);
    for master in package.related_as(&main, &["slideMaster", "notesMaster", "handoutMaster"])? {
        let layouts = package.related_as(&master, &["slideLayout"])?;
        for name in [master].into_iter().chain(layouts) {
            scope.inherited = inherited(&mut package, &name, &drawings)?;
            drawings.part(&mut package, &name, &mut scope, visit)?;
        }
    }
    package.finish()
}

/// What a slide, a layout or a master takes its alignment from. Only a change of direction needs to know.
fn inherited(package: &mut Package, name: &str, drawings: &Drawings) -> Result<Inherited, FormatError> {
    if !drawings.is_mirrored() {
        return Ok(Inherited::default());
    }
    let (_, root) = package.xml(name)?;
    let kinds: &[&str] = match root.local_name() {
        "sld" => &["slideLayout", "slideMaster"],
        "sldLayout" => &["slideMaster"],
        _ => return Ok(Inherited(vec![root])),
    };
    let (mut roots, mut below) = (Vec::new(), name.to_owned());
    for kind in kinds {
        let Some(above) = package.related_as(&below, &[kind])?.pop() else { break };
        roots.push(package.xml(&above)?.1);
        below = above;
    }
    Ok(Inherited(roots))
}
