//! A pane holds a list of views and shows one of them, which is called the top view.

use ratatui::layout::Size;

use super::jobs::{Activity, Jobs, Visibility, Workers};
use super::keys::Action;
use super::view::{Context, RenderOptions, View};
use crate::scenario::Workspace;
use crate::session::stored::{self, Views};

pub struct Pane {
    pub name: &'static str,
    /// The action that focuses this pane.
    pub action: Action,
    pub stored_name: stored::Pane,
    /// The size inside the border when the pane was last shown.
    pub size: Size,
    pub is_shown: bool,
    pub options: RenderOptions,
    /// This list is never empty.
    views: Vec<Box<dyn View>>,
    top: usize,
}

impl Pane {
    pub fn new(
        name: &'static str,
        action: Action,
        stored_name: stored::Pane,
        views: Vec<Box<dyn View>>,
    ) -> Self {
        Self {
            name,
            action,
            stored_name,
            size: Size::ZERO,
            is_shown: false,
            options: RenderOptions::default(),
            views,
            top: 0,
        }
    }

    pub fn views(&self) -> impl ExactSizeIterator<Item = &dyn View> {
        self.views.iter().map(|view| view.as_ref())
    }

    pub fn views_mut(&mut self) -> &mut [Box<dyn View>] {
        &mut self.views
    }

    pub fn top_index(&self) -> usize {
        self.top
    }

    pub fn top(&self) -> &dyn View {
        self.views[self.top].as_ref()
    }

    pub fn top_mut(&mut self) -> &mut dyn View {
        self.views[self.top].as_mut()
    }

    pub fn context<'a>(&self, workspace: &'a Workspace) -> Context<'a> {
        Context {
            workspace,
            size: self.size,
            options: self.options,
        }
    }

    pub fn show(&mut self, index: usize) {
        self.top = index;
        self.top_mut().enter();
    }

    pub fn show_named(&mut self, name: &str) {
        if let Some(index) = self.views.iter().position(|view| view.name() == name) {
            self.show(index);
        }
    }

    pub fn sync(&mut self, workspace: &Workspace, workers: &Workers, activity: &mut Activity) {
        let context = self.context(workspace);
        for (index, view) in self.views.iter_mut().enumerate() {
            let visibility = if index != self.top {
                Visibility::Covered
            } else if self.is_shown {
                Visibility::Shown
            } else {
                Visibility::InHiddenPane
            };
            let mut jobs = Jobs {
                workers,
                visibility,
                activity,
            };
            view.sync(context, &mut jobs);
        }
    }

    pub fn store(&self, stored: &mut Views) {
        for view in &self.views {
            view.store(stored);
        }
        self.top().store(stored);
        if let Some(name) = self.top().stored_name() {
            stored.put_on_top(name);
        }
    }

    pub fn restore(&mut self, stored: &Views) {
        for (index, view) in self.views.iter_mut().enumerate() {
            view.restore(stored);
            if view
                .stored_name()
                .is_some_and(|name| stored.is_on_top(name))
            {
                self.top = index;
            }
        }
    }
}
