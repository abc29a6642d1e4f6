//! The values that repairs give.

use std::cell::Cell;

use xsdbind_json_tests::texts::Document;
use xsdbind_json_tests::texts::texts::{R, RChoice};
use xsdbind_runtime::bind::{self, Bound, Content, Reader, Target, Writer};
use xsdbind_runtime::{AnyElement, ReadOptions, Result};

/// Each content of `r`, with what is left of it.
#[track_caller]
fn repaired(cases: &[(&str, &str)]) {
    let root = |content| {
        format!("<r xmlns:i='http://www.w3.org/2001/XMLSchema-instance'>{content}<n>1</n></r>")
    };
    for (content, left) in cases {
        let (text, options) = (root(content), ReadOptions::lenient());
        let (value, warnings) = Document::from_xml_with(&text, &options).unwrap();
        assert_eq!(value, Document::from_xml(root(left)).unwrap(), "{content}");
        assert!(!warnings.is_empty(), "{content}");
        let (again, _) =
            AnyElement::from_xml(&text).unwrap().read_as_with::<Document>(&options).unwrap();
        assert_eq!(again, value, "{content}");
    }
}

#[test]
fn a_string_keeps_the_words_of_its_markup() {
    repaired(&[
        ("<s>Do <b>not</b> drink the water</s>", "<s>Do not drink the water</s>"),
        ("<s><b>Do <i>not</i></b> drink</s>", "<s>Do not drink</s>"),
        ("<s>Do<b> </b>not<br/></s>", "<s>Do not</s>"),
        ("<sd><b>closed</b></sd>", "<sd>closed</sd>"),
    ]);
    let (_, warnings) =
        Document::from_xml_with("<r><s>Do <b>not</b></s></r>", &ReadOptions::lenient()).unwrap();
    assert_eq!(warnings[0].message, "dropped the unknown element `b`; its text is kept");
}

#[test]
fn any_other_value_with_words_in_markup_goes_whole() {
    repaired(&[
        ("<n>1<b>2</b></n>", ""),
        ("<n><b>-</b>5</n>", ""),
        ("<words>do <b>not</b></words>", ""),
        ("<words>do <b>not</b> drink</words>", ""),
        ("<n>5<b/></n>", "<n>5</n>"),
    ]);
}

#[test]
fn mixed_content_keeps_the_words_of_what_it_drops() {
    repaired(&[
        ("<p>Do <b>not</b> drink</p>", "<p>Do not drink</p>"),
        ("<p><b>Do not</b> <who>pay</who></p>", "<p>Do not <who>pay</who></p>"),
        ("<p>Send <n>no</n> vans</p>", "<p>Send no vans</p>"),
        ("<p><who>Ann</who>, <who>not Bob</who>.</p>", "<p><who>Ann</who>, not Bob.</p>"),
        ("<p>Do <bare>not</bare> drink</p>", "<p>Do not drink</p>"),
        ("<p>Do <bare><i>not</i></bare> drink</p>", "<p>Do not drink</p>"),
        ("<p>Do <bare><n>not</n></bare> drink</p>", "<p>Do not drink</p>"),
        ("<any>Do <count>not</count> drink</any>", "<any>Do not drink</any>"),
    ]);
}

#[test]
fn words_are_never_put_in_another_order() {
    repaired(&[
        ("<p>Pay <n>5</n>, not <who>Bob</who></p>", ""),
        ("<p><n>5</n><who>Bob</who></p>", "<p><who>Bob</who><n>5</n></p>"),
    ]);
}

#[test]
fn what_is_no_text_gains_none() {
    repaired(&[
        ("<bare>stray<x>unknown</x><n>2</n></bare>", "<bare><n>2</n></bare>"),
        ("<any><count>many</count></any>", "<any/>"),
        ("<p><bare><n>1</n></bare><bare><n>2</n></bare></p>", "<p><bare><n>1</n></bare></p>"),
    ]);
}

#[test]
fn no_value_is_made_up() {
    repaired(&[
        ("<sd i:nil='true'/>", ""),
        ("<sd i:nil='yes'> </sd>", ""),
        ("<s i:nil='1'/>", ""),
        ("<words i:nil='true'/>", ""),
        ("<sd><unknown/></sd>", ""),
        ("<sd i:nil='false'/>", "<sd/>"),
        ("<s i:nil='true'>given</s>", "<s>given</s>"),
    ]);
    let nil = "<path xmlns:i='http://www.w3.org/2001/XMLSchema-instance' i:nil='true'/>";
    assert!(Document::from_xml_with(nil, &ReadOptions::lenient()).is_err());
}

