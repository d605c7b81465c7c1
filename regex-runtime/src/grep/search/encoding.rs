//! Telling how input is encoded.

use std::borrow::ToOwned;
use std::str::FromStr;
use std::string::String;
use std::{fmt, format, io};

use encoding_rs::UTF_8;

use super::{Binary, Settings, Terminator};

/// A character encoding, parsed from one of its labels in the WHATWG Encoding Standard.
///
/// `cp932`, `cp936`, `cp949`, `cp950` and `utf-8-sig` are labels too. `none` reads the bytes as
/// they are, a byte-order mark included.
///
/// ```
/// use regex_aot::{bytes::regex, grep::Searcher};
///
/// let mut searcher = Searcher::new().encoding("windows-1252".parse()?);
/// assert_eq!(searcher.count(regex!("café"), &b"caf\xE9\n"[..])?, 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(Option<&'static encoding_rs::Encoding>);

impl Encoding {
    pub(in crate::grep) const NONE: Encoding = Encoding(None);

    /// Whether `bytes` are more likely UTF-8 than in this encoding: they are valid, have none of
    /// the controls that UTF-16 and ISO-2022 need, and mostly spell characters that it has.
    pub(in crate::grep) fn is_needless_for(self, bytes: &[u8]) -> bool {
        let (Some(encoding), Ok(text)) = (self.0, std::str::from_utf8(bytes)) else {
            return false;
        };
        let wide = || {
            text.matches(|character: char| !character.is_ascii())
                .take(SAMPLE)
        };
        let lacking = wide().filter(|character| encoding.encode(character).2);
        !text.contains(['\0', '\x1B']) && 2 * lacking.count() <= wide().count()
    }
}

/// The error for a label that names no [`Encoding`].
///
/// ```
/// let error = "morse".parse::<regex_aot::grep::Encoding>().unwrap_err();
/// assert!(error.to_string().starts_with("unknown encoding 'morse'"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownEncoding(String);

impl FromStr for Encoding {
    type Err = UnknownEncoding;

    fn from_str(label: &str) -> Result<Encoding, UnknownEncoding> {
        // Other tools spell some labels `latin-1`, `mac_roman`, `utf_16le` or `utf16le`.
        let bare = label.to_ascii_lowercase().replace(['-', '_'], "");
        let respelt = match bare.as_str() {
            "none" => return Ok(Encoding::NONE),
            "cp932" => "shift_jis",
            "cp936" => "gbk",
            "cp949" => "euc-kr",
            "cp950" => "big5",
            "macroman" => "macintosh",
            "utf8sig" => "utf-8",
            _ => &bare.replace("utf", "utf-"),
        };
        [label, &label.replace('_', "-"), respelt]
            .into_iter()
            .find_map(|label| encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()))
            .map(|encoding| Encoding(Some(encoding)))
            .ok_or_else(|| UnknownEncoding(label.to_owned()))
    }
}

impl fmt::Display for UnknownEncoding {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "unknown encoding '{}'; known ones include utf-16le, utf-16be, windows-1252, \
             iso-8859-2, koi8-r, macintosh, shift_jis, gbk and none",
            self.0
        )
    }
}

impl std::error::Error for UnknownEncoding {}

/// How to read an input.
pub(super) enum Form {
    /// As it is, after a byte-order mark of this length.
    Plain(usize),
    Encoded(&'static encoding_rs::Encoding),
}

/// The number of bytes that [`detect`] looks at.
pub(super) const SAMPLE: usize = 1024;
const UTF_32_MARKS: [&[u8]; 2] = [b"\xFF\xFE\0\0", b"\0\0\xFE\xFF"];

/// Whether `head` is too short to tell if it starts with a byte-order mark.
pub(super) fn may_become_mark(head: &[u8]) -> bool {
    let mut marks = UTF_32_MARKS
        .into_iter()
        .chain([&b"\xEF\xBB\xBF"[..], b"\xFE\xFF"]);
    marks.any(|mark| mark.len() > head.len() && mark.starts_with(head))
}

/// The form of the input that starts with `head`. A byte-order mark overrules a named encoding.
pub(super) fn detect(head: &[u8], settings: &Settings) -> io::Result<Form> {
    let given = match settings.encoding {
        Some(Encoding::NONE) => return Ok(Form::Plain(0)),
        named => named.and_then(|Encoding(encoding)| encoding),
    };
    // The other settings say what a NUL is: text, a terminator, or a reason to skip the input.
    let minds_nul = settings.binary == Binary::Report && settings.terminator != Terminator::Nul;
    let unreadable = |cause: String| Err(io::Error::new(io::ErrorKind::InvalidData, cause));
    if UTF_32_MARKS.iter().any(|mark| head.starts_with(mark)) {
        if !minds_nul {
            return Ok(Form::Plain(0));
        }
        return unreadable("UTF-32 is not supported; convert the file to UTF-8".to_owned());
    }
    match encoding_rs::Encoding::for_bom(head).or(given.map(|encoding| (encoding, 0))) {
        Some((encoding, mark)) if encoding == UTF_8 => Ok(Form::Plain(mark)),
        Some((encoding, _)) => Ok(Form::Encoded(encoding)),
        None => match apparent_utf16(&head[..head.len().min(SAMPLE)]) {
            Some(label) if minds_nul => unreadable(format!(
                "looks like UTF-16 without a byte-order mark; unless NUL ends its lines (-z), \
                 read it with --encoding {label}"
            )),
            _ => Ok(Form::Plain(0)),
        },
    }
}

fn apparent_utf16(sample: &[u8]) -> Option<&'static str> {
    memchr::memchr(0, sample)?;
    if reads_as_utf16(sample, u16::from_le_bytes) {
        return Some("utf-16le");
    }
    reads_as_utf16(sample, u16::from_be_bytes).then_some("utf-16be")
}

/// Whether `sample` is plausible text in one byte order, rather than data that holds some NULs.
fn reads_as_utf16(sample: &[u8], unit: fn([u8; 2]) -> u16) -> bool {
    let units = || sample.chunks_exact(2).map(|pair| unit([pair[0], pair[1]]));
    let (mut total, mut ascii, mut blanks) = (0, 0, 0);
    let mut characters = char::decode_utf16(units()).peekable();
    while let Some(character) = characters.next() {
        match character {
            Ok(' ' | '\t' | '\n' | '\r' | '\x0C' | '\x1B') => blanks += 1,
            Ok(control) if control.is_control() => return false,
            Ok(character) => ascii += usize::from(character.is_ascii()),
            // The sample may end inside a surrogate pair.
            Err(_) if characters.peek().is_none() => {}
            Err(_) => return false,
        }
        total += 1;
    }
    ascii += blanks;
    if total >= 3 && ascii * 4 >= total * 3 {
        return true;
    }
    // Other scripts have few NULs, mostly in their blanks, but they do not look like ASCII either.
    let is_foreign = |byte: &u8| matches!(byte, 1..=8 | 0x0E..=0x1A | 0x80..);
    let swapped = units().filter(|unit| unit & 0xFF == 0).count();
    total >= 6 && blanks >= 1 && ascii >= 2 && ascii > 2 * swapped && sample.iter().any(is_foreign)
}
