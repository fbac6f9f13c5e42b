//! `cargo bench`: every speed goal, as a ratio to `baseline.py` measured in the same run.
//!
//! It needs `python3` with NumPy and SciPy. Each time is the best of five runs, on one thread unless
//! it says otherwise, and no run reuses anything from another.

#[path = "../tests/program/pty.rs"]
mod pty;

use std::hint::black_box;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use qbyz::adversary::{Setup, Strategy};
use qbyz::analysis::{self, Bound, Budget, Goal, Grid, Target};
use qbyz::protocol::{Faulty, Parameters};
use qbyz::quantum::{self, Topology};
use qbyz::{Control, Distribution};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

const QBYZ: &str = env!("CARGO_BIN_EXE_qbyz");

/// The seconds that the baseline takes for its three jobs.
struct Baseline {
    curve: f64,
    fine_grid: f64,
    monte_carlo: f64,
}

fn baseline() -> Result<Baseline> {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/baseline.py");
    let output = std::process::Command::new("python3").arg(script).output()?;
    let jobs: serde_json::Value = serde_json::from_slice(&output.stdout)
        .map_err(|_| "baseline.py did not run; it needs NumPy and SciPy")?;
    let seconds = |job: &str| {
        jobs[job]["seconds"]
            .as_f64()
            .ok_or("baseline.py gave no time")
    };
    Ok(Baseline {
        curve: seconds("curve")?,
        fine_grid: seconds("fine_grid")?,
        monte_carlo: seconds("monte_carlo")?,
    })
}

fn seconds<T>(threads: usize, runs: usize, job: impl Fn() -> Result<T> + Sync) -> Result<f64> {
    rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .build()?
        .install(|| {
            (0..runs).try_fold(f64::INFINITY, |best, _| {
                let start = Instant::now();
                black_box(job()?);
                Ok(best.min(start.elapsed().as_secs_f64()))
            })
        })
}

fn report(job: &str, measured: &str, goal: &str, met: bool) {
    println!(
        "| {job} | {measured} | {goal}{} |",
        if met { "" } else { ": MISSED" }
    );
}

/// Reports how many times faster than `theirs` a job is.
fn compare(job: &str, ours: f64, (theirs, name): (f64, &str), goal: f64) {
    let ratio = theirs / ours;
    report(
        job,
        &format!(
            "{:.1} ms, {ratio:.*}× {name}",
            1e3 * ours,
            usize::from(ratio < 10.0)
        ),
        &format!("{goal}×"),
        ratio >= goal,
    );
}

fn formulas(baseline: &Baseline) -> Result<()> {
    let (control, paper) = (Control::default(), Parameters::default());
    let goal = || Goal::new(Target::default(), Bound::Upper, &Distribution::IDEAL);
    let curve = || {
        let goal = goal();
        (1..=1000)
            .map(|m| Ok(goal.worst_failure(paper.at(m)?)))
            .collect::<Result<Vec<_>>>()
    };
    compare(
        "three upper bounds, m = 1..1000",
        seconds(1, 5, curve)?,
        (baseline.curve, "the curve job"),
        100.0,
    );
    let fine = (baseline.fine_grid, "the fine grid");
    compare(
        "the paper's fine grid",
        seconds(1, 5, || Ok(Grid::fine().least_m(&goal(), &control)?))?,
        fine,
        500.0,
    );
    let plane = Grid::new(
        "0.001..0.333 x200".parse()?,
        "0.501..0.999 x100".parse()?,
        "1..5000".parse()?,
        0,
    )?;
    compare(
        "200 × 100 map of the plane, m to 5,000",
        seconds(1, 5, || Ok(plane.least_m(&goal(), &control)?))?,
        fine,
        1.0,
    );
    let optimum = || Ok(analysis::optimize("1e-9".parse()?, Bound::Upper, &control)?);
    compare(
        "`optimize` for 1e-9",
        seconds(1, 5, optimum)?,
        (baseline.curve, "the curve job"),
        1.0,
    );

    let at = |m: u32| {
        seconds(1, 5, || {
            (0..100)
                .map(|less| Ok(analysis::bounds(paper.at(m - less)?, &Distribution::IDEAL)))
                .collect::<Result<Vec<_>>>()
        })
    };
    let times = [at(1000)?, at(10_000)?, at(100_000)?, at(1_000_000)?];
    let growth = times
        .windows(2)
        .map(|pair| pair[1] / pair[0])
        .fold(0.0, f64::max);
    let measured = format!(
        "at most {growth:.1}× the time; {:.2} ms at m = 10⁶",
        10.0 * times[3]
    );
    report(
        "bounds and exact values, ten times the m",
        &measured,
        "12×",
        growth <= 12.0,
    );
    Ok(())
}

