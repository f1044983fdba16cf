//! What a misspelt word was probably meant to be.

/// The one of `known` that is fewest slips of the keyboard from `word`, if any is near.
pub(super) fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if word.len() > 100 {
        return None;
    }
    let word = word.trim().to_lowercase();
    let slips = match word.chars().count() {
        0..=2 => 0,
        3..=7 => 1,
        _ => 2,
    };
    let similar = known.into_iter().filter(|other| other.len().abs_diff(word.len()) <= 2 * slips);
    let distances =
        similar.map(|other| (strsim::osa_distance(&word, &other.to_lowercase()), other));
    let (distance, nearest) = distances.min_by_key(|(distance, _)| *distance)?;
    (distance <= slips).then_some(nearest)
}

/// Also finds `window` for `time_window`, and `preferences` for `pref`.
pub(super) fn nearest_key<'a>(word: &str, known: &[&'a str]) -> Option<&'a str> {
    nearest(word, known.iter().copied()).or_else(|| {
        let word = Some(word).filter(|word| (3..=100).contains(&word.len()))?.to_lowercase();
        let is_akin = |key: &&str| key.len() >= 3 && word.contains(key) || key.starts_with(&word);
        known.iter().copied().find(is_akin)
    })
}

/// The end of a message.
pub(super) fn suggestion(meant: Option<&str>) -> String {
    meant.map(|meant| format!("; did you mean {meant:?}?")).unwrap_or_default()
}
