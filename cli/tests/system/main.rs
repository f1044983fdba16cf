//! A cluster behind nginx, on a slow link, and on a disk that fills. `run`, beside this, runs it.

mod disk;
mod link;
mod proxy;
#[allow(dead_code)]
#[path = "../durable/relay.rs"]
mod relay;
#[allow(dead_code)]
#[path = "../durable/site.rs"]
mod site;
#[allow(dead_code)]
#[path = "../commands/support.rs"]
mod support;
