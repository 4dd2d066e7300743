//! The order in which a reader meets the stories: by spread, by page, and then from the top.

use super::listed;
use crate::FormatError;
use crate::documents::setting::Role;
use crate::package::Package;
use crate::xml::Element;

/// In a spread's coordinates, whose origin is on the binding and whose y runs downwards.
type Point = [f64; 2];

/// A story's part is named after it.
pub(super) fn story_id(part: &str) -> &str {
    part.split_once("Story_").map_or(part, |(_, rest)| rest.trim_end_matches(".xml"))
}

/// The id of each frame's story, then those of the master pages, and then all others. Some come more than once.
pub(super) fn stories(package: &mut Package, map: &Element) -> Result<Vec<(String, Role)>, FormatError> {
    let mut stories = Vec::new();
    for (kind, role) in [("Spread", Role::Text), ("MasterSpread", Role::Layout)] {
        for name in listed(map, kind) {
            for spread in package.xml(name)?.1.elements() {
                stories.extend(on_spread(spread).into_iter().map(|id| (id.to_owned(), role)));
            }
        }
    }
    stories.extend(listed(map, "Story").map(|name| (story_id(name).to_owned(), Role::Text)));
    Ok(stories)
}

fn on_spread(spread: &Element) -> Vec<&str> {
    let pages = spread.all_named("Page");
    let has_facing_pages = pages.len() > 1;
    let starts_on_right = pages.first().and_then(|page| transform(page)).is_some_and(|[.., x, _]| x >= 0.0);
    let mut placed = Vec::new();
    for (story, corners) in spread.elements().flat_map(frames) {
        let [left, top] = [0, 1].map(|axis| corners.iter().map(|own| own[axis]).fold(f64::INFINITY, f64::min));
        let is_on_right = corners.iter().map(|[x, _]| x).sum::<f64>() > 0.0;
        let is_on_second_page = has_facing_pages && is_on_right != starts_on_right;
        // Whole points, so that frames which stand side by side have one top.
        placed.push(((is_on_second_page, top.round() as i64, left.round() as i64), story));
    }
    placed.sort_by_key(|(place, _)| *place);
    placed.into_iter().map(|(_, story)| story).collect()
}

/// The stories in a page item, each with the corners of its frame in the coordinates of the item's parent.
fn frames(item: &Element) -> Vec<(&str, Vec<Point>)> {
    let mut found: Vec<_> = item.elements().filter(|own| own.local_name() != "TextPath").flat_map(frames).collect();
    if let Some(story) = item.child("TextPath").unwrap_or(item).attribute("ParentStory") {
        let points = item.child("Properties").map(|own| own.all_named("PathPointType")).unwrap_or_default();
        found.push((story, points.into_iter().filter_map(|point| numbers(point.attribute("Anchor")?)).collect()));
    }
    if let Some([a, b, c, d, right, down]) = transform(item) {
        for [x, y] in found.iter_mut().flat_map(|(_, corners)| corners) {
            (*x, *y) = (a * *x + c * *y + right, b * *x + d * *y + down);
        }
    }
    found
}

fn transform(item: &Element) -> Option<[f64; 6]> {
    numbers(item.attribute("ItemTransform")?)
}

fn numbers<const COUNT: usize>(list: &str) -> Option<[f64; COUNT]> {
    list.split_whitespace().map(|own| own.parse().ok()).collect::<Option<Vec<f64>>>()?.try_into().ok()
}
