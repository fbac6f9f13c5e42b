//! The table of devices: the user's files beside the paper's published results.

use crate::fault::{Result, bail};
use crate::report::devices::Device;
use crate::session::Source;
use crate::session::views::Order;
use crate::tui::draw::Target;
use crate::tui::keys::Action;
use crate::tui::panes::{list_step, moved};
use crate::tui::state::State;
use crate::tui::theme::Role;
use crate::tui::update::{cycle, use_source};
use crate::tui::widgets::Canvas;

/// The devices in the chosen order, the best first.
pub fn sorted(devices: &[Device], order: Order) -> Vec<&Device> {
    let rank = |device: &Device| match order {
        Order::Listed => Some(0.0),
        Order::Fc => Some(-device.raw.f_c),
        Order::Fq => device.raw.f_q.map(|f_q| -f_q),
        Order::Leak => Some(device.raw.leak),
        Order::MitigatedFq => device.mitigated.and_then(|merit| merit.f_q).map(|f_q| -f_q),
    };
    let mut sorted: Vec<&Device> = devices.iter().collect();
    sorted.sort_by(|a, b| {
        rank(a)
            .unwrap_or(f64::INFINITY)
            .total_cmp(&rank(b).unwrap_or(f64::INFINITY))
    });
    sorted
}

pub fn draw(state: &State, devices: &[Device], canvas: &mut Canvas) {
    let view = &state.session.views.circuit;
    let (devices, room) = (
        sorted(devices, view.order),
        (canvas.height() - 3).max(1) as usize,
    );
    let chosen = moved(view.device, 0, devices.len());
    let first = chosen
        .saturating_sub(room / 2)
        .min(devices.len().saturating_sub(room));
    canvas.put(37, 0, "raw", Role::Dim);
    canvas.put(59, 0, "readout mitigated", Role::Dim);
    canvas.put(2, 1, "device and layout", Role::Dim);
    let ends = [40, 47, 55, 62, 69, 77];
    let orders = [
        Some(Order::Fc),
        Some(Order::Fq),
        Some(Order::Leak),
        None,
        Some(Order::MitigatedFq),
        None,
    ];
    for ((end, name), order) in ends
        .into_iter()
        .zip(["Fc", "Fq", "leak"].repeat(2))
        .zip(orders)
    {
        let (name, role) = if order == Some(view.order) {
            (format!("↓{name}"), Role::Focus)
        } else {
            (name.into(), Role::Dim)
        };
        canvas.put_right(end, 1, &name, role);
    }
    for (y, (index, device)) in (2..).zip(devices.iter().enumerate().skip(first).take(room)) {
        canvas.glyph(0, y, if index == chosen { '▸' } else { ' ' }, Role::Text);
        canvas.part(2, y, 22, 1).put(0, 0, &device.name, Role::Text);
        canvas.put(
            25,
            y,
            if device.file.is_some() {
                "your file"
            } else {
                "published"
            },
            if device.file.is_some() {
                Role::Good
            } else {
                Role::Dim
            },
        );
        let figures = [Some(device.raw), device.mitigated]
            .into_iter()
            .flat_map(|merit| {
                let fidelity = |value: Option<f64>| value.map(|value| format!("{value:.3}"));
                [
                    fidelity(merit.map(|merit| merit.f_c)),
                    fidelity(merit.and_then(|merit| merit.f_q)),
                    merit.map(|merit| format!("{:.2}%", 100.0 * merit.leak)),
                ]
            });
        ends.into_iter().zip(figures).for_each(|(end, figure)| {
            canvas.put_right(end, y, figure.as_deref().unwrap_or("-"), Role::Text)
        });
        let mut line = canvas.part(0, y, canvas.width(), 1);
        line.hit(Target::Item(index));
        if index == chosen {
            line.highlight();
        }
    }
    let note = format!(
        "{} of {}. The published mitigated figures are off by up to 0.023.",
        chosen + 1,
        devices.len()
    );
    canvas.put(1, canvas.height() - 1, &note, Role::Dim);
}

pub fn act(state: &mut State, action: Action) -> Result<bool> {
    state.request_work();
    let length = state.session.files.len() + crate::report::devices::published().len();
    let view = &mut state.session.views.circuit;
    match (action, list_step(action)) {
        (_, Some(steps)) => view.device = moved(view.device, steps, length),
        (Action::Sort, _) => {
            (view.order, view.device) = (cycle(strum::VariantArray::VARIANTS, &view.order, 1), 0)
        }
        (Action::Accept | Action::Design, _) => {
            let Some(devices) = state.work.devices.current() else {
                bail!("The table is not ready yet.")
            };
            let device = sorted(devices, view.order)[moved(view.device, 0, devices.len())];
            let source = match device.file {
                Some(index) => state.session.files[index].source()?,
                None if Source::white(device.raw.leak).is_err() => bail!(
                    "This device leaks more than pure white noise does, so white noise cannot stand in for it; :counts FILE takes its data."
                ),
                None => Source::White {
                    leak: device.raw.leak,
                    device: Some(device.name.clone()),
                },
            };
            use_source(state, source)?;
            // The design itself is the same everywhere.
            return Ok(action == Action::Accept);
        }
        _ => return Ok(false),
    }
    Ok(true)
}
