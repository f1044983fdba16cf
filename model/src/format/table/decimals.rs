//! Decimal commas and points. In `1,234` and `1.234` the mark may group thousands instead, so such
//! a number is read only as the rest of its table bears out.

use std::borrow::Cow;
use std::cell::OnceCell;

use super::Records;
use crate::format::error::excerpt;
use crate::format::times::length;
use crate::validate::amount_fault;

/// What is wrong with a number, if anything.
pub(super) type Rule = fn(f64) -> Option<String>;

pub(in crate::format) struct Decimals<'a> {
    records: Records<'a>,
    /// The marks that the table's clear numbers use.
    marks: OnceCell<Vec<char>>,
}

impl<'a> Decimals<'a> {
    pub(in crate::format) fn new(records: Records<'a>) -> Self {
        Self { records, marks: OnceCell::new() }
    }

    /// `cell` with a decimal point, or as it is if it is no decimal.
    pub(in crate::format) fn with_point<'c>(&self, cell: &'c str) -> Result<Cow<'c, str>, String> {
        match decimal_mark(cell) {
            Some((mark, false)) if !self.is_decimal(mark) => Err(format!(
                "{} may mean {} or a decimal; write it without the mark, or with a fourth decimal",
                excerpt(cell),
                cell.replace(mark, "")
            )),
            Some((',', _)) => Ok(cell.replace(',', ".").into()),
            _ => Ok(cell.into()),
        }
    }

    /// The number in `cell`, unless it holds something else.
    pub(super) fn number(&self, cell: &str) -> Result<Option<f64>, String> {
        Ok(parse(&self.with_point(cell)?))
    }

    /// A number that must be there and obey `rule`.
    pub(in crate::format) fn obeying(&self, cell: &str, rule: Rule) -> Result<f64, String> {
        obeying(rule, cell, self.number(cell)?)
    }

    /// A length of time, in which a bare number counts `unit` minutes.
    pub(in crate::format) fn minutes(&self, cell: &str, unit: f64) -> Result<f64, String> {
        let minutes = self.number(cell)?.map_or_else(|| length(cell), |count| Ok(count * unit))?;
        obeying(amount_fault, cell, Some(minutes))
    }

    fn is_decimal(&self, mark: char) -> bool {
        let usual = if self.records.separator == b';' { ',' } else { '.' };
        if self.records.separator == b',' && mark == usual {
            return true;
        }
        let marks = self.marks.get_or_init(|| {
            let mut marks = Vec::new();
            for record in self.records.clone().flatten() {
                let clear =
                    record.cells().filter_map(decimal_mark).filter(|(_, is_clear)| *is_clear);
                marks.extend(clear.map(|(mark, _)| mark));
                marks.sort_unstable();
                marks.dedup();
            }
            marks
        });
        marks == &[mark] || marks.is_empty() && mark == usual
    }
}

/// For a number too small to have thousands, such as a latitude.
pub(super) fn small_number(cell: &str) -> Option<f64> {
    parse(&cell.replace(',', "."))
}

pub(super) fn obeying(rule: Rule, cell: &str, number: Option<f64>) -> Result<f64, String> {
    let number = number.ok_or_else(|| format!("{} is not a number", excerpt(cell)))?;
    rule(number).map_or(Ok(number), Err)
}

fn parse(text: &str) -> Option<f64> {
    text.parse().ok().or_else(|| Some(-text.strip_prefix('\u{2212}')?.parse::<f64>().ok()?))
}

/// The mark of a number that has just one, and whether it cannot be grouping thousands.
fn decimal_mark(cell: &str) -> Option<(char, bool)> {
    let unsigned = cell.trim_start_matches(['-', '+', '\u{2212}']);
    let (whole, rest) =
        unsigned.split_at(unsigned.bytes().position(|byte| !byte.is_ascii_digit())?);
    let fraction = rest.strip_prefix(['.', ','])?;
    let digits = fraction.split(['e', 'E']).next()?;
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let may_group =
        (1..=3).contains(&whole.len()) && !whole.starts_with('0') && fraction.len() == 3;
    Some((rest.chars().next()?, !may_group || digits.len() != 3))
}
