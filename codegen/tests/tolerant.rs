//! What tolerant checks accept, what they say of it, and what stays an error.

use std::collections::BTreeSet;

use xsdbind::{Checks, Config, Result, Schema};

const OPEN: &str =
    "<sequence><element name='a' type='int' minOccurs='0'/><any minOccurs='0'/></sequence>";

fn configured<T>(body: &str, run: impl FnOnce(Config) -> T) -> T {
    let directory = tempfile::tempdir().unwrap();
    let start =
        "<schema xmlns='http://www.w3.org/2001/XMLSchema' xmlns:t='urn:t' targetNamespace='urn:t'>";
    let original = "<group name='G'><sequence><element name='a'/></sequence></group>";
    for (name, body) in [("main.xsd", body), ("other.xsd", original)] {
        std::fs::write(directory.path().join(name), format!("{start}\n{body}</schema>")).unwrap();
    }
    run(Config::new().schemas(&[directory.path().join("main.xsd")]))
}

fn tolerant(body: &str) -> Result<Schema> {
    configured(body, |config| config.checks(Checks::Tolerant).load())
}

fn root(content: &str) -> String {
    format!("<element name='r'><complexType>{content}</complexType></element>")
}

fn restricted(base: &str, own: &str) -> String {
    let step =
        format!("<complexContent><restriction base='t:B'>{own}</restriction></complexContent>");
    format!("<complexType name='B'>{base}</complexType>{}", root(&step))
}

fn patterned(pattern: &str) -> String {
    let simple = format!("<restriction base='string'><pattern value='{pattern}'/></restriction>");
    format!("<element name='s'><simpleType>{simple}</simpleType></element>")
}

fn with_children(children: &str) -> String {
    let children: String = children.chars().map(|name| format!("<{name}/>")).collect();
    format!("<t:r xmlns:t='urn:t'>{children}</t:r>")
}

#[test]
fn each_lapse_is_tolerated_and_a_strict_refusal_names_the_flag() {
    let [a, b] = ["a", "b"].map(|name| format!("<sequence><element name='{name}'/></sequence>"));
    let lapses = [
        root(OPEN),
        root("<choice><element name='a' nillable='true'/><element name='a'/></choice>"),
        root(
            "<sequence><element name='b' maxOccurs='4000000000'/><choice><element name='a'/><element name='a'/></choice></sequence>",
        ),
        restricted(&a, &b),
        restricted(&a, ""),
        restricted("", &a),
        format!("<redefine schemaLocation='other.xsd'><group name='G'>{b}</group></redefine>"),
        patterned(r"a\/b"),
        patterned(r"[\w-.]"),
    ];
    for body in lapses {
        tolerant(&body).unwrap();
        let by_default = configured(&body, |config| config.load()).unwrap_err();
        let by_choice = configured(&body, |config| config.checks(Checks::Strict).generate("out"));
        for error in [by_default, by_choice.unwrap_err()] {
            assert!(error.first().help.as_ref().unwrap().contains("--checks tolerant"), "{body}");
        }
    }
}

#[test]
fn all_else_stays_an_error_for_which_the_flag_is_no_help() {
    let after_a =
        |name| format!("<sequence><element name='a'/><element name='{name}'/></sequence>");
    let faults = [
        (root(&format!("<choice>{}{}</choice>", after_a("b"), after_a("c"))), "starts `a, c`"),
        (
            root("<sequence><element name='a' minOccurs='0'/><element name='a'/></sequence>"),
            "starts `a`",
        ),
        (
            root("<choice><element name='a'/><element name='a' nillable='true'/></choice>"),
            "starts `a`",
        ),
        (root("<choice><element name='a' fixed='1'/><element name='a'/></choice>"), "starts `a`"),
        (root("<sequence><any minOccurs='0'/><any minOccurs='0'/></sequence>"), "two wildcards"),
        (
            root("<choice><element name='a'/><element name='a' type='int'/></choice>"),
            "another type",
        ),
        (restricted("", "<attribute name='a'/>"), "attribute"),
        (patterned(r"\/\b"), r"no escape `\b`"),
        (patterned("(?:a)"), "nothing to repeat"),
    ];
    for (body, reason) in faults {
        for checks in [Checks::Strict, Checks::Tolerant] {
            let error = configured(&body, |config| config.checks(checks).load()).unwrap_err();
            let last = error.diagnostics().last().unwrap();
            let said = format!("{} {:?}", last.message, last.help);
            assert!(said.contains(reason) && !said.contains("--checks"), "{said}");
        }
    }
}

