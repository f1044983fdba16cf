//! What a problem would be as one message, worked out without making that message.

use prost::Message;
use prost::encoding::{WireType, encode_key, encode_varint};
use ring::digest::{Context, SHA256};
use syncroute_model::{Matrix, Problem};

use super::matrices;
use crate::problem::{hexadecimal, outline};
use crate::v1;

const TRAVEL_FIELD: u32 = 3;
const CELLS_AT_ONCE: usize = 4_096;

enum Piece {
    Bytes(Vec<u8>),
    Cells(Matrix),
}

impl Piece {
    fn len(&self) -> usize {
        match self {
            Self::Bytes(bytes) => bytes.len(),
            Self::Cells(matrix) => size_of_val(matrix.values()),
        }
    }
}

/// The same as [`content_hash`](crate::content_hash) of its wire form.
pub fn problem_hash(problem: &Problem) -> String {
    let (mut hash, mut buffer) = (Context::new(&SHA256), [[0; 8]; CELLS_AT_ONCE]);
    for piece in pieces(problem) {
        match piece {
            Piece::Bytes(bytes) => hash.update(&bytes),
            Piece::Cells(matrix) => {
                for cells in matrix.values().chunks(CELLS_AT_ONCE) {
                    buffer.iter_mut().zip(cells).for_each(|(to, cell)| *to = cell.to_le_bytes());
                    hash.update(buffer[..cells.len()].as_flattened());
                }
            }
        }
    }
    hexadecimal(hash.finish().as_ref())
}

/// The length of its wire form.
pub fn whole_bytes(problem: &Problem) -> usize {
    pieces(problem).iter().map(Piece::len).sum()
}

/// Fields are encoded in the order of their numbers, and only these two come before `travel`.
fn pieces(problem: &Problem) -> Vec<Piece> {
    let mut after = outline(problem);
    let before = v1::Problem {
        name: std::mem::take(&mut after.name),
        locations: std::mem::take(&mut after.locations),
        ..Default::default()
    };
    let mut travel = Vec::new();
    for (number, matrix) in (1..).zip(matrices(problem)) {
        let cells = Piece::Cells(matrix);
        travel.extend([field_head(number, cells.len()), cells]);
    }
    let mut pieces = vec![Piece::Bytes(before.encode_to_vec())];
    if !travel.is_empty() {
        pieces.push(field_head(TRAVEL_FIELD, travel.iter().map(Piece::len).sum()));
    }
    pieces.extend(travel);
    pieces.push(Piece::Bytes(after.encode_to_vec()));
    pieces
}

fn field_head(number: u32, length: usize) -> Piece {
    let mut bytes = Vec::new();
    encode_key(number, WireType::LengthDelimited, &mut bytes);
    encode_varint(length as u64, &mut bytes);
    Piece::Bytes(bytes)
}
