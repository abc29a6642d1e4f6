//! Bindings for the schemas in `schemas/`, which the tests run.

// Generated code must neither trip nor allow what a user may forbid. It allows only `dead_code` and
// `unused_imports`, since a program need not use all of a schema.
#![forbid(nonstandard_style, unreachable_code, unreachable_patterns, irrefutable_let_patterns)]
#![forbid(unused_assignments, unused_must_use, unused_mut, unused_variables)]
#![forbid(unused_attributes, unused_braces, unused_labels, unused_macros, unused_parens)]
#![forbid(deprecated, private_bounds, private_interfaces, trivial_casts)]

/// The 44 built-in types.
pub mod builtins {
    xsdbind_runtime::include_bindings!("builtins");
}

/// `redefine`, and an include without a namespace.
pub mod composed {
    xsdbind_runtime::include_bindings!("composed");
}

/// `keys`, with renames, derives and one root.
pub mod configured {
    xsdbind_runtime::include_bindings!("configured");
}

/// Groups, counters, recursion and mixed content.
pub mod content {
    xsdbind_runtime::include_bindings!("content");
}

/// Derived types and substitution groups.
pub mod derived {
    xsdbind_runtime::include_bindings!("derived");
}

/// For the options of writing, and for streams.
pub mod feed {
    xsdbind_runtime::include_bindings!("feed");
}

/// Keys and IDs.
pub mod keys {
    xsdbind_runtime::include_bindings!("keys");
}

/// Names that are awkward in Rust.
pub mod names {
    xsdbind_runtime::include_bindings!("names");
}

/// Wildcards.
pub mod open {
    xsdbind_runtime::include_bindings!("open");
}

/// Values that the schema spells with whitespace around them.
pub mod padded {
    xsdbind_runtime::include_bindings!("padded");
}

/// Schema text that must stay text: were any of it a doctest, that would fail.
pub mod prose {
    xsdbind_runtime::include_bindings!("prose");
}

/// Simple values with an `xsi:type`.
pub mod retyped {
    xsdbind_runtime::include_bindings!("retyped");
}

/// With short names, spelled floats and accessors.
pub mod roads {
    xsdbind_runtime::include_bindings!("roads");
}

/// What only tolerant checks accept.
pub mod tolerated {
    xsdbind_runtime::include_bindings!("tolerated");
}

/// Every standard derive, wherever it can go.
pub mod traits {
    xsdbind_runtime::include_bindings!("traits");
}

/// What `Debug` must print, and an enum with no variant.
pub mod shown {
    xsdbind_runtime::include_bindings!("shown");
}

/// Parts that are held as `AnyElement`.
pub mod untyped {
    xsdbind_runtime::include_bindings!("untyped");
}

/// Nil, defaults, lists, unions and qualified names.
pub mod values {
    xsdbind_runtime::include_bindings!("values");
}

/// A long enumeration, and structs with many fields.
pub mod wide {
    xsdbind_runtime::include_bindings!("wide");
}

#[cfg(doctest)]
#[doc = include_str!("../../../docs/input.md")]
#[doc = include_str!("../../../docs/mapping.md")]
#[doc = include_str!("../../../docs/writing.md")]
struct Manual;
