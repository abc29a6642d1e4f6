//! Finds what a person probably meant.

/// The candidate that `found` most likely misspells, if any is close.
pub fn nearest<'a>(found: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    nearest_of(found, &mut candidates.into_iter())
}

fn nearest_of<'a>(found: &str, candidates: &mut dyn Iterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST_TYPO: usize = 200;
    if found.len() > LONGEST_TYPO {
        return None;
    }
    let wanted = found.trim().to_lowercase();
    let tolerance = (wanted.chars().count() / 3).min(3);
    candidates
        .filter(|candidate| *candidate != found && candidate.len() <= LONGEST_TYPO)
        .map(|candidate| (strsim::osa_distance(&wanted, &candidate.to_lowercase()), candidate))
        .filter(|(distance, _)| *distance <= tolerance)
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, candidate)| candidate)
}

#[cfg(test)]
mod tests {
    use super::nearest;

    #[test]
    fn finds_case_and_spelling_slips_only() {
        let colours = ["Red", "Amber", "Green"];
        assert_eq!(nearest("red", colours), Some("Red"));
        assert_eq!(nearest("Ambre", colours), Some("Amber"));
        assert_eq!(nearest("Violet", colours), None);
    }
}
