//! Takes a problem as `multipart/form-data`, under the limits of files.

use std::collections::HashSet;
use std::io::{self, Read};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use axum::Json;
use axum::body::{Body, Bytes};
use axum::http::header::CONTENT_TYPE;
use axum::http::{HeaderMap, StatusCode};
use axum::response::IntoResponse;
use multer::{Constraints, Field, Multipart, SizeLimit};
use serde_json::json;
use syncroute_model::read_limited;
use syncroute_proto::v1;
use tokio::runtime::Handle;
use tokio_stream::StreamExt;

use crate::caller::Caller;
use crate::form::Form;
use crate::refusal::{Refusal, Reply};

const LONGEST_TEXT: u64 = 4_096;
/// A problem and two matrices of the largest size, and a little for the rest.
const MOST_BYTES: u64 = (3 << 30) + (64 << 20);
/// An upload that stalls must not keep its turn.
const LONGEST_SILENCE: Duration = Duration::from_secs(30);

pub(crate) async fn submit(caller: Caller, headers: HeaderMap, body: Body) -> Reply {
    let boundary =
        headers.get(CONTENT_TYPE).and_then(|it| multer::parse_boundary(it.to_str().ok()?).ok());
    let boundary = boundary.ok_or_else(|| {
        let cause = "send a form, as `curl -F problem=@FILE` does";
        Refusal::new(StatusCode::UNSUPPORTED_MEDIA_TYPE, cause)
    })?;
    let turn = Arc::clone(&caller.site.uploads).acquire_owned().await.map_err(Refusal::internal)?;
    let chunks = body.into_data_stream().timeout(LONGEST_SILENCE);
    let chunks = chunks.map(|chunk| chunk.map_err(io::Error::from)?.map_err(io::Error::other));
    let limits = Constraints::new().size_limit(SizeLimit::new().whole_stream(MOST_BYTES));
    let parts = Multipart::with_constraints(chunks, boundary, limits);
    let submit = move || {
        let (_turn, form) = (turn, receive(parts)?);
        let request = v1::SubmitJobRequest { settings: Some(form.settings), ..Default::default() };
        let (problem, notes) = form.into_problem()?;
        let job = Handle::current().block_on(caller.client.submit(&problem, request))?;
        Ok((StatusCode::CREATED, Json(json!({ "job": job, "notes": notes }))).into_response())
    };
    tokio::task::spawn_blocking(submit).await.map_err(Refusal::internal)?
}

/// A field that was left empty counts as not given.
fn receive(mut parts: Multipart<'_>) -> Result<Form, Refusal> {
    let malformed =
        |cause: &dyn std::fmt::Display| Refusal::input(format!("cannot read the form: {cause}"));
    let (mut form, mut seen) = (Form::new(), HashSet::new());
    while let Some(field) =
        Handle::current().block_on(parts.next_field()).map_err(|it| malformed(&it))?
    {
        let name = field.name().unwrap_or_default().to_owned();
        if !seen.insert(name.clone()) {
            return Err(Refusal::input(format!("the field {name:?} is given twice")));
        }
        let file = field.file_name().filter(|it| !it.is_empty()).map(PathBuf::from);
        let content = Content { field, rest: Bytes::new() };
        if let Some(source) = Form::source(&name) {
            let path = file.clone().unwrap_or_else(|| name.into());
            let bytes = read_limited(&path, content, 0).map_err(Refusal::input)?;
            if file.is_some() || !bytes.is_empty() {
                form.add_file(source, path, bytes);
            }
            continue;
        }
        let text = io::read_to_string(content.take(LONGEST_TEXT + 1))
            .map_err(|it| malformed(&format!("{name:?}: {it}")))?;
        if text.len() as u64 > LONGEST_TEXT {
            return Err(Refusal::input(format!(
                "the field {name:?} is too long, and is none that takes a file"
            )));
        } else if !text.trim().is_empty() {
            form.add_text(&name, text.trim())?;
        }
    }
    Ok(form)
}

/// A field's bytes as they arrive, for a thread that may block.
struct Content<'a> {
    field: Field<'a>,
    rest: Bytes,
}

impl Read for Content<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.rest.is_empty() {
            match Handle::current().block_on(self.field.chunk()).map_err(io::Error::other)? {
                Some(chunk) => self.rest = chunk,
                None => return Ok(0),
            }
        }
        let piece = self.rest.split_to(buffer.len().min(self.rest.len()));
        buffer[..piece.len()].copy_from_slice(&piece);
        Ok(piece.len())
    }
}
