//! How a device report is laid out: the answers, the chosen line in detail, and the causes.

use qbyz::assessment::Verdict;

use super::glossary;
use crate::queries::device_report::{
    ADVERSARY_HEADING, DeviceReport, DeviceReportQuery, ErrorSource, Line, Question,
};
use crate::tui::jobs::Answered;
use crate::tui::theme::Role;
use crate::tui::widgets::{
    Canvas, ClickTarget, Column, RowBudget, Table, Text, gauge, histogram, prose,
};
use crate::words;

/// The placeholder for a part that is still being computed.
const PENDING: &str = "working it out";

/// The question, the heading of the liars, and the four lines.
const ANSWERS_HEIGHT: u16 = 6;
/// The header and three causes. More are shown where there is room.
const CAUSES_HEIGHT: u16 = 4;
/// A bar is full at this share of the shots, unless a cause has more.
const MIN_FULL_SHARE: f64 = 0.03;

const ANSWERS: Table = Table::new(&[
    Column::left("", 1),
    Column::left("", 2),
    Column::left("", 33),
    Column::rest(""),
]);

const CAUSES: Table = Table::new(&[
    Column::left("What hurts most", 26),
    Column::right("m if mended (no margin)", 17),
    Column::right("of the shots", 14),
]);

pub fn draw(shown: &Answered<DeviceReportQuery>, chosen: Question, canvas: &mut Canvas) {
    let report = &shown.answer;
    let warning = report.drift_warning();
    let rows_for = |text: &str| prose::height(canvas.width(), text);
    let warning_height = warning
        .as_ref()
        .map_or(0, |text| prose::height(canvas.width() - 3, text));
    let answers_height = ANSWERS_HEIGHT + warning_height;
    let advice_height = report.advice().map_or(1, |text| rows_for(&text));
    let details = details(shown);
    // Reserve rows for the longest detail, so that the layout stays fixed as the cursor moves.
    let heights = || {
        details
            .iter()
            .map(|(_, text)| rows_for(&format!("▸ {text}")))
    };
    let mut detail_height = heights().max().unwrap_or(0);
    let all_details_height = heights().sum::<u16>() + details.len() as u16;
    let all_causes = match &report.error_sources {
        Some(causes) => causes.len() as u16 + 1,
        None => CAUSES_HEIGHT,
    };
    let mut causes_height = all_causes.min(CAUSES_HEIGHT);

    let needed = answers_height + detail_height + causes_height + advice_height;
    let mut spare = RowBudget::of(canvas, needed + 2);
    let mut outcomes_height = spare.take(histogram::HEIGHT, 0);
    causes_height += spare.take_up_to(all_causes - causes_height);
    let shows_all_details = spare.take(all_details_height - detail_height, 1) > 0;
    if shows_all_details {
        detail_height = all_details_height;
    }
    if outcomes_height > 0 {
        outcomes_height += spare.take(histogram::TALL_HEIGHT - histogram::HEIGHT, 0);
    }
    let glossary_height = spare.take(glossary::HEIGHT, 1);
    let [answers, detail, causes, outcomes, words] = canvas.spread([
        answers_height,
        detail_height,
        causes_height + advice_height,
        outcomes_height,
        glossary_height,
    ]);

    let mut answers = canvas.at(answers);
    draw_answers(shown, chosen, &mut answers);
    if let Some(warning) = warning {
        let mut below = answers.below(ANSWERS_HEIGHT.into());
        below.put(1, 0, "!", Role::Warn);
        below.indented(3).wrap(0, &warning, Role::Warn);
    }
    let mut detail = canvas.at(detail);
    let mut y = 0;
    for (question, text) in &details {
        let is_chosen = *question == chosen;
        if shows_all_details {
            let role = if is_chosen { Role::Focus } else { Role::Dim };
            detail.put(0, y, &question.full_title(), role);
            y = prose::draw(&mut detail, y + 1, text);
        } else if is_chosen {
            prose::draw_with_lead(&mut detail, 0, ("▸", Role::Focus), text);
        }
    }
    draw_causes(report, causes_height, &mut canvas.at(causes));
    histogram::draw(
        &mut canvas.at(outcomes),
        &report.distribution.probabilities(),
    );
    glossary::draw(glossary::OF_A_REPORT, &mut canvas.at(words));
}

/// The detail of each line that has been computed.
fn details(shown: &Answered<DeviceReportQuery>) -> Vec<(Question, String)> {
    let lines = shown.query.lines(&shown.answer);
    lines
        .map(|(question, line)| (question, line.detail))
        .collect()
}

fn draw_answers(shown: &Answered<DeviceReportQuery>, chosen: Question, canvas: &mut Canvas) {
    let end = canvas.put(0, 0, &shown.query.question(), Role::Strong);
    let subject = shown.query.subject_in_brief(&shown.answer);
    canvas.put(end + 2, 0, &subject, Role::Text);
    canvas.put(3, 2, ADVERSARY_HEADING, Role::Dim);
    for (index, &question) in Question::ALL.iter().enumerate() {
        let (y, indent) = match question {
            Question::Paper => (1, ""),
            Question::Tolerant(_) => (index as i32 + 2, " "),
        };
        let is_chosen = question == chosen;
        let [sign, summary] = match shown.query.line(&shown.answer, question) {
            Some(line) => cells(line),
            None => [Text::BLANK, Text::dim(PENDING)],
        };
        let role = if is_chosen { Role::Focus } else { Role::Text };
        let title = Text::new(format!("{indent}{}", question.title()), role);
        let pointer = Text::pointer(is_chosen, Role::Focus);
        ANSWERS.row(canvas, y, &[pointer, sign, title, summary]);
        canvas.line(y).clickable(ClickTarget::Item(index));
    }
}

fn cells(line: Line) -> [Text; 2] {
    let role = match line.verdict {
        Verdict::Yes => Role::Good,
        Verdict::Unsure => Role::Warn,
        Verdict::No => Role::Bad,
        Verdict::Unknown => Role::Dim,
    };
    [Text::new(line.sign(), role), Text::new(line.summary, role)]
}

/// Draws the table in `rows` rows, and the advice below it.
fn draw_causes(report: &DeviceReport, rows: u16, canvas: &mut Canvas) {
    let (Some(causes), Some(advice)) = (&report.error_sources, report.advice()) else {
        CAUSES.row(
            canvas,
            0,
            &[Text::dim(format!("What hurts most: {PENDING}"))],
        );
        return;
    };
    let mut y = 0;
    if !causes.is_empty() {
        CAUSES.header(canvas, 0);
        y += 1;
    }
    let greatest = causes
        .iter()
        .map(|cause| cause.share)
        .fold(MIN_FULL_SHARE, f64::max);
    for cause in causes.iter().take(usize::from(rows) - 1) {
        draw_cause(cause, greatest, &mut canvas.line(y));
        y += 1;
    }
    prose::draw(canvas, y, &advice);
}

fn draw_cause(cause: &ErrorSource, greatest: f64, line: &mut Canvas) {
    /// Longer bars would add no information.
    const MAX_WIDTH: i32 = 40;
    let cells = [
        Text::plain(&cause.name),
        Text::strong(cause.describe_saving()),
        Text::plain(words::rough_share(cause.share)),
    ];
    CAUSES.row(line, 0, &cells);
    let start = i32::from(CAUSES.width()) + 1;
    let width = (line.width() - start).min(MAX_WIDTH);
    let role = if cause.is_harmless() {
        Role::Dim
    } else {
        Role::Bad
    };
    gauge::draw_bar(
        &mut line.part(start, 0, width, 1),
        cause.share / greatest,
        role,
    );
}
