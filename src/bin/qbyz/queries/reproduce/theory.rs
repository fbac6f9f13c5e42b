//! The paper's numerical results that need no measured data.

use std::f64::consts::FRAC_PI_2;

use qbyz::adversary::{CountList, Counts, Strategy};
use qbyz::analysis::{self, Bound, Goal, Grid, Target};
use qbyz::assessment::Specification;
use qbyz::protocol::{Event, Faulty, Parameters, Trace};
use qbyz::quantum::{Builtin, Gate, NoiseModel, NoiseParameter};
use qbyz::{Control, Distribution, Fraction};

use super::claim::{Claim, Quantity};
use crate::error::Result;
use crate::queries::noise::pessimistic_failure;
use crate::scenario::Scenario;
use crate::words::{self, decision, or_none};

const EXAMPLE_ERRATUM: &str = "The text of the faulty-S example gives y1 = 0, which would be no \
    failure; its caption and the protocol give y1 = 1.";
const UNIFORM_ERRATUM: &str =
    "By the paper's own definition the uniform distribution has Fc = 1/3; 0.58 is its square root.";
const LANDSCAPE_ERRATUM: &str = "The paper calls S's check sets of T + 1 rows with Q guesses \
    dysfunctional. The cross-check fails at Q mismatches whatever the length, so they win as \
    often as the optimum. No bound changes.";

/// The claims about the number of states, and about the noise that the protocol tolerates.
pub fn resources(control: &Control) -> Result<Vec<Claim>> {
    let parameters = Parameters::default();
    let target = Target::default();
    let goal = Goal::new(target, Bound::Upper, &Distribution::IDEAL);

    let max_m = Specification::DEFAULT_MAX_M;
    let plan = analysis::plan(parameters, &goal, max_m, control)?;
    let [no_faulty, s_faulty, r0_faulty] = plan.each.map(|least| or_none(least.first));
    let least_on = |grid: Grid| -> Result<String> {
        let columns = grid.least_m(&goal, control)?;
        Ok(or_none(columns.into_iter().flatten().flatten().min()))
    };

    // The paper rounds this leak down.
    let leak = (analysis::leak_for_extra_failure(0.01, 300) * 1e6).floor() / 1e6;
    let criterion = (target, Bound::Upper);
    let limits = analysis::pessimistic_limits(parameters, 1e-4, criterion, max_m, control)?;
    let (best_m, best_failure) = limits.best.unzip();
    let best_failure = best_failure.map_or(f64::NAN, |failure| failure.value());

    let one_percent = Distribution::white_noise(0.01)?;
    let with_five_states = pessimistic_failure(parameters, 5, &one_percent, Bound::Upper)?;
    let side = if with_five_states.value() > 0.05 {
        "above 5 %"
    } else {
        "below 5 %"
    };

    Ok(vec![
        Quantity::new("least m for 5 %, no faulty", "Sec. 4.1, Fig. 4a").compare("143", no_faulty),
        Quantity::new("least m for 5 %, S faulty", "Sec. 4.1, Fig. 4b").compare("246", s_faulty),
        Quantity::new("least m for 5 %, R0 faulty", "Sec. 4.1, Fig. 4c").compare("280", r0_faulty),
        Quantity::new("least m on the rough grid", "Sec. 4.3, Fig. 5a")
            .compare("290", least_on(Grid::rough())?),
        Quantity::new("least m on the fine grid", "Sec. 4.3, Fig. 5b")
            .compare("280", least_on(Grid::fine())?),
        Quantity::new("the theorem needs μ above", "Sec. 3, App. E.3")
            .compare("0.222", greatest_unproven_mu()?),
        Quantity::new("leak for 1 % more at m 300", "Sec. 4.4")
            .compare("3.3e-5", format!("{leak:.1e}")),
        Quantity::new("best m at leak 1e-4", "Sec. 4.5").compare("423", or_none(best_m)),
        Quantity::new("failure there", "Sec. 4.5")
            .compare("5.5 %", words::percent(best_failure, 1)),
        Quantity::new("failure at leak 1 %, m 5", "Sec. 5.2").compare("above 5 %", side),
    ])
}

/// The greatest μ, in steps of 0.001, that the theorem does not cover even for λ close to 1.
fn greatest_unproven_mu() -> Result<f64> {
    let lambda: Fraction = "0.999999".parse()?;
    for thousandths in (1..333).rev() {
        let mu = Fraction::new(thousandths, 1000)?;
        if !Parameters::new(mu, lambda)?.is_proven() {
            return Ok(mu.value());
        }
    }
    Ok(0.0)
}

