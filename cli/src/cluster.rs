//! The flags that say where a coordinator is, and how to be admitted.

use std::path::{Path, PathBuf};
use std::time::Duration;

use syncroute_client::{Address, AddressError, Client, Error, GiveUp, LocalStore, Observer};
use syncroute_proto::Bearer;
use tonic::transport::Channel;

use crate::failure::Failure;
use crate::options::duration;
use crate::output::{note, warn};
use crate::signals::{interruption, survive_file_size_limit};

#[derive(clap::Args, Clone)]
pub(crate) struct ClusterArgs {
    /// The coordinator's address; https:// for TLS
    #[arg(
        long,
        env = "SYNCROUTE_COORDINATOR",
        value_name = "URL",
        default_value = "http://127.0.0.1:7420"
    )]
    coordinator: String,
    /// The token that the coordinator asks for
    #[arg(long, env = "SYNCROUTE_TOKEN", hide_env_values = true)]
    token: Option<String>,
    /// A file that holds it
    #[arg(long, env = "SYNCROUTE_TOKEN_FILE", value_name = "FILE")]
    token_file: Option<PathBuf>,
    /// Trust this certificate authority (PEM) [default: the system's]
    #[arg(long, env = "SYNCROUTE_TLS_CA", value_name = "FILE")]
    tls_ca: Option<PathBuf>,
    /// How long to keep trying while the coordinator is away [default: 10m, once it has answered]
    #[arg(long, env = "SYNCROUTE_RECONNECT", value_name = "TIME", value_parser = duration)]
    reconnect: Option<Duration>,
}

#[derive(clap::Args)]
pub(crate) struct JobArgs {
    /// The id that `submit` printed
    pub(crate) job: String,
    #[command(flatten)]
    pub(crate) cluster: ClusterArgs,
}

impl ClusterArgs {
    /// Reads the token and the authority from their files as they are now. The first call connects.
    fn dial(&self) -> Result<(Channel, Bearer), Failure> {
        let mut address = Address::new(&self.coordinator);
        let authority = self.tls_ca.as_deref().map(|path| read_flag_file("--tls-ca", path));
        address.authority = authority.transpose()?;
        address.token = token("--token", &self.token, &self.token_file)?;
        address.dial().map_err(|error| Failure::Input(self.in_flags(&error)))
    }

    fn in_flags(&self, error: &AddressError) -> String {
        match (error, &self.tls_ca) {
            (AddressError::Malformed(_), _) => format!("--coordinator {error}"),
            (AddressError::Unencrypted(url), _) => {
                format!(
                    "--coordinator {url:?} is not encrypted, but --tls-ca is given: use https://"
                )
            }
            (AddressError::NoCertificate, Some(path)) => {
                format!("--tls-ca {path:?} holds no certificate")
            }
            _ => format!("{error} (--tls-ca)"),
        }
    }

    /// Each call of it dials afresh. While a file cannot be used, its last content stays.
    pub(crate) fn dialler(
        &self,
    ) -> Result<impl FnMut() -> (Channel, Bearer) + Send + use<>, Failure> {
        let (args, mut last, mut is_new) = (self.clone(), self.dial()?, true);
        Ok(move || {
            if !std::mem::take(&mut is_new)
                && let Ok(fresh) = args.dial()
            {
                last = fresh;
            }
            last.clone()
        })
    }

    /// The first call makes the connection.
    pub(crate) fn client(&self) -> Result<Client, Failure> {
        let client = Client::redialling(self.dialler()?, &self.coordinator, self.reconnect);
        Ok(client.observed_by(Terminal))
    }
}

/// Runs `task` with a client of a data folder.
pub(crate) async fn with_local_store<T>(
    data: &Path,
    store: LocalStore,
    task: impl AsyncFnOnce(Client) -> Result<T, Failure>,
) -> Result<T, Failure> {
    survive_file_size_limit();
    let task = async |client: Client| task(client.observed_by(Terminal)).await;
    syncroute_client::with_local_store(data, store, task).await
}

struct Terminal;

impl Observer for Terminal {
    fn warning(&self, text: &str) {
        warn(text);
    }

    fn outage(&self, cause: &Error, patience: Duration) -> GiveUp {
        let interruption = interruption();
        note(&format!("{cause}; trying for {}", humantime::format_duration(patience)));
        Box::pin(async {
            // A wait that Ctrl-C could not end is not begun.
            if let Ok(interruption) = interruption {
                interruption.await;
            }
        })
    }
}

/// The token of `flag`, or of the file that goes with it. No error shows it.
pub(crate) fn token(
    flag: &str,
    given: &Option<String>,
    file: &Option<PathBuf>,
) -> Result<Bearer, Failure> {
    match (given, file) {
        (Some(_), Some(_)) => Err(Failure::input(format!(
            "{flag} and {flag}-file are both given, as flags or variables: give one"
        ))),
        (None, Some(path)) => {
            let text = read_flag_file(&format!("{flag}-file"), path)?;
            Bearer::new(Some(text.trim_start_matches('\u{feff}').trim()))
                .map_err(|rule| Failure::input(format!("{flag}-file {path:?}: {rule}")))
        }
        (given, None) => {
            Bearer::new(given.as_deref()).map_err(|rule| Failure::input(format!("{flag}: {rule}")))
        }
    }
}

fn read_flag_file(flag: &str, path: &Path) -> Result<String, Failure> {
    std::fs::read_to_string(path)
        .map_err(|error| Failure::input(format!("cannot read {flag} {path:?}: {error}")))
}
