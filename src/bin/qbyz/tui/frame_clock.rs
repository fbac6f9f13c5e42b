//! Decides when to draw. Frames are periodic only while a job shows its progress.

use std::time::{Duration, Instant};

use super::jobs::{ANSWER_WAIT, Activity};

/// The minimum time between frames for keys, so that a flood of keys shares few frames.
const BETWEEN_KEYS: Duration = Duration::from_millis(8);
/// The minimum times between the last frame and one for a job's answer, or for its progress.
const BEFORE_ANSWER: Duration = Duration::from_millis(16);
const BEFORE_PROGRESS: Duration = Duration::from_millis(125);

pub struct FrameClock {
    due: Option<Instant>,
    last_frame: Instant,
    last_frame_for_keys: Instant,
    /// The arrival time of the oldest input whose effect has not been drawn yet.
    unshown_input: Option<Instant>,
}

impl FrameClock {
    /// The first frame is due at once.
    pub fn new(now: Instant) -> Self {
        Self {
            due: Some(now),
            last_frame: now,
            last_frame_for_keys: now,
            unshown_input: None,
        }
    }

    pub fn due(&self) -> Option<Instant> {
        self.due
    }

    pub fn is_due(&self, now: Instant) -> bool {
        self.due.is_some_and(|due| due <= now)
    }

    pub fn note_input(&mut self, now: Instant) {
        self.unshown_input.get_or_insert(now);
    }

    pub fn draw_at_once(&mut self) {
        self.draw_by(self.last_frame);
    }

    /// Sets the time of the next frame, from what the jobs are doing.
    pub fn plan(&mut self, activity: Activity) {
        if let Some(input) = self.unshown_input {
            let wait = if activity.is_imminent {
                ANSWER_WAIT
            } else {
                Duration::ZERO
            };
            self.due = Some((input + wait).max(self.last_frame_for_keys + BETWEEN_KEYS));
        } else if activity.has_results {
            self.draw_by(self.last_frame + BEFORE_ANSWER);
        } else if activity.is_busy {
            self.draw_by(self.last_frame + BEFORE_PROGRESS);
        }
    }

    /// Records that a frame has been drawn.
    pub fn drew(&mut self, now: Instant, activity: Activity) {
        self.last_frame = now;
        if self.unshown_input.take().is_some() {
            self.last_frame_for_keys = now;
        }
        self.due = activity.is_busy.then(|| now + BEFORE_PROGRESS);
    }

    fn draw_by(&mut self, time: Instant) {
        self.due = Some(self.due.map_or(time, |due| due.min(time)));
    }
}
