//! Changes two habits of serde at every depth of a document. It fills a struct from a list too, field by field, so that
//! `trace = []` would pass; and it takes the name of a variant in one letter case only.

use std::fmt;

use serde::Deserializer;
use serde::de::value::StrDeserializer;
use serde::de::{DeserializeSeed, EnumAccess, Error, MapAccess, SeqAccess, Unexpected, Visitor};

/// A deserializer, or any of the parts through which it reaches inner values.
pub(super) struct Adapted<T>(pub T);

/// What a visitor is to build.
#[derive(Clone, Copy)]
enum Target {
    Struct,
    Enum(&'static [&'static str]),
    Other,
}

/// A visitor, or an enum's access, and what it is for.
struct Building<T>(T, Target);

macro_rules! deserialize {
    ($($method:ident($($argument:ident: $type:ty),*) => $target:expr;)*) => {$(
        fn $method<V: Visitor<'de>>(self, $($argument: $type,)* visitor: V) -> Result<V::Value, D::Error> {
            self.0.$method($($argument,)* Building(visitor, $target))
        }
    )*};
}

impl<'de, D: Deserializer<'de>> Deserializer<'de> for Adapted<D> {
    type Error = D::Error;

    deserialize! {
        deserialize_any() => Target::Other;
        deserialize_option() => Target::Other;
        deserialize_newtype_struct(name: &'static str) => Target::Other;
        deserialize_struct(name: &'static str, fields: &'static [&'static str]) => Target::Struct;
        deserialize_enum(name: &'static str, variants: &'static [&'static str]) => Target::Enum(variants);
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf unit unit_struct seq tuple
        tuple_struct map identifier ignored_any
    }
}

macro_rules! visit {
    ($($method:ident($type:ty))*) => {$(
        fn $method<E: Error>(self, value: $type) -> Result<V::Value, E> {
            self.0.$method(value)
        }
    )*};
}

impl<'de, V: Visitor<'de>> Visitor<'de> for Building<V> {
    type Value = V::Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.expecting(f)
    }

    visit! {
        visit_bool(bool) visit_i64(i64) visit_i128(i128) visit_u64(u64) visit_u128(u128) visit_f64(f64)
        visit_str(&str) visit_borrowed_str(&'de str) visit_string(String)
    }

    fn visit_some<D: Deserializer<'de>>(self, inner: D) -> Result<V::Value, D::Error> {
        self.0.visit_some(Adapted(inner))
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<V::Value, D::Error> {
        self.0.visit_newtype_struct(Adapted(inner))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, items: A) -> Result<V::Value, A::Error> {
        match self.1 {
            Target::Struct => Err(Error::invalid_type(Unexpected::Seq, &"a table")),
            _ => self.0.visit_seq(Adapted(items)),
        }
    }

    fn visit_map<A: MapAccess<'de>>(self, table: A) -> Result<V::Value, A::Error> {
        self.0.visit_map(Adapted(table))
    }

    fn visit_enum<A: EnumAccess<'de>>(self, choice: A) -> Result<V::Value, A::Error> {
        self.0.visit_enum(Building(choice, self.1))
    }
}

impl<'de, A: EnumAccess<'de>> EnumAccess<'de> for Building<A> {
    type Error = A::Error;
    type Variant = A::Variant;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, A::Variant), A::Error> {
        let (written, content) = self.0.variant::<String>()?;
        let names = if let Target::Enum(names) = self.1 { names } else { &[] };
        let name = super::usual_spelling(&written, names).unwrap_or(&written);
        Ok((seed.deserialize(StrDeserializer::<A::Error>::new(name))?, content))
    }
}

impl<'de, S: DeserializeSeed<'de>> DeserializeSeed<'de> for Adapted<S> {
    type Value = S::Value;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<S::Value, D::Error> {
        self.0.deserialize(Adapted(deserializer))
    }
}

impl<'de, A: SeqAccess<'de>> SeqAccess<'de> for Adapted<A> {
    type Error = A::Error;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, A::Error> {
        self.0.next_element_seed(Adapted(seed))
    }
}

impl<'de, A: MapAccess<'de>> MapAccess<'de> for Adapted<A> {
    type Error = A::Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, A::Error> {
        self.0.next_key_seed(seed)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, A::Error> {
        self.0.next_value_seed(Adapted(seed))
    }
}
