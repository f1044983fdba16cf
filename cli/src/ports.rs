//! The ports that commands listen on.

use syncroute_web::Dashboard;
use tokio::net::TcpListener;

use crate::failure::Failure;
use crate::records::RecordsArg;

/// Only loopback is allowed if there is an `objection`, which says what to do about that.
pub(crate) async fn bind(address: &str, objection: Option<&str>) -> Result<TcpListener, Failure> {
    let refuse = |cause: &dyn std::fmt::Display| {
        Failure::input(format!("cannot listen on {address:?}: {cause}"))
    };
    let addresses: Vec<_> =
        tokio::net::lookup_host(address).await.map_err(|error| refuse(&error))?.collect();
    if let Some(objection) = objection
        && !addresses.iter().all(|address| address.ip().is_loopback())
    {
        return Err(refuse(&format!("other machines could reach it, so {objection}")));
    }
    TcpListener::bind(addresses.as_slice()).await.map_err(|error| refuse(&error))
}

/// Returns it with its address, as a URL.
pub(crate) fn dashboard(
    port: TcpListener,
    has_tls: bool,
    records: &RecordsArg,
) -> Result<(Dashboard, String), Failure> {
    let scheme = if has_tls { "https" } else { "http" };
    let url = format!("{scheme}://{}", port.local_addr().map_err(Failure::system)?);
    Ok((Dashboard::new(port.into_std().map_err(Failure::system)?, records.load()?), url))
}
