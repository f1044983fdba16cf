//! A table with a cell for each pair of visits.

use std::ops::{Index, IndexMut};

#[derive(Clone)]
pub(crate) struct Square<T> {
    size: usize,
    cells: Vec<T>,
}

impl<T: Clone> Square<T> {
    pub(crate) fn new(size: usize, cell: T) -> Self {
        Self { size, cells: vec![cell; size * size] }
    }
}

/// Gives a row.
impl<T> Index<usize> for Square<T> {
    type Output = [T];

    fn index(&self, row: usize) -> &[T] {
        &self.cells[row * self.size..][..self.size]
    }
}

impl<T> IndexMut<usize> for Square<T> {
    fn index_mut(&mut self, row: usize) -> &mut [T] {
        &mut self.cells[row * self.size..][..self.size]
    }
}
