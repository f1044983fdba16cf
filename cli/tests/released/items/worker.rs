// Frozen: the release's public items, from `python3 -m compat.freeze`. Do not edit.

const _: () = { fn f(it: syncroute_worker::WorkerError) { match it { syncroute_worker::WorkerError::Refused { 0: a0 } => { let _: String = a0; } syncroute_worker::WorkerError::Threads { 0: a0 } => { let _: String = a0; } _ => {} } } };
const _: () = { fn f() where syncroute_worker::WorkerError: Send + Sync + Unpin + std::fmt::Debug + std::error::Error + std::fmt::Display {} };
const _: () = { async fn f(a0: tonic::transport::Channel, a1: syncroute_proto::Bearer, a2: &str, a3: usize) -> Result<std::convert::Infallible, syncroute_worker::WorkerError> { syncroute_worker::work(a0, a1, a2, a3).await } };
const _: () = { async fn f(a0: tonic::transport::Channel, a1: syncroute_proto::Bearer, a2: &str, a3: usize, a4: impl Future<Output = ()>) -> Result<(), syncroute_worker::WorkerError> { syncroute_worker::work_until(a0, a1, a2, a3, a4).await } };
