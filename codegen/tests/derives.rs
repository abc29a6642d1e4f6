//! A derive that is asked for by name, and cannot be had.

use xsdbind::{Config, ErrorKind};

#[test]
fn the_error_names_the_field() {
    let refusal = |path: &str, derive: &str| {
        let config = Config::new().schemas(&["../tests/constructs/schemas/traits.xsd"]);
        let error = config.derive("*", derive).derive(path, derive).generate("out").unwrap_err();
        assert!(error.kind() == ErrorKind::Config && error.first().location.is_some());
        error.first().message.clone()
    };
    assert_eq!(
        refusal("traits::Route", "Hash"),
        "`traits::Route` cannot derive `Hash`: it is lacking in `traits::Route::point`, through `traits::Point::x`"
    );
    assert!(refusal("traits::Route", "Copy").ends_with("`traits::Route::next`"));
    assert!(refusal("traits::OfDate", "Ord").ends_with("`traits::OfDate::a`"));
    assert!(refusal("traits::Tree", "Default").ends_with("no type of its kind can"));
}
