//! Reading a document whose keys were sorted on the way, as `serde_json::Value` sorts them.
//!
//! One field may then refer to a node that a later one defines. Runs are numbered in the order in
//! which they were written, so the value is buffered, and each map is put back in that order.

use super::refusal::Refusal;
use super::{RUN, VARIANTS};
use crate::grow_stack;
use serde::de::value::{MapAccessDeserializer, MapDeserializer, SeqDeserializer};
use serde::de::{
    Deserialize, DeserializeSeed, Deserializer, Error, IntoDeserializer, MapAccess, SeqAccess,
    Visitor,
};
use std::borrow::Cow;
use std::fmt;

/// Dropping a buffer and reading from it recurse.
const MAX_DEPTH: usize = 512;

/// A value of a self-describing format.
pub(super) struct Buffered<'de> {
    data: Data<'de>,
    /// The lowest number of a run within it, or `u64::MAX`.
    first_run: u64,
}

enum Data<'de> {
    Null,
    Bool(bool),
    Unsigned(u128),
    Signed(i128),
    Float(f64),
    Text(Cow<'de, str>),
    /// The key of a map, which stands for a number or a truth value if one is asked for.
    Key(Cow<'de, str>),
    Bytes(Vec<u8>),
    Seq(Vec<Buffered<'de>>),
    Map(Vec<(Buffered<'de>, Buffered<'de>)>),
}

impl<'de> From<Data<'de>> for Buffered<'de> {
    fn from(data: Data<'de>) -> Self {
        let first_run = match &data {
            Data::Seq(items) => items.iter().map(|item| item.first_run).min(),
            Data::Map(entries) => entries.iter().map(first_run_of).min(),
            _ => None,
        };
        Buffered { data, first_run: first_run.unwrap_or(u64::MAX) }
    }
}

fn first_run_of((key, value): &(Buffered<'_>, Buffered<'_>)) -> u64 {
    if let (Data::Key(name), Data::Seq(run)) = (&key.data, &value.data)
        && name == VARIANTS[RUN as usize]
        && let Some(&Buffered { data: Data::Unsigned(first), .. }) = run.first()
    {
        return u64::try_from(first).unwrap_or(u64::MAX);
    }
    key.first_run.min(value.first_run)
}

impl<'de> Deserialize<'de> for Buffered<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Capture { depth: 0 }.deserialize(deserializer)
    }
}

#[derive(Clone, Copy)]
struct Capture {
    depth: usize,
}

impl<'de> DeserializeSeed<'de> for Capture {
    type Value = Buffered<'de>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        if self.depth == MAX_DEPTH {
            return Err(Error::custom(format_args!("the data nests over {MAX_DEPTH} deep")));
        }
        grow_stack(|| deserializer.deserialize_any(Capture { depth: self.depth + 1 }))
    }
}

macro_rules! capture {
    ($($visit:ident($($value:ident: $type:ty)?) => $data:expr;)*) => {$(
        fn $visit<E: Error>(self $(, $value: $type)?) -> Result<Self::Value, E> {
            Ok($data.into())
        }
    )*};
}

impl<'de> Visitor<'de> for Capture {
    type Value = Buffered<'de>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("plain data")
    }

    capture! {
        visit_unit() => Data::Null;
        visit_none() => Data::Null;
        visit_bool(value: bool) => Data::Bool(value);
        visit_u64(value: u64) => Data::Unsigned(value.into());
        visit_u128(value: u128) => Data::Unsigned(value);
        visit_i64(value: i64) => Data::integer(value.into());
        visit_i128(value: i128) => Data::integer(value);
        visit_f64(value: f64) => Data::Float(value);
        visit_str(value: &str) => Data::Text(value.to_owned().into());
        visit_borrowed_str(value: &'de str) => Data::Text(value.into());
        visit_bytes(value: &[u8]) => Data::Bytes(value.to_owned());
    }

    fn visit_some<D: Deserializer<'de>>(self, value: D) -> Result<Self::Value, D::Error> {
        self.deserialize(value)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, value: D) -> Result<Self::Value, D::Error> {
        self.deserialize(value)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut seq: A) -> Result<Self::Value, A::Error> {
        let items = std::iter::from_fn(|| seq.next_element_seed(self).transpose());
        Ok(Data::Seq(items.collect::<Result<_, _>>()?).into())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let mut entries = Vec::new();
        while let Some((mut key, value)) = map.next_entry_seed(self, self)? {
            if let Data::Text(text) = key.data {
                key.data = Data::Key(text);
            }
            entries.push((key, value));
        }
        entries.sort_by_key(first_run_of);
        Ok(Data::Map(entries).into())
    }
}

