//! Bindings for the tests of the JSON format.

/// One element for each construct.
pub mod constructs {
    xsdbind_runtime::include_bindings!();
}

/// The example of `docs/json.md`.
pub mod report {
    xsdbind_runtime::include_bindings!("report");
}

/// Texts that a repair or a conversion could damage.
pub mod texts {
    xsdbind_runtime::include_bindings!("texts");
}
