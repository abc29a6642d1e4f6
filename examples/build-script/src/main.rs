//! Reads a ferry timetable, adds a sailing, and prints it.

mod bindings {
    xsdbind_runtime::include_bindings!();
}

use bindings::ferry::{Harbour, Sailing, Timetable};
use xsdbind_runtime::Result;

const SUMMER: &str = r#"<timetable xmlns="urn:example:ferry">
  <sailing from="Mainland" to="North Isle"><departs>07:15:00</departs><fare>4.50</fare></sailing>
</timetable>"#;

fn main() -> Result<()> {
    println!("{}", with_last_boat(SUMMER)?);
    Ok(())
}

fn with_last_boat(xml: &str) -> Result<String> {
    let mut timetable = Timetable::from_xml(xml)?;
    timetable.sailing.push(Sailing::new(
        Harbour::NorthIsle,
        Harbour::Mainland,
        "22:40:00".parse()?,
    ));
    timetable.to_xml()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn adds_a_sailing_and_keeps_the_rest() -> Result<()> {
        let timetable = Timetable::from_xml(with_last_boat(SUMMER)?)?;
        let [first, last] = timetable.sailing.as_slice() else { panic!("{timetable:?}") };
        assert_eq!(first.fare.as_ref().map(ToString::to_string).as_deref(), Some("4.50"));
        assert_eq!((last.from, last.departs.to_string()), (Harbour::NorthIsle, "22:40:00".into()));
        Ok(())
    }

    #[test]
    fn refuses_an_unknown_harbour() {
        let error = with_last_boat(&SUMMER.replace("North Isle", "North Isel")).unwrap_err();
        assert_eq!(error.first().location.as_ref().map(|place| place.line), Some(2));
        assert_eq!(error.first().help.as_deref(), Some("did you mean `North Isle`?"));
    }
}
