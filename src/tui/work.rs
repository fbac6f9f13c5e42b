//! The slots of all background jobs, and which of them the screen needs.

use ratatui::layout::Rect;

use super::jobs::{Slot, Status, Workers};
use super::panes::charts::compute::{
    BoundsAt, CurveRequest, LimitsRequest, PlanRequest, PointsRequest, plotted,
};
use super::panes::circuit::compute::{
    BenchRequest, DevicesRequest, RivalsRequest, TomographyRequest,
};
use super::panes::heatmap::{self, MapRequest};
use super::panes::trace::compute::{DomainRequest, LabRequest, OddsRequest, RunRequest};
use super::tasks::Task;
use crate::session::views::{ChartView, CircuitView, MapView, Pane, TraceView};
use crate::session::{Results, RunResult, Session};

/// Declares the slots, and what is done to all of them.
macro_rules! slots {
    ($($name:ident: $request:ty,)*) => {
        #[derive(Default)]
        pub struct Work {
            $(pub $name: Slot<$request>,)*
        }

        impl Work {
            /// Returns whether any job gave its first answer or its last.
            pub fn collect(&mut self) -> bool {
                [$(self.$name.collect()),*].contains(&true)
            }

            pub fn statuses(&self) -> Vec<Status<'_>> {
                vec![$(self.$name.status()),*]
            }
        }

        impl Drop for Work {
            fn drop(&mut self) {
                $(self.$name.cancel();)*
            }
        }
    };
}

slots! {
    run: RunRequest,
    odds: OddsRequest,
    lab: LabRequest,
    domain: DomainRequest,
    bounds: BoundsAt,
    plan: PlanRequest,
    curves: CurveRequest,
    points: PointsRequest,
    limits: LimitsRequest,
    map: MapRequest,
    bench: BenchRequest,
    tomography: TomographyRequest,
    devices: DevicesRequest,
    rivals: RivalsRequest,
    task: Task,
}

impl Work {
    /// Slots that show a session's slow results until they have been computed again.
    pub fn restored(session: &Session) -> Self {
        let (mut work, results) = (Self::default(), &session.results);
        results
            .plan
            .into_iter()
            .for_each(|plan| work.plan.preview(plan));
        work.points.preview(plotted(&results.monte_carlo));
        results
            .heatmap
            .iter()
            .filter_map(heatmap::restore)
            .for_each(|map| work.map.preview(map));
        work
    }

    pub fn request(&mut self, session: &Session, panes: &[(Pane, Rect)], workers: &Workers) {
        let views = &session.views;
        let area = |wanted: Pane| {
            panes
                .iter()
                .find(|(pane, _)| *pane == wanted)
                .map(|(_, area)| *area)
        };
        let trace =
            |shown: &[TraceView]| area(Pane::Trace).is_some() && shown.contains(&views.trace.view);
        let chart = |shown: ChartView| area(Pane::Charts).is_some() && views.charts.view == shown;
        let circuit =
            |shown: CircuitView| area(Pane::Circuit).is_some() && views.circuit.view == shown;

        // These are quick, and every saved session holds them.
        self.run.want(RunRequest::new(session), true, workers);
        self.bounds.want(BoundsAt::new(session), true, workers);
        self.bench
            .want(BenchRequest(session.scenario.bench.clone()), true, workers);
        self.plan.want(
            PlanRequest::new(session),
            session.scenario.is_paper_model() || chart(ChartView::Failure),
            workers,
        );

        self.odds.want(
            OddsRequest::new(session),
            trace(&[TraceView::Run, TraceView::Play]),
            workers,
        );
        self.lab.want(
            LabRequest::new(session),
            trace(&[TraceView::Strategies, TraceView::Landscape]),
            workers,
        );
        self.domain.want(
            DomainRequest::new(session),
            trace(&[TraceView::Domain]),
            workers,
        );
        self.curves.want(
            CurveRequest::new(session),
            area(Pane::Charts).is_some(),
            workers,
        );
        self.points.want(
            PointsRequest::new(session),
            chart(ChartView::Failure),
            workers,
        );
        self.limits.want(
            LimitsRequest::new(session),
            chart(ChartView::Noise),
            workers,
        );
        // A hidden map keeps its cells until the scenario outdates it.
        let kept = self.map.request().map(|request| request.cells);
        if let Some(cells) = area(Pane::Heatmap).map(heatmap::cells_in).or(kept) {
            self.map.want(
                MapRequest::new(session, cells),
                area(Pane::Heatmap).is_some(),
                workers,
            );
        }
        self.tomography.want(
            TomographyRequest::new(session),
            circuit(CircuitView::Tomography),
            workers,
        );
        self.devices.want(
            DevicesRequest::new(session),
            circuit(CircuitView::Devices),
            workers,
        );
        self.rivals.want(
            RivalsRequest::new(session),
            circuit(CircuitView::Search),
            workers,
        );
    }

    /// Whether an answer is about to come that is worth holding a frame for.
    pub fn is_imminent(&self) -> bool {
        self.statuses().iter().any(|status| status.imminent)
    }

    /// Puts the results at hand into `results`. Each is checked against the session as it is now,
    /// since a key may have changed that after the jobs were last requested.
    pub fn record(&self, session: &Session, results: &mut Results) {
        fn answer<'a, R: super::jobs::Request>(
            slot: &'a Slot<R>,
            request: &R,
        ) -> Option<&'a R::Answer> {
            slot.current().filter(|_| slot.request() == Some(request))
        }
        let run = answer(&self.run, &RunRequest::new(session))
            .and_then(|told| Some(RunResult::new(&told.event, told.run.as_ref().ok()?)));
        results.run = run.or(results.run.take());
        results.bounds = answer(&self.bounds, &BoundsAt::new(session))
            .copied()
            .or(results.bounds);
        results.plan = answer(&self.plan, &PlanRequest::new(session))
            .copied()
            .or(results.plan);
        results.circuit = answer(&self.bench, &BenchRequest(session.scenario.bench.clone()))
            .map(|stepped| stepped.end().merit)
            .or(results.circuit);
        if let Some(points) = answer(&self.points, &PointsRequest::new(session)) {
            results.monte_carlo = points.iter().map(|plotted| plotted.point.clone()).collect();
        }
        let least_m = self
            .map
            .request()
            .filter(|_| session.views.heatmap.view == MapView::LeastM);
        let map =
            least_m.and_then(|request| answer(&self.map, &MapRequest::new(session, request.cells)));
        results.heatmap = map.and_then(heatmap::store).or(results.heatmap.take());
    }
}
