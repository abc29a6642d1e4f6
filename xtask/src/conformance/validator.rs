//! Takes the cases of a group through `xsdbind::Schema`.

use std::panic::{AssertUnwindSafe, catch_unwind};

use xsdbind::Schema;

use super::Outcome;
use super::suite::{Case, Group, Instance};

pub fn run(set: &str, group: &Group) -> Vec<Outcome> {
    let outcome = |case: &Case, verdict: Verdict| Outcome {
        id: format!("{set}/{}/{}", group.name, case.name),
        is_new: case.is_new,
        failure: match verdict {
            Verdict::Valid => (!case.is_valid).then(|| "accepted".to_owned()),
            Verdict::Invalid(message) => case.is_valid.then_some(message),
            Verdict::None(message) => Some(message),
        },
    };
    let schema = guarded(|| group.config(&group.schemas).load());
    let verdict = schema.as_ref().map_or_else(Verdict::clone, |_| Verdict::Valid);
    let schema_outcome = outcome(&group.schema_case, verdict);
    let instance_outcomes = group.instances.iter().map(|instance| {
        let schemas = group.schemas_for(instance);
        let own = (schemas != group.schemas).then(|| guarded(|| group.config(&schemas).load()));
        let verdict = match own.as_ref().unwrap_or(&schema) {
            Ok(schema) => validate(schema, instance),
            Err(Verdict::Invalid(message)) => Verdict::None(format!("schema refused: {message}")),
            Err(other) => other.clone(),
        };
        outcome(&instance.case, verdict)
    });
    std::iter::once(schema_outcome).chain(instance_outcomes).collect()
}

#[derive(Clone)]
enum Verdict {
    Valid,
    Invalid(String),
    /// The case could not be run, which fails it whatever it expects.
    None(String),
}

fn validate(schema: &Schema, instance: &Instance) -> Verdict {
    match std::fs::read(&instance.document) {
        Ok(bytes) => guarded(|| schema.validate(bytes)).err().unwrap_or(Verdict::Valid),
        Err(cause) => {
            Verdict::None(format!("cannot read {}: {cause}", instance.document.display()))
        }
    }
}

fn guarded<T>(work: impl FnOnce() -> xsdbind::Result<T>) -> Result<T, Verdict> {
    match catch_unwind(AssertUnwindSafe(work)) {
        Ok(Ok(value)) => Ok(value),
        // Only a file that the index names is reported with no place.
        Ok(Err(error))
            if error.kind() == xsdbind::ErrorKind::Io && error.first().location.is_none() =>
        {
            Err(Verdict::None(error.first().to_string()))
        }
        Ok(Err(error)) => Err(Verdict::Invalid(error.first().to_string())),
        Err(_) => Err(Verdict::None("panicked".to_owned())),
    }
}
