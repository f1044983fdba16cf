//! Counts the entries of an encoded message without building any.

use std::collections::HashMap;

use prost::encoding::{DecodeContext, WireType, decode_key, decode_varint, skip_field};
use syncroute_model::limits::NESTING;

use super::shapes::{Field, Kind, SHAPES};

/// Room for a problem at every limit. Lists grow by doubling, so memory may reach twice this.
const MOST_DECODED_BYTES: usize = 400 << 20;

/// The error names the field and the limit.
pub(super) fn check(message: &str, bytes: &[u8]) -> Result<(), String> {
    let shape = SHAPES.indices.get(&format!(".{message}"));
    shape.map_or(Ok(()), |&shape| Census::default().message(shape, bytes, 0))
}

#[derive(Default)]
struct Census {
    decoded_bytes: usize,
    /// The entries of each limited field, by message and number, in the current problem or plan.
    counts: HashMap<(usize, u32), usize>,
}

impl Census {
    fn message(&mut self, shape: usize, mut bytes: &[u8], depth: usize) -> Result<(), String> {
        NESTING.fault(depth).map_or(Ok(()), Err)?;
        let damaged = |_| "the message is not valid protobuf".to_owned();
        while !bytes.is_empty() {
            let (number, wire_type) = decode_key(&mut bytes).map_err(damaged)?;
            let body = if wire_type == WireType::LengthDelimited {
                let length = decode_varint(&mut bytes).map_err(damaged)?;
                let body = bytes.split_off(..usize::try_from(length).unwrap_or(usize::MAX));
                Some(body.ok_or("the message is cut short")?)
            } else {
                skip_field(wire_type, number, &mut bytes, DecodeContext::default())
                    .map_err(damaged)?;
                None
            };
            if let Some(field) = SHAPES.all[shape].iter().find(|field| field.number == number) {
                self.field(shape, field, body, depth).map_err(|cause| {
                    let joint = if cause.contains(": ") { "." } else { ": " };
                    format!("{}{joint}{cause}", field.name)
                })?;
            }
        }
        Ok(())
    }

    fn field(
        &mut self,
        shape: usize,
        field: &Field,
        body: Option<&[u8]>,
        depth: usize,
    ) -> Result<(), String> {
        if let Some(entry_bytes) = field.entry_bytes {
            let entries = match (field.kind, body) {
                (Kind::Varint, Some(packed)) => packed.iter().filter(|&&byte| byte < 0x80).count(),
                (Kind::Fixed(width), Some(packed)) => packed.len() / width,
                _ => 1,
            };
            if let Some(limit) = field.limit {
                let count = self.counts.entry((shape, field.number)).or_default();
                *count += entries;
                limit.fault(*count).map_or(Ok(()), Err)?;
            } else if matches!(field.kind, Kind::Message(_)) {
                // Each of several problems or plans has the limits to itself.
                self.counts.clear();
            }
            self.decoded_bytes += entries * entry_bytes;
            if self.decoded_bytes > MOST_DECODED_BYTES {
                let most = MOST_DECODED_BYTES >> 20;
                return Err(format!("too many entries; a message may decode to {most} MiB"));
            }
        }
        match (field.kind, body) {
            (Kind::Message(inner), Some(body)) => self.message(inner, body, depth + 1),
            _ => Ok(()),
        }
    }
}
