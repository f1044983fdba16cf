//! JSON text, put together by hand to keep its order and its lines.

use crate::format::times::MOST_HOURS;
use crate::{Window, clock_time};

pub(super) fn string(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

/// Rust prints the shortest digits that read back as the same double.
pub(super) fn number(value: f64) -> String {
    if value.is_finite() { value.to_string() } else { "null".into() }
}

pub(super) fn window(window: Window, clock: bool) -> String {
    let is_on_the_minute = |time: f64| time.fract() == 0.0 && time < 60.0 * MOST_HOURS;
    let end = |time: f64| {
        if clock && is_on_the_minute(time) { string(&clock_time(time)) } else { number(time) }
    };
    list([window.open, window.close].into_iter().map(end))
}

pub(super) fn list(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", items.collect::<Vec<_>>().join(", "))
}

pub(super) fn lines(items: impl Iterator<Item = String>) -> String {
    let body = items.collect::<Vec<_>>().join(",\n    ");
    if body.is_empty() { "[]".into() } else { format!("[\n    {body}\n  ]") }
}

/// An object's members, in the order in which they were put.
#[derive(Default)]
pub(super) struct Keys(Vec<String>);

impl Keys {
    pub(super) fn with_id(id: &str) -> Self {
        let mut keys = Self::default();
        keys.put("id", string(id));
        keys
    }

    pub(super) fn put(&mut self, key: &str, value: String) {
        self.0.push(format!("{}: {value}", string(key)));
    }

    pub(super) fn put_if(&mut self, is_needed: bool, key: &str, value: String) {
        if is_needed {
            self.put(key, value);
        }
    }

    pub(super) fn amount(&mut self, key: &str, value: f64) {
        self.put_if(value != 0.0, key, number(value));
    }

    pub(super) fn limit(&mut self, key: &str, value: f64) {
        self.put_if(value.is_finite(), key, number(value));
    }

    /// Under `key` if there is one window, and under its plural if there are more.
    pub(super) fn windows(&mut self, key: &str, windows: &[Window], clock: bool) {
        match *windows {
            [only] => self.put_if(only != Window::default(), key, window(only, clock)),
            _ => self.put(&format!("{key}s"), list(windows.iter().map(|&it| window(it, clock)))),
        }
    }

    pub(super) fn flag(&mut self, key: &str, is_set: bool) {
        self.put_if(is_set, key, "true".into());
    }

    pub(super) fn maybe(&mut self, key: &str, value: Option<String>) {
        value.into_iter().for_each(|value| self.put(key, value));
    }

    pub(super) fn texts<'a>(
        &mut self,
        key: &str,
        texts: impl ExactSizeIterator<Item = &'a String>,
    ) {
        self.put_if(texts.len() > 0, key, list(texts.map(|text| string(text))));
    }

    pub(super) fn entries(&mut self, key: &str, entries: impl ExactSizeIterator<Item = String>) {
        self.put_if(entries.len() > 0, key, lines(entries));
    }

    /// Leaves out the kinds of which there is nothing.
    pub(super) fn load(&mut self, key: &str, names: &[String], amount_of: impl Fn(usize) -> f64) {
        if names.is_empty() {
            return self.amount(key, amount_of(0));
        }
        let mut amounts = Self::default();
        names.iter().enumerate().for_each(|(kind, name)| amounts.amount(name, amount_of(kind)));
        self.put_if(!amounts.0.is_empty(), key, amounts.inline());
    }

    pub(super) fn inline(self) -> String {
        format!("{{{}}}", self.0.join(", "))
    }

    pub(super) fn whole_file(self) -> String {
        format!("{{\n  {}\n}}\n", self.0.join(",\n  "))
    }
}
