//! Follows includes, imports and redefinitions from file to file.

use std::collections::{BTreeMap, HashMap, HashSet, VecDeque};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use xsdbind_runtime::engine::{Version, quoted};

use super::built_in::{BUILT_IN, BuiltIn, built_in};
use super::gaps::{DeadEnd, FetchAdvice, Need, drop_harmless, settle};
use super::locate::{Address, Found, Locator};
use super::reader::{Reader, fault_in, identity};
use super::source::{File, Reference, Source};
use super::vocabulary::refers_to_xsi;
use super::{Document, SchemaLimits, Sources, XSI, describe_namespace};
use crate::{Diagnostic, Error, ErrorKind, Result, Severity};

pub(super) struct Loader {
    limits: SchemaLimits,
    reader: Reader,
    locator: Locator,
    advice: FetchAdvice,
    /// By identity. `None` for a file whose fault has been reported.
    sources: HashMap<PathBuf, Option<Arc<Source>>>,
    /// The documents made of each schema, by their namespace. A file can hold several schemas.
    made: HashMap<(PathBuf, u32), HashMap<String, usize>>,
    /// The files whose every schema is a document in its own namespace.
    added_whole: HashSet<PathBuf>,
    documents: Vec<Document>,
    /// How many of `documents` have had their references followed.
    followed: usize,
    /// Those whose own references are still to be followed.
    wsdls: VecDeque<Arc<Source>>,
    dead_ends: Vec<DeadEnd>,
    relative_links: Vec<(PathBuf, PathBuf)>,
    faults: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
}

impl Loader {
    pub fn load(
        schemas: &[PathBuf],
        catalogs: &[PathBuf],
        limits: SchemaLimits,
        version: Version,
    ) -> Result<Sources> {
        let mut reader = Reader::new(limits);
        reader.version = version;
        let locator = Locator::new(catalogs, None, &mut reader)?;
        let mut loader = Self {
            limits,
            reader,
            advice: FetchAdvice::new(schemas, catalogs, locator.fetched_catalog()),
            locator,
            sources: HashMap::new(),
            made: HashMap::new(),
            added_whole: HashSet::new(),
            documents: Vec::new(),
            followed: 0,
            wsdls: VecDeque::new(),
            dead_ends: Vec::new(),
            relative_links: Vec::new(),
            faults: Vec::new(),
            warnings: Vec::new(),
        };
        schemas.iter().for_each(|schema| loader.add_entry(schema));
        loader.follow_all();
        for schema in &BUILT_IN {
            loader.add_built_in(schema)?;
        }
        if let ([first, ..], [], []) = (schemas, &loader.documents[..], &loader.faults[..]) {
            let message = format!("{} holds no schema", quoted(&first.to_string_lossy()));
            loader.faults.push(Diagnostic::new(ErrorKind::Schema, message));
        }
        loader.finish()
    }

    fn add_entry(&mut self, argument: &Path) {
        match self.locator.entry(argument) {
            Address::File(path) => {
                let first = self.documents.len();
                self.add_whole(&path);
                // All that is noted so far is that a given schema is not meant for us.
                let given = self.dead_ends.iter_mut().filter(|end| end.document >= first);
                given.for_each(|end| end.need = Need::Own);
            }
            remote => {
                let (message, help) = self.advice.explain(&remote);
                self.faults.push(with_help(Diagnostic::new(ErrorKind::Io, message), help));
            }
        }
    }

    /// Adds each schema of a file under its own namespace.
    fn add_whole(&mut self, path: &Path) {
        self.open(path).inspect(|source| self.add_schemas(source));
    }

    fn add_schemas(&mut self, source: &Source) {
        if self.added_whole.insert(source.path.clone()) {
            for file in &source.schemas {
                self.add_entry_document(file, file.namespace());
            }
        }
    }

    fn add_entry_document(&mut self, file: &Arc<File>, namespace: &str) {
        if let Some(index) = self.document(file, namespace, None) {
            self.documents[index].is_entry = true;
        }
    }

    fn follow_all(&mut self) {
        while self.faults.len() < self.limits.errors.max(1) {
            if let Some(wsdl) = self.wsdls.pop_front() {
                wsdl.references
                    .iter()
                    .for_each(|reference| self.follow_from_wsdl(&wsdl, reference));
                continue;
            }
            let Some(document) = self.documents.get(self.followed) else { return };
            let (file, from) = (Arc::clone(&document.file), self.followed);
            for reference in &file.references {
                match &reference.namespace {
                    _ if self.faults.len() >= self.limits.errors.max(1) => break,
                    Some(namespace) => self.import(from, reference, namespace),
                    None => self.include(from, reference),
                }
            }
            self.followed += 1;
        }
    }