fn monte_carlo(baseline: &Baseline) -> Result<()> {
    let time = |source: Distribution, threads: usize, trials: u64| {
        seconds(threads, 5, || {
            let setup = Setup::new(
                Parameters::default().at(280)?,
                &source,
                Faulty::R0,
                false,
                Strategy::Paper,
            )?;
            Ok(analysis::simulate(
                &setup,
                Budget::trials(trials)?,
                1,
                &Control::default(),
            )?)
        })
    };
    let theirs = (baseline.monte_carlo, "its Monte Carlo");
    compare(
        "Monte Carlo, R0 faulty, m = 280, 10⁵ trials",
        time(Distribution::IDEAL, 1, 100_000)?,
        theirs,
        25.0,
    );
    compare(
        "the same on 16 outcomes",
        time(Distribution::white_noise(0.1)?, 1, 100_000)?,
        theirs,
        5.0,
    );
    let one = time(Distribution::IDEAL, 1, 10_000_000)?;
    compare(
        "10⁷ trials on two threads",
        time(Distribution::IDEAL, 2, 10_000_000)?,
        (one, "one thread"),
        1.8,
    );
    Ok(())
}

/// Whether memory grows with the trials, where a trial is largest.
fn trial_memory() -> Result<()> {
    let mut child = std::process::Command::new(QBYZ)
        .args(["simulate", "-m", "1000000", "--trials", "1e8"])
        .stderr(std::process::Stdio::null())
        .spawn()?;
    let [early, late] = [1, 4].map(|seconds| {
        std::thread::sleep(Duration::from_secs(seconds));
        peak_megabytes(child.id())
    });
    child.kill().and_then(|()| child.wait())?;
    report(
        "peak memory of `simulate` at m = 10⁶, after 1 s and 5 s",
        &format!("{early:.0} MB, {late:.0} MB"),
        "no growth",
        late < 1.5 * early,
    );
    Ok(())
}

fn peak_megabytes(id: u32) -> f64 {
    process_figure(id, "status", |text| {
        text.split("VmHWM:")
            .nth(1)?
            .split_whitespace()
            .next()?
            .parse()
            .ok()
    }) / 1000.0
}

fn searches(baseline: &Baseline) -> Result<()> {
    for (topology, cnots) in [(Topology::Full, 5), (Topology::Line, 6)] {
        let mut slowest: f64 = 0.0;
        for seed in 0..100 {
            let search = || match quantum::search(topology, cnots, 5000, seed, &Control::default())?
            {
                found if 1.0 - found.f_q < 1e-9 => Ok(found),
                _ => Err(format!("seed {seed} found no circuit").into()),
            };
            slowest = slowest.max(seconds(1, 1, search)?);
        }
        compare(
            &format!("`search`, {topology}, {cnots} CNOTs: slowest of 100 seeds"),
            slowest,
            (10.0 * baseline.curve, "ten curve jobs"),
            1.0,
        );
    }
    let mut sources: Vec<(String, [String; 2])> =
        vec![("white noise of 1 %".into(), ["--leak".into(), "1%".into()])];
    if let Some(folder) = std::env::var_os("QBYZ_EXTERNAL_DATA").map(PathBuf::from) {
        let counts = |name: &str| {
            (
                name.to_owned(),
                [
                    "--counts".to_owned(),
                    folder.join("hardware").join(name).display().to_string(),
                ],
            )
        };
        sources.extend(["ionq.txt", "ibmq_manila_3.txt", "ibm_lagos_5.txt"].map(counts));
    }
    for (name, flags) in sources {
        let design = || {
            Ok(std::process::Command::new(QBYZ)
                .args(["design", "--threads", "1"])
                .args(&flags)
                .output()?)
        };
        compare(
            &format!("the whole `design` command, {name}"),
            seconds(1, 1, design)?,
            (3.0 * baseline.fine_grid, "three fine grids"),
            1.0,
        );
    }
    Ok(())
}

