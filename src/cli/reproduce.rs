//! `qbyz reproduce`: each figure that the paper states, beside ours.

use std::f64::consts::FRAC_PI_2;
use std::path::{Path, PathBuf};

use qbyz::adversary::{CountList, Counts, Setup, Strategy};
use qbyz::analysis::{self, Bound, Goal, Grid, Target};
use qbyz::protocol::{Event, Faulty, Parameters};
use qbyz::quantum::{self, Builtin, Estimator, Gate, Knob, Merit, NoiseModel};
use qbyz::{Control, Distribution, Fraction};

use super::output::{Report, paragraph};
use crate::fault::{Fault, Result, bail};
use crate::report::{Value, record, table};
use crate::session::{DataFile, PLAN_LIMIT};
use crate::words::{self, or_none};

#[derive(Debug, clap::Args)]
pub struct Args {
    /// A folder with the paper's data files (doi:10.5281/zenodo.10364755), to check its hardware figures too
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
}

const EXAMPLE_SLIP: &str = "The text of the faulty-S example gives y1 = 0, which would be no failure; its caption and the protocol give y1 = 1.";
const UNIFORM_SLIP: &str =
    "By the paper's own definition the uniform distribution has Fc = 1/3; 0.58 is its square root.";
const LANDSCAPE_SLIP: &str = "The paper calls S's check sets of T + 1 rows with Q guesses dysfunctional. The cross-check fails at Q \
    mismatches whatever the length, so they win as often as the optimum. No bound changes.";
const MITIGATION_SLIP: &str = "The published mitigated figures follow only from a calibration matrix that is transposed and has its \
    qubits reversed. Solving measured = A · true moves them by up to 0.023.";
const OTHER_SLIPS: &str = "Two slips have no figure: step 4 of the formal protocol compares y01 with y1 where it means ỹ1, and the \
    table gives lima and belem the layouts of manila.";

struct Figure {
    name: String,
    published: String,
    ours: String,
    agrees: bool,
    /// Why it does not, if that is known and ours is the value that the slip leads us to expect.
    slip: Option<&'static str>,
}

impl Figure {
    fn status(&self) -> &'static str {
        match (self.agrees, self.slip) {
            (true, _) => "match",
            (false, Some(_)) => "slip",
            (false, None) => "MISMATCH",
        }
    }
}

fn stated(name: &str, published: &str, ours: impl ToString) -> Figure {
    let ours = ours.to_string();
    Figure {
        name: name.into(),
        agrees: ours == published,
        published: published.into(),
        ours,
        slip: None,
    }
}

fn slipped(
    name: &str,
    (published, right): (&str, &str),
    ours: impl ToString,
    why: &'static str,
) -> Figure {
    let figure = stated(name, published, ours);
    Figure {
        slip: (figure.ours == right).then_some(why),
        ..figure
    }
}

pub fn run(args: &Args) -> Result<Report> {
    let mut figures = [resources()?, examples()?, circuits()?]
        .into_iter()
        .flatten()
        .collect::<Vec<Figure>>();
    if let Some(folder) = &args.data {
        figures.extend(hardware(folder)?);
    }
    let rows = figures.iter().map(|figure| {
        vec![
            figure.name.clone(),
            figure.published.clone(),
            figure.ours.clone(),
            figure.status().into(),
        ]
    });
    let mut text = table(&["", "published", "ours", ""], rows);
    let mut notes: Vec<&str> = figures
        .iter()
        .filter(|figure| !figure.agrees)
        .filter_map(|figure| figure.slip)
        .collect();
    notes.dedup();
    notes.push(OTHER_SLIPS);
    if args.data.is_none() {
        notes.extend([
            "The hardware figures were not checked: they need the paper's data files, with --data DIR.",
            MITIGATION_SLIP,
        ]);
    }
    notes
        .into_iter()
        .for_each(|note| text += &format!("\n{}", paragraph(note)));
    let value = |figure: &Figure| {
        record! { "figure": figure.name.as_str(), "published": figure.published.as_str(), "ours": figure.ours.as_str(), "status": figure.status().to_lowercase(), "note": figure.slip.filter(|_| !figure.agrees) }
    };
    Ok(Report {
        text,
        data: Value::list(figures.iter().map(value)),
        passed: figures
            .iter()
            .all(|figure| figure.agrees || figure.slip.is_some()),
    })
}

