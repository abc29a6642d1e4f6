//! `Debug`, which the runtime's macro implements, prints what a derive would.

use constructs::shown::shown::Note;

#[allow(dead_code)]
mod derived {
    use xsdbind_runtime::MixedText;

    #[derive(Debug, Default)]
    pub struct NoteType {
        pub type_: Option<i32>,
        pub text: MixedText,
        pub next: Option<Box<NoteType>>,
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
    use derived::{Blank, Choice, NoteType};
    let xml = "<s:note xmlns:s='urn:shown' type='17'><next/><count>18</count><blank/></s:note>";
    let read = Note::from_xml(xml).unwrap();
    let expected = NoteType {
        type_: Some(17),
        next: Some(Box::default()),
        choice: vec![Choice::Count(18), Choice::Blank(Blank {})],
        ..NoteType::default()
    };
    assert_eq!(format!("{read:?}"), format!("{expected:?}"));
    assert_eq!(format!("{read:#x?}"), format!("{expected:#x?}"));
}
