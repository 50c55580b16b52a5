//! Reading documents. Nothing is allocated for a length or a number that the data only claims.

use super::header::Header;
use super::name::{AnyKey, OneOf};
use super::reordered::Buffered;
use super::{HANDLE, REFERENCE, Shared, VARIANTS, loading};
use crate::handle::Maker;
use crate::raw::AnyRef;
use crate::{HashCons, Hc, grow_stack};
use serde::de::value::SeqAccessDeserializer;
use serde::de::{
    Deserialize, DeserializeSeed, Deserializer, EnumAccess, Error, IgnoredAny, IntoDeserializer,
    MapAccess, SeqAccess, Unexpected, VariantAccess, Visitor,
};
use std::any::type_name;
use std::fmt;
use std::marker::PhantomData;

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Shared<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        loading::in_document(|| deserializer.deserialize_tuple(2, Document(PhantomData)))
            .map(Shared)
    }
}

/// Makes each node with [`Hc::new`], so through `normalize`, and equal to a live one of its value.
/// A value that its type's `check` refuses is an error.
impl<'de, T: HashCons + Deserialize<'de>> Deserialize<'de> for Hc<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match loading::nesting() {
            None => Shared::deserialize(deserializer).map(|Shared(handle)| handle),
            Some(_) if deserializer.is_human_readable() => {
                deserializer.deserialize_any(AnyHandle(PhantomData))
            }
            Some(_) => deserializer.deserialize_enum(HANDLE, &VARIANTS, AnyHandle(PhantomData)),
        }
    }
}

struct Document<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for Document<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a saved graph: a header and a value")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut parts: A) -> Result<T, A::Error> {
        let missing = |parts_found| A::Error::invalid_length(parts_found, &self);
        let header: Header = parts.next_element()?.ok_or_else(|| missing(0))?;
        if header.reordered {
            let value: Buffered<'de> = parts.next_element()?.ok_or_else(|| missing(1))?;
            T::deserialize(value.into_deserializer()).map_err(|refusal| refusal.in_format())
        } else {
            parts.next_element()?.ok_or_else(|| missing(1))
        }
    }
}

struct AnyHandle<T>(PhantomData<T>);

impl<'de, T: HashCons + Deserialize<'de>> Visitor<'de> for AnyHandle<T> {
    type Value = Hc<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a handle: a reference or a run of nodes")
    }

    fn visit_enum<A: EnumAccess<'de>>(self, handle: A) -> Result<Hc<T>, A::Error> {
        match handle.variant_seed(OneOf(&VARIANTS))? {
            (REFERENCE, number) => resolve(number.newtype_variant()?),
            (_, run) => run.newtype_variant_seed(Run(PhantomData)),
        }
    }

    /// A handle under `#[serde(flatten)]` shares its map with other fields.
    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Hc<T>, A::Error> {
        let mut found = None;
        while let Some(variant) = map.next_key_seed(AnyKey(OneOf(&VARIANTS)))? {
            match variant {
                None => _ = map.next_value::<IgnoredAny>()?,
                Some(_) if found.is_some() => return Err(Error::custom("a handle has two values")),
                Some(REFERENCE) => found = Some(resolve(map.next_value()?)?),
                Some(_) => found = Some(map.next_value_seed(Run(PhantomData))?),
            }
        }
        found.ok_or_else(|| Error::invalid_value(Unexpected::Map, &OneOf(&VARIANTS)))
    }

    /// This is how RON presents the enum: without the name of its variant.
    fn visit_seq<A: SeqAccess<'de>>(self, mut fields: A) -> Result<Hc<T>, A::Error> {
        let handle = fields.next_element_seed(Unnamed(PhantomData))?;
        handle.ok_or_else(|| Error::invalid_length(0, &self))
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, content: D) -> Result<Hc<T>, D::Error> {
        Unnamed(PhantomData).deserialize(content)
    }
}

/// The content of a handle, whose shape tells whether it is a reference or a run.
struct Unnamed<T>(PhantomData<T>);

impl<'de, T: HashCons + Deserialize<'de>> DeserializeSeed<'de> for Unnamed<T> {
    type Value = Hc<T>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Hc<T>, D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de, T: HashCons + Deserialize<'de>> Visitor<'de> for Unnamed<T> {
    type Value = Hc<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the number of a node, or a run of nodes")
    }

    fn visit_u64<E: Error>(self, number: u64) -> Result<Hc<T>, E> {
        resolve(number)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, run: A) -> Result<Hc<T>, A::Error> {
        Run(PhantomData).deserialize(SeqAccessDeserializer::new(run))
    }
}

fn resolve<T: HashCons, E: Error>(number: u64) -> Result<Hc<T>, E> {
    node_of_type(number).map_err(E::custom)
}

fn node_of_type<T: HashCons>(number: u64) -> Result<Hc<T>, String> {
    let node = loading::node(number)?;
    node.downcast().map(Hc).ok_or_else(|| {
        let (is, wanted) = (node.node_type_name(), type_name::<T>());
        format!("node {number} is a `{is}`, but is referred to as a `{wanted}`")
    })
}

struct Run<T>(PhantomData<T>);

impl<'de, T: HashCons + Deserialize<'de>> DeserializeSeed<'de> for Run<T> {
    type Value = Hc<T>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Hc<T>, D::Error> {
        let outer = loading::begin_run().map_err(D::Error::custom)?;
        let result = grow_stack(|| deserializer.deserialize_seq(self));
        loading::end_run(outer);
        result
    }
}

impl<'de, T: HashCons + Deserialize<'de>> Visitor<'de> for Run<T> {
    type Value = Hc<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a run of at least one node, each after its number")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut run: A) -> Result<Hc<T>, A::Error> {
        let mut nodes = RunSoFar(None);
        while let Some(number) = run.next_element()? {
            nodes.admit(number).map_err(A::Error::custom)?;
            nodes.add(number, run.next_element()?).map_err(A::Error::custom)?;
        }
        nodes.0.map(|(_, node)| node).ok_or_else(|| Error::invalid_length(0, &self))
    }
}

/// The last node that a run has defined, with its number. Its code is the same for all formats.
struct RunSoFar<T>(Option<(u64, Hc<T>)>);

impl<T: HashCons> RunSoFar<T> {
    fn admit(&self, number: u64) -> Result<(), String> {
        match self.0 {
            Some((previous, _)) if previous.checked_add(1) != Some(number) => {
                Err(format!("node {number} follows node {previous}"))
            }
            _ => Ok(()),
        }
    }

    fn add(&mut self, number: u64, value: Option<T>) -> Result<(), String> {
        let value = value.ok_or_else(|| format!("node {number} has no value"))?;
        // `check`, `normalize` and destructors may read documents of their own.
        let made =
            loading::outside_document(|| T::__check(&value).map(|()| Maker::new_checked(value)));
        let node = made.map_err(|why| format!("node {number} is refused: {why}"))?;
        loading::define(number, AnyRef::new(&node.0));
        self.0 = Some((number, node));
        Ok(())
    }
}
