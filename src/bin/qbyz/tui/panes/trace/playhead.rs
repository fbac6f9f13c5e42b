//! The current step of a run, and the animation from one step to the next.

use std::time::{Duration, Instant};

use crate::words::knowledge::{LAST_STEP, Viewpoint};

/// How long playback stays on each step.
const STEP_DURATION: Duration = Duration::from_millis(2500);
/// The number of frames in the animation of one step.
const FRAMES: u32 = 8;
const FRAME_TIME: Duration = Duration::from_millis(55);

#[derive(Debug, Clone, Copy, Default)]
pub struct Playhead {
    /// From 0 to [`LAST_STEP`].
    pub step: usize,
    pub viewpoint: Viewpoint,
    motion: Option<Motion>,
    /// Whether each step's animation is followed immediately by the next one.
    is_fast_forward: bool,
    /// The time of the next automatic step, if the run is playing.
    next_step_at: Option<Instant>,
}

#[derive(Debug, Clone, Copy)]
struct Motion {
    frame: u32,
    next_frame_at: Instant,
}

impl Motion {
    fn at(frame: u32) -> Option<Self> {
        (frame < FRAMES).then(|| Self {
            frame,
            next_frame_at: Instant::now() + FRAME_TIME,
        })
    }
}

impl Playhead {
    pub fn paused_at(step: usize, viewpoint: Viewpoint) -> Self {
        Self {
            step: step.min(LAST_STEP),
            viewpoint,
            ..Self::default()
        }
    }

    /// Shows a step and pauses there. Only a move to the next step is animated.
    pub fn go_to(&mut self, step: usize) {
        let is_next = step == self.step + 1;
        *self = Self::paused_at(step, self.viewpoint);
        if is_next {
            self.start_motion();
        }
    }

    /// Animates all steps from this one to the last, without pauses.
    pub fn fast_forward(&mut self, step: usize) {
        *self = Self::paused_at(step, self.viewpoint);
        self.is_fast_forward = true;
        self.start_motion();
    }

    pub fn start_motion(&mut self) {
        self.motion = Motion::at(0).filter(|_| self.step > 0);
    }

    pub fn end_motion(&mut self) {
        self.motion = None;
    }

    /// How much of the step has happened, from 0 to 1.
    pub fn progress(&self) -> f64 {
        let frame = self.motion.map_or(FRAMES, |motion| motion.frame);
        f64::from(frame) / f64::from(FRAMES)
    }

    /// Shows this step, and continues automatically to the last step.
    fn play_from(&mut self, step: usize) {
        self.go_to(step);
        self.next_step_at = (self.step < LAST_STEP).then(|| Instant::now() + STEP_DURATION);
    }

    pub fn play_or_pause(&mut self) {
        if self.next_step_at.is_some() {
            self.next_step_at = None;
        } else if self.step == LAST_STEP {
            self.play_from(0);
        } else {
            self.play_from(self.step + 1);
        }
    }

    pub fn next_tick(&self) -> Option<Instant> {
        let next_frame_at = self.motion.map(|motion| motion.next_frame_at);
        next_frame_at.or(self.next_step_at)
    }

    pub fn tick(&mut self) {
        match self.motion {
            Some(motion) => self.motion = Motion::at(motion.frame + 1),
            None => self.play_from(self.step + 1),
        }
        if self.is_fast_forward && self.motion.is_none() && self.step < LAST_STEP {
            self.fast_forward(self.step + 1);
        }
    }
}
