//! Typed indices, so that a state is never mistaken for a monitor or a component.

/// A position in one particular kind of list.
pub trait Id: Copy + Ord + std::hash::Hash + std::fmt::Debug {
    /// The id of the item at `index`.
    fn new(index: usize) -> Self;

    /// The position of the item in its list.
    fn index(self) -> usize;

    /// The ids of a list of `count` items, in order.
    fn all(count: usize) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
        (0..count).map(Self::new)
    }
}

macro_rules! define_id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(
            Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash,
            serde::Serialize, serde::Deserialize,
        )]
        #[serde(transparent)]
        pub struct $name(u32);

        impl $crate::Id for $name {
            fn new(index: usize) -> Self {
                Self(index as u32)
            }

            fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
pub(crate) use define_id;
