//! Development tasks, run as `cargo xtask`.

mod bench;
mod codegen;
mod conformance;
mod corpus;
mod differential;
mod envelopes;
mod evolution;
mod hostile;
mod released;
mod scratch;
mod witnesses;
mod workspace;

use std::process::ExitCode;

use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask", about)]
enum Task {
    /// Measure speed, memory and code size
    Bench(bench::Options),
    /// Regenerate the bindings in generated/
    Codegen(codegen::Options),
    /// Run the W3C XML Schema test suite
    Conformance(conformance::Options),
    /// Take real alerts and envelopes through edxl, and build other bindings on it
    Envelopes(envelopes::Options),
    /// Take real schemas and documents through generated code
    Corpus(corpus::Options),
    /// Compare verdicts with xmllint's on damaged documents
    Differential(differential::Options),
    /// Check samples with xmllint, and diff on published schemas
    Evolution(evolution::Options),
    /// Run the command on hostile input, with memory and time capped
    Hostile(hostile::Options),
    /// Hold today's crates to the code and the names of each release
    Released(released::Options),
    /// Edit published schemas at random, and check the witnesses of diff with xmllint
    Witnesses(witnesses::Options),
}

fn main() -> ExitCode {
    let outcome = match Task::parse() {
        Task::Bench(options) => bench::run(&options),
        Task::Codegen(options) => codegen::run(&options),
        Task::Conformance(options) => conformance::run(&options),
        Task::Envelopes(options) => envelopes::run(&options),
        Task::Corpus(options) => corpus::run(&options),
        Task::Differential(options) => differential::run(&options),
        Task::Evolution(options) => evolution::run(&options),
        Task::Hostile(options) => hostile::run(&options),
        Task::Released(options) => released::run(&options),
        Task::Witnesses(options) => witnesses::run(&options),
    };
    outcome.unwrap_or_else(|error| {
        eprintln!("error: {error:#}");
        ExitCode::from(2)
    })
}