#[test]
fn a_repair_is_the_same_wherever_it_stands_among_valid_elements() {
    let (valid, wrong) = ("<bare><n>1</n></bare>\r\n", "<bare><N>2</N><n>x</n></bare>");
    for before in 0..3 {
        let around = |middle| [valid.repeat(before), valid.repeat(2 - before)].join(middle);
        repaired(&[(&around(wrong), &around("<bare><n>2</n></bare>"))]);
    }
}

#[test]
fn what_stands_before_a_late_repair_is_whole() {
    let items = ["<n>1</n>", "<p>a <who>b</who> c</p>", "<any><x/></any>", "<bare/>", "<sd/>"];
    let repairs = [("<x/>", ""), ("<n>x</n>", ""), ("stray", ""), ("<N>2</N>", "<n>2</n>")];
    for (count, (wrong, left)) in (0..=items.len()).flat_map(|n| repairs.map(|it| (n, it))) {
        let root = |last| format!("<r>{}{last}<s>end</s></r>", items[..count].concat().repeat(3));
        let (value, warnings) = R::from_xml_with(root(wrong), &ReadOptions::lenient()).unwrap();
        // As text, so that the hint of an empty `sd` counts.
        let expected = R::from_xml(root(left)).unwrap().to_xml().unwrap();
        assert_eq!((value.to_xml().unwrap(), warnings.len()), (expected, 1), "{count} {wrong}");
    }
}

#[test]
fn items_before_a_repair_are_built_once() {
    thread_local!(static BUILT: Cell<usize> = const { Cell::new(0) });
    struct Item;
    struct Items(Vec<Item>);
    impl Content for Item {
        fn read(reader: &mut Reader<'_>) -> Result<Self> {
            BUILT.set(BUILT.get() + 1);
            RChoice::read(reader).map(|_| Self)
        }

        fn write(&self, writer: &mut Writer<'_>) -> Result<()> {
            Err(writer.mismatch())
        }
    }
    impl Content for Items {
        fn read(reader: &mut Reader<'_>) -> Result<Self> {
            Ok(Self(bind::parts::Field::many(reader)))
        }

        fn write(&self, writer: &mut Writer<'_>) -> Result<()> {
            Err(writer.mismatch())
        }
    }
    impl Bound for Items {
        const TARGET: Target = R::TARGET;
    }

    for wrong in ["<x/>", "<n>x</n>", "<bare><x/></bare>"] {
        let xml = format!("<r>{}{wrong}</r>", "<n>1</n>".repeat(100));
        let (items, _) = bind::from_xml::<Items>(xml.as_bytes(), &ReadOptions::lenient()).unwrap();
        assert_eq!(items.0.len(), 100 + usize::from(wrong.contains("bare")));
        assert!(BUILT.replace(0) <= 103, "{wrong}");
    }
}

#[test]
fn a_repeat_of_any_type_is_whole_after_a_repair() {
    // With no `'static`, as the release allowed.
    struct Items<T>(Vec<T>);
    impl<T: Content> Content for Items<T> {
        fn read(reader: &mut Reader<'_>) -> Result<Self> {
            reader.many().map(Self)
        }

        fn write(&self, writer: &mut Writer<'_>) -> Result<()> {
            writer.many(&self.0)
        }
    }
    impl<T: Content> Bound for Items<T> {
        const TARGET: Target = R::TARGET;
    }

    let read = |xml: &str, options| bind::from_xml::<Items<RChoice>>(xml.as_bytes(), &options);
    let wrong = "<r><n>1</n><n>2</n><n>x</n><n>3</n></r>";
    assert!(read(wrong, ReadOptions::default()).is_err());
    assert_eq!(read(wrong, ReadOptions::lenient()).unwrap().0.0.len(), 3);
    assert_eq!(read("<r/>", ReadOptions::default()).unwrap().0.0.len(), 0);
}

#[test]
fn a_large_element_after_the_first_fault_is_repaired_too() {
    let valid = "<count>1</count>".repeat(10);
    for (before, after) in [("", &*valid), (&valid, ""), (&valid, &valid)] {
        let any = |middle| format!("<any>{valid}</any><any><a>{before}{middle}{after}</a></any>");
        repaired(&[(&format!("<x/>{}", any("<count>x</count>")), &any(""))]);
    }
}
