//! Picks among things by their language tags.

/// Those of the one tag that best fits `wanted`, whatever the letter case.
///
/// For `fr-CA` that is `fr-CA`, or else `fr`. For `fr` it is `fr`, or else the first `fr-…`.
pub(crate) fn in_language<'a, T>(all: &'a [T], tag: fn(&T) -> &str, wanted: &str) -> Vec<&'a T> {
    let tags = || all.iter().map(tag);
    let wider = wider_tags(wanted).find(|wider| tags().any(|tag| tag.eq_ignore_ascii_case(wider)));
    let narrower = || tags().find(|tag| wider_tags(tag).any(|it| it.eq_ignore_ascii_case(wanted)));
    let Some(best) = wider.or_else(narrower) else { return Vec::new() };
    all.iter().filter(|it| tag(it).eq_ignore_ascii_case(best)).collect()
}

/// `zh-Hant-TW`, `zh-Hant`, `zh`.
fn wider_tags(tag: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(tag), |tag| Some(tag.rsplit_once('-')?.0))
}
