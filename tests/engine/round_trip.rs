//! Random shots read back from every format.

use proptest::prelude::*;
use qbyz::formats::{
    CountsError, CountsFile, CountsFormat, CountsOptions, read_counts, read_counts_with,
};

use crate::seeded;
use crate::sweep::{Sweep, sweep};
use crate::writers::{Shots, WRITERS, doubtful_forms, general_forms, joined, little};

fn is_right(file: &CountsFile, shots: &Shots) -> bool {
    let data = &file.measurements;
    let mut pairs = data
        .source()
        .unwrap()
        .probabilities()
        .into_iter()
        .zip(shots.chances());
    pairs.all(|(ours, theirs)| (ours - theirs).abs() < 1e-12)
        && data
            .shots()
            .is_none_or(|counted| counted == shots.0.len() as u64)
}

/// Returns the format that the text was taken for.
#[track_caller]
fn assert_reads_back(text: &str, options: &CountsOptions, shots: &Shots) -> CountsFormat {
    let file = read_counts_with(text, options).unwrap_or_else(|error| panic!("{text}\n{error}"));
    assert!(is_right(&file, shots), "{text}\n{file:?}");
    file.format
}

/// From a few outcomes to all 16. Few make the coincidences that mislead a reader.
fn shots() -> impl Strategy<Value = Shots> {
    let outcomes = prop::collection::vec([0..2u8, 0..2u8, 0..2u8, 0..2u8], 2..30);
    let shots =
        outcomes.prop_flat_map(|some| prop::collection::vec(prop::sample::select(some), 5..40));
    shots
        .prop_map(Shots)
        .prop_filter("one outcome", |shots| shots.counts().len() > 1)
}

fn order() -> impl Strategy<Value = [usize; 4]> {
    Just([0, 1, 2, 3]).prop_shuffle()
}

sweep!(every_known_format_reads_back);
fn every_known_format_reads_back(sweep: Sweep) {
    let config = seeded(sweep.pick(30, 600));
    proptest!(config, |(shots in shots(), order in order())| {
        for (format, write) in WRITERS {
            for text in write(&shots, order) {
                prop_assert_eq!(assert_reads_back(&text, &Default::default(), &shots), format);
            }
        }
    });
}

sweep!(every_clear_form_reads_back);
fn every_clear_form_reads_back(sweep: Sweep) {
    let config = seeded(sweep.pick(30, 600));
    proptest!(config, |(shots in shots(), order in order())| {
        for text in general_forms(&shots, order) {
            assert_reads_back(&text, &Default::default(), &shots);
        }
    });
}

sweep!(an_unclear_form_is_never_misread);
fn an_unclear_form_is_never_misread(sweep: Sweep) {
    let config = seeded(sweep.pick(30, 600));
    proptest!(config, |(shots in shots())| {
        // As numbers, the outcomes 0 and 1 alone are refused for having one bit.
        prop_assume!(shots.0.iter().any(|shot| little(shot) > 1));
        for text in doubtful_forms(&shots) {
            let read = |options: &CountsOptions| read_counts_with(&text, options);
            let outcome = read(&CountsOptions::default());
            let is_sound = match &outcome {
                Ok(file) => is_right(file, &shots),
                Err(CountsError::Unsure(question)) => question
                    .choices
                    .iter()
                    .any(|choice| read(&choice.options).is_ok_and(|file| is_right(&file, &shots))),
                // Without their leading zeros the outcomes may show too few bits, and outcomes that
                // each come once look like a list that lacks its counts.
                Err(refusal) => {
                    let reason = refusal.to_string();
                    reason.contains("keep their leading zeros") || reason.contains("no count")
                }
            };
            prop_assert!(is_sound, "{text}\n{outcome:?}");
        }
    });
}

sweep!(any_four_bits_of_a_wide_register_can_be_chosen);
fn any_four_bits_of_a_wide_register_can_be_chosen(sweep: Sweep) {
    let config = seeded(sweep.pick(30, 600));
    proptest!(config, |(
        shots in shots(),
        places in Just((0..70).collect::<Vec<usize>>()).prop_shuffle(),
        noise: u128,
    )| {
        let mut turn = 0;
        let wide = shots.0.iter().map(|shot| {
            turn += 1;
            let mut bits = (noise.rotate_left(turn) >> 58) | (1 << 70);
            for (&place, &bit) in places.iter().zip(shot) {
                bits = bits & !(1 << place) | u128::from(bit) << place;
            }
            bits
        });
        let wide: Vec<u128> = wide.collect();
        let mut options = CountsOptions::default();
        options.qubits = joined(&places[..4], ",", usize::to_string).parse().ok();
        for text in [
            format!("[{}]", joined(&wide, ",", |bits| format!("'{bits:b}'"))),
            format!("[{}]", joined(&wide, ",", |bits| format!("'{bits:#x}'"))),
            shots.rows("shot,outcome", |number, _| format!("{number},{}", wide[number])),
        ] {
            prop_assert!(read_counts(&text, None).is_err());
            assert_reads_back(&text, &options, &shots);
        }
    });
}