    /// Nothing says which types such a file has, so it must be there.
    fn follow_from_wsdl(&mut self, wsdl: &Source, reference: &Reference) {
        let namespace = reference.namespace.as_deref().unwrap_or_default();
        let (message, help) = match self.locate(&wsdl.path, reference) {
            Some(Address::File(path)) if path.is_file() => return self.add_whole(&path),
            address if built_in(namespace, address.as_ref()).is_some() => return,
            Some(address) => self.advice.explain(&address),
            None if wsdl.namespaces.contains(namespace) => return,
            None => {
                let message = format!(
                    "this has no location, so nothing of {} is read",
                    describe_namespace(namespace)
                );
                let mut warning = wsdl.fault(reference, ErrorKind::Io, message);
                warning.severity = Severity::Warning;
                return self.warnings.push(warning);
            }
        };
        self.faults.push(with_help(wsdl.fault(reference, ErrorKind::Io, message), help));
    }

    fn import(&mut self, from: usize, reference: &Reference, namespace: &str) {
        if namespace == self.documents[from].file.namespace() {
            let message = if namespace.is_empty() {
                "a schema with no target namespace must name the namespace that it imports"
            } else {
                "a schema cannot import its own target namespace; use `xs:include`"
            };
            return self.fault(from, &reference.namespace_bytes, message.to_owned());
        }
        let Some(source) = self.follow(from, reference, namespace) else { return };
        if source.namespaces.contains(namespace) {
            self.add_schemas(&source);
        } else {
            self.wrong_namespace(from, reference, &source, namespace);
        }
    }

    fn include(&mut self, from: usize, reference: &Reference) {
        let Document { file: own, namespace, origin, .. } = &self.documents[from];
        let (own, namespace, origin) = (Arc::clone(own), namespace.clone(), *origin);
        let Some(source) = self.follow(from, reference, &namespace) else { return };
        // Among the schemas of a WSDL, the fragment is the `id` of the one that is meant.
        let fragment = reference.location.as_ref().and_then(|it| Some(it.split_once('#')?.1));
        let fitting =
            source.schemas.iter().filter(|it| [&*namespace, ""].contains(&it.namespace()));
        let best = fitting.min_by_key(|file| {
            (fragment.is_none() || file.root.token("id") != fragment, Arc::ptr_eq(file, &own))
        });
        let Some(file) = best else {
            return self.wrong_namespace(from, reference, &source, &namespace);
        };
        if let Some(target) = self.document(file, &namespace, Some(origin)) {
            self.documents[from].inclusions.insert(reference.node, target);
        }
    }

    /// Opens the file that a reference leads to, or else notes the dead end.
    fn follow(
        &mut self,
        from: usize,
        reference: &Reference,
        namespace: &str,
    ) -> Option<Arc<Source>> {
        let file = Arc::clone(&self.documents[from].file);
        let address = self.locate(&file.path, reference);
        let (need, (message, help)) = match (&address, &reference.namespace) {
            (Some(Address::File(path)), _) if path.is_file() => return self.open(path),
            (Some(address), Some(_)) => (Need::Imported, self.advice.explain(address)),
            (Some(address), None) => (Need::Own, self.advice.explain(address)),
            (None, _) => {
                let namespace = describe_namespace(namespace);
                (Need::None, (format!("the import of {namespace} has no `schemaLocation`"), None))
            }
        };
        let (namespace, bytes) = (namespace.to_owned(), reference.bytes.clone());
        self.dead_ends.push(DeadEnd {
            namespace,
            document: from,
            bytes,
            need,
            message,
            help,
            address,
        });
        None
    }

    fn locate(&mut self, path: &Path, reference: &Reference) -> Option<Address> {
        let Found { address, is_relative } =
            self.locator.locate(&self.locator.base_of(path), reference)?;
        if let (Address::File(found), true) = (&address, is_relative) {
            self.relative_links.push((path.to_owned(), found.clone()));
        }
        Some(address)
    }

    fn open(&mut self, path: &Path) -> Option<Arc<Source>> {
        let key = identity(path);
        if !self.sources.contains_key(&key) && !self.reader.is_exhausted() {
            let source = Source::read(path, &mut self.reader).map(Arc::new);
            let source = source.map_err(|error| self.faults.extend(error.into_diagnostics())).ok();
            self.wsdls.extend(source.clone().filter(|source| source.is_wsdl));
            self.sources.insert(key.clone(), source);
        }
        self.sources.get(&key)?.clone()
    }

