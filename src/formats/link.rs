//! The settings as a URL fragment, with the user's series packed into it on request.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;

use super::stored::Stored;
use super::{Settings, Source};
use crate::support::error::{Result, ensure, error};
use crate::support::json::to_json;
use crate::support::text::{grouped, quoted};

const VERSION: &str = "1";
/// Safari's address bar stops at about 80,000 characters.
const MAX_LINK_CHARS: usize = 80_000;
/// More than the longest series takes as JSON.
const MAX_UNPACKED_BYTES: usize = 8_000_000;

#[derive(Debug, PartialEq)]
pub struct Link {
    pub settings: Settings,
    /// Packed by [`pack`].
    pub data: Option<String>,
}

pub fn pairs(fragment: &str) -> Vec<(String, String)> {
    form_urlencoded::parse(fragment.trim_start_matches('#').as_bytes()).into_owned().collect()
}

impl Link {
    pub fn parse(fragment: &str) -> Result<Self> {
        ensure!(fragment.len() <= MAX_LINK_CHARS + 1, PastLimit: "This link is longer than the limit of 80,000 characters.");
        let mut pairs = pairs(fragment);
        if let Some((_, version)) = pairs.iter().find(|(key, version)| key == "v" && version != VERSION) {
            return Err(error!(
                "This link has format version {}, and this page reads version {VERSION}. Reload to get the latest page.",
                quoted(version)
            ));
        }
        let data = pairs.iter().rfind(|(key, _)| key == "data").map(|(_, packed)| packed.clone());
        pairs.retain(|(key, _)| key != "v" && key != "data");
        let settings = Settings::of_stored(&pairs).map_err(|cause| cause.after("This link is damaged."))?;
        let mut link = Self { settings, data };
        if link.data.is_some() {
            link.settings.source = Source::Own;
        }
        link.settings.validate().map_err(|cause| cause.after("This link cannot be used."))?;
        Ok(link)
    }

    /// Without the leading `#`.
    pub fn fragment(&self) -> Result<String> {
        let mut query = form_urlencoded::Serializer::new(String::new());
        query
            .append_pair("v", VERSION)
            .extend_pairs(self.settings.stored_pairs())
            .extend_pairs(self.data.iter().map(|data| ("data", data)));
        let fragment = query.finish().replace("%2C", ",").replace("%3A", ":");
        ensure!(
            fragment.len() <= MAX_LINK_CHARS,
            PastLimit: "With this series the link would have {} characters, past the limit of 80,000. Export the analysis as JSON instead.",
            grouped(fragment.len())
        );
        Ok(fragment)
    }
}

/// JSON in zlib, whose checksum shows any damage, in URL-safe base64.
pub fn pack(stored: &Stored) -> String {
    URL_SAFE_NO_PAD.encode(miniz_oxide::deflate::compress_to_vec_zlib(to_json(stored).as_bytes(), 6))
}

pub fn unpack(packed: &[u8]) -> Result<Stored> {
    let damaged = || error!("The data in this link are damaged or cut short. Ask for the link again.");
    let zlib = URL_SAFE_NO_PAD.decode(packed).map_err(|_| damaged())?;
    let json =
        miniz_oxide::inflate::decompress_to_vec_zlib_with_limit(&zlib, MAX_UNPACKED_BYTES).map_err(
            |cause| match cause.status {
                miniz_oxide::inflate::TINFLStatus::HasMoreOutput => {
                    error!(PastLimit: "The data in this link unpack past the limit of 100,000 returns.")
                }
                _ => damaged(),
            },
        )?;
    serde_json::from_slice(&json).map_err(|_| damaged())
}
