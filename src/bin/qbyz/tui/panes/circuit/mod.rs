//! The Circuit pane: how the singlet is made, and how well.

mod devices;
mod file_choice;
mod gates;
mod glossary;
mod report;
mod report_page;
mod search;
mod tomography;

use crate::tui::view::View;

pub fn views() -> Vec<Box<dyn View>> {
    vec![
        Box::new(gates::GatesView::default()),
        Box::new(tomography::TomographyView::default()),
        Box::new(devices::DevicesView::default()),
        Box::new(search::SearchView::default()),
        Box::new(report::ReportView::default()),
    ]
}
