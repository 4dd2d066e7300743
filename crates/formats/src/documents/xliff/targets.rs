//! Writes a unit's new translations, with all else that a whole target needs.

use reibun_text::records::State;
use reibun_text::{SOURCE, tags};

use super::codes;
use super::embedded::Html;
use super::spacing::Spacing;
use super::states::Marks;
use super::structure::{Holder, Segment, Unit};
use crate::documents::Translation;
use crate::documents::pass::Pass;
use crate::xml::{self, Element};

/// Returns whether anything changed.
pub(super) fn write(pass: &mut Pass, unit: &mut Unit, spacing: Spacing) -> bool {
    let has_translation = unit.segments().flat_map(Segment::with_sub_flows).any(|segment| segment.new.is_some());
    let is_reordered =
        unit.holders.iter().any(|holder| holder.target.is_some_and(|own| own.attribute("order").is_some()));
    let spacing = if is_reordered { Spacing::Keep } else { spacing };

    let mut previous = None;
    for segment in unit.holders.iter_mut().flat_map(|holder| &mut holder.segments) {
        fill(segment, has_translation);
        if let Some(previous) = previous {
            spacing.trim(previous, segment);
        }
        previous = Some(segment);
    }
    if unit.segments().all(|segment| segment.new.is_none()) {
        return false;
    }
    space_holders(pass, &mut unit.holders, spacing);
    for holder in unit.holders.iter().filter(|holder| holder.segments.iter().any(|segment| segment.new.is_some())) {
        write_holder(pass, holder, spacing);
    }
    true
}

/// Gives a target to a segment that needs one though nobody translated it: one that has only tags, one that is
/// protected in a translated unit, and one that carries a translated sub-flow. What a tool has locked is never touched.
fn fill(segment: &mut Segment, is_unit_translated: bool) {
    let has_new_sub_flow = segment.with_sub_flows().iter().skip(1).any(|own| own.new.is_some());
    if has_new_sub_flow {
        segment.sub_flows.iter_mut().for_each(|sub_flow| fill(sub_flow, false));
    }
    if segment.new.is_some() || segment.marks.is_locked() {
        return;
    }
    let [source, target] = &segment.texts;
    let lacks_target = target.trim().is_empty() && source != target;
    let is_copied = if segment.is_translatable { !tags::has_text(source) } else { is_unit_translated };
    if has_new_sub_flow || (lacks_target && is_copied) {
        let text = if lacks_target { source } else { target };
        segment.new = Some(Translation { text: text.clone(), state: own_state(segment) });
    }
}

fn own_state(segment: &Segment) -> State {
    match &segment.new {
        Some(new) => new.state,
        None if !tags::has_text(&segment.texts[SOURCE]) => State::Confirmed,
        None if segment.is_locked() && segment.standing.state() == State::New => State::Confirmed,
        None => segment.standing.state(),
    }
}

/// A segment is only as far as the least of its sub-flows.
fn state(segment: &Segment) -> State {
    segment.with_sub_flows().into_iter().map(own_state).min().unwrap_or_default()
}

/// The markup of a segment's new target.
fn render(pass: &Pass, segment: &Segment) -> Option<String> {
    let new = segment.new.as_ref()?;
    if let Some(html) = Html::read(segment.source, segment.target, &segment.protection) {
        return Some(html.render(&new.text, pass));
    }
    let mut sub_flows = Vec::new();
    for sub_flow in &segment.sub_flows {
        let Some(markup) = render(pass, sub_flow) else { continue };
        for element in [Some(sub_flow.source), sub_flow.target].into_iter().flatten() {
            sub_flows.push((element.inner.clone(), markup.clone()));
        }
    }
    let (inline, _) = codes::read(segment.source, segment.target, &segment.protection, &sub_flows);
    Some(inline.render(&new.text, pass, xml::escape))
}

