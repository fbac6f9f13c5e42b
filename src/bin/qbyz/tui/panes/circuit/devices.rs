//! The table of devices: the user's files beside the paper's published results.

use qbyz::quantum::Merit;
use ratatui::layout::Constraint::{Fill, Length};
use strum::VariantArray;

use crate::error::{Result, bail};
use crate::queries::CommandLine;
use crate::queries::devices::{self, Device, DevicesQuery};
use crate::report::Value;
use crate::scenario::{Scenario, Source};
use crate::session::stored::{self, CircuitView, ViewName, Views};
use crate::tui::change::Change;
use crate::tui::cursor::{clamp_index, cycle, first_visible, list_step, move_index};
use crate::tui::jobs::{Jobs, Slot, Status, When};
use crate::tui::keys::{Action, Binding, KeyGroup, global};
use crate::tui::tasks;
use crate::tui::theme::Role;
use crate::tui::view::{Context, Exporter, Reply, View, finished};
use crate::tui::widgets::{Canvas, Click, ClickTarget, Column, Table, Text, gauge};
use crate::words;

const SORT: Action = Action::new("sort", "o");

const KEYS: KeyGroup = KeyGroup {
    title: "Circuit: devices",
    bindings: &[
        Binding::new(&[Action::UP, Action::DOWN], "choose a device").hint("choose"),
        Binding::new(&[Action::FAR_UP, Action::FAR_DOWN], "ten at a time"),
        Binding::new(&[SORT], "sort by the next column").hint("sort"),
        Binding::new(&[Action::ACCEPT], "use it as the noise source").hint("as source"),
        Binding::new(&[global::DESIGN], "use it as the source, and design for it").hint("design"),
    ],
};

const RAW: &str = "raw";
const MITIGATED: &str = "readout mitigated";

const RAW_FC: Column = Column::right("Fc", 6).under(RAW);
const RAW_FQ: Column = Column::right("Fq", 7).under(RAW);
const RAW_LEAK: Column = Column::right("leak", 8).under(RAW);
const MITIGATED_FQ: Column = Column::right("Fq", 7).under(MITIGATED);

const TABLE: Table = Table::new(&[
    Column::left("", 2),
    Column::left("device and layout", 22),
    Column::gap(1),
    Column::left("", 9),
    RAW_FC,
    RAW_FQ,
    RAW_LEAK,
    Column::right("Fc", 7).under(MITIGATED),
    MITIGATED_FQ,
    Column::right("leak", 8).under(MITIGATED),
]);

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, VariantArray)]
enum Order {
    #[default]
    Listed,
    Fc,
    Fq,
    Leak,
    MitigatedFq,
}

impl Order {
    fn column(self) -> Option<Column> {
        match self {
            Self::Listed => None,
            Self::Fc => Some(RAW_FC),
            Self::Fq => Some(RAW_FQ),
            Self::Leak => Some(RAW_LEAK),
            Self::MitigatedFq => Some(MITIGATED_FQ),
        }
    }

    /// The value that is drawn as a bar: the sort key, or Fq if the table is unsorted.
    fn bar_value(self, device: &Device) -> Option<f64> {
        match self {
            Self::Listed | Self::Fq => device.raw.f_q,
            Self::Fc => Some(device.raw.f_c),
            Self::Leak => Some(device.raw.leak),
            Self::MitigatedFq => device.mitigated?.f_q,
        }
    }

    fn name_of_bars(self) -> &'static str {
        match self {
            Self::Listed | Self::Fq => "raw Fq",
            Self::Fc => "raw Fc",
            Self::Leak => "raw leak",
            Self::MitigatedFq => "mitig. Fq",
        }
    }

    /// Sorts the devices, best first. Devices without the value come last.
    fn sort(self, devices: &[Device]) -> Vec<&Device> {
        let badness = |device: &Device| match self {
            Self::Listed => 0.0,
            Self::Leak => device.raw.leak,
            Self::Fc | Self::Fq | Self::MitigatedFq => self
                .bar_value(device)
                .map_or(f64::INFINITY, |fidelity| -fidelity),
        };
        let mut sorted: Vec<&Device> = devices.iter().collect();
        sorted.sort_by(|a, b| badness(a).total_cmp(&badness(b)));
        sorted
    }
}

