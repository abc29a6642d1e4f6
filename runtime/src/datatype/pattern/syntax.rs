//! Parses the dialect of XML Schema, which no regex crate reads.

use std::borrow::Cow;

use regex_syntax::hir::ClassUnicode;

use super::classes::{self, from_ranges};
use crate::datatype::Version;
use crate::error::quoted;

/// How deep groups and subtractions may nest.
const DEEPEST: usize = 50;
/// The most ranges of characters that the classes of one pattern may hold.
const MOST_RANGES: usize = 1_000_000;

type Class = Cow<'static, ClassUnicode>;
type Bounds = (u32, Option<u32>);
type Parsed<T> = Result<T, String>;

#[derive(Debug)]
pub(crate) enum Node {
    Class(Class),
    Sequence(Vec<Node>),
    Choice(Vec<Node>),
    Repeat { node: Box<Node>, min: u32, max: Option<u32> },
}

enum Item {
    Char(char),
    Class(Class),
}

struct Parser<'a> {
    rest: &'a str,
    version: Version,
    /// For a regex of XPath, whether it ignores case.
    xpath: Option<bool>,
    depth: usize,
    ranges: usize,
    /// The first breach of the grammar that leaves the meaning plain, and how much was left there.
    lapse: Option<(String, usize)>,
}

/// The tree, and the first needless escape or loose hyphen. Each stands for its character.
pub(super) fn parse(source: &str, version: Version) -> Parsed<(Node, Option<String>)> {
    let mut parser = Parser::new(source, version, None);
    let tree = parser.choice().and_then(|tree| match parser.next() {
        Some(_) => Err("`)` closes no group".to_owned()),
        None => Ok(tree),
    });
    let placed = |(fault, left): (String, usize)| {
        format!("{fault}, at character {}", source[..source.len() - left].chars().count())
    };
    Ok((tree.map_err(|fault| placed((fault, parser.rest.len())))?, parser.lapse.map(placed)))
}

/// The character, escape or class that a regex of XPath goes on with, and what follows it.
#[cfg(feature = "xsd11")]
pub(crate) fn leading_class(source: &str, ignores_case: bool) -> Parsed<(ClassUnicode, &str)> {
    let mut parser = Parser::new(source, Version::V1_1, Some(ignores_case));
    let atom = parser.next().map(|first| parser.atom(first)).transpose()?;
    match (atom, parser.lapse) {
        (_, Some((lapse, _))) => Err(lapse),
        (Some(Node::Class(class)), _) => Ok((class.into_owned(), parser.rest)),
        _ => Err("a character or a class is missing".to_owned()),
    }
}

/// The same for the bounds of a repeat.
#[cfg(feature = "xsd11")]
pub(crate) fn leading_quantifier(source: &str) -> Parsed<(Option<Bounds>, &str)> {
    let mut parser = Parser::new(source, Version::V1_1, None);
    parser.quantifier().map(|bounds| (bounds, parser.rest))
}

impl Node {
    pub fn choice(mut branches: Vec<Self>) -> Self {
        if branches.len() == 1 { branches.remove(0) } else { Self::Choice(branches) }
    }
}

impl<'a> Parser<'a> {
    fn new(rest: &'a str, version: Version, xpath: Option<bool>) -> Self {
        Self { rest, version, xpath, depth: 0, ranges: 0, lapse: None }
    }

    fn class_of(&self, item: Item) -> Class {
        match item {
            Item::Char(c) => self.range(c, c),
            Item::Class(class) => class,
        }
    }

    fn range(&self, first: char, last: char) -> Class {
        let mut class = from_ranges(&[(first, last)]);
        if self.xpath == Some(true) {
            // It fails only without the tables, which the feature `xsd11` brings.
            _ = class.try_case_fold_simple();
        }
        Cow::Owned(class)
    }

    fn next(&mut self) -> Option<char> {
        let c = self.rest.chars().next()?;
        self.rest = &self.rest[c.len_utf8()..];
        Some(c)
    }