impl Data<'_> {
    fn integer(value: i128) -> Self {
        u128::try_from(value).map_or(Data::Signed(value), Data::Unsigned)
    }
}

/// It has one type of error for all formats, so a user's `Deserialize` is compiled for it once.
pub(super) struct Replay<'de>(Data<'de>);

impl<'de> IntoDeserializer<'de, Refusal> for Buffered<'de> {
    type Deserializer = Replay<'de>;

    fn into_deserializer(self) -> Replay<'de> {
        Replay(self.data)
    }
}

macro_rules! parse_keys {
    ($($deserialize:ident => $visit:ident),*) => {$(
        fn $deserialize<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Refusal> {
            if let Data::Key(key) = &self.0 && let Ok(value) = key.parse() {
                return visitor.$visit(value);
            }
            self.deserialize_any(visitor)
        }
    )*};
}

impl<'de> Deserializer<'de> for Replay<'de> {
    type Error = Refusal;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Refusal> {
        grow_stack(|| match self.0 {
            Data::Null => visitor.visit_unit(),
            Data::Bool(value) => visitor.visit_bool(value),
            Data::Unsigned(value) => match u64::try_from(value) {
                Ok(value) => visitor.visit_u64(value),
                Err(_) => visitor.visit_u128(value),
            },
            Data::Signed(value) => match i64::try_from(value) {
                Ok(value) => visitor.visit_i64(value),
                Err(_) => visitor.visit_i128(value),
            },
            Data::Float(value) => visitor.visit_f64(value),
            Data::Text(text) | Data::Key(text) => match text {
                Cow::Borrowed(text) => visitor.visit_borrowed_str(text),
                Cow::Owned(text) => visitor.visit_string(text),
            },
            Data::Bytes(bytes) => visitor.visit_byte_buf(bytes),
            Data::Seq(items) => SeqDeserializer::new(items.into_iter()).deserialize_any(visitor),
            Data::Map(items) => MapDeserializer::new(items.into_iter()).deserialize_any(visitor),
        })
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Refusal> {
        match self.0 {
            Data::Null => visitor.visit_none(),
            _ => visitor.visit_some(self),
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, Refusal> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Refusal> {
        match self.0 {
            Data::Text(name) | Data::Key(name) => visitor.visit_enum(name.into_deserializer()),
            Data::Map(entry) if entry.len() == 1 => grow_stack(|| {
                let entry = MapDeserializer::new(entry.into_iter());
                visitor.visit_enum(MapAccessDeserializer::new(entry))
            }),
            _ => self.deserialize_any(visitor),
        }
    }

    parse_keys! {
        deserialize_bool => visit_bool, deserialize_f32 => visit_f32, deserialize_f64 => visit_f64,
        deserialize_u8 => visit_u8, deserialize_u16 => visit_u16, deserialize_u32 => visit_u32,
        deserialize_u64 => visit_u64, deserialize_u128 => visit_u128,
        deserialize_i8 => visit_i8, deserialize_i16 => visit_i16, deserialize_i32 => visit_i32,
        deserialize_i64 => visit_i64, deserialize_i128 => visit_i128
    }

    serde::forward_to_deserialize_any! {
        char str string bytes byte_buf unit unit_struct seq tuple tuple_struct map struct
        identifier ignored_any
    }
}
