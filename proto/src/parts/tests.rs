use prost::Message;
use syncroute_model::{Problem, mix_seed};

use super::{Assembly, parts, problem_hash, whole_bytes};
use crate::v1::problem_part::Part;
use crate::{content_hash, v1};

fn outline(locations: usize) -> v1::Problem {
    let point = Some(v1::Point::default());
    v1::Problem {
        name: "square".into(),
        locations: (0..locations).map(|id| v1::Location { id: id.to_string(), point }).collect(),
        vehicles: vec![v1::Vehicle { id: "van".into(), ..Default::default() }],
        visits: vec![v1::Visit { id: "call".into(), ..Default::default() }],
        ..Default::default()
    }
}

/// `cell` is given seeded random numbers.
fn problem(locations: usize, matrices: u64, cell: fn(u64) -> f64) -> Problem {
    let matrix = |seed| (0..locations.pow(2) as u64).map(|at| cell(mix_seed(seed, at))).collect();
    let distance = if matrices > 1 { matrix(2) } else { Vec::new() };
    let travel = (matrices > 0).then(|| v1::Travel { time: matrix(1), distance });
    v1::Problem { travel, ..outline(locations) }.try_into().unwrap()
}

#[test]
fn profiles_travel_in_parts_and_hash_as_one_message_does() {
    use syncroute_model::feature::Feature;
    use syncroute_model::generate::{some_features, tiny};
    for seed in 0..60 {
        let problem = tiny(some_features(seed).with(Feature::Profiles), seed);
        let whole = v1::Problem::from(&problem);
        assert_eq!(problem_hash(&problem), content_hash(&whole));
        assert_eq!(whole_bytes(&problem), whole.encoded_len());
        let mut assembly = Assembly::default();
        parts(&problem).for_each(|part| assembly.add(part).unwrap());
        assert_eq!(assembly.into_problem().unwrap(), problem);
    }
}

#[test]
fn parts_lose_no_bit_and_hash_as_one_message_does() {
    type Cell = fn(u64) -> f64;
    let kinds: [(Cell, f64); 5] = [
        (|random| (random % 10_000) as f64, 2.1),
        (|random| format!("{}.{:02}", random % 9_000, random % 97).parse().unwrap(), 3.1),
        (|random| if random % 1_000 == 0 { 1e9 } else { (random % 100) as f64 }, 1.1),
        (|random| ((random % 10_000) as f64).sqrt(), 8.1),
        (|random| if random % 2 == 0 { -0.0 } else { 0.1 + 0.2 }, 8.1),
    ];
    for (cell, most_bytes_a_cell) in kinds {
        for (locations, matrices) in [(3, 0), (1, 1), (256, 1), (270, 2)] {
            let problem = problem(locations, matrices, cell);
            let whole = v1::Problem::from(&problem);
            assert_eq!(problem_hash(&problem), content_hash(&whole));
            assert_eq!(whole_bytes(&problem), whole.encoded_len());
            let (mut assembly, mut bytes) = (Assembly::default(), 0);
            for part in parts(&problem).map(|part| part.encode_to_vec()) {
                bytes += part.len();
                assembly.add(v1::ProblemPart::decode(&part[..]).unwrap()).unwrap();
            }
            assert!(assembly.into_wire().unwrap().encode_to_vec() == whole.encode_to_vec());
            let cells = (matrices as usize * locations * locations) as f64;
            assert!(locations < 256 || (bytes as f64) < most_bytes_a_cell * cells, "{bytes}");
        }
    }
}

#[test]
fn parts_that_make_no_problem_are_refused_with_the_cause() {
    let first = |locations, matrices| {
        Part::Outline(v1::ProblemOutline {
            problem: Some(outline(locations)),
            matrices,
            ..Default::default()
        })
    };
    let chunk = |cells: usize, decimals| {
        Part::Chunk(v1::MatrixChunk { scaled: vec![1; cells], decimals, exact: Vec::new() })
    };
    let not_a_number =
        Part::Chunk(v1::MatrixChunk { exact: vec![f64::NAN; 4], ..Default::default() });
    for (parts, cause) in [
        (vec![first(10_001, 1)], "too many locations in a matrix"),
        (vec![first(2, 3)], "up to 2 matrices"),
        (vec![], "there is none"),
        (vec![chunk(4, 0)], "one outline"),
        (vec![first(2, 1), first(2, 1)], "one outline"),
        (vec![first(2, 2), chunk(5, 0)], "past the end"),
        (vec![first(2, 1), chunk(4, 0), chunk(1, 0)], "are whole"),
        (vec![first(2, 2), chunk(4, 0)], "ends at 0 of 4"),
        (vec![first(2, 1), chunk(4, 10)], "decimals"),
        (vec![first(2, 1), not_a_number], "travel.time[0][0]"),
    ] {
        let mut assembly = Assembly::default();
        let added =
            parts.into_iter().try_for_each(|it| assembly.add(v1::ProblemPart { part: Some(it) }));
        let refusal = added.and_then(|()| assembly.into_problem()).unwrap_err();
        assert!(refusal.contains(cause), "{refusal}");
    }
}
