//! The plan and its bounds over the time of the search.

use minijinja::Value;
use syncroute_model::{Improvement, Report};

use super::summary::objective_title;
use crate::Compared;
use crate::Error;
use crate::html::{LineChart, Series};

/// The logarithmic axis starts no earlier than this.
const FIRST_SECOND: f64 = 1e-3;

pub(super) fn charts(
    Compared { report, best_known, .. }: Compared<'_>,
) -> Result<Vec<Value>, Error> {
    let Some(first) = report.history.first() else { return Ok(Vec::new()) };
    let plans = |figure: fn(&Improvement) -> f64| {
        let complete = report.history.iter().filter(|step| step.unserved == 0);
        complete.map(|step| [step.seconds, figure(step)]).collect::<Vec<_>>()
    };
    if !report.status.is_complete() {
        let unserved = report.history.iter().map(|step| [step.seconds, step.unserved as f64]);
        let series = vec![line(report, "best plan", unserved.collect())];
        return Ok(vec![chart("Unserved visits", true, series)?]);
    }
    let bounds = &report.bounds.history;
    let record = best_known.map(|comparison| &comparison.record);
    let with_bound = |plans, bounds, best: Option<f64>| {
        let best = Vec::from_iter(best.map(|value| [first.seconds, value]));
        let best = Series { dashed: true, ..line(report, "best known", best) };
        vec![line(report, "best plan", plans), line(report, "lower bound", bounds), best]
    };
    let mut charts = Vec::new();
    if report.weights.fleet_first {
        let fleets = bounds.iter().filter_map(|it| Some([it.seconds, it.vehicles? as f64]));
        let fleets = or_last(report, fleets.collect(), report.bounds.vehicles.map(|it| it as f64));
        let best = record.and_then(|record| record.vehicles).map(|it| it as f64);
        let series = with_bound(plans(|step| step.vehicles as f64), fleets, best);
        charts.push(chart("Vehicles", true, series)?);
    }
    let values = bounds.iter().filter_map(|it| Some([it.seconds, it.objective?]));
    let mut values = or_last(report, values.collect(), report.bounds.objective);
    // A first bound of 0 would only flatten the rest.
    if values.last().is_some_and(|last| last[1] > 0.0)
        || report.weights.distance > 0.0 && report.weights.preference == 0.0
    {
        values.retain(|point| point[1] > 0.0);
    }
    let series =
        with_bound(plans(|step| step.objective), values, record.map(|it| it.objective_value()));
    charts.push(chart(objective_title(report), false, series)?);
    Ok(charts)
}

/// Older results have their last bound only.
fn or_last(report: &Report, points: Vec<[f64; 2]>, last: Option<f64>) -> Vec<[f64; 2]> {
    if points.is_empty() {
        Vec::from_iter(last.map(|value| [report.seconds, value]))
    } else {
        points
    }
}

/// A line that holds its last value to the end of the search.
fn line(report: &Report, name: &str, mut points: Vec<[f64; 2]>) -> Series {
    points.extend(points.last().map(|last| [last[0].max(report.seconds), last[1]]));
    points.iter_mut().for_each(|point| point[0] = point[0].max(FIRST_SECOND));
    Series { name: name.into(), points, steps: true, dashed: false }
}

fn chart(y_label: &str, whole_y: bool, series: Vec<Series>) -> Result<Value, Error> {
    let (x_label, y_label) = ("seconds".into(), y_label.into());
    LineChart { x_label, y_label, series, log_x: true, whole_y }.render()
}
