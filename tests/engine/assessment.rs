//! Verdicts and designs through the library, compared with the searches that they are built from.

use qbyz::adversary::AdversaryModel;
use qbyz::analysis::{self, Bound, Confidence, Goal, Target};
use qbyz::assessment::{
    Assessment, CheckRule, Obstacle, Specification, StateSource, Verdict, approximate_least_m,
};
use qbyz::formats::read_counts;
use qbyz::protocol::Parameters;
use qbyz::quantum::{Builtin, NoiseModel, NoiseParameter};
use qbyz::{Control, Distribution, source_test};

use crate::{assert_refused, data};

fn against(adversary: AdversaryModel) -> Specification {
    let mut specification = Specification::new(adversary, Target::default());
    specification.max_m = 5000;
    specification
}

fn assess(adversary: AdversaryModel, source: &StateSource) -> Assessment {
    against(adversary)
        .assess(source, &Control::default())
        .unwrap()
}

fn white(leak: f64) -> Distribution {
    Distribution::white_noise(leak).unwrap()
}

#[test]
fn a_model_gets_the_design_of_the_search_and_no_margin() {
    let assessment = assess(AdversaryModel::Plain, &StateSource::white_noise(0.01));
    let design = analysis::design(&white(0.01), Target::default(), 5000, &Control::default());
    assert_eq!(assessment.verdict(), Verdict::Yes);
    assert_eq!(assessment.with_margin, None);
    assert_eq!(
        assessment.design().unwrap().trusted(),
        Some(design.unwrap())
    );
}

#[test]
fn counts_get_a_yes_only_with_a_margin() {
    let with_shots = |shots| {
        assess(
            AdversaryModel::Plain,
            &StateSource::counted(white(0.01), shots),
        )
    };
    let goal = Goal::with_margin(Target::default(), &white(0.01), 8000, Confidence::default());
    let design = goal.unwrap().design(5000, &Control::default()).unwrap();
    let enough = with_shots(Some(8000));
    assert_eq!(enough.verdict(), Verdict::Yes);
    assert_eq!(enough.design().unwrap().trusted(), Some(design));

    assert_eq!(with_shots(None).obstacle, Some(Obstacle::ShotsUnknown));
    let few = with_shots(Some(20));
    assert_eq!(few.verdict(), Verdict::Unsure);
    let Some(Obstacle::TooFewShots(Some(required))) = few.obstacle else {
        panic!("{few:?}");
    };
    assert_eq!(with_shots(Some(required)).verdict(), Verdict::Yes);
}

#[test]
fn a_best_case_never_gets_a_yes() {
    let source = StateSource::best_case(0.001);
    for adversary in AdversaryModel::ALL {
        assert_eq!(
            assess(adversary, &source).obstacle,
            Some(Obstacle::BestCase)
        );
    }
}

#[test]
fn one_basis_cannot_judge_the_stronger_adversaries() {
    let source = StateSource::counted(Distribution::IDEAL, Some(1_000_000));
    for adversary in [AdversaryModel::Quantum, AdversaryModel::Source] {
        let assessment = assess(adversary, &source);
        assert_eq!(assessment.verdict(), Verdict::Unknown);
        assert_eq!(assessment.design(), None);
    }
    let published =
        against(AdversaryModel::Plain).assess_as_published(&source, &Control::default());
    assert_eq!(published.unwrap().obstacle, Some(Obstacle::PhasesUnknown));
}

#[test]
fn a_phase_error_breaks_the_papers_protocol_although_no_count_shows_it() {
    let noise = NoiseModel::default()
        .with([(NoiseParameter::Phase, 0.2)])
        .unwrap();
    let source = StateSource::simulated(Builtin::Chain.circuit(), noise);
    let mut specification = against(AdversaryModel::Plain);
    specification.check = CheckRule::Strict;
    specification.max_m = 400;
    let control = Control::default();

    let plain = specification.assess(&source, &control).unwrap();
    assert_eq!(plain.design().unwrap().states(), 280);
    let published = specification
        .assess_as_published(&source, &control)
        .unwrap();
    assert_eq!(published.adversary, AdversaryModel::Quantum);
    assert_eq!(published.verdict(), Verdict::No);
}

#[test]
fn the_required_noise_reduction_gives_a_design() {
    let noisy = assess(AdversaryModel::Plain, &StateSource::white_noise(0.5));
    assert_eq!(noisy.verdict(), Verdict::No);
    let quieter = StateSource::white_noise(0.5 / noisy.required_noise_reduction.unwrap());
    assert_eq!(
        assess(AdversaryModel::Plain, &quieter).verdict(),
        Verdict::Yes
    );
}

#[test]
fn counts_along_three_axes_give_a_source_test() {
    let text = std::fs::read_to_string(data("lab/device.json")).unwrap();
    let measured = read_counts(&text, None).unwrap().measurements;
    let assessment = assess(
        AdversaryModel::Source,
        &StateSource::measured(&measured).unwrap(),
    );
    let shares = measured.three_axes().unwrap().shares();
    let design = source_test::design(shares, Target::default(), 1, &Control::default()).unwrap();

    assert_eq!(assessment.verdict(), Verdict::Yes);
    assert_eq!(assessment.without_margin.unwrap().tested(), Some(design));
    assert!(assessment.design().unwrap().states() > design.scheme.testing().states());
}

#[test]
fn thresholds_are_judged_with_the_margin() {
    let source = StateSource::counted(white(0.01), Some(8000));
    let assessment = assess(AdversaryModel::Plain, &source);
    let verdicts = [assessment.with_margin, assessment.without_margin].map(|design| {
        let thresholds = design.unwrap().trusted().unwrap().thresholds;
        against(AdversaryModel::Plain).assess_thresholds(&source, thresholds, &Control::default())
    });
    assert_eq!(verdicts, [Ok(Verdict::Yes), Ok(Verdict::No)]);
}

#[test]
fn the_approximate_least_m_is_near_the_design() {
    let goal = Goal::new(Target::default(), Bound::Upper, &white(0.01));
    let control = Control::default();
    let designed = goal.design(5000, &control).unwrap().thresholds.m();
    let approximate = approximate_least_m(&goal, 3000, 16.0, &control).unwrap();
    assert!(
        (designed..designed * 11 / 10).contains(&approximate),
        "{approximate}"
    );
    assert_refused(
        approximate_least_m(&goal, 3000, f64::INFINITY, &control),
        "ratio",
    );
}

#[test]
fn a_question_that_has_no_answer_is_refused() {
    let control = Control::default();
    let ideal = StateSource::white_noise(0.0);
    let mut specification = against(AdversaryModel::Source);
    let thresholds = Parameters::default().at(280).unwrap();
    assert_refused(
        specification.assess_thresholds(&ideal, thresholds, &control),
        "tested",
    );
    specification.check = CheckRule::Strict;
    assert_refused(specification.design(&ideal, &control), "tested");

    for adversary in AdversaryModel::ALL {
        let impossible = StateSource::white_noise(0.9);
        assert_refused(
            against(adversary).assess(&impossible, &control),
            "the leak is 0.9",
        );
    }
}
