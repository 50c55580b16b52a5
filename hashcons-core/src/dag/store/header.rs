//! What a document starts with.

use super::name::OneOf;
use serde::de::{self, Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use serde::ser::{Serialize, SerializeStruct, Serializer};
use std::fmt;

const VERSION: u32 = 1;
const FORMAT: &str = "hc";
const NAME: &str = "Header";
/// Neither alphabetical nor by length, so that whatever sorts keys swaps these two.
const FIELDS: [&str; 2] = ["version", "format"];

/// The header of this release.
pub(super) struct Current;

impl Serialize for Current {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut header = serializer.serialize_struct(NAME, FIELDS.len())?;
        header.serialize_field(FIELDS[0], &VERSION)?;
        header.serialize_field(FIELDS[1], FORMAT)?;
        header.end()
    }
}

/// A header that this release accepts.
pub(super) struct Header {
    /// The keys of the document's maps are no longer in the order in which they were written.
    pub(super) reordered: bool,
}

impl Header {
    fn check<E: de::Error>(
        version: Option<u32>,
        format: Option<String>,
        reordered: bool,
    ) -> Result<Header, E> {
        let version = version.ok_or_else(|| E::missing_field(FIELDS[0]))?;
        if format.ok_or_else(|| E::missing_field(FIELDS[1]))? != FORMAT {
            return Err(E::custom(format_args!("not a saved graph: the format is not `{FORMAT}`")));
        }
        if version != VERSION {
            return Err(E::custom(format_args!(
                "the graph was saved in version {version} of the format, \
                 and this release of hashcons-core reads version {VERSION}"
            )));
        }
        Ok(Header { reordered })
    }
}

impl<'de> Deserialize<'de> for Header {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Header, D::Error> {
        deserializer.deserialize_struct(NAME, &FIELDS, HeaderVisitor)
    }
}

struct HeaderVisitor;

impl<'de> Visitor<'de> for HeaderVisitor {
    type Value = Header;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the header of a saved graph")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut fields: A) -> Result<Header, A::Error> {
        Header::check(fields.next_element()?, fields.next_element()?, false)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<Header, A::Error> {
        let (mut version, mut format, mut reordered) = (None, None, false);
        while let Some(field) = fields.next_key_seed(OneOf(&FIELDS))? {
            if field == 0 {
                version = Some(fields.next_value()?);
                reordered = format.is_some();
            } else {
                format = Some(fields.next_value()?);
            }
        }
        Header::check(version, format, reordered)
    }
}
