//! Compiles the protocol with protox, so that building needs no protoc.

use std::error::Error;
use std::path::PathBuf;

use prost::Message;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=syncroute");
    let services = ["campaign", "job", "store", "transfer", "worker"];
    let descriptors =
        protox::compile(services.map(|name| format!("syncroute/v1/{name}.proto")), ["."])?;
    let out = PathBuf::from(std::env::var("OUT_DIR")?);
    std::fs::write(out.join("descriptors.bin"), descriptors.encode_to_vec())?;
    let mut config = tonic_prost_build::Config::new();
    config.enable_type_names();
    tonic_prost_build::configure()
        .codec_path("crate::codec::Bounded")
        .enum_attribute(".", "#[allow(clippy::large_enum_variant)]")
        .compile_fds_with_config(descriptors, config)?;
    Ok(())
}