fn resources() -> Result<Vec<Figure>> {
    let (control, paper) = (Control::default(), Parameters::default());
    let goal = Goal::new(Target::default(), Bound::Upper, &Distribution::IDEAL);
    let plan = analysis::plan(paper, &goal, PLAN_LIMIT, &control)?;
    let least = |grid: Grid| {
        grid.least_m(&goal, &control)
            .map(|cells| or_none(cells.into_iter().flatten().flatten().min()))
    };
    let best = analysis::pessimistic_limits(
        paper,
        1e-4,
        (Target::default(), Bound::Upper),
        PLAN_LIMIT,
        &control,
    )?
    .best;
    let at_five = analysis::pessimistic_failure(goal.worst_failure(paper.at(5)?), 0.01, 5);
    let proven = |thousandths: &u64| {
        Fraction::new(*thousandths, 1000)
            .and_then(|mu| Parameters::new(mu, "0.999999".parse()?))
            .is_ok_and(Parameters::is_proven)
    };
    let threshold = (1..333)
        .rfind(|thousandths| !proven(thousandths))
        .unwrap_or(0) as f64
        / 1000.0;
    Ok(vec![
        stated(
            "least m for 5 %, no faulty",
            "143",
            or_none(plan.each[0].first),
        ),
        stated(
            "least m for 5 %, S faulty",
            "246",
            or_none(plan.each[1].first),
        ),
        stated(
            "least m for 5 %, R0 faulty",
            "280",
            or_none(plan.each[2].first),
        ),
        stated("least m on the rough grid", "290", least(Grid::rough())?),
        stated("least m on the fine grid", "280", least(Grid::fine())?),
        stated("the theorem needs μ above", "0.222", threshold),
        stated(
            "leak for 1 % more at m 300",
            "3.3e-5",
            format!(
                "{:.1e}",
                (analysis::leak_for_extra_failure(0.01, 300) * 1e6).floor() / 1e6
            ),
        ),
        stated(
            "best m at leak 1e-4",
            "423",
            or_none(best.map(|best| best.0)),
        ),
        stated(
            "failure there",
            "5.5 %",
            format!(
                "{:.1} %",
                best.map_or(f64::NAN, |best| 100.0 * best.1.value())
            ),
        ),
        stated(
            "failure at leak 1 %, m 5",
            "above 5 %",
            if at_five.value() > 0.05 {
                "above 5 %"
            } else {
                "below 5 %"
            },
        ),
    ])
}

fn examples() -> Result<Vec<Figure>> {
    let parameters = Parameters::new("0.26".parse()?, "0.94".parse()?)?;
    let setup = |faulty: Faulty| {
        Setup::new(
            parameters.at(12)?,
            &Distribution::IDEAL,
            faulty,
            false,
            Strategy::Paper,
        )
    };
    let run = |faulty: Faulty| setup(faulty)?.run(&Event::example());
    let list = |faulty: Faulty| {
        setup(faulty).map(|setup| {
            format!(
                "{:?}",
                setup
                    .count_list(&Event::example())
                    .map(|list| list.list())
                    .unwrap_or_default()
            )
        })
    };
    let (honest, sender, receiver) = (
        run(Faulty::None)?.trace,
        run(Faulty::S)?.trace,
        run(Faulty::R0)?.trace,
    );
    let letters: String = honest.invocation[0]
        .check_set
        .rows()
        .iter()
        .map(|&row| char::from(b'a' + row as u8))
        .collect();
    let t_and_q = |m: u32| parameters.at(m).map(|at| format!("{}, {}", at.t(), at.q()));
    let longer = CountList::new(Faulty::S, [4, 4, 4])?
        .assess(parameters.at(12)?, Counts::Sender([4, 1, 0], [0, 0, 4]))?;
    Ok(vec![
        stated("T, Q at μ 0.26, m 1200", "312, 19", t_and_q(1200)?),
        stated("example: T, Q", "4, 1", t_and_q(12)?),
        stated("example: honest check set", "befi", letters),
        stated("example: count list of S", "[4, 4, 4]", list(Faulty::S)?),
        stated("example: count list of R0", "[4, 2, 6]", list(Faulty::R0)?),
        stated("example: y0, S faulty", "0", words::decision(sender.y0)),
        slipped(
            "example: y1, S faulty",
            ("0", "1"),
            words::decision(sender.y1),
            EXAMPLE_SLIP,
        ),
        stated("example: y1, R0 faulty", "1", words::decision(receiver.y1)),
        slipped(
            "example: odds of 4,1,0/0,0,4",
            ("0", "0.5"),
            format!("{:.1}", longer.odds),
            LANDSCAPE_SLIP,
        ),
    ])
}