    fn eat(&mut self, text: &str) -> bool {
        self.rest.strip_prefix(text).map(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { Err(format!("`{text}` is missing")) }
    }

    fn tolerate(&mut self, lapse: String) {
        self.lapse.get_or_insert((lapse, self.rest.len()));
    }

    fn nested<T>(&mut self, parse: fn(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == DEEPEST {
            return Err(format!("it nests more than {DEEPEST} deep, which is the limit"));
        }
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    fn counted(&mut self, class: Class) -> Parsed<Class> {
        self.ranges += class.ranges().len();
        if self.ranges > MOST_RANGES {
            return Err(format!(
                "its classes hold more than {MOST_RANGES} ranges, which is the limit"
            ));
        }
        Ok(class)
    }

    fn choice(&mut self) -> Parsed<Node> {
        let mut branches = vec![self.branch()?];
        while self.eat("|") {
            branches.push(self.branch()?);
        }
        Ok(Node::choice(branches))
    }

    fn branch(&mut self) -> Parsed<Node> {
        let mut pieces = Vec::new();
        while !self.rest.starts_with(['|', ')'])
            && let Some(first) = self.next()
        {
            let atom = self.atom(first)?;
            pieces.push(match self.quantifier()? {
                Some((min, max)) => Node::Repeat { node: Box::new(atom), min, max },
                None => atom,
            });
        }
        Ok(Node::Sequence(pieces))
    }

    fn atom(&mut self, first: char) -> Parsed<Node> {
        let class = match first {
            '(' => {
                let group = self.nested(Self::choice)?;
                return self.expect(")").map(|()| group);
            }
            '[' => Cow::Owned(self.class()?),
            '.' => Cow::Owned(classes::negated(from_ranges(&[('\n', '\n'), ('\r', '\r')]))),
            '\\' => self.escape().map(|item| self.class_of(item))?,
            '?' | '*' | '+' | '{' => return Err(format!("`{first}` has nothing to repeat")),
            ']' | '}' => return Err(format!("`{first}` must be written `\\{first}`")),
            c => self.range(c, c),
        };
        self.counted(class).map(Node::Class)
    }

    fn quantifier(&mut self) -> Parsed<Option<Bounds>> {
        for (sign, bounds) in [("?", (0, Some(1))), ("*", (0, None)), ("+", (1, None))] {
            if self.eat(sign) {
                return Ok(Some(bounds));
            }
        }
        if !self.eat("{") {
            return Ok(None);
        }
        let min = self.count().ok_or("a number must follow `{`")?;
        let max = if self.eat(",") { self.count() } else { Some(min) };
        self.expect("}")?;
        if max.is_some_and(|max| max < min) {
            return Err("the counts of a repeat are in the wrong order".to_owned());
        }
        Ok(Some((min, max)))
    }

    /// A count too large for the type is also past the limit on size.
    fn count(&mut self) -> Option<u32> {
        let (digits, rest) =
            self.rest.split_at(self.rest.bytes().take_while(u8::is_ascii_digit).count());
        self.rest = rest;
        (!digits.is_empty()).then(|| digits.parse().unwrap_or(u32::MAX))
    }

    /// What follows `[`, with its `]`.
    fn class(&mut self) -> Parsed<ClassUnicode> {
        let is_negated = self.eat("^");
        let mut ranges = self.class_part(true)?.ranges().to_vec();
        while !self.rest.starts_with(']') && !self.rest.starts_with("-[") {
            ranges.extend(self.class_part(false)?.iter());
        }
        let mut class = ClassUnicode::new(ranges);
        if is_negated {
            class = classes::negated(class);
        }
        if self.eat("-[") {
            class.difference(&self.nested(Self::class)?);
        }
        self.expect("]").map(|()| class)
    }

    fn class_part(&mut self, is_first: bool) -> Parsed<Class> {
        let ends_group = |rest: &str| rest.starts_with(']') || rest.starts_with("-[");
        let hyphen_in_the_middle =
            || "`-` must be written `\\-` in the middle of a class".to_owned();
        if self.eat("-") {
            if self.version == Version::V1_0 && !is_first && !ends_group(self.rest) {
                self.tolerate(hyphen_in_the_middle());
            }
            // Other dialects start a range here.
            if self
                .rest
                .strip_prefix('-')
                .is_some_and(|rest| !rest.starts_with('[') && !ends_group(rest))
            {
                return Err(hyphen_in_the_middle());
            }
            return Ok(self.range('-', '-'));
        }
        let start = self.class_item()?;
        let is_range = self
            .rest
            .strip_prefix('-')
            .is_some_and(|rest| !rest.starts_with('[') && !ends_group(rest));
        let (Item::Char(first), true) = (&start, is_range) else {
            return self.counted(self.class_of(start));
        };
        self.next();
        match self.class_item()? {
            Item::Char(last) if *first <= last => Ok(self.range(*first, last)),
            Item::Char(_) => Err("the ends of a range are in the wrong order".to_owned()),
            Item::Class(class) => {
                self.tolerate("the ends of a range must be single characters".to_owned());
                let mut all = from_ranges(&[(*first, *first), ('-', '-')]);
                all.union(&class);
                self.counted(Cow::Owned(all))
            }
        }
    }

    fn class_item(&mut self) -> Parsed<Item> {
        match self.next().ok_or("`]` is missing")? {
            '\\' => self.escape(),
            c @ ('[' | ']' | '-') => Err(format!("`{c}` must be written `\\{c}` here")),
            c => Ok(Item::Char(c)),
        }
    }

    /// What follows `\`.
    fn escape(&mut self) -> Parsed<Item> {
        let letter = self.next().ok_or("nothing follows `\\`")?;
        let unknown = || format!("XML Schema has no escape {}", quoted(&format!("\\{letter}")));
        let class = match letter {
            'n' => return Ok(Item::Char('\n')),
            'r' => return Ok(Item::Char('\r')),
            't' => return Ok(Item::Char('\t')),
            _ if r"\|.?*+(){}-[]^".contains(letter) => return Ok(Item::Char(letter)),
            '$' if self.xpath.is_some() => return Ok(Item::Char(letter)),
            // Letters and digits mean something in other dialects, and not the same in all.
            _ if !letter.is_alphanumeric() => {
                self.tolerate(unknown());
                return Ok(Item::Char(letter));
            }
            'p' | 'P' => {
                self.expect("{")?;
                let (name, rest) = self.rest.split_once('}').ok_or("`}` is missing")?;
                self.rest = rest;
                let is_1_1 = self.version == Version::V1_1;
                match classes::property(name)
                    .or_else(|| is_1_1.then(|| classes::later_block(name))?)
                {
                    Some(class) => Cow::Owned(class),
                    // It may be a block of a later Unicode, so 1.1 lets it and its opposite take anything.
                    None if is_1_1 && self.xpath.is_none() && classes::may_be_block(name) => {
                        return Ok(Item::Class(Cow::Owned(from_ranges(&[('\0', char::MAX)]))));
                    }
                    None => {
                        let of = if is_1_1 { "Unicode" } else { "XSD 1.0" };
                        return Err(format!("{} is no category or block of {of}", quoted(name)));
                    }
                }
            }
            _ => {
                Cow::Borrowed(classes::shorthand(letter.to_ascii_lowercase()).ok_or_else(unknown)?)
            }
        };
        let is_negated = letter.is_ascii_uppercase();
        Ok(Item::Class(if is_negated {
            Cow::Owned(classes::negated(class.into_owned()))
        } else {
            class
        }))
    }
}
