//! The estimated density matrix beside the ideal one.

use qbyz::Outcome;
use qbyz::quantum::{DensityMatrix, Estimator};

use super::compute::{Data, Estimated};
use crate::fault::{Result, bail};
use crate::report::{Value, record};
use crate::session::Source;
use crate::tui::keys::Action;
use crate::tui::state::State;
use crate::tui::tasks::{self, Task};
use crate::tui::theme::Role;
use crate::tui::update::{cycle, use_source};
use crate::tui::widgets::Canvas;
use crate::words;

/// The least size of an entry for each way to draw it, positive and negative.
const SIZES: [(f64, &str, &str); 4] = [
    (0.2, "██", "=="),
    (0.06, "++", "--"),
    (0.015, "+ ", "- "),
    (0.0, "· ", "· "),
];

fn entry(canvas: &mut Canvas, x: i32, y: i32, value: f64) {
    let level = SIZES
        .iter()
        .position(|size| value.abs() >= size.0)
        .unwrap_or(SIZES.len() - 1);
    let (text, role) = if value > 0.0 {
        (SIZES[level].1, Role::R0Faulty)
    } else {
        (SIZES[level].2, Role::SFaulty)
    };
    let mut style = canvas.palette.style(if level == SIZES.len() - 1 {
        Role::Border
    } else {
        role
    });
    if level == 1 || level == 0 && value < 0.0 {
        style = style.add_modifier(ratatui::style::Modifier::REVERSED);
    }
    canvas.styled(x, y, text, style);
}

fn picture(canvas: &mut Canvas, title: &str, matrix: &DensityMatrix, imaginary: bool) {
    canvas.put(0, 0, title, Role::Strong);
    for (row, column) in
        Outcome::all().flat_map(|row| Outcome::all().map(move |column| (row, column)))
    {
        let (real, other) = matrix.entry(row, column);
        entry(
            canvas,
            2 * column.index() as i32,
            row.index() as i32 + 1,
            if imaginary { other } else { real },
        );
    }
}

pub fn draw(state: &State, estimated: &Estimated, canvas: &mut Canvas) {
    let imaginary = state.session.views.circuit.imaginary;
    let kind = if estimated.mitigated {
        "mitigated"
    } else {
        "raw"
    };
    if let Some(matrix) = &estimated.reading.state {
        let part = if imaginary { "Im ρ" } else { "Re ρ" };
        Outcome::all().for_each(|row| {
            canvas.put(
                1,
                row.index() as i32 + 1,
                &row.to_string(),
                if row.is_leak() { Role::Dim } else { Role::Text },
            );
        });
        picture(
            &mut canvas.rest(6, 0),
            &format!("{part}: {kind}, estimator {}", estimated.request.estimator),
            matrix,
            imaginary,
        );
        picture(
            &mut canvas.rest(39, 0),
            &format!("{part}: the ideal singlet"),
            &DensityMatrix::singlet(),
            imaginary,
        );
        canvas.put(72, 0, "+  -", Role::Dim);
        for (y, &(least, ..)) in (1..).step_by(3).zip(&SIZES[..3]) {
            entry(canvas, 72, y, least);
            entry(canvas, 75, y, -least);
            canvas.put(72, y + 1, &format!(">{least}"), Role::Dim);
        }
    } else {
        super::gates::histogram(
            &mut canvas.part(1, 0, canvas.width().min(100) - 1, 9),
            &estimated.reading.probabilities,
        );
        let text = "This file has counts in one basis, which give Fc and the leak. Fq and the density matrix need all 81 settings of a tomography.";
        canvas
            .part(1, 10, canvas.width() - 2, 4)
            .wrap(0, text, Role::Text);
    }

    let figures = ["Fc ", "  Fq ", "  leak "]
        .into_iter()
        .zip(words::merit(estimated.reading.merit, estimated.intervals));
    let x = figures.fold(1, |x, (name, value)| {
        canvas.spans(x, 17, &[(name, Role::Dim), (&value, Role::Strong)])
    });
    canvas.put(
        x + 2,
        17,
        if estimated.intervals.is_some() {
            "estimates, 95 %"
        } else {
            "estimates"
        },
        Role::Dim,
    );
    let mut notes = vec![
        estimated
            .shots
            .map_or("shots unknown".into(), |shots| format!("{shots} shots")),
    ];
    notes.extend(estimated.least_eigenvalue.map(|least| {
        format!(
            "least eigenvalue {:.4}{}",
            least + 1e-12,
            if least < -1e-9 { " (not physical)" } else { "" }
        )
    }));
    if state.session.views.circuit.mitigated && !estimated.mitigated {
        notes.push("no calibration data".into());
    }
    canvas.put(1, 18, &notes.join(" · "), Role::Dim);
}

/// What the data is, for the pane's bottom edge.
pub fn describe(data: &Data) -> String {
    match data {
        Data::Simulated(bench) => {
            format!(
                "simulated shots of {} · :open FILE for your own",
                bench.circuit.name()
            )
        }
        Data::File(file) => format!("{} · {}", file.name, words::bit_order(&file.counts)),
    }
}

pub fn act(state: &mut State, action: Action) -> Result<bool> {
    let (view, files) = (&mut state.session.views.circuit, &state.session.files);
    let file = view
        .file
        .and_then(|index| Some((index, files.get(index)?.clone())));
    match (action, file) {
        (Action::NextFile, _) if files.is_empty() => {
            bail!("There is no file to show yet; :open FILE imports counts or tomography.")
        }
        (Action::NextFile, _) => {
            view.file = cycle(
                &std::iter::once(None)
                    .chain((0..files.len()).map(Some))
                    .collect::<Vec<_>>(),
                &view.file,
                1,
            )
        }
        (Action::Estimator, _) => view.estimator = cycle(Estimator::ALL, &view.estimator, 1),
        (Action::Mitigate, _) => view.mitigated = !view.mitigated,
        (Action::Imaginary, _) => view.imaginary = !view.imaginary,
        (Action::BitOrder, Some((index, file))) => tasks::start(state, Task::Reverse(index, file))?,
        (Action::BitOrder, None) => {
            bail!("Simulated shots have a known bit order; this key is for imported files.")
        }
        (Action::Accept, _) if view.mitigated => {
            bail!(
                "Mitigation corrects statistics, but the protocol acts on single shots. Press m for the raw counts, which can be the source."
            )
        }
        (Action::Accept, Some((_, file))) => use_source(state, file.source()?)?,
        (Action::Accept, None) => {
            use_source(state, Source::Circuit(state.scenario().bench.clone()))?
        }
        _ => return Ok(false),
    }
    Ok(true)
}

pub fn export(estimated: &Estimated) -> Value {
    let Some(matrix) = &estimated.reading.state else {
        return Value::list(Outcome::all().map(|outcome| record! { "outcome": outcome.to_string(), "probability": estimated.reading.probabilities[outcome.index()] }));
    };
    let entries = Outcome::all().flat_map(|row| Outcome::all().map(move |column| (row, column)));
    Value::list(entries.map(|(row, column)| {
        let (real, imaginary) = matrix.entry(row, column);
        record! { "row": row.to_string(), "column": column.to_string(), "real": real, "imaginary": imaginary }
    }))
}
