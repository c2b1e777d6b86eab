//! Zip and gzip archives, unpacked within the limit on a file.

use std::io::{Cursor, Read};

use flate2::read::MultiGzDecoder;
use zip::ZipArchive;
use zip::result::ZipError;

use crate::series::problem::{ReadError, Result, refusal};
use crate::support::limits::{FILE_BYTES, UNPACKED_BYTES};
use crate::support::text::shortened;

pub const ZIP: &[u8] = b"PK\x03\x04";
const EMPTY_ZIP: &[u8] = b"PK\x05\x06";
const GZIP: &[u8] = b"\x1f\x8b";
const MAX_FILES: usize = 5000;

pub type Zip<'a> = ZipArchive<Cursor<&'a [u8]>>;

pub struct Archive<'a> {
    packing: Packing<'a>,
    /// Without folders and what operating systems leave behind.
    pub names: Vec<String>,
}

enum Packing<'a> {
    Gzip(&'a [u8]),
    /// With each named file's index.
    Zip(Zip<'a>, Vec<usize>),
}

/// How many more bytes may be unpacked for one input, over all its files and levels.
pub struct Allowance(u64);

impl Default for Allowance {
    fn default() -> Self {
        Self(UNPACKED_BYTES)
    }
}

fn damaged_archive(cause: impl std::fmt::Display) -> ReadError {
    let cause = shortened(&cause.to_string(), 80);
    refusal!(None, "The archive or workbook is damaged or incomplete ({cause}). Download or save it again.")
}

fn is_litter(path: &str) -> bool {
    let name = path.rsplit(['/', '\\']).next().unwrap_or(path);
    name.is_empty()
        || name.starts_with('.')
        || name.starts_with("~$")
        || path.starts_with("__MACOSX/")
        || ["Thumbs.db", "desktop.ini"].contains(&name)
}

pub fn is_archive(bytes: &[u8]) -> bool {
    [ZIP, EMPTY_ZIP, GZIP].iter().any(|magic| bytes.starts_with(magic))
}

impl<'a> Archive<'a> {
    /// It holds at least one file.
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        if bytes.starts_with(GZIP) {
            return Ok(Self { packing: Packing::Gzip(bytes), names: vec![String::new()] });
        }
        let zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged_archive)?;
        let named = (0..zip.len()).filter_map(|index| Some((index, zip.name_for_index(index)?.ok()?.to_string())));
        let (indices, names): (Vec<usize>, Vec<String>) = named.filter(|(_, name)| !is_litter(name)).unzip();
        match names.len() {
            0 => Err(refusal!(None, "The archive holds no files.")),
            1..=MAX_FILES => Ok(Self { packing: Packing::Zip(zip, indices), names }),
            _ => Err(
                refusal!(PastLimit: "The archive holds more than the limit of 5,000 files. Unpack the one you need."),
            ),
        }
    }

    /// The file with `names[index]`.
    pub fn unpack(&mut self, index: usize, allowance: &mut Allowance) -> Result<Vec<u8>> {
        match &mut self.packing {
            Packing::Gzip(bytes) => within_limit(MultiGzDecoder::new(*bytes), allowance),
            Packing::Zip(zip, indices) => match zip.by_index(indices[index]) {
                Ok(file) if file.size() > FILE_BYTES as u64 => Err(too_large()),
                Ok(file) => within_limit(file, allowance),
                Err(ZipError::UnsupportedArchive(ZipError::PASSWORD_REQUIRED)) => {
                    Err(refusal!(None, "The archive is protected by a password. Unpack it and use the file inside."))
                }
                Err(ZipError::UnsupportedArchive(_) | ZipError::CompressionMethodNotSupported(_)) => Err(refusal!(
                    None,
                    "The archive is packed in a way that is not read. Unpack it and use the file inside."
                )),
                Err(cause) => Err(damaged_archive(cause)),
            },
        }
    }
}

fn too_large() -> ReadError {
    refusal!(PastLimit: "Unpacked, the file is larger than the limit of 50 MB. Keep only the dates and prices that you need.")
}

/// Counts what really comes out, since a declared size can lie.
fn within_limit(packed: impl Read, allowance: &mut Allowance) -> Result<Vec<u8>> {
    let (most, mut bytes) = (allowance.0.min(FILE_BYTES as u64), Vec::new());
    let outcome = packed.take(most + 1).read_to_end(&mut bytes);
    allowance.0 = allowance.0.saturating_sub(bytes.len() as u64);
    outcome.map_err(damaged_archive)?;
    if bytes.len() > FILE_BYTES {
        Err(too_large())
    } else if bytes.len() as u64 > most {
        Err(refusal!(PastLimit: "The archive unpacks to more than the limit of 200 MB. Unpack the file that you need."))
    } else {
        Ok(bytes)
    }
}
