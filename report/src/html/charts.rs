//! Line and bar charts, as inline SVG.

use minijinja::{Value, context};
use serde::Serialize;

use super::axis::{Axis, Tick, extent};
use super::{colour, fragment, pixels, shortened};
use crate::Error;
use crate::text::number;

const TEMPLATE: &str = include_str!("templates/chart.html");
const ACROSS: [f64; 2] = [58.0, 544.0];
const UPWARDS: [f64; 2] = [208.0, 10.0];
/// A logarithmic axis shows no more than this ratio.
const WIDEST_RATIO: f64 = 1e5;

#[derive(Default)]
pub(crate) struct LineChart {
    pub(crate) x_label: String,
    pub(crate) y_label: String,
    pub(crate) series: Vec<Series>,
    pub(crate) log_x: bool,
    /// Ticks at whole numbers only.
    pub(crate) whole_y: bool,
}

#[derive(Default)]
pub(crate) struct Series {
    pub(crate) name: String,
    /// From left to right.
    pub(crate) points: Vec<[f64; 2]>,
    /// Each value holds until the next.
    pub(crate) steps: bool,
    pub(crate) dashed: bool,
}

#[derive(Default)]
pub(crate) struct BarChart {
    pub(crate) y_label: String,
    pub(crate) groups: Vec<String>,
    pub(crate) series: Vec<Bars>,
}

#[derive(Default)]
pub(crate) struct Bars {
    pub(crate) name: String,
    /// One for each group.
    pub(crate) values: Vec<Option<f64>>,
}

#[derive(Default, Serialize)]
struct Drawn<'a> {
    name: &'a str,
    colour: String,
    dashed: bool,
    line: String,
    end: Option<[f64; 2]>,
    bars: Vec<Value>,
}

/// The upright axis, from tick to tick.
fn upright(values: impl Iterator<Item = f64>, is_whole: bool) -> (Axis, Vec<Tick>) {
    let axis = Axis::linear(extent(values).unwrap_or_default(), UPWARDS);
    let step = if is_whole { axis.step(5).max(1.0) } else { axis.step(5) };
    let axis = axis.widened(step);
    (axis, axis.ticks(step))
}

impl LineChart {
    pub(crate) fn render(&self) -> Result<Value, Error> {
        let points = || self.series.iter().flat_map(Series::finite_points);
        let x = match extent(points().map(|[x, _]| x).filter(|&x| x > 0.0)) {
            Some([low, high]) if self.log_x => {
                Axis::log([low.max(high / WIDEST_RATIO), high], ACROSS)
            }
            _ => Axis::linear(extent(points().map(|[x, _]| x)).unwrap_or_default(), ACROSS),
        };
        let (y, y_ticks) = upright(points().map(|[_, y]| y), self.whole_y);
        let drawn = self.series.iter().enumerate().filter_map(|(index, it)| it.draw(index, x, y));
        let (x_label, y_label) = (&self.x_label, &self.y_label);
        let (x_ticks, series) = (x.ticks(x.step(7)), Vec::from_iter(drawn));
        fragment(
            TEMPLATE,
            context! { x_label, y_label, x_ticks, y_ticks, series, slanted => false },
        )
    }
}

impl Series {
    fn finite_points(&self) -> impl Iterator<Item = [f64; 2]> {
        self.points.iter().copied().filter(|point| point.iter().all(|it| it.is_finite()))
    }

    fn draw(&self, index: usize, x: Axis, y: Axis) -> Option<Drawn<'_>> {
        let mut points: Vec<_> =
            self.finite_points().map(|it| [x.at(it[0]), y.at(it[1])]).collect();
        points.dedup();
        let end = Some(*points.last()?);
        let stroke = |(position, [x, y]): (usize, &[f64; 2])| match position {
            0 => format!("M{x} {y}"),
            _ if self.steps => format!("H{x}V{y}"),
            _ => format!("L{x} {y}"),
        };
        let line = points.iter().enumerate().map(stroke).collect();
        let (name, colour, dashed) = (&self.name, colour(index), self.dashed);
        Some(Drawn { name, colour, dashed, line, end, bars: Vec::new() })
    }
}

impl BarChart {
    pub(crate) fn render(&self) -> Result<Value, Error> {
        let values = self.series.iter().flat_map(|bars| bars.values.iter().flatten().copied());
        let (y, y_ticks) = upright(values.chain([0.0]), false);
        let slot = (ACROSS[1] - ACROSS[0]) / self.groups.len().max(1) as f64;
        let middle = |group: usize| ACROSS[0] + slot * (group as f64 + 0.5);
        let count = self.series.len() as f64;
        let width = (0.76 * slot / count).min(44.0);
        let draw = |(index, bars): (usize, &Bars)| -> Vec<Value> {
            let cells = self.groups.iter().zip(&bars.values).enumerate();
            let bar = |(group, (name, value)): (usize, (&String, &Option<f64>))| {
                let value = value.filter(|value| value.is_finite())?;
                let (top, bottom) = (y.at(value.max(0.0)), y.at(value.min(0.0)));
                // A value of 0 is a sliver, to tell it from one that is missing.
                let height = pixels((bottom - top).max(1.5));
                Some(context! {
                    x => pixels(middle(group) + width * (index as f64 - count / 2.0)),
                    y => pixels(bottom - height),
                    width => pixels(width * 0.92),
                    height,
                    title => format!("{name}, {}: {}", bars.name, number(value)),
                })
            };
            cells.filter_map(bar).collect()
        };
        let series = self.series.iter().enumerate().map(|(index, bars)| Drawn {
            name: &bars.name,
            colour: colour(index),
            bars: draw((index, bars)),
            ..Drawn::default()
        });
        let slanted = self.groups.iter().any(|name| 6.5 * name.chars().count() as f64 > slot);
        // Slanted labels need about 12 pixels each.
        let named = self.groups.iter().enumerate().step_by((12.0 / slot).ceil() as usize);
        let tick = |(group, name): (usize, &String)| Tick {
            at: pixels(middle(group)),
            label: if slanted { shortened(name, 11) } else { name.clone() },
        };
        let (x_ticks, series) = (Vec::from_iter(named.map(tick)), Vec::from_iter(series));
        let y_label = &self.y_label;
        fragment(TEMPLATE, context! { x_label => "", y_label, x_ticks, y_ticks, series, slanted })
    }
}