fn circuits() -> Result<Vec<Figure>> {
    let mixed = Builtin::Loop
        .circuit()
        .simulate(&NoiseModel::default().with([(Knob::TwoQubit, 1.0)])?)
        .merit;
    let mut figures = Vec::new();
    for (name, builtin, cnots) in [
        ("Loop", Builtin::Loop, "5"),
        ("Linear", Builtin::Linear, "9"),
    ] {
        figures.push(stated(
            &format!("{name} Circuit: CNOTs"),
            cnots,
            builtin.circuit().cnots(),
        ));
        figures.push(stated(
            &format!("{name} Circuit: Fq"),
            "1",
            format!(
                "{}",
                (builtin.circuit().state(&NoiseModel::default()).fidelity() * 1e4).round() / 1e4
            ),
        ));
    }
    // The paper prints the Linear Circuit's angles without their signs; the others are multiples of π/2.
    let linear = Builtin::Linear.circuit();
    let angles = linear.gates().iter().flat_map(|gate| {
        if let Gate::One(rotation, _) = gate {
            rotation.angles()
        } else {
            Vec::new()
        }
    });
    let mut printed: Vec<String> = angles
        .filter(|angle| angle % FRAC_PI_2 != 0.0)
        .map(|angle| format!("{:.5}", angle.abs()))
        .collect();
    printed.dedup();
    figures.push(stated(
        "Linear Circuit: angles",
        "0.83776 0.46251 1.57080",
        printed.join(" "),
    ));
    figures.push(stated(
        "Fq of the fully mixed state",
        "0.0625",
        format!("{:.4}", mixed.f_q.unwrap_or(f64::NAN)),
    ));
    figures.push(slipped(
        "Fc of the uniform distribution",
        ("0.58", "0.33"),
        format!("{:.2}", mixed.f_c),
        UNIFORM_SLIP,
    ));
    Ok(figures)
}

/// The files are named as in the paper's repository: `ionq.txt`, and `ibm_perth_2.txt` for the third row of that device.
fn hardware(folder: &Path) -> Result<Vec<Figure>> {
    let (rows, mut figures) = (quantum::published(), Vec::new());
    for (index, row) in rows.iter().enumerate() {
        let nth = rows[..index]
            .iter()
            .filter(|earlier| earlier.device == row.device)
            .count();
        let name = if row.layout.is_empty() {
            row.device.clone()
        } else {
            format!("{}_{nth}", row.device)
        };
        let path = folder.join(&name).with_extension("txt");
        if !path.exists() {
            continue;
        }
        let (file, control) = (DataFile::load(&path, None)?, Control::default());
        let failed = |error: qbyz::Error| Fault::in_file(&path, error);
        let raw = file
            .counts
            .measurements
            .raw(Estimator::Paper, &control)
            .map_err(failed)?
            .merit;
        let mitigated = file
            .counts
            .measurements
            .mitigated(Estimator::Paper, &control)
            .map_err(failed)?
            .map(|reading| reading.merit);
        for (kind, published, ours) in std::iter::once(("raw", row.raw, raw)).chain(
            row.mitigated
                .zip(mitigated)
                .map(|(a, b)| ("mitigated", a, b)),
        ) {
            let values = |merit: Merit| [merit.f_c, merit.f_q.unwrap_or(f64::NAN), merit.leak];
            let within = |limit: f64| {
                values(published)
                    .into_iter()
                    .zip(values(ours))
                    .all(|(a, b)| (a - b).abs() <= limit)
            };
            let shown = |merit: Merit| values(merit).map(|value| format!("{value:.3}")).join(" ");
            figures.push(Figure {
                name: format!("{name} {kind}: Fc Fq leak"),
                published: shown(published),
                ours: shown(ours),
                agrees: within(0.001),
                slip: (kind == "mitigated" && within(0.024)).then_some(MITIGATION_SLIP),
            });
        }
    }
    if figures.is_empty() {
        bail!(
            "{} has none of the paper's data files; they are named like ionq.txt and ibm_perth_2.txt",
            folder.display()
        );
    }
    Ok(figures)
}