/// In XLIFF 2, what stands between two segments is an `ignorable`. Where there is none, a segment takes the space.
fn space_holders(pass: &mut Pass, holders: &mut [Holder], spacing: Spacing) {
    let places: Vec<usize> = (0..holders.len()).filter(|&at| !holders[at].segments.is_empty()).collect();
    for pair in places.windows(2) {
        let (before, after) = (pair[0], pair[1]);
        let spacing = spacing.at(&holders[before].segments[0], &holders[after].segments[0]);
        let ignorables = &holders[before + 1..after];
        let has_text = |holder: &&Holder| !holder.target.unwrap_or(holder.source).text().is_empty();
        if let Some(ignorable) = ignorables.iter().find(has_text) {
            let old = &pass.source[ignorable.target.unwrap_or(ignorable.source).inner.clone()];
            let new = spacing.apply(old);
            if new != old {
                set_target(pass, ignorable, "", new);
            }
        } else if spacing == Spacing::Add {
            if let Some(new) = &mut holders[before].segments[0].new {
                new.text.push(' ');
            } else if let Some(new) = &mut holders[after].segments[0].new {
                new.text.insert(0, ' ');
            }
        }
    }
}

fn write_holder(pass: &mut Pass, holder: &Holder, spacing: Spacing) {
    for segment in holder.segments.iter().filter(|segment| segment.new.is_some() && !segment.is_locked()) {
        segment.marks.set_for_segment(pass, state(segment));
    }
    let least = holder.segments.iter().map(state).min().unwrap_or_default();
    let attribute = Marks::new(holder.element, holder.target, None).set_for_holder(pass, least);
    let content = match holder.segmented {
        Some(segmented) => segmented_content(pass, holder, segmented, spacing),
        None => holder.segments.iter().filter_map(|segment| render(pass, segment)).collect(),
    };
    set_target(pass, holder, &attribute, content);
}

/// The marks and what is around them come from the target if it has all marks, and else from the `seg-source`.
fn segmented_content(pass: &Pass, holder: &Holder, segmented: &Element, spacing: Spacing) -> String {
    let twins: Option<Vec<_>> = holder.segments.iter().map(|segment| Some((segment.target?, segment))).collect();
    let (pattern, mut marks) = match holder.target.zip(twins) {
        Some(own) => own,
        None => (segmented, holder.segments.iter().map(|segment| (segment.source, segment)).collect()),
    };
    marks.sort_by_key(|(mark, _)| mark.bytes.start);
    let (mut content, mut copied, mut previous) = (String::new(), pattern.inner.start, None);
    for (mark, segment) in marks {
        let spacing = previous.map_or(Spacing::Keep, |previous| spacing.at(previous, segment));
        content += &spacing.apply(&pass.source[copied..mark.bytes.start]);
        let old = segment.target.map_or("", |target| &pass.source[target.inner.clone()]);
        let inner = render(pass, segment).unwrap_or_else(|| old.to_owned());
        let start = &pass.source[mark.start_tag()];
        match start.strip_suffix("/>") {
            Some(_) if inner.is_empty() => content += start,
            Some(start) => content += &format!("{start}>{inner}</{}>", mark.name),
            None => content += &format!("{start}{inner}</{}>", mark.name),
        }
        (copied, previous) = (mark.bytes.end, Some(segment));
    }
    content + &pass.source[copied..pattern.inner.end]
}

/// `attribute` is for a target that has to be made.
fn set_target(pass: &mut Pass, holder: &Holder, attribute: &str, content: String) {
    if let Some(target) = holder.target {
        return pass.set_content(target, content);
    }
    let (last, prefix) = (holder.element.child("seg-source").unwrap_or(holder.source), holder.source.prefix());
    let before = &pass.source[..last.bytes.start];
    let indent = &before[before.trim_end().len()..];
    let space = match holder.source.attribute("xml:space") {
        Some(value) => format!(" xml:space=\"{}\"", xml::escape_attribute(value)),
        None => String::new(),
    };
    let target = format!("{indent}<{prefix}target{space}{attribute}>{content}</{prefix}target>");
    pass.replace(last.bytes.end..last.bytes.end, target);
}
