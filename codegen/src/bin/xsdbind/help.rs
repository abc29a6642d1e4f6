//! What each subcommand's help says after its options.

pub struct Help {
    /// For `-h` and `--help`.
    pub examples: &'static str,
    /// For `--help` alone.
    details: &'static str,
}

impl Help {
    pub fn long(&self) -> String {
        format!("{}\n\n{}", self.examples, self.details)
    }
}

pub const GENERATE: Help = Help {
    examples: "\
Examples:
  xsdbind generate order.xsd --out src/order        a module: add `mod order;`
  xsdbind generate order.xsd --crate order-xml      a whole crate
  xsdbind generate                                  every set in xsdbind.toml
  xsdbind generate --check                          fail if that would change anything
  xsdbind generate --explain                        what to name in `untyped`, for fewer lines",
    details: "\
Exit status:
  0  the files were written, or are up to date; line endings do not count
  1  with --check, a file is changed, missing, or generated once and no longer wanted
  2  a bad schema, an unreadable file, or bad usage

Without --runtime, a crate depends by an absolute path on the source that this command was built
from. For a crate that you will commit, give the directory with the runtime's Cargo.toml, or a URL
with `://`. Inside a Cargo workspace, add the crate to `members`.

In xsdbind.toml, paths count from the file, and an unknown key is an error. A list of one string may
be written as that string. The API reference of `xsdbind::Config` has the details of a set's keys.

Keys of [sets.NAME]:
  schemas               the schema or WSDL files, or URLs that a catalog maps; required
  out                   the directory; required without [crate]
  catalogs              as --catalog
  xsd, checks, wildcards, names
                        as the options of these names, each in a string
  alias.\"OTHER\"         as --alias
  roots                 keep only what these global elements reach
  untyped               hold these elements or types as `AnyElement`; see --explain
  modules.\"URI\"         the name of a namespace's module, and its prefix where nothing else sets one
  rename.\"PATH\"         another name for `module::Type`, or for its `::field` or `::Variant`
  derive.\"PATH\"         more derives for `module::Type`, `module::*` or `*`
  floats                \"native\", or \"spelled\" for floats that keep their digits
  accessors             true for inherited fields and `From` on `xsi:type` enums
  serde                 true, or the name of the Cargo feature that turns it on
  extern.\"PATH\"         the xsdbind.toml of the bindings at this Rust path, to build on
  limits.NAME           `bytes`, `depth`, `particles` or `errors`: what the schemas may cost
  first-letter-help     help for a name that is wrong only in the case of its first letter; it is
                        left out once the document has used this schema's spelling
  other-endings.ENDING  that help too for a name with the value in place of ENDING, as
                        `Type = \"Kind\"` gives it for `NameKind`

Keys of [crate], which holds each set with no `out` as a module and a default feature:
  name, out             its name and directory; required
  runtime               as --runtime
  version, description, license, repository, homepage, rust-version
                        copied to [package]; the default version is 0.1.0

Other keys:
  format                the version of the file's format: 1, the default
  accept.NAME           the paths of the breaks in the set NAME that `diff --against` accepts
  fingerprint           a file to write. After its header, each line is a hash in hexadecimal, a
                        space, and the path of an input. The hash is 64-bit FNV-1a of the input's
                        bytes other than carriage returns",
};

pub const FETCH: Help = Help {
    examples: "\
Examples:
  xsdbind fetch order.xsd --into remote               then pass --catalog remote/catalog.xml
  xsdbind fetch 'https://example.org/shop?wsdl' --into remote
  xsdbind fetch                                       for every set in xsdbind.toml
  xsdbind fetch --update                              download again, and say what changed",
    details: "\
The folder holds:
  HOST/PATH       each download, byte for byte
  catalog.xml     each URL with its file, whose own references count from its URL after redirects
  sources.tsv     each URL with its SHA-256, its file and that final URL
  .gitattributes  a rule that keeps git from changing the line endings

With the catalog, the other commands and xsdbind.toml take a fetched URL as a schema. List
DIR/catalog.xml under a set's `catalogs`, even before it exists, to fetch that set into DIR. What your
other catalogs map to a file, or what is built in, is not downloaded. A catalog can map a URL to a
mirror.

A second run downloads only what the folder lacks, and fails on a file that does not have its hash.
URLs that the schemas no longer import are kept, since sets can share a folder. A URL stays skipped
until you remove its line from sources.tsv. Any failure names the URL and the line that imports it,
and leaves the folder as it was.

Only http and https are fetched. A download can neither name a local file nor choose a path outside
the folder. A set may take 64 MiB, unless you raise `schema_bytes`. A server may be silent for 30 s,
and redirect 10 times.

http_proxy, https_proxy, all_proxy and no_proxy are honoured, in either case. An HTTP proxy must allow
CONNECT, for http URLs too. Certificates are checked against the machine's roots.",
};

