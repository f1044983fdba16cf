//! Where a server is, and whose travel it gives.

use std::fmt;
use std::str::FromStr;

use syncroute_model::plain;
use ureq::http::Uri;

use crate::Error;

/// Read from `URL` or `PROFILE=URL`. It is shown without its password and query, which may be secret.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Server {
    /// `None` is for the vehicles that have no profile.
    pub(crate) profile: Option<String>,
    url: Uri,
}

impl FromStr for Server {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (profile, url) = match text.split_once('=') {
            Some((name, url)) if !name.contains("://") => (Some(name.trim().to_owned()), url),
            _ => (None, text),
        };
        let is_web = |url: &Uri| {
            matches!(url.scheme_str(), Some("http" | "https"))
                && url.host().is_some_and(|host| !host.is_empty())
        };
        let url = (url.trim().parse().ok().filter(is_web))
            .filter(|_| profile.as_deref() != Some(""))
            .ok_or("give URL or PROFILE=URL, with a URL such as http://127.0.0.1:5000")?;
        Ok(Self { profile, url })
    }
}

impl Server {
    pub fn profile(&self) -> Option<&str> {
        self.profile.as_deref()
    }

    pub(crate) fn is_encrypted(&self) -> bool {
        self.url.scheme_str() == Some("https")
    }

    /// A server has the one profile that its map was prepared with, and ignores that in the path.
    pub(crate) fn url(&self, service: &str, points: &str, options: &str) -> String {
        let own = self.url.query().map(|query| format!("&{query}")).unwrap_or_default();
        let root = self.root(self.authority());
        format!("{root}/{service}/v1/driving/{points}?{options}&generate_hints=false{own}")
    }

    pub(crate) fn fault(&self, cause: impl Into<String>) -> Error {
        Error::Server { server: self.to_string(), cause: cause.into() }
    }

    fn authority(&self) -> &str {
        self.url.authority().map_or("", |it| it.as_str())
    }

    fn root(&self, authority: &str) -> String {
        let scheme = self.url.scheme_str().unwrap_or_default();
        format!("{scheme}://{authority}{}", self.url.path().trim_end_matches('/'))
    }
}

impl fmt::Display for Server {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&plain(&self.root(self.authority().rsplit('@').next().unwrap_or_default())))
    }
}