#[derive(Default)]
pub struct DevicesView {
    order: Order,
    /// The index of the device under the cursor, in the sorted list.
    cursor: usize,
    devices: Slot<DevicesQuery>,
}

fn query(context: Context) -> DevicesQuery {
    DevicesQuery {
        files: context.workspace.files.clone(),
    }
}

impl DevicesView {
    /// The chosen device as a noise source. A published device is modelled as white noise.
    fn chosen_source(&self, context: Context) -> Result<Source> {
        let Some(devices) = self.devices.answer_to(&query(context)) else {
            bail!("The table is not ready yet.");
        };
        let device = self.order.sort(devices)[clamp_index(self.cursor, devices.len())];
        if let Some(file) = &device.file {
            return Source::counts(file);
        }
        if Source::white(device.raw.leak).is_err() {
            bail!(
                "This device leaks more than pure white noise does, so white noise cannot stand \
                 in for it; :counts FILE takes its data."
            );
        }
        Ok(Source::White {
            leak: device.raw.leak,
            device: Some(device.name.clone()),
        })
    }

    fn design(&self, context: Context) -> Result<Reply> {
        let source = self.chosen_source(context)?;
        let scenario = Scenario {
            source,
            ..context.scenario().clone()
        };
        let design = tasks::design(&scenario)?;
        Ok(Reply::Used(vec![
            Change::Scenario(Box::new(scenario)),
            design,
        ]))
    }

    fn draw_header(&self, canvas: &mut Canvas) {
        TABLE.groups(canvas, 0);
        let scale = format!("{}, 0 to 1", self.order.name_of_bars());
        bars(canvas).put(0, 1, &scale, Role::Dim);
        TABLE.header_with(canvas, 1, |column| {
            if self.order.column() == Some(column) {
                Text::new(format!("↓{}", column.title), Role::Focus)
            } else {
                Text::dim(column.title)
            }
        });
    }
}

