//! What each message is made of, from the protocol's own descriptors.

use std::collections::HashMap;
use std::sync::LazyLock;

use prost::Message;
use prost_types::field_descriptor_proto::{Label, Type};
use prost_types::{DescriptorProto, FieldDescriptorProto, FileDescriptorSet};
use syncroute_model::limits::{self, Limit};

use crate::DESCRIPTORS;

/// A field is at most a list, a string or a small message.
const BYTES_PER_FIELD: usize = 24;

pub(super) struct Shapes {
    pub(super) all: Vec<Vec<Field>>,
    /// By full name, with a leading dot.
    pub(super) indices: HashMap<String, usize>,
}

pub(super) struct Field {
    pub(super) number: u32,
    pub(super) name: String,
    pub(super) kind: Kind,
    /// For a repeated field, about how much more memory an entry takes than its bytes do.
    pub(super) entry_bytes: Option<usize>,
    pub(super) limit: Option<Limit>,
}

#[derive(Clone, Copy)]
pub(super) enum Kind {
    Message(usize),
    Text,
    Varint,
    Fixed(usize),
}

pub(super) static SHAPES: LazyLock<Shapes> = LazyLock::new(|| {
    let set = FileDescriptorSet::decode(DESCRIPTORS).expect("the build wrote these descriptors");
    let mut messages = Vec::new();
    for file in &set.file {
        gather(&format!(".{}", file.package()), &file.message_type, &mut messages);
    }
    let indices: HashMap<_, _> = messages.iter().map(|(name, _)| name.clone()).zip(0..).collect();
    let field = |message: &DescriptorProto, field: &FieldDescriptorProto| {
        let (kind, entry_bytes) = match (field.r#type(), indices.get(field.type_name())) {
            (Type::Message, Some(&index)) => {
                (Kind::Message(index), BYTES_PER_FIELD * messages[index].1.field.len().max(2))
            }
            (Type::String | Type::Bytes, _) => (Kind::Text, 2 * BYTES_PER_FIELD),
            (Type::Double | Type::Fixed64 | Type::Sfixed64, _) => (Kind::Fixed(8), 0),
            (Type::Float | Type::Fixed32 | Type::Sfixed32, _) => (Kind::Fixed(4), 0),
            _ => (Kind::Varint, 8),
        };
        Field {
            number: field.number() as u32,
            name: field.name().into(),
            kind,
            entry_bytes: (field.label() == Label::Repeated).then_some(entry_bytes),
            limit: limit(message.name(), field.name()),
        }
    };
    let fields = |(_, message): &(String, &DescriptorProto)| {
        message.field.iter().map(|entry| field(message, entry)).collect()
    };
    Shapes { all: messages.iter().map(fields).collect(), indices }
});

fn gather<'a>(
    scope: &str,
    messages: &'a [DescriptorProto],
    into: &mut Vec<(String, &'a DescriptorProto)>,
) {
    for message in messages {
        let name = format!("{scope}.{}", message.name());
        gather(&name, &message.nested_type, into);
        into.push((name, message));
    }
}

fn limit(message: &str, field: &str) -> Option<Limit> {
    Some(match (message, field) {
        ("Problem", "locations" | "positions") => limits::LOCATIONS,
        ("Problem", "vehicles") => limits::VEHICLE_KINDS,
        ("Problem", "visits") => limits::VISITS,
        ("Problem", "together" | "same_vehicle" | "different_vehicles") => limits::GROUPS,
        ("Problem", "gaps") => limits::GAPS,
        ("Problem", "shipments") => limits::SHIPMENTS,
        ("Problem", "profiles") | ("ProblemOutline", "profile_matrices") => limits::PROFILES,
        ("Problem", "load_names") => limits::LOAD_KINDS,
        ("Together" | "Group", "visits") => limits::GROUP_MEMBERS,
        ("Vehicle", "breaks") => limits::BREAKS,
        ("Visit", "closed") => limits::WINDOWS,
        ("Visit", "barred") => limits::BARS,
        ("Vehicle" | "Visit", "skills") => limits::SKILLS,
        ("Visit", "preferences") => limits::PREFERENCES,
        ("Plan", "routes") => limits::PLAN_ROUTES,
        ("Route", "visits" | "starts") => limits::PLAN_STOPS,
        _ => return None,
    })
}
