//! The names that a release exported and that have changed since. Each must keep working.
#![expect(deprecated)]

use qbyz::analysis::{Target, untrusted};
use qbyz::protocol::{Faulty, Honest};
use qbyz::quantum::Knob::{self, Phase};
use qbyz::quantum::{Builtin, Device, NoiseModel};
use qbyz::test_phase::{self, Deal, Flag, Shares, Test, ThreeAxes, Witness};
use qbyz::{Control, rigging};

#[test]
fn a_phase_error_by_its_former_names() {
    let phase: Knob = Phase;
    let noise = NoiseModel::default().with([(phase, 0.1)]).unwrap();
    let device = Device::simulated(&Builtin::Chain.circuit(), &noise);
    crate::assert_near(device.telling_chance(), (1.0 + 0.2f64.sin()) / 2.0, 1e-9);
}

#[test]
fn the_source_test_by_its_former_names() {
    let design = untrusted::design(Shares::IDEAL, Target::default(), 1, &Control::default());
    let scheme = design.unwrap().scheme;
    let deal = Deal::alike(scheme.testing().states(), ThreeAxes::IDEAL);
    let honest: &dyn Witness = &Honest;
    let tested = test_phase::run(scheme, &deal, Faulty::None, honest, 7, 0).unwrap();
    assert_eq!(tested.flags, [Flag::Accept; 3]);
    assert!(Test::ReceiversDiffer.is_out_of_reach(Faulty::S));

    let attack = rigging::Attack::new(
        scheme,
        ThreeAxes::IDEAL,
        Faulty::S,
        rigging::Rig::Product,
        1.0,
    );
    assert!(!attack.unwrap().run(7, 0).unwrap().gets_away());
}
