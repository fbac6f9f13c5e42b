//! The speed and the memory of the subcommands.

use std::ffi::OsStr;
use std::process::{Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use crate::Result;
use crate::measure::{BEST_OF_FIVE, Baseline, ONCE, QBYZ, Row, compare, hardware_file, run};
use crate::process::peak_megabytes;
use crate::pty::{Pty, Size, isolated};

/// Whether memory grows with the trials, where a trial is largest.
pub fn simulation_memory() -> Result<()> {
    let mut child = Command::new(QBYZ)
        .args(["simulate", "-m", "1000000", "--trials", "1e8"])
        .stderr(Stdio::null())
        .spawn()?;
    sleep(Duration::from_secs(1));
    let early = peak_megabytes(child.id());
    sleep(Duration::from_secs(4));
    let late = peak_megabytes(child.id());
    child.kill()?;
    child.wait()?;

    let row = Row {
        job: "peak memory of `simulate` at m = 10⁶, after 1 s and 5 s",
        measured: &format!("{early:.0} MB, {late:.0} MB"),
        goal: "no growth",
        is_met: late < 1.5 * early,
    };
    row.print();
    Ok(())
}

/// Times `design` on white noise, and on the paper's measurements if they are at hand.
pub fn design(baseline: &Baseline) -> Result<()> {
    let three_grids = baseline.fine_grid.times(3.0, "three fine grids");
    let time_design = |source: &str, flag: &str, value: &OsStr| -> Result<()> {
        let seconds = ONCE.seconds(|| {
            let mut command = Command::new(QBYZ);
            command.args(["design", "--threads", "1", flag]).arg(value);
            Ok(command.output()?)
        })?;
        let job = format!("the whole `design` command, {source}");
        compare(&job, seconds, three_grids, 1.0);
        Ok(())
    };

    time_design("white noise of 1 %", "--leak", OsStr::new("1%"))?;
    for name in ["ibmq_manila_3.txt", "ibm_lagos_5.txt"] {
        if let Some(file) = hardware_file(name) {
            time_design(name, "--counts", file.as_os_str())?;
        }
    }
    Ok(())
}

/// Times the slowest of the designs against a liar who builds the source, and a refusal.
pub fn source_test(baseline: &Baseline) -> Result<()> {
    let three_curves = baseline.curve.times(3.0, "three curve jobs");
    let time = |line: &str| {
        ONCE.seconds(|| {
            Ok(Command::new(QBYZ)
                .args(line.split(' '))
                .args(["--threads", "1"])
                .output()?)
        })
    };
    let mut slowest: f64 = 0.0;
    for flag in [
        "--leak 0",
        "--broadcasts 1000",
        "--leak 0.5%",
        "--target 1e-9",
    ] {
        slowest = slowest.max(time(&format!("design --liar source {flag}"))?);
    }
    let job = "`design --liar source`: slowest of ideal, B = 1,000, leak 0.5 % and 1e-9";
    compare(job, slowest, three_curves, 1.0);
    let refusal = time("design --liar source --leak 10%")?;
    compare("its no for a leak of 10 %", refusal, three_curves, 1.0);
    Ok(())
}

/// Times the report on the paper's IonQ data, if that is at hand: as a command, and on screen.
pub fn report(baseline: &Baseline) -> Result<()> {
    let Some(file) = hardware_file("ionq.txt") else {
        return Ok(());
    };
    let ten_curves = baseline.curve.times(10.0, "ten curve jobs");
    let seconds = ONCE.seconds(|| {
        let mut command = Command::new(QBYZ);
        command.args(["report", "--threads", "1"]).arg(&file);
        Ok(command.output()?)
    })?;
    compare(
        "the whole `report` command, ionq.txt",
        seconds,
        ten_curves,
        1.0,
    );

    let home = tempfile::tempdir()?;
    let mut command = isolated(QBYZ, home.path());
    command.arg(&file);
    let start = Instant::now();
    let mut pty = Pty::spawn(command, Size::new(80, 24));
    pty.shows("no: the noise must fall");
    let first_line = start.elapsed().as_secs_f64();
    pty.shows("Improve first");
    let whole = start.elapsed().as_secs_f64();
    compare(
        "from the start to that report's first line on screen",
        first_line,
        baseline.curve,
        1.0,
    );
    compare(
        "and to the whole of it, on both cores",
        whole,
        ten_curves,
        1.0,
    );
    Ok(())
}

/// Times the bounds as a script asks for them. Start-up is the same command at one m.
pub fn bounds(baseline: &Baseline) -> Result<()> {
    let time = |m: &str| {
        let line = ["bounds", "--format", "json", "--threads", "1", "-m", m];
        BEST_OF_FIVE.seconds(|| run(Command::new(QBYZ).args(line)))
    };
    let seconds = time("1..1000")? - time("1")?;
    let job = "`bounds -m 1..1000 --format json`, less start-up";
    compare(job, seconds, baseline.curve, 50.0);
    Ok(())
}

/// Times Monte Carlo as a processor without AVX runs it. Start-up is the same with one trial.
pub fn monte_carlo_without_avx(baseline: &Baseline) -> Result<()> {
    let time = |trials: &str| {
        let line = "simulate -m 280 --faulty r0 --strategy paper --threads 1 --trials";
        BEST_OF_FIVE.seconds(|| {
            let mut command = Command::new(QBYZ);
            run(command
                .env("QBYZ_NO_AVX", "1")
                .args(line.split(' '))
                .arg(trials))
        })
    };
    let seconds = time("100000")? - time("1")?;
    let job = "Monte Carlo without AVX, R0 faulty, m = 280, 10⁵ trials";
    compare(job, seconds, baseline.monte_carlo, 14.0);
    Ok(())
}
