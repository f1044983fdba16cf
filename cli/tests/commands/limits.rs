//! Input past the limits is refused by a process that may not use a gigabyte.

#![cfg(target_os = "linux")]

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use prost::Message;
use prost::bytes::BufMut;
use prost::encoding::{WireType, encode_key, encode_varint};
use syncroute_proto::v1;
use tonic::codec::{Codec, DecodeBuf, Decoder, EncodeBuf, Encoder};
use tonic::transport::Channel;
use tonic::{Code, Request, Status};

use crate::support::{Folder, Run, SOLOMON};

fn capped(folder: &Folder, arguments: &str) -> Command {
    let mut command = Command::new("sh");
    command.args(["-c", &format!("ulimit -v 1000000; exec \"$0\" {arguments}")]);
    command.arg(env!("CARGO_BIN_EXE_syncroute")).current_dir(folder.0.path()).env_clear();
    command
}

#[test]
fn files_past_the_limits_are_refused() {
    let folder = Folder::with(&[("p.txt", SOLOMON)]);
    let rows = |row: fn(usize) -> String| (1..=100_001).map(row).collect::<String>();
    let matrix = "EDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_SECTION\n0 1";
    let crews = (0..200).map(|id| format!("{id},0,0,5,1000\n")).collect::<String>();
    for (text, words) in [
        ("DIMENSION: 1000000000\nNODE_COORD_SECTION\n1 0 0".into(), "too many visits"),
        (format!("DIMENSION: 90000\n{matrix}"), "too many locations in a matrix"),
        (format!("DIMENSION: 10000\n{matrix}"), "has 2 values"),
        ("4 1 1000000000 1\n0 50\n".into(), "too many visits"),
        (format!("0 0 0 0 0 9 0\n{}", rows(|id| format!("{id} 0 0 0 0 9 0\n"))), "too many visits"),
        (SOLOMON.replace("2 50", "1000000000 50"), "too many vehicles"),
        (SOLOMON.replace("100", "1e300"), "too large"),
        (format!("{{\"visits\": [{}{{}}]}}", "{},".repeat(7_000_000)), "too many visits"),
        (format!("{{\"gaps\": [{}{{}}]}}", "{},".repeat(600_000)), "too many gaps"),
        (format!("{{\"name\": {}", "[".repeat(1_000_000)), "too many levels of nesting"),
        (format!("id,x,y,duration,people\n{crews}"), "too many visits"),
        (format!("id,x,y,duration\n{}", "a,".repeat(5_000_000)), "too many cells"),
    ] {
        folder.write("large", text);
        Run::from(capped(&folder, "convert large").output().unwrap()).assert_says(2, &[words]);
    }
    let places = (0..10_000).map(|id| format!("{id},5\n")).collect::<String>();
    folder.write("large", format!("id,duration\n{places}"));
    folder.write("trips", "from,to,minutes,km\n0,1,2,3\n");
    Run::from(capped(&folder, "convert large --depot 0 --matrix trips").output().unwrap())
        .assert_says(2, &["too short to hold every trip between 10000 places"]);
    folder.write("large", format!("Route 1:{}", " 1".repeat(5_000_000)));
    Run::from(capped(&folder, "check p.txt large").output().unwrap())
        .assert_says(2, &["too many stops"]);
    for (bytes, words) in [(2 << 30, "limit of 1 GiB"), (1 << 30, "out of memory")] {
        File::create(folder.0.path().join("large")).unwrap().set_len(bytes).unwrap();
        Run::from(capped(&folder, "convert large").output().unwrap()).assert_says(2, &[words]);
    }
}

/// Sends bytes as they are, and ignores the reply.
struct Raw;

impl Codec for Raw {
    type Encode = Vec<u8>;
    type Decode = ();
    type Encoder = Self;
    type Decoder = Self;

    fn encoder(&mut self) -> Self {
        Self
    }

    fn decoder(&mut self) -> Self {
        Self
    }
}

impl Encoder for Raw {
    type Item = Vec<u8>;
    type Error = Status;

    fn encode(&mut self, bytes: Vec<u8>, buffer: &mut EncodeBuf<'_>) -> Result<(), Status> {
        buffer.put_slice(&bytes);
        Ok(())
    }
}

impl Decoder for Raw {
    type Item = ();
    type Error = Status;

    fn decode(&mut self, buffer: &mut DecodeBuf<'_>) -> Result<Option<()>, Status> {
        <()>::decode(buffer).map(Some).map_err(|error| Status::internal(error.to_string()))
    }
}

/// `body` inside the fields with these numbers, outermost first.
fn nested(numbers: &[u32], body: Vec<u8>) -> Vec<u8> {
    numbers.iter().rev().fold(body, |body, &number| {
        let mut bytes = Vec::new();
        encode_key(number, WireType::LengthDelimited, &mut bytes);
        encode_varint(body.len() as u64, &mut bytes);
        [bytes, body].concat()
    })
}

struct Coordinator(Child);

impl Drop for Coordinator {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

#[tokio::test]
async fn requests_that_would_swell_are_refused_and_the_coordinator_lives() {
    let folder = Folder::with(&[]);
    let mut command = capped(&folder, "coordinator --listen 127.0.0.1:0 --data data");
    let mut coordinator = Coordinator(command.stderr(Stdio::piped()).spawn().unwrap());
    let mut log = BufReader::new(coordinator.0.stderr.take().unwrap()).lines().map(Result::unwrap);
    let address = log.find_map(|line| Some(line.split_once("listening on ")?.1.to_owned()));
    let channel = Channel::from_shared(format!("http://{}", address.unwrap())).unwrap();
    let mut client = tonic::client::Grpc::new(channel.connect().await.unwrap());
    let mut submit = async |bytes: Vec<u8>| {
        client.ready().await.unwrap();
        let path = "/syncroute.v1.JobService/SubmitJob".parse().unwrap();
        client.unary(Request::new(bytes), path, Raw).await
    };

    let empty = |number: u32, count: usize| nested(&[number], Vec::new()).repeat(count);
    let fleet = |count: u32| v1::SubmitJobRequest {
        problem: Some(v1::Problem {
            locations: vec![v1::Location { id: "here".into(), point: Some(v1::Point::default()) }],
            vehicles: vec![v1::Vehicle {
                id: "van".into(),
                count: Some(count),
                ..Default::default()
            }],
            ..Default::default()
        }),
        ..Default::default()
    };
    for (bytes, words) in [
        // Decoded, these 20 MB would take 1.3 GB.
        (
            nested(&[1], empty(6, 10_000_000)),
            "problem.visits: too many visits; the limit is 100000",
        ),
        // A message that is sent in pieces is joined up again.
        (nested(&[1], empty(5, 15_000)).repeat(2), "too many kinds of vehicle"),
        (nested(&[1, 7, 1], vec![0; 600_000]), "problem.together.visits: too many members"),
        (nested(&[3, 1, 2], vec![0; 600_000]), "initial.routes.visits: too many stops"),
        (vec![0x0a, 0xff, 0xff, 0xff, 0xff, 0x07], "cut short"),
        (fleet(1_000_000_000).encode_to_vec(), "too many vehicles of one kind"),
    ] {
        let status = submit(bytes).await.unwrap_err();
        assert_eq!(status.code(), Code::InvalidArgument, "{status}");
        assert!(status.message().contains(words), "{status}");
    }
    submit(fleet(1).encode_to_vec()).await.unwrap();
}
