//! The free MPS format.

use std::fmt::{self, Write};

use super::MixedProgram;

impl MixedProgram {
    /// Writes the program under `name`, which must be one word. Rows are called `r1`, `r2`...
    pub fn write_mps(&self, name: &str, out: &mut impl Write) -> fmt::Result {
        // The word FREE tells COIN-OR's reader not to go by column positions.
        writeln!(out, "NAME {name} FREE\nROWS\n N cost")?;
        let ranges = || (1..).zip(self.rows.iter().map(|row| row.range.clone().into_inner()));
        for (number, (lower, upper)) in ranges() {
            let sense = match (lower.is_finite(), upper.is_finite()) {
                (true, true) if lower == upper => 'E',
                (true, _) => 'G',
                (false, true) => 'L',
                (false, false) => 'N',
            };
            writeln!(out, " {sense} r{number}")?;
        }
        self.write_columns(out)?;
        writeln!(out, "RHS")?;
        for (number, (lower, upper)) in ranges() {
            let side = if lower.is_finite() { lower } else { upper };
            if side.is_finite() && side != 0.0 {
                writeln!(out, " rhs r{number} {side:?}")?;
            }
        }
        writeln!(out, "RANGES")?;
        for (number, (lower, upper)) in ranges() {
            if lower < upper && (upper - lower).is_finite() {
                writeln!(out, " range r{number} {:?}", upper - lower)?;
            }
        }
        writeln!(out, "BOUNDS")?;
        for column in &self.columns {
            if *column.range.start() != 0.0 {
                writeln!(out, " LO bound {} {:?}", column.name, column.range.start())?;
            }
            writeln!(out, " UP bound {} {:?}", column.name, column.range.end())?;
        }
        writeln!(out, "ENDATA")
    }

    fn write_columns(&self, out: &mut impl Write) -> fmt::Result {
        let mut by_column = vec![Vec::new(); self.columns.len()];
        let ends = self.rows.iter().skip(1).map(|row| row.first).chain([self.entries.len()]);
        for (number, (row, end)) in (1_usize..).zip(self.rows.iter().zip(ends)) {
            for &(column, value) in &self.entries[row.first..end] {
                by_column[column].push((number, value));
            }
        }
        writeln!(out, "COLUMNS")?;
        let mut are_whole = false;
        for (column, entries) in self.columns.iter().zip(by_column) {
            if column.is_whole != are_whole {
                are_whole = column.is_whole;
                writeln!(
                    out,
                    " marker 'MARKER' '{}'",
                    if are_whole { "INTORG" } else { "INTEND" }
                )?;
            }
            let name = column.name.to_string();
            if column.cost != 0.0 || entries.is_empty() {
                writeln!(out, " {name} cost {:?}", column.cost)?;
            }
            for (number, value) in entries {
                writeln!(out, " {name} r{number} {value:?}")?;
            }
        }
        if are_whole {
            writeln!(out, " marker 'MARKER' 'INTEND'")?;
        }
        Ok(())
    }
}