#[test]
fn generating_warns_once_for_each_kind_until_the_choice_is_made() {
    let extension = "<complexContent><extension base='t:A'/></complexContent>";
    let body = format!(
        "<complexType name='A'>{OPEN}</complexType><complexType name='Heir'>{extension}</complexType>
         <complexType name='C'>{OPEN}</complexType>{}{}",
        restricted("", "<sequence><element name='a'/></sequence>"),
        patterned(r"\:\/"),
    );
    let output = configured(&body, |config| config.generate("out")).unwrap();
    let counts = output.warnings().iter().map(|it| it.message.split(',').next().unwrap());
    let expected = [
        "tolerated 1 loose restriction",
        "tolerated 2 ambiguous content models",
        "tolerated 1 loosely spelt pattern",
    ];
    assert_eq!(counts.collect::<Vec<_>>(), expected);
    assert!(output.warnings()[1].message.contains("main.xsd:2:"));
    let quiet = configured(&body, |config| config.checks(Checks::Tolerant).generate("out"));
    assert_eq!(quiet.unwrap().warnings(), []);
}

#[test]
fn a_value_that_fails_an_anchored_pattern_is_told_why() {
    let help = |pattern| {
        let error = tolerant(&patterned(pattern)).unwrap().validate("<s xmlns='urn:t'>1</s>");
        error.unwrap_err().first().help.clone().unwrap_or_default()
    };
    assert!([r"^\d$", r"(^\d)", r"\d$"].map(help).iter().all(|it| it.contains("plain characters")));
    assert_eq!([r"[^\d]", r"\d\$", r"\^\d"].map(help), ["", "", ""]);
}

/// Against a matcher that tries every way through the model.
#[test]
fn a_model_in_which_the_first_element_wins_accepts_just_what_it_describes() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut documents = vec![String::new()];
    for index in 0..31 {
        documents.extend(['a', 'b'].map(|name| format!("{}{name}", documents[index])));
    }
    let (mut tolerated, mut refused) = (0, 0);
    for _ in 0..150 {
        let model = Particle::random(&mut random, 2);
        let body = root(&format!("<sequence>{}</sequence>", model.xsd()));
        let Ok(schema) = tolerant(&body) else {
            refused += 1;
            continue;
        };
        tolerated += usize::from(configured(&body, |config| config.load()).is_err());
        for children in &documents {
            let is_described = model.rests(children).contains("");
            assert_eq!(
                schema.validate(with_children(children)).is_ok(),
                is_described,
                "{children} {body}"
            );
        }
    }
    assert!(tolerated > 15 && refused > 15, "{tolerated} {refused}");
}

struct Particle {
    min: usize,
    max: usize,
    /// An element's name, or else `choice` or `sequence`.
    tag: &'static str,
    members: Vec<Particle>,
}

impl Particle {
    const UNBOUNDED: usize = 9;

    fn random(random: &mut fastrand::Rng, depth: usize) -> Self {
        let bounds =
            [(1, 1), (1, 1), (0, 1), (0, 2), (2, 2), (0, Self::UNBOUNDED), (1, Self::UNBOUNDED)];
        let (min, max) = bounds[random.usize(..bounds.len())];
        let is_leaf = depth == 0 || random.usize(..4) == 0;
        let tag = if is_leaf { ["a", "b"] } else { ["choice", "sequence"] }[random.usize(..2)];
        let members = (0..if is_leaf { 0 } else { 2 }).map(|_| Self::random(random, depth - 1));
        Self { min, max, tag, members: members.collect() }
    }

    fn xsd(&self) -> String {
        let Self { min, max, tag, members } = self;
        let max = if *max == Self::UNBOUNDED { "unbounded".to_owned() } else { max.to_string() };
        let bounds = format!("minOccurs='{min}' maxOccurs='{max}'");
        match members.iter().map(Self::xsd).collect::<String>().as_str() {
            "" => format!("<element name='{tag}' {bounds}/>"),
            members => format!("<{tag} {bounds}>{members}</{tag}>"),
        }
    }

    /// What can be left of the children after it.
    fn rests<'c>(&self, children: &'c str) -> BTreeSet<&'c str> {
        let (mut rests, mut reached) = (BTreeSet::new(), BTreeSet::from([children]));
        for round in 0..=self.max {
            rests.extend(reached.iter().filter(|_| round >= self.min));
            reached = reached.into_iter().flat_map(|rest| self.one_round(rest)).collect();
        }
        rests
    }

    fn one_round<'c>(&self, children: &'c str) -> BTreeSet<&'c str> {
        match self.tag {
            "choice" => self.members.iter().flat_map(|member| member.rests(children)).collect(),
            "sequence" => {
                self.members.iter().fold([children].into(), |rests: BTreeSet<_>, member| {
                    rests.into_iter().flat_map(|rest| member.rests(rest)).collect()
                })
            }
            name => children.strip_prefix(name).into_iter().collect(),
        }
    }
}