impl View for DevicesView {
    fn name(&self) -> &'static str {
        "devices"
    }

    fn keys(&self) -> &'static [&'static KeyGroup] {
        &[&KEYS]
    }

    fn sync(&mut self, context: Context, jobs: &mut Jobs) {
        self.devices
            .sync(jobs, When::OnceShown, || Ok(query(context)));
    }

    fn status(&self) -> Status {
        self.devices.status()
    }

    fn caption(&self, _: Context) -> String {
        "estimates · published: Guba et al. 2024 · yours: the paper's estimator".into()
    }

    fn draw(&self, _: Context, canvas: &mut Canvas) {
        let Some(shown) = self.devices.latest() else {
            return;
        };
        let sorted = self.order.sort(&shown.answer);
        let cursor = clamp_index(self.cursor, sorted.len());
        let [header, rows, note] = canvas.rows([Length(2), Fill(1), Length(1)]);
        self.draw_header(&mut canvas.at(header));

        let room = usize::from(rows.height);
        let first = first_visible(cursor, sorted.len(), room);
        let mut rows = canvas.at(rows);
        for (y, index) in (0..).zip((first..sorted.len()).take(room)) {
            TABLE.row(&mut rows, y, &cells(sorted[index], index == cursor));
            let mut line = rows.line(y);
            line.clickable(ClickTarget::Item(index));
            if index == cursor {
                line.part(0, 0, TABLE.width().into(), 1).highlight();
            }
            let figure = self.order.bar_value(sorted[index]).unwrap_or(0.0);
            gauge::draw_bar(&mut bars(&mut line), figure, Role::Dim);
        }
        let chosen = sorted[cursor];
        let mut merits = chosen.mitigated.into_iter().chain([chosen.raw]);
        let text = if merits.any(words::is_impossible) {
            words::WHY_IMPOSSIBLE_IN_BRIEF.into()
        } else {
            format!("{} of {}. {}.", cursor + 1, sorted.len(), devices::CAVEAT)
        };
        canvas.at(note).put(1, 0, &text, Role::Dim);
    }

    fn act(&mut self, action: Action, context: Context) -> Result<Reply> {
        if let Some(steps) = list_step(action) {
            // The cursor must move even before the table has been computed.
            let length = context.workspace.files.len() + devices::published().len();
            self.cursor = move_index(self.cursor, steps, length);
            return Ok(Reply::DONE);
        }
        match action {
            SORT => {
                self.order = cycle(Order::VARIANTS, &self.order, 1);
                self.cursor = 0;
                Ok(Reply::DONE)
            }
            Action::ACCEPT => {
                let source = self.chosen_source(context)?;
                Ok(Reply::Used(Change::use_source(context.scenario(), source)))
            }
            global::DESIGN => self.design(context),
            _ => Ok(Reply::Unused),
        }
    }

    fn click(&mut self, click: Click, _: Context) -> Result<Reply> {
        if let Click::Item(device) = click {
            self.cursor = device;
        }
        Ok(Reply::DONE)
    }

    fn export(&self, _: Context) -> Result<Exporter> {
        let complete = finished(self.devices.complete())?;
        let sorted = self.order.sort(&complete.answer);
        let records = sorted.into_iter().map(Device::record);
        Ok(Exporter::ready(Value::list(records)))
    }

    fn command(&self, context: Context) -> Result<CommandLine> {
        Ok(query(context).command())
    }

    fn stored_name(&self) -> Option<ViewName> {
        Some(ViewName::Circuit(CircuitView::Devices))
    }

    fn store(&self, views: &mut Views) {
        views.circuit.device = self.cursor;
        views.circuit.order = match self.order {
            Order::Listed => stored::Order::Listed,
            Order::Fc => stored::Order::Fc,
            Order::Fq => stored::Order::Fq,
            Order::Leak => stored::Order::Leak,
            Order::MitigatedFq => stored::Order::MitigatedFq,
        };
    }

    fn restore(&mut self, views: &Views) {
        self.cursor = views.circuit.device;
        self.order = match views.circuit.order {
            stored::Order::Listed => Order::Listed,
            stored::Order::Fc => Order::Fc,
            stored::Order::Fq => Order::Fq,
            stored::Order::Leak => Order::Leak,
            stored::Order::MitigatedFq => Order::MitigatedFq,
        };
    }
}

/// The room beside the table, if it is enough for bars.
fn bars<'c>(canvas: &'c mut Canvas) -> Canvas<'c> {
    const MIN_WIDTH: i32 = 18;
    let start = i32::from(TABLE.width()) + 2;
    let width = canvas.width() - start - 1;
    canvas.part(
        start,
        0,
        if width >= MIN_WIDTH { width } else { 0 },
        canvas.height(),
    )
}

fn cells(device: &Device, is_chosen: bool) -> Vec<Text> {
    let origin = match device.file {
        Some(_) => Text::new("your file", Role::Good),
        None => Text::dim("published"),
    };
    let mut cells = vec![
        Text::pointer(is_chosen, Role::Text),
        Text::plain(&device.name),
        origin,
    ];
    cells.extend(figures(Some(device.raw)));
    cells.extend(figures(device.mitigated));
    cells
}

/// Fc, Fq and the leak, with a dash for each that is unknown.
fn figures(merit: Option<Merit>) -> [Text; 3] {
    let Some(merit) = merit else {
        return ["-"; 3].map(Text::plain);
    };
    let f_c = format!("{:.3}", merit.f_c);
    let f_q = merit.f_q.map_or("-".into(), |f_q| format!("{f_q:.3}"));
    let leak = words::narrow_percent(merit.leak, 2);
    [f_c, f_q, leak].map(Text::plain)
}
