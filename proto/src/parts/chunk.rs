//! A matrix's cells in few bytes, with no loss. Most are whole numbers or have a few decimals.

use crate::v1::MatrixChunk;

const SCALES: [f64; 10] = [1.0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9];
/// Below this a whole number takes fewer bytes than a double.
const MOST_SCALED: u64 = 1 << 49;

pub(super) fn pack(cells: &[f64]) -> MatrixChunk {
    let scaled_by = |(decimals, &scale): (u32, &f64)| {
        let mut scaled = Vec::with_capacity(cells.len());
        for &cell in cells {
            let whole = (cell * scale + 0.5) as u64;
            if whole >= MOST_SCALED || (whole as f64 / scale).to_bits() != cell.to_bits() {
                return None;
            }
            scaled.push(whole);
        }
        Some(MatrixChunk { scaled, decimals, exact: Vec::new() })
    };
    let scaled = (0..).zip(&SCALES).find_map(scaled_by);
    scaled.unwrap_or_else(|| MatrixChunk { exact: cells.to_vec(), ..Default::default() })
}

/// Adds its cells to a matrix that is to have `most`.
pub(super) fn unpack(chunk: &MatrixChunk, cells: &mut Vec<f64>, most: usize) -> Result<(), String> {
    let Some(scale) = SCALES.get(chunk.decimals as usize) else {
        return Err(format!("chunk.decimals: the limit is {}", SCALES.len() - 1));
    };
    if !chunk.scaled.is_empty() && !chunk.exact.is_empty() {
        return Err("chunk: give scaled or exact cells, not both".into());
    } else if chunk.scaled.len() + chunk.exact.len() > most - cells.len() {
        return Err(format!("chunk: it runs past the end of a matrix of {most} cells"));
    }
    cells.extend(chunk.scaled.iter().map(|&whole| whole as f64 / scale));
    cells.extend_from_slice(&chunk.exact);
    Ok(())
}
