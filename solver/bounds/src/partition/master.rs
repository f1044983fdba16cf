//! The master problem: make every stop as often as it needs, with fractions of the known routes.

use std::rc::Rc;

use super::column::Column;
use super::layout::Layout;
use super::rows::Row;
use super::simplex::Simplex;

/// A column whose share is below this is not used.
const UNUSED: f64 = 1e-7;

/// A master in a form that takes little room.
pub(super) struct Snapshot {
    pub(super) rows: Vec<Row>,
    /// The basic ones come first.
    pub(super) columns: Vec<Rc<Column>>,
    pub(super) basic_columns: usize,
    pub(super) basic_rows: Vec<usize>,
    pub(super) penalty: f64,
}

impl Snapshot {
    pub(super) fn new(rows: Vec<Row>, columns: Vec<Column>, penalty: f64) -> Self {
        let columns = columns.into_iter().map(Rc::new).collect();
        Self { rows, columns, basic_columns: 0, basic_rows: Vec::new(), penalty }
    }

    /// An upper estimate, as columns are shared.
    pub(super) fn bytes(&self) -> usize {
        self.rows.len() * size_of::<Row>() + self.columns.len() * (size_of::<Column>() + 64)
    }
}

/// The program has a row for each stop, and then `rows`.
#[derive(Clone)]
pub(super) struct Master<'a> {
    layout: &'a Layout,
    pub(super) rows: Vec<Row>,
    pub(super) simplex: Simplex,
    /// By variable. The others are slacks and shortfalls.
    columns: Vec<Option<Rc<Column>>>,
    /// Variables that make up for what a row lacks, at a cost of `penalty`.
    shortfalls: Vec<usize>,
    pub(super) penalty: f64,
}

impl<'a> Master<'a> {
    pub(super) fn restore(layout: &'a Layout, snapshot: &Snapshot) -> Self {
        let needs = (0..layout.len()).map(|stop| layout.need(stop) as f64).map(|need| need..=need);
        let ranges: Vec<_> = needs.chain(snapshot.rows.iter().map(Row::range)).collect();
        let mut master = Self {
            layout,
            rows: snapshot.rows.clone(),
            simplex: Simplex::new(ranges.iter().cloned(), layout.cost_unit),
            columns: Vec::new(),
            shortfalls: Vec::new(),
            penalty: snapshot.penalty,
        };
        for row in (0..ranges.len()).filter(|&row| *ranges[row].start() > 0.0) {
            master.add_shortfall(row);
        }
        let first = master.simplex.len();
        snapshot.columns.iter().for_each(|column| master.add_column(Rc::clone(column)));
        let slacks = snapshot.basic_rows.iter().map(|&row| master.simplex.slacks[row]);
        let basis: Vec<_> = slacks.chain(first..first + snapshot.basic_columns).collect();
        master.simplex.start_from(&basis);
        master
    }

    /// Keeps the basis, the cuts that bind, and about `most_columns` with the lowest reduced costs.
    pub(super) fn snapshot(&self, most_columns: usize) -> Snapshot {
        let simplex = &self.simplex;
        let is_basic = |variable: usize| simplex.is_basic(variable);
        let (mut columns, mut others): (Vec<_>, Vec<_>) =
            self.columns().partition(|it| is_basic(it.0));
        let basic_columns = columns.len();
        others.sort_by(|a, b| simplex.reduced_costs[a.0].total_cmp(&simplex.reduced_costs[b.0]));
        columns.extend(others.into_iter().take(most_columns.saturating_sub(basic_columns)));
        let (stops, slacks) = (self.layout.len(), &simplex.slacks);
        let mut basic_rows: Vec<_> = (0..stops).filter(|&row| is_basic(slacks[row])).collect();
        let mut rows = Vec::new();
        for (row, &slack) in self.rows.iter().zip(&slacks[stops..]) {
            if !is_basic(slack) {
                rows.push(row.clone());
            } else if !row.is_cut() {
                basic_rows.push(stops + rows.len());
                rows.push(row.clone());
            }
        }
        let columns = columns.into_iter().map(|(_, column)| Rc::clone(column)).collect();
        Snapshot { rows, columns, basic_columns, basic_rows, penalty: self.penalty }
    }

    pub(super) fn add_column(&mut self, column: Rc<Column>) {
        let depot = self.layout.len();
        let repeats = |(row, at): (&Row, usize)| std::iter::repeat_n(at, row.count(&column, depot));
        let rows = column.stops().chain(self.rows.iter().zip(depot..).flat_map(repeats));
        let variable = self.simplex.add_column(column.cost, rows);
        self.columns.resize(variable, None);
        self.columns.push(Some(column));
    }

    pub(super) fn add_row(&mut self, row: Row) {
        let mut counts = vec![0; self.simplex.len()];
        for (variable, column) in self.columns.iter().enumerate() {
            counts[variable] = column.as_ref().map_or(0, |it| row.count(it, self.layout.len()));
        }
        self.simplex.add_row(row.range(), &counts);
        if *row.range().start() > 0.0 {
            self.add_shortfall(self.layout.len() + self.rows.len());
        }
        self.rows.push(row);
    }

    fn add_shortfall(&mut self, row: usize) {
        self.shortfalls.push(self.simplex.add_column(self.penalty, [row]));
    }

    /// Bans the columns that fail the test.
    pub(super) fn retain(&mut self, is_allowed: impl Fn(&Column) -> bool) {
        for (variable, column) in self.columns.iter().enumerate() {
            if column
                .as_ref()
                .is_some_and(|it| !self.simplex.is_banned(variable) && !is_allowed(it))
            {
                self.simplex.ban(variable);
            }
        }
    }

    pub(super) fn set_penalty(&mut self, penalty: f64) {
        self.penalty = penalty;
        self.shortfalls.iter().for_each(|&variable| self.simplex.set_cost(variable, penalty));
    }

    /// Whether the last solution leaves a row short, or uses a column that has been banned since.
    pub(super) fn is_wanting(&self) -> bool {
        self.simplex.solution().any(|(variable, value)| {
            value > UNUSED
                && (self.simplex.is_banned(variable) || self.shortfalls.contains(&variable))
        })
    }

    /// The columns that the last solution uses, and how much.
    pub(super) fn shares(&self) -> Vec<(&Column, f64)> {
        let used = self.simplex.solution().filter(|&(_, value)| value > UNUSED);
        used.filter_map(|(at, value)| Some((self.columns.get(at)?.as_deref()?, value))).collect()
    }

    /// Those that are basic or not banned, with their variables.
    fn columns(&self) -> impl Iterator<Item = (usize, &Rc<Column>)> {
        let columns =
            self.columns.iter().enumerate().filter_map(|(at, it)| Some((at, it.as_ref()?)));
        columns.filter(|&(at, _)| self.simplex.is_basic(at) || !self.simplex.is_banned(at))
    }
}