/// A number from the kernel's account of a process, where there is one.
fn process_figure(id: u32, file: &str, pick: impl Fn(&str) -> Option<f64>) -> f64 {
    std::fs::read_to_string(format!("/proc/{id}/{file}"))
        .ok()
        .and_then(|text| pick(&text))
        .unwrap_or(f64::NAN)
}

/// Holds `+` down, and times each key until its frame has arrived whole.
fn hold_key(pty: &mut pty::Pty, scenario: &str) -> Result<()> {
    pty.send(":m 3000\r").shows("m 3000 ");
    let mut delays: Vec<Duration> = Vec::new();
    for m in 3001..=3500 {
        let (header, start) = (format!("m {m}  μ"), Instant::now());
        pty.send("+");
        // Every frame ends by resetting the colours.
        let has_header = |pty: &pty::Pty| {
            pty.parser
                .screen()
                .rows(0, 200)
                .next()
                .is_some_and(|row| row.contains(&header))
        };
        while !(pty.output.ends_with(b"\x1b[0m") && has_header(pty)) {
            pty.read(Duration::from_millis(100));
        }
        delays.push(start.elapsed());
        if !pty.screen().contains("updating") && !pty.screen().contains("working") {
            return Err("the workers were not busy".into());
        }
        // The rate at which a held key repeats.
        while start.elapsed() < Duration::from_millis(33) {
            pty.read(Duration::from_millis(2));
        }
    }
    delays.sort();
    let [median, slow] =
        [50, 99].map(|percentile| 1e3 * delays[delays.len() * percentile / 100].as_secs_f64());
    let measured = format!("median {median:.1} ms, 99th percentile {slow:.1} ms");
    report(
        &format!("key to whole frame, 200 × 60, every worker busy, {scenario}"),
        &measured,
        "16.7 ms",
        slow < 16.7,
    );

    Ok(())
}

fn screen() -> Result<()> {
    let home = tempfile::tempdir()?;
    let start = Instant::now();
    let mut pty = pty::Pty::spawn(pty::isolated(QBYZ, home.path()), (200, 60), true);
    let first = 1e3 * {
        pty.shows("? help");
        start.elapsed().as_secs_f64()
    };
    report(
        "first frame, 200 × 60",
        &format!("{first:.0} ms"),
        "before the results",
        pty.screen().contains("updating"),
    );

    let id = pty.settle().id();
    let peak = peak_megabytes(id);
    report(
        "peak memory of the default explorer",
        &format!("{peak:.0} MB"),
        "50 MB",
        peak < 50.0,
    );
    let ticks = || {
        process_figure(id, "stat", |text| {
            text.split_whitespace()
                .skip(13)
                .take(2)
                .map(|field| field.parse::<f64>().ok())
                .sum()
        })
    };
    let before = ticks();
    let bytes = pty.read(Duration::from_secs(3));
    report(
        "three idle seconds",
        &format!("{bytes} bytes, {} clock ticks", ticks() - before),
        "none",
        bytes == 0 && ticks() == before,
    );

    // In both scenarios the panes have seconds of work, and each change of m starts much of it again.
    hold_key(pty.send(":target 1e-100\r"), "ideal states")?;
    hold_key(pty.send(":target 5%\r:leak 1%\r:tolerance 20\r"), "noise")?;

    let start = Instant::now();
    pty.hang_up().status();
    report(
        "from a hang-up to the end, mid-job",
        &format!("{} ms", start.elapsed().as_millis()),
        "1 s",
        start.elapsed() < Duration::from_secs(1),
    );
    Ok(())
}

fn main() -> Result<()> {
    let baseline = baseline()?;
    let Baseline {
        curve,
        fine_grid,
        monte_carlo: trials,
    } = baseline;
    println!(
        "Baseline: curve {curve:.2} s, fine grid {fine_grid:.2} s, Monte Carlo {trials:.2} s.\n"
    );
    println!("| Job | Measured | Goal |\n|---|---|---|");
    formulas(&baseline)?;
    monte_carlo(&baseline)?;
    trial_memory()?;
    searches(&baseline)?;
    screen()
}
