//! The fastest trip between each two points, from OSRM's table service.

use std::ops::Range;

use serde::Deserialize;

use crate::point::{Point, listed};
use crate::requests::{Fault, Request, ask_all};
use crate::{Event, Server};

/// The default of `osrm-routed --max-table-size`, whose URLs also pass the usual proxies.
const SIDE: usize = 100;
const NO_ROAD: u32 = u32::MAX;

/// In tenths of seconds and of metres, as OSRM gives them.
pub(crate) struct Table {
    size: usize,
    /// The times row by row, the lengths likewise, and how far each point is from its road.
    tenths: Vec<u32>,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Trip {
    pub(crate) minutes: f64,
    pub(crate) kilometres: f64,
}

impl Table {
    pub(crate) fn fetch(
        server: &Server,
        points: &[Point],
        anchors: [Point; 2],
        tell: &mut dyn FnMut(Event),
    ) -> Result<Self, Fault> {
        let size = points.len();
        let bands = || (0..size).step_by(SIDE).map(|first| first..size.min(first + SIDE));
        let blocks = bands().flat_map(|rows| {
            bands().map(move |columns| Block { points, anchors, rows: rows.clone(), columns })
        });
        let mut table = Self { size, tenths: vec![0; Self::length(size)] };
        ask_all(server, blocks.collect(), tell, |block, answer| table.fill(block, &answer))?;
        Ok(table)
    }

    pub(crate) fn trip(&self, from: usize, to: usize) -> Option<Trip> {
        let cell = from * self.size + to;
        let (time, length) = (self.tenths[cell], self.tenths[self.size * self.size + cell]);
        (time != NO_ROAD && length != NO_ROAD).then(|| Trip {
            // Thousandths of a minute lose nothing, and keep a saved matrix short.
            minutes: (f64::from(time) / 0.6).round() / 1e3,
            kilometres: f64::from(length) / 1e4,
        })
    }

    pub(crate) fn metres_from_road(&self, point: usize) -> f64 {
        f64::from(self.tenths[2 * self.size * self.size + point]) / 10.0
    }

    pub(crate) fn to_bytes(&self) -> Vec<u8> {
        self.tenths.iter().map(|it| it.to_le_bytes()).collect::<Vec<_>>().into_flattened()
    }

    pub(crate) fn from_bytes(size: usize, bytes: &[u8]) -> Option<Self> {
        let tenths: Vec<_> = bytes.as_chunks().0.iter().map(|it| u32::from_le_bytes(*it)).collect();
        (tenths.len() == Self::length(size)).then_some(Self { size, tenths })
    }

    fn length(size: usize) -> usize {
        2 * size * size + size
    }

    fn fill(&mut self, block: &Block<'_>, answer: &Answer) -> Option<()> {
        let (size, Block { rows, columns, .. }) = (self.size, block);
        // OSRM can give a little below 0 for two points on one stretch of road, which casts to 0.
        let tenths = |value: f64| (value * 10.0).round() as u32;
        for (offset, values) in [(0, &answer.durations), (size * size, &answer.distances)] {
            if values.len() != rows.len() || values.iter().any(|row| row.len() != columns.len()) {
                return None;
            }
            for (from, row) in rows.clone().zip(values) {
                for (to, value) in columns.clone().zip(row) {
                    self.tenths[offset + from * size + to] =
                        if from == to { 0 } else { value.map_or(NO_ROAD, tenths) };
                }
            }
        }
        for (point, source) in rows.clone().zip(&answer.sources) {
            self.tenths[2 * size * size + point] = tenths(source.distance);
        }
        Some(())
    }
}

struct Block<'a> {
    points: &'a [Point],
    /// OSRM puts points on a small cut-off network only if all of a request's are near it. With
    /// these two in every request, a point gets the same road in every block.
    anchors: [Point; 2],
    rows: Range<usize>,
    columns: Range<usize>,
}

#[derive(Deserialize)]
struct Answer {
    durations: Vec<Vec<Option<f64>>>,
    distances: Vec<Vec<Option<f64>>>,
    #[serde(default)]
    sources: Vec<Waypoint>,
}

#[derive(Deserialize)]
struct Waypoint {
    #[serde(default)]
    distance: f64,
}

impl Request for Block<'_> {
    type Answer = Answer;
    const SERVICE: &'static str = "table";

    fn points(&self) -> Vec<Point> {
        let columns = if self.rows == self.columns { 0..0 } else { self.columns.clone() };
        [&self.points[self.rows.clone()], &self.points[columns], &self.anchors].concat()
    }

    fn options(&self) -> String {
        let first = if self.rows == self.columns { 0 } else { self.rows.len() };
        let (from, to) = (listed(0..self.rows.len()), listed(first..first + self.columns.len()));
        format!("sources={from}&destinations={to}&annotations=duration,distance")
    }

    fn size(&self) -> usize {
        self.rows.len() * self.columns.len()
    }

    fn halves(self) -> [Self; 2] {
        let halves = |Range { start, end }: Range<usize>| {
            [start..start.midpoint(end), start.midpoint(end)..end]
        };
        if self.rows.len() > self.columns.len() {
            halves(self.rows).map(|rows| Self { rows, columns: self.columns.clone(), ..self })
        } else {
            halves(self.columns).map(|columns| Self { rows: self.rows.clone(), columns, ..self })
        }
    }
}
