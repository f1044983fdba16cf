//! Ids, times and counts.

use std::collections::HashMap;
use std::fmt::Arguments;

use super::{Resolver, each};
use crate::Window;
use crate::format::error::excerpt;
use crate::format::native::values::{Span, Time};
use crate::format::spelling::{nearest, suggestion};
use crate::format::times::time_of_day;
use crate::validate::whole_fault;

/// A suggestion looks at every id, so only the first faults get one.
const MOST_SUGGESTIONS: usize = 10;

pub(super) struct Ids<'a> {
    kind: &'static str,
    in_order: Vec<&'a str>,
    indices: HashMap<&'a str, usize>,
}

impl<'a> Ids<'a> {
    pub(super) fn new(kind: &'static str, ids: impl Iterator<Item = Option<&'a String>>) -> Self {
        let in_order: Vec<_> = ids.map(|id| id.map_or("", String::as_str)).collect();
        Self { kind, indices: in_order.iter().copied().zip(0..).collect(), in_order }
    }
}

impl Resolver<'_, '_> {
    pub(super) fn required<'v, T>(
        &mut self,
        value: &'v Option<T>,
        path: Arguments<'_>,
    ) -> Option<&'v T> {
        if value.is_none() {
            self.log.path(path, "this key is required".into());
        }
        value.as_ref()
    }

    pub(super) fn id(&mut self, id: &Option<String>, list: &str, index: usize) -> String {
        self.required(id, format_args!("{list}[{index}].id")).cloned().unwrap_or_default()
    }

    pub(super) fn find(&mut self, ids: &Ids<'_>, id: &str, path: Arguments<'_>) -> usize {
        ids.indices.get(id).copied().unwrap_or_else(|| {
            let is_early = self.log.count() < MOST_SUGGESTIONS;
            let meant = is_early.then(|| nearest(id, ids.in_order.iter().copied())).flatten();
            let (kind, id) = (ids.kind, excerpt(id));
            self.log
                .path(path, format!("there is no {kind} with the id {id}{}", suggestion(meant)));
            0
        })
    }

    pub(super) fn find_required(
        &mut self,
        ids: &Ids<'_>,
        id: &Option<String>,
        path: Arguments<'_>,
    ) -> usize {
        self.required(id, path).map_or(0, |id| self.find(ids, id, path))
    }

    pub(super) fn window(&mut self, (open, close): &Span, path: Arguments<'_>) -> Window {
        let mut minutes = |time: &Time, end: usize| match time {
            Time::Number(time) => *time,
            Time::OfDay(text) => {
                let time = time_of_day(text);
                self.has_times_of_day |= time.is_ok();
                time.map_err(|cause| self.log.path(format_args!("{path}[{end}]"), cause))
                    .unwrap_or(0.0)
            }
        };
        Window::new(minutes(open, 0), close.as_ref().map_or(f64::INFINITY, |time| minutes(time, 1)))
    }

    /// From the key for one window, at `path`, or from its plural.
    pub(super) fn windows(
        &mut self,
        one: &Option<Span>,
        several: &Option<Vec<Span>>,
        path: Arguments<'_>,
    ) -> Vec<Window> {
        let Some(several) = several else {
            return one.iter().map(|span| self.window(span, path)).collect();
        };
        if one.is_some() {
            self.log.path(path, "give this key or its plural, not both".into());
        } else if several.is_empty() {
            self.log
                .path(format_args!("{path}s"), "the list is empty; it needs one or more".into());
        }
        each(several, |index, span| self.window(span, format_args!("{path}s[{index}]")))
    }

    /// Data frames export whole numbers as 3.0.
    pub(super) fn whole(&mut self, number: f64, path: Arguments<'_>) -> usize {
        if let Some(cause) = whole_fault(number) {
            self.log.path(path, cause);
        }
        number as usize
    }
}
