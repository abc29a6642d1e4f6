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

/// An envelope, with wildcards as its schema has them.
pub mod strict {
    xsdbind_runtime::include_bindings!("strict");
}

/// The same, with lax wildcards.
pub mod lax {
    xsdbind_runtime::include_bindings!("lax");
}

/// The same, with wildcards that check nothing.
pub mod skip {
    xsdbind_runtime::include_bindings!("skip");
}

/// A payload, with aliases.
pub mod yard {
    xsdbind_runtime::include_bindings!("yard");
}

/// The same, with its craft held as `AnyElement`.
pub mod untyped_yard {
    xsdbind_runtime::include_bindings!("untyped_yard");
}

/// The constructs of XSD 1.1.
pub mod depot {
    xsdbind_runtime::include_bindings!("depot");
}

/// The same, with parts that are held as `AnyElement`.
pub mod untyped_depot {
    xsdbind_runtime::include_bindings!("untyped_depot");
}

/// `constructs`, in which each root holds an `AnyElement`.
pub mod untyped_constructs {
    xsdbind_runtime::include_bindings!("untyped_constructs");
}
