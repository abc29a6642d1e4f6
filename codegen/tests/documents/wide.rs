//! Lists that are long enough to be indexed give the verdicts that short ones do.

use xsdbind::Schema;

fn each(part: &str) -> String {
    (0..200).map(|n| part.replace('#', &n.to_string())).collect()
}

/// Gives the paths of the faults within a root of this type.
fn checker(content: &str, globals: &str) -> impl Fn(&str) -> Vec<String> + use<> {
    let file = tempfile::NamedTempFile::new().unwrap();
    let text = format!(
        "<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema'>{globals}<xs:element name='r'>\
         <xs:complexType>{content}</xs:complexType></xs:element></xs:schema>"
    );
    std::fs::write(&file, text).unwrap();
    let schema = Schema::load(&[file.path()]).unwrap();
    move |children| {
        let root = format!("<r xmlns:i='http://www.w3.org/2001/XMLSchema-instance'>{children}</r>");
        let faults = schema.validate(root).err().into_iter().flat_map(|e| e.into_diagnostics());
        faults.map(|fault| fault.path.unwrap()).collect()
    }
}

#[test]
fn siblings_are_numbered_by_name_within_each_parent() {
    let members = each("<xs:element name='e#' type='xs:int'/>");
    let choice =
        format!("<xs:choice maxOccurs='unbounded'><xs:element ref='r'/>{members}</xs:choice>");
    let faults = checker(&choice, "");
    let all = each("<e#>1</e#>");
    let later = all.replace("<e0>1</e0>", "").replace("<e150>1", "<e150>x");
    assert_eq!(
        faults(&format!("<r>{all}<e150>x</e150></r><r>{later}<e150>x</e150></r>")),
        ["/r/r/e150[2]", "/r/r[2]/e150", "/r/r[2]/e150[2]"]
    );
}

#[test]
fn attributes_and_wildcards_are_found_by_name() {
    let (namespaces, attributes) =
        (each("urn:n# "), each("<xs:attribute name='a#' type='xs:int'/>"));
    let content = format!(
        "<xs:choice minOccurs='0' maxOccurs='unbounded'><xs:element ref='r'/>\
         <xs:any namespace='{namespaces}' processContents='skip'/></xs:choice>{attributes}"
    );
    let faults = checker(&content, "");
    assert!(faults(&each("<r a#='1'/><x xmlns='urn:n#'/>")).is_empty());
    assert_eq!(
        faults("<r a199='x' a200='1'/><x xmlns='urn:n200'/>"),
        ["/r/r/@a199", "/r/r/@a200", "/r/x"]
    );
}

#[test]
fn a_member_of_a_nested_union_may_be_named() {
    let members = each(
        "<xs:simpleType name='M#'><xs:restriction base='xs:token'><xs:enumeration value='v#'/>\
         </xs:restriction></xs:simpleType>",
    );
    let union = |name, members: &str| {
        format!("<xs:simpleType name='{name}'><xs:union memberTypes='{members}'/></xs:simpleType>")
    };
    let globals = [members, union("Inner", &each("M# ")), union("Outer", "Inner xs:int")].concat();
    let content =
        "<xs:sequence><xs:element name='v' type='Outer' maxOccurs='unbounded'/></xs:sequence>";
    let faults = checker(content, &globals);
    assert!(faults(&each("<v>v#</v><v i:type='M#'>v#</v><v>#</v>")).is_empty());
    assert_eq!(faults("<v>v200</v><v i:type='M1'>v2</v>"), ["/r/v", "/r/v[2]"]);
}

#[test]
fn each_of_many_constraints_holds_for_its_own_elements() {
    let members =
        each("<xs:element name='k#' type='xs:int'/><xs:element name='f#' type='xs:int'/>");
    let constraints = each(
        "<xs:key name='K#'><xs:selector xpath='k#'/><xs:field xpath='.'/></xs:key>
         <xs:keyref name='F#' refer='K#'><xs:selector xpath='x|.//f#'/><xs:field xpath='.'/></xs:keyref>",
    );
    let owner = format!(
        "<xs:element name='o'><xs:complexType><xs:choice maxOccurs='unbounded'>{members}\
         <xs:element name='z'><xs:complexType><xs:attribute name='id'/></xs:complexType></xs:element>\
         </xs:choice></xs:complexType>{constraints}\
         <xs:unique name='U'><xs:selector xpath='*'/><xs:field xpath='@id'/></xs:unique></xs:element>"
    );
    let faults = checker("<xs:sequence><xs:element ref='o' maxOccurs='2'/></xs:sequence>", &owner);
    let all = each("<k#>#</k#><f#>#</f#>");
    assert!(faults(&format!("<o>{all}</o><o>{all}</o>")).is_empty());
    assert_eq!(
        faults(&format!("<o>{all}<k150>150</k150><f7>8</f7><z id='a'/><z id='a'/></o>")),
        ["/r/o/k150[2]", "/r/o/z[2]", "/r/o/f7[2]"]
    );
}
