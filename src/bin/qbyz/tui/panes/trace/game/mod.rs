//! The game: the user is the liar, and sees only what the liar sees.

mod draft;
mod editor;
mod outcome;
mod round;
mod score;
mod view;

pub use view::GameView;
