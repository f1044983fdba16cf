//! The one place where bytes become text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::ReadError;

/// An encoding that a file does not mark, so that its user must name it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CodePage(&'static Encoding);

impl std::str::FromStr for CodePage {
    type Err = String;

    /// Reads a label of the WHATWG Encoding Standard, or the number of a Windows code page.
    fn from_str(name: &str) -> Result<Self, String> {
        let lower = name.to_ascii_lowercase();
        let label = match lower.trim_start_matches("windows-").trim_start_matches("cp") {
            "932" => "shift_jis".into(),
            "936" => "gbk".into(),
            "950" => "big5".into(),
            number if number.parse::<u16>().is_ok() => format!("windows-{number}"),
            _ => lower.clone(),
        };
        let named = |label: &str| Encoding::for_label_no_replacement(label.as_bytes());
        named(&lower).or_else(|| named(&label)).map(Self).ok_or_else(|| {
            format!("unknown encoding {name:?}; try windows-1252, windows-1251, shift_jis or gbk")
        })
    }
}

/// The text, and whether bytes of an unknown code page were replaced in it.
pub(super) fn decode(
    bytes: &[u8],
    code_page: Option<CodePage>,
) -> Result<(Cow<'_, str>, bool), ReadError> {
    let marked = match bytes {
        [0x1f, 0x8b, ..] | [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            return Err(ReadError::new(
                "this is an archive or a workbook, not a text file; unpack it, or save it as CSV",
            ));
        }
        [0xff, 0xfe, ..] | [1..=0x7f, 0, 1..=0x7f, 0, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, 0, 1..=0x7f, ..] => Some(UTF_16BE),
        _ => None,
    };
    let (text, is_lossy) = match (marked, std::str::from_utf8(bytes)) {
        (None, Ok(text)) => (Cow::Borrowed(text), false),
        _ => {
            let stated = code_page.filter(|_| !bytes.starts_with(b"\xef\xbb\xbf"));
            let stated = marked.or(stated.map(|page| page.0));
            let (text, is_lossy) = transcode(bytes, stated.unwrap_or(UTF_8))?;
            if let Some(encoding) = stated.filter(|_| is_lossy) {
                let cause = format!("the file's {} text is damaged", encoding.name());
                return Err(at_first('\u{fffd}', &text, &cause));
            }
            (text.into(), is_lossy)
        }
    };
    if text.contains('\0') {
        let cause = "there is a NUL character, so this is not a UTF-8 or UTF-16 text file";
        return Err(at_first('\0', &text, cause));
    }
    let has_bare_return = text.split('\r').skip(1).any(|after| !after.starts_with('\n'));
    Ok((if has_bare_return { with_line_feeds(&text)?.into() } else { text }, is_lossy))
}

fn at_first(mark: char, text: &str, cause: &str) -> ReadError {
    let before = text.split(mark).next().unwrap_or_default();
    ReadError::at(before.matches('\n').count() + 1, cause)
}

/// An empty string that holds `bytes` without growing.
pub(super) fn room(bytes: usize) -> Result<String, ReadError> {
    let mut text = String::new();
    text.try_reserve_exact(bytes).map_err(|_| ReadError::out_of_memory())?;
    Ok(text)
}

fn transcode(bytes: &[u8], encoding: &'static Encoding) -> Result<(String, bool), ReadError> {
    let mut decoder = encoding.new_decoder_with_bom_removal();
    let mut text = room(decoder.max_utf8_buffer_length(bytes.len()).unwrap_or(usize::MAX))?;
    let (_, _, is_lossy) = decoder.decode_to_string(bytes, &mut text, true);
    text.shrink_to_fit();
    Ok((text, is_lossy))
}

fn with_line_feeds(mut rest: &str) -> Result<String, ReadError> {
    let mut text = room(rest.len())?;
    while let Some((line, after)) = rest.split_once('\r') {
        text.extend([line, "\n"]);
        rest = after.strip_prefix("\r\n").or_else(|| after.strip_prefix('\n')).unwrap_or(after);
    }
    Ok(text + rest)
}
