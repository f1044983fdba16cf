//! Titles in two rows, such as a merged `Shift` above `From` and `To`.

use super::titles::{Title, Titles};
use super::{Record, Records};

/// Under one of these, `From` or `End` must not be taken for a shift's or a visit's.
const PAUSES: [&str; 5] = ["break", "breaks", "lunch", "pause", "rest"];

/// The header and the body, with the row above or below joined to the header if that makes more
/// titles known. `all` are the table's records from its top.
pub(super) fn with_both_rows<'a>(
    all: Records<'a>,
    (header, body): (Record<'a>, Records<'a>),
    titles: Titles,
    score: impl Fn(&Record<'_>) -> usize,
) -> (Record<'a>, Records<'a>) {
    let (least, mut below) = (score(&header), body.clone());
    let lower = below.next().and_then(Result::ok);
    if let Some((both, _)) = lower.and_then(|lower| joined(&header, &lower, titles))
        && score(&both) > least
    {
        return (both, below);
    }
    let upper = all.flatten().take_while(|record| record.line < header.line).last();
    match upper.and_then(|upper| joined(&upper, &header, titles)) {
        Some((both, true)) if score(&both) >= least => (both, body),
        _ => (header, body),
    }
}

/// Also says whether the upper row adds anything.
fn joined<'a>(
    upper: &Record<'_>,
    lower: &Record<'_>,
    titles: Titles,
) -> Option<(Record<'a>, bool)> {
    let has_values = lower.cells().any(|cell| cell.starts_with(|c: char| c.is_ascii_digit()));
    // A first cell alone is the name of the table.
    let is_name = upper.used() < 2;
    if has_values || is_name || upper.line + 1 != lower.line {
        return None;
    }
    let is_known = |text: &str| Title::new(text).meaning(titles).is_some();
    let (mut group, mut adds) = ("", false);
    let title = |index: usize| {
        let (above, own) = (upper.cell(index), lower.cell(index));
        group = if above.is_empty() && !own.is_empty() { group } else { above };
        let both = format!("{group} {own}");
        let title = if own.is_empty() {
            above
        } else if group.is_empty() || group == own {
            // A title that spans both rows is no group for those beside it.
            group = "";
            own
        } else if is_known(&both) || Title::new(group).has_any(&PAUSES) {
            &both
        } else {
            own
        };
        adds |= title != own && (is_known(title) || !own.is_empty());
        title.to_owned().into()
    };
    let cells = (0..upper.cells().len().max(lower.cells().len())).map(title).collect();
    Some((Record::new(lower.line, cells), adds))
}
