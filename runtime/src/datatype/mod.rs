//! The 44 built-in datatypes and the facets that restrict them.