pub const VALIDATE: Help = Help {
    examples: "\
Examples:
  xsdbind validate --schema order.xsd                     check the schema alone
  xsdbind validate --schema order.xsd inbox/*.xml
  xsdbind validate --schema order.xsd --lenient order.xml
  xsdbind validate --schema order.xsd --format json - < order.xml",
    details: "\
Exit status:
  0  every document is accepted
  1  one is refused
  2  a bad schema, an unreadable file, or bad usage

Documents are shared among all cores. Their verdicts go to standard output in the order given, and
diagnostics go to standard error.

--format json prints one object, with `valid`, the schemas' `diagnostics`, and `documents`. Each
document has `file`, `valid`, `diagnostics`, and `truncated`, which says whether more faults were
found than are listed. A diagnostic has these fields, and leaves out those that are absent:
  severity               error or warning
  kind                   io, encoding, malformed, limit, unexpected, missing, value, type, identity,
                         assertion, schema or config
  message                what is wrong, in one line; the wording may change, so match on `kind`
  file, line, column     the place; lines and columns count from 1, and columns count characters
  path                   the element or attribute, such as /notice/area[2]/@id
  found, expected, help  the offending text, what would be accepted, and a likely fix",
};

pub const DIFF: Help = Help {
    examples: "\
Examples:
  xsdbind diff --against origin/main                every set in xsdbind.toml
  xsdbind diff order-1.0.xsd order-1.1.xsd --witness broken
  xsdbind diff old/order.xsd order.xsd --old-catalog old/catalog.xml --catalog catalog.xml
  xsdbind diff --format json ../base/schemas/order.xsd schemas/order.xsd

Exit status:
  0  every document that was valid stays valid
  1  some may fail; or, with `--fail-on rust`, code may not compile
  2  a bad schema, or a missing file",
    details: "\
Paths, in the report and under [accept] in xsdbind.toml:
  o:OrderType                            a named type
  /o:order, /@o:unit                     a global element or attribute
  o:OrderType/item/@code, o:OrderType/*  what they hold: elements, attributes and wildcards
  /                                      the whole schema

--against checks the revision out in a temporary directory, with the submodules that you have, and
touches neither the work tree nor the index. Each side is loaded as `generate` would load it, by its
own xsdbind.toml. So a removed alias or root is a break, and what no root reaches is left out. A rename
is breaking even if a new alias covers it: accept it. If the revision has no xsdbind.toml, every set
is new. A file outside the repository is the same for both sides; on Windows it needs an absolute path.

--witness leaves other files in DIR alone. It also decides a changed pattern on the automata, unless
they are very large: the change is compatible if every old text still matches. When the target
namespace has changed too, the fault shown is the one that remains in the new namespace. The search
does not aim at assertions, type alternatives, keyrefs, or names that a wildcard let through.

--catalog holds for both sides, unless there is an --old-catalog. An edit to a file that both sides
read would not show. So there is a `possibly breaking` line, with the aspect `shared file`, when both
read a file through a catalog or an absolute location, and that file or the catalog lies in one side's
tree. That is the outermost directory around its schema that does not hold the other schema; two
schemas in one directory share it. If the files are meant for both sides, name the catalog in both
options.

--format github marks what was removed at the line that it had, and escapes all input text.

--format json prints one object, with `changes`, `diagnostics`, and the worst verdicts as `documents`
and `rust`. For a bad schema those two are null, and `diagnostics` holds its faults. A change has:
  path, aspect                what changed; later releases may add aspects
  old, new                    what it was and is; null for an addition and a removal
  old_location, new_location  each with `file`, `line` and `column`
  documents, rust             compatible, possibly-breaking or breaking
  documents_note, rust_note   why, or null
  set, accepted               with --against, under which `diagnostics` also holds warnings
  witness                     with --witness, for a break: its `outcome` is `found`, with `file` and
                              `refusal`, or else `unreached` or `not-found`",
};

pub const SAMPLE: Help = Help {
    examples: "\
Examples:
  xsdbind sample --schema order.xsd --element order
  xsdbind sample --schema order.xsd --element order --seed 7 > order-7.xml
  xsdbind sample --schema order.xsd --element '{urn:example:order}order' --minimal",
    details: "\
One version of this command gives the same document for a seed on every machine. If a required part
cannot be made, it prints nothing, names the constraint at its place in the schema, and exits 2. The
API reference of `xsdbind::Schema::sample` has the limits.",
};