    fn document(
        &mut self,
        file: &Arc<File>,
        namespace: &str,
        origin: Option<usize>,
    ) -> Option<usize> {
        let made = self.made.entry((file.path.clone(), file.root.id)).or_default();
        if let Some(&known) = made.get(namespace) {
            return Some(known);
        }
        if !made.is_empty() {
            if self.reader.is_exhausted() {
                return None;
            }
            let spent = self.reader.spend(file.text.len(), &file.path);
            spent.map_err(|error| self.faults.extend(error.into_diagnostics())).ok()?;
        }
        let index = self.documents.len();
        made.insert(namespace.to_owned(), index);
        let (file, namespace) = (Arc::clone(file), namespace.to_owned());
        let version = if self.reader.version == Version::V1_0 { "1.0" } else { "1.1" };
        self.dead_ends.extend(file.unmet_condition.clone().map(|bytes| DeadEnd {
            namespace: namespace.clone(),
            document: index,
            bytes,
            need: Need::Imported,
            message: format!("by this condition, the whole file is not meant for XSD {version}"),
            help: Some("`--xsd`, or `xsd` in xsdbind.toml, chooses 1.0 or 1.1".to_owned()),
            address: None,
        }));
        let origin = origin.unwrap_or(index);
        self.documents.push(Document {
            file,
            namespace,
            origin,
            is_entry: false,
            inclusions: BTreeMap::new(),
        });
        Some(index)
    }

    fn add_built_in(&mut self, schema: &'static BuiltIn) -> Result<()> {
        let stands_for = |end: &DeadEnd| {
            built_in(&end.namespace, end.address.as_ref()).is_some_and(|it| it.name == schema.name)
        };
        let is_loaded = self.documents.iter().any(|other| other.namespace == schema.namespace);
        for end in self.dead_ends.iter_mut().filter(|end| stands_for(end)) {
            end.need = Need::None;
            end.help = Some("the set has another schema for it, so the built-in one is not used: map both to one file in a catalog".to_owned());
        }
        // In 1.1, the `xsi:` attributes need no import.
        let is_implied = self.reader.version == Version::V1_1
            && schema.namespace == XSI
            && self.documents.iter().any(|document| refers_to_xsi(&document.file.root));
        if is_loaded || !(is_implied || self.dead_ends.iter().any(stands_for)) {
            return Ok(());
        }
        let mut reader = Reader::new(SchemaLimits::default());
        let source = Source::parse(Path::new(schema.name), schema.text.as_bytes(), &mut reader)?;
        for file in source.schemas.into_iter().filter_map(Arc::into_inner) {
            self.add_entry_document(
                &Arc::new(File { is_built_in: true, ..file }),
                schema.namespace,
            );
        }
        self.follow_all();
        Ok(())
    }

    fn finish(self) -> Result<Sources> {
        if let Some(error) = Error::from_diagnostics(self.faults) {
            return Err(error);
        }
        let Self { documents, mut dead_ends, limits, reader, locator, mut warnings, .. } = self;
        let (of_catalogs, mut absent) = locator.finish();
        warnings.extend(of_catalogs);
        settle(&mut dead_ends, &documents);
        absent.extend(dead_ends.iter().filter_map(DeadEnd::absent_file));
        drop_harmless(&mut dead_ends, &documents);
        Ok(Sources {
            version: reader.version,
            documents,
            dead_ends,
            limits,
            warnings,
            files_read: reader.files_read,
            relative_links: self.relative_links,
            absent,
        })
    }

    fn wrong_namespace(
        &mut self,
        from: usize,
        reference: &Reference,
        source: &Source,
        expected: &str,
    ) {
        let (path, tag) = (quoted(&source.path.to_string_lossy()), &reference.tag);
        let found = match &source.schemas[..] {
            [only] if !source.is_wsdl => {
                format!("is a schema for {}", describe_namespace(only.namespace()))
            }
            _ => "is a WSDL with other schemas".to_owned(),
        };
        let expected = describe_namespace(expected);
        let message = format!("{path} {found}, but this `xs:{tag}` needs one for {expected}");
        self.fault(from, &reference.bytes, message);
    }

    fn fault(&mut self, document: usize, bytes: &Range<usize>, message: String) {
        let File { path, text, .. } = &*self.documents[document].file;
        self.faults.push(fault_in(path, text, bytes.clone(), ErrorKind::Schema, message));
    }
}

fn with_help(mut fault: Diagnostic, help: Option<String>) -> Diagnostic {
    fault.help = help;
    fault
}
