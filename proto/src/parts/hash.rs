//! What a problem would be as one message, worked out without making that message.

use prost::Message;
use prost::encoding::{WireType, encode_key, encode_varint};
use ring::digest::{Context, SHA256};
use syncroute_model::{Matrix, Problem, Travel};

use crate::problem::{hexadecimal, outline};
use crate::v1;

/// Of a problem and of a profile.
const TRAVEL_FIELD: u32 = 3;
const PROFILES_FIELD: u32 = 17;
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

/// Fields are encoded in the order of their numbers. Only a name and the locations come before a
/// problem's `travel`, and its `profiles` and their `travel` come last.
fn pieces(problem: &Problem) -> Vec<Piece> {
    let mut after = outline(problem);
    let before = v1::Problem {
        name: std::mem::take(&mut after.name),
        locations: std::mem::take(&mut after.locations),
        ..Default::default()
    };
    let profiles = std::mem::take(&mut after.profiles);
    let mut pieces = vec![Piece::Bytes(before.encode_to_vec())];
    pieces.extend(travel(&problem.travel));
    pieces.push(Piece::Bytes(after.encode_to_vec()));
    for (wire, profile) in profiles.iter().zip(&problem.profiles) {
        let mut body = vec![Piece::Bytes(wire.encode_to_vec())];
        body.extend(travel(&profile.travel));
        pieces.extend(field(PROFILES_FIELD, body));
    }
    pieces
}

fn travel(travel: &Travel) -> Vec<Piece> {
    let matrix = |(number, it): (u32, &Matrix)| field(number, vec![Piece::Cells(it.clone())]);
    let body: Vec<_> = (1..).zip(travel.matrices()).flat_map(matrix).collect();
    if body.is_empty() { body } else { field(TRAVEL_FIELD, body) }
}

fn field(number: u32, mut body: Vec<Piece>) -> Vec<Piece> {
    let mut head = Vec::new();
    encode_key(number, WireType::LengthDelimited, &mut head);
    encode_varint(body.iter().map(Piece::len).sum::<usize>() as u64, &mut head);
    body.insert(0, Piece::Bytes(head));
    body
}
