//! `Debug`, which the runtime's macro implements, prints what a derive would.

use constructs::shown::shown::Memo;

#[allow(dead_code)]
mod derived {
    use xsdbind_runtime::MixedText;

    #[derive(Debug, Default)]
    pub struct Note {
        pub type_: Option<i32>,
        pub text: MixedText,
        pub next: Option<Box<Note>>,
        pub choice: Vec<Choice>,
        pub unheard: Option<()>,
    }

    #[derive(Debug)]
    pub enum Choice {
        Count(i32),
        Blank(Blank),
    }

    #[derive(Debug)]
    pub struct Blank {}
}

#[test]
fn debug_prints_what_a_derive_would() {
    use derived::{Blank, Choice, Note};
    let xml = "<s:memo xmlns:s='urn:shown' type='17'><next/><count>18</count><blank/></s:memo>";
    let read = Memo::from_xml(xml).unwrap();
    let expected = Note {
        type_: Some(17),
        next: Some(Box::default()),
        choice: vec![Choice::Count(18), Choice::Blank(Blank {})],
        ..Note::default()
    };
    assert_eq!(format!("{read:?}"), format!("{expected:?}"));
    assert_eq!(format!("{read:#x?}"), format!("{expected:#x?}"));
}
