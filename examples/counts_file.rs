//! Is a device good enough? Reads its counts, and looks for thresholds that work with its noise.
//!
//! Run it on a sample with `cargo run --example counts_file`, or on a file of your own with
//! `cargo run --example counts_file -- FILE [q0-left|q0-right]`.

use std::path::Path;
use std::process::ExitCode;

use qbyz::adversary::AdversaryModel;
use qbyz::analysis::{Design, Target};
use qbyz::assessment::{AnyDesign, Specification, StateSource};
use qbyz::formats::{self, CountsFile};
use qbyz::quantum::{Estimator, Measurements};
use qbyz::{Control, Result};

const SAMPLE: &str = concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/tests/data/samples/qiskit_counts.json"
);

/// The search for a design gives up here.
const MAX_STATES: u32 = 20_000;

fn main() -> ExitCode {
    let mut arguments = std::env::args().skip(1);
    let path = arguments.next().unwrap_or_else(|| SAMPLE.to_owned());
    let bit_order = arguments.next();
    match report(Path::new(&path), bit_order.as_deref()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{path}: {error}");
            ExitCode::FAILURE
        }
    }
}

fn report(path: &Path, bit_order: Option<&str>) -> Result<()> {
    let bit_order = bit_order.map(str::parse).transpose()?;
    let text = formats::read_text(path)?;
    let file = formats::read_counts(&text, bit_order)?;
    println!("Read {} as {}", path.display(), file.format);
    for note in &file.notes {
        println!("Note: {note}");
    }
    print_contents(&file);
    print_quality(&file.measurements)?;

    let source = StateSource::measured(&file.measurements)?;
    let mut specification = Specification::new(AdversaryModel::Plain, Target::default());
    specification.max_m = MAX_STATES;
    let assessment = specification.assess(&source, &Control::default())?;

    println!(
        "\nGood enough for failure below {}: {}",
        specification.target,
        assessment.verdict()
    );
    if let Some(obstacle) = &assessment.obstacle {
        println!("  Obstacle: {obstacle:?}");
    }
    if let Some(design) = assessment.design().and_then(AnyDesign::trusted) {
        print_design(&design);
    }
    if assessment.with_margin.is_some() {
        println!("The bounds include a margin for sampling error, at 95 % confidence.");
    }
    Ok(())
}

fn print_contents(file: &CountsFile) {
    match file.measurements.shots() {
        Some(shots) => println!("  Shots: {shots}"),
        None => println!("  Shots: not given"),
    }
    // Fidelity and leak cannot reveal a wrong order, yet it decides which qubits are the sender's.
    let certainty = if file.bit_order_assumed {
        "assumed"
    } else {
        "known"
    };
    println!(
        "  Bit order: {}, {certainty} ({})",
        file.bit_order, file.bit_order_basis
    );
}

fn print_quality(measurements: &Measurements) -> Result<()> {
    let reading = measurements.raw(Estimator::Linear, &Control::default())?;
    let merit = reading.merit;
    println!("\nEstimates from these counts:");
    println!("  Classical fidelity: {:.4}", merit.f_c);
    if let Some(f_q) = merit.f_q {
        println!("  Quantum fidelity: {f_q:.4}");
    }
    println!(
        "  Leak, the share of outcomes that a singlet never gives: {:.4}",
        merit.leak
    );
    Ok(())
}

fn print_design(design: &Design) {
    let thresholds = design.thresholds;
    println!("  m = {} states", thresholds.m());
    println!("  T = {} rows in a proof, at least", thresholds.t());
    println!(
        "  E = {} mismatches that a proof from S may have",
        thresholds.e()
    );
    println!(
        "  Q = {} mismatches at which R1 rejects a proof from R0",
        thresholds.q()
    );

    let [no_faulty, s_faulty, r0_faulty] = design.upper;
    println!("Upper bounds on its chance of failure:");
    println!("  {no_faulty} when no one lies");
    println!("  {s_faulty} against the best lying sender S");
    println!("  {r0_faulty} against the best lying receiver R0");
    println!("This assumes a liar who measures its qubits in the same basis as everyone else.");
}