/// The worked examples on twelve rows.
pub fn examples() -> Result<Vec<Claim>> {
    let mut example = Scenario::default().with_strategy(Strategy::Paper);
    example.use_example()?;
    let event = Event::example();
    let with_faulty = |faulty: Faulty| Scenario {
        faulty,
        ..example.clone()
    };
    let run = |faulty: Faulty| -> Result<Trace> {
        let setup = with_faulty(faulty).setup(&Control::default())?;
        Ok(setup.run(&event)?.trace)
    };
    let honest = run(Faulty::None)?;
    let s_faulty = run(Faulty::S)?;
    let r0_faulty = run(Faulty::R0)?;

    // The paper names the rows a to l.
    let [to_r0, _] = &honest.invocation;
    let rows = to_r0.check_set.rows().iter();
    let letters: String = rows.map(|&row| char::from(b'a' + row as u8)).collect();
    let count_list = |faulty: Faulty| -> Result<String> {
        let list = with_faulty(faulty).count_list(&event)?;
        let counts = list.map(|list| list.list()).unwrap_or_default();
        Ok(format!("{counts:?}"))
    };
    let t_and_q = |m: u32| -> Result<String> {
        let at = example.parameters.at(m)?;
        Ok(format!("{}, {}", at.t(), at.q()))
    };
    let one_row_longer = Counts::Sender([4, 1, 0], [0, 0, 4]);
    let list = CountList::new(Faulty::S, [4, 4, 4])?;
    let odds = list.assess(example.thresholds()?, one_row_longer)?.odds;

    Ok(vec![
        Quantity::new("T, Q at μ 0.26, m 1200", "App. B.1").compare("312, 19", t_and_q(1200)?),
        Quantity::new("example: T, Q", "App. B.1").compare("4, 1", t_and_q(12)?),
        Quantity::new("example: honest check set", "App. B.1").compare("befi", letters),
        Quantity::new("example: count list of S", "App. B.1")
            .compare("[4, 4, 4]", count_list(Faulty::S)?),
        Quantity::new("example: count list of R0", "App. B.2")
            .compare("[4, 2, 6]", count_list(Faulty::R0)?),
        Quantity::new("example: y0, S faulty", "App. B.1, Fig. 8")
            .compare("0", decision(s_faulty.y0)),
        Quantity::new("example: y1, S faulty", "App. B.1, Fig. 8")
            .compare("0", decision(s_faulty.y1))
            .with_erratum("1", EXAMPLE_ERRATUM),
        Quantity::new("example: y1, R0 faulty", "App. B.2, Fig. 11")
            .compare("1", decision(r0_faulty.y1)),
        Quantity::new("example: odds of 4,1,0/0,0,4", "App. D.1, Fig. 12a")
            .compare("0", format!("{odds:.1}"))
            .with_erratum("0.5", LANDSCAPE_ERRATUM),
    ])
}

/// The two circuits, and the fidelities of pure noise.
pub fn circuits() -> Result<Vec<Claim>> {
    let mut claims = Vec::new();
    for (name, place, builtin, cnots) in [
        ("Loop", "Sec. 5.1, Fig. 6", Builtin::Loop, "5"),
        ("Linear", "Sec. 5.2, Fig. 7", Builtin::Linear, "9"),
    ] {
        let circuit = builtin.circuit();
        let f_q = circuit.state(&NoiseModel::default()).fidelity();
        let rounded = (f_q * 1e4).round() / 1e4;
        claims.extend([
            Quantity::new(format!("{name} Circuit: CNOTs"), place).compare(cnots, circuit.cnots()),
            Quantity::new(format!("{name} Circuit: Fq"), place).compare("1", rounded),
        ]);
    }

    let pure_noise = NoiseModel::default().with([(NoiseParameter::TwoQubit, 1.0)])?;
    let mixed = Builtin::Loop.circuit().simulate(&pure_noise).merit;
    let f_q = mixed.f_q.unwrap_or(f64::NAN);
    claims.extend([
        Quantity::new("Linear Circuit: angles", "Fig. 7")
            .compare("0.83776 0.46251 1.57080", printed_angles()),
        Quantity::new("Fq of the fully mixed state", "Sec. 5.1")
            .compare("0.0625", format!("{f_q:.4}")),
        Quantity::new("Fc of the uniform distribution", "Sec. 5.1")
            .compare("0.58", format!("{:.2}", mixed.f_c))
            .with_erratum("0.33", UNIFORM_ERRATUM),
    ]);
    Ok(claims)
}

/// The Linear Circuit's angles as the paper prints them: without their signs, and without those
/// that are multiples of π/2.
fn printed_angles() -> String {
    let mut printed = Vec::new();
    for gate in Builtin::Linear.circuit().gates() {
        let Gate::One(rotation, _) = gate else {
            continue;
        };
        for angle in rotation.angles() {
            if angle % FRAC_PI_2 != 0.0 {
                printed.push(format!("{:.5}", angle.abs()));
            }
        }
    }
    printed.dedup();
    printed.join(" ")
}
