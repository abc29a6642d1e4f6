//! Many types that hold each other compile within rustc's default recursion limit.

use super::round_trip;

// Not in the library, whose rustdoc would need a higher limit.
mod bindings {
    xsdbind_runtime::include_bindings!("web");
}

#[test]
fn a_web_of_types_is_read_and_written() {
    let root: bindings::web::E0 = round_trip("<e0 xmlns='urn:web'><e4><e5/></e4><e1/></e0>");
    assert_eq!(root.clone().into_inner().choice.len(), 2);
}
