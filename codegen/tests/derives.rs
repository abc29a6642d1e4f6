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

#[test]
fn a_generated_type_that_is_not_asked_may_have_the_trait_by_hand() {
    let config = Config::new().schemas(&["../tests/constructs/schemas/traits.xsd"]);
    let output = config.clone().derive("traits::Route", "Hash").generate("out").unwrap();
    let [warning] = output.warnings() else { panic!("{:?}", output.warnings()) };
    assert_eq!(
        warning.message,
        "`traits::Route::point` compiles only if you implement `Hash` for `traits::Point`"
    );
    config.derive("traits::Point", "Hash").generate("out").unwrap_err();
}
