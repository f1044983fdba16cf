//! The tokens of one side, clients' or workers', and who holds each.

use std::path::Path;

use subtle::ConstantTimeEq;
use syncroute_proto::Bearer;
use tonic::Status;

use super::Watched;

const LONGEST_NAME: usize = 64;

#[derive(Clone, Default)]
pub(super) struct Holder {
    pub(super) name: String,
    pub(super) is_read_only: bool,
}

type Tokens = Vec<(Bearer, Holder)>;

pub(super) struct Keys {
    fixed: Tokens,
    files: Vec<Watched<Tokens>>,
}

impl Keys {
    /// The file of `one` token takes the place of `token`.
    pub(super) fn new(
        token: &Bearer,
        one: Option<&Path>,
        named: Option<&Path>,
    ) -> Result<Self, String> {
        let is_fixed = token.header().is_some() && one.is_none();
        let fixed = Vec::from_iter(is_fixed.then(|| (token.clone(), Holder::default())));
        let one = one.map(|path| Watched::new(vec![path.into()], |texts| read_one(&texts[0])));
        let named =
            named.map(|path| Watched::new(vec![path.into()], |texts| read_named(&texts[0])));
        Ok(Self { fixed, files: one.into_iter().chain(named).collect::<Result<_, _>>()? })
    }

    pub(super) fn refresh(&self) {
        for file in &self.files {
            file.refresh();
        }
    }

    /// `given` is a call's `authorization`. A side with no token admits anyone.
    pub(super) fn holder(&self, given: Option<&[u8]>) -> Result<Holder, Status> {
        if self.fixed.is_empty() && self.files.is_empty() {
            return Ok(Holder::default());
        }
        let given = given.ok_or_else(|| Status::unauthenticated("a token is needed"))?;
        let files: Vec<_> = self.files.iter().map(Watched::get).collect();
        let mut found = None;
        // All are compared, so that the time taken says nothing. A named one wins.
        for (token, holder) in self.fixed.iter().chain(files.iter().flat_map(|it| it.iter())) {
            if token.header().is_some_and(|header| header.ct_eq(given).into()) {
                found = Some(holder);
            }
        }
        found.cloned().ok_or_else(|| Status::unauthenticated("the token is wrong"))
    }
}

fn read_one(text: &str) -> Result<Tokens, String> {
    Ok(vec![(Bearer::new(Some(text.trim()))?, Holder::default())])
}

fn read_named(text: &str) -> Result<Tokens, String> {
    let mut tokens = Tokens::new();
    for (number, line) in (1..).zip(text.lines()) {
        let fault = |cause: &str| format!("line {number}: {cause}");
        let (name, token, is_read_only) = match line.split_whitespace().collect::<Vec<_>>()[..] {
            [] => continue,
            [first, ..] if first.starts_with('#') => continue,
            [name, token] if token != "read-only" => (name, token, false),
            [name, token, "read-only"] => (name, token, true),
            _ => return Err(fault("expected NAME TOKEN, or NAME TOKEN read-only")),
        };
        let token = Bearer::new(Some(token)).map_err(fault)?;
        if name.len() > LONGEST_NAME || name.contains(char::is_control) {
            return Err(fault(&format!("a name is up to {LONGEST_NAME} bytes of plain text")));
        } else if tokens.iter().any(|(earlier, _)| earlier.header() == token.header()) {
            return Err(fault("an earlier line has the same token"));
        }
        tokens.push((token, Holder { name: name.into(), is_read_only }));
    }
    // A file that is being rewritten is empty for a moment.
    if text.trim().is_empty() { Err("it is empty".into()) } else { Ok(tokens) }
}
