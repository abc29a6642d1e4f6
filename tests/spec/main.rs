//! The bindings against the CT and GSF specifications. The tests in `each/` run for both editions.

mod stale_schemas;

#[cfg(feature = "csd02")]
#[path = "."]
mod csd02 {
    use edxl::csd02 as edition;
    const EDITION: &str = "csd02";

    #[path = "each/mod.rs"]
    mod each;
}

#[cfg(feature = "csd04")]
#[path = "."]
mod csd04 {
    use edxl::csd04 as edition;
    const EDITION: &str = "csd04";

    #[allow(clippy::duplicate_mod, reason = "the same tests, on other types")]
    #[path = "each/mod.rs"]
    mod each;
    mod only_csd04;
}
