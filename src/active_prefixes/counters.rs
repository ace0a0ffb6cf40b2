//! Counts of the paths that the engines took.

macro_rules! counters {
    ($($(#[$doc:meta])+ $name:ident,)+) => {
        /// How often each path of the engines ran.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        #[non_exhaustive]
        pub struct Counters {
            $($(#[$doc])+ pub $name: u64,)+
        }

        impl Counters {
            /// The fields' names, in the order of [`iter`](Self::iter).
            pub const NAMES: &[&str] = &[$(stringify!($name)),+];
            /// [`NAMES`](Self::NAMES), for C.
            pub(crate) const C_NAMES: &[&std::ffi::CStr] =
                &[$(c_name(concat!(stringify!($name), "\0"))),+];

            /// Each field's name and value.
            pub fn iter(&self) -> impl Iterator<Item = (&'static str, u64)> + use<> {
                Self::NAMES.iter().copied().zip([$(self.$name),+])
            }
        }
    };
}

const fn c_name(name: &str) -> &std::ffi::CStr {
    match std::ffi::CStr::from_bytes_with_nul(name.as_bytes()) {
        Ok(name) => name,
        Err(_) => panic!("a name ends at its only NUL"),
    }
}

counters! {
    /// Strings compared with the pattern after each active prefix, 64 prefixes at a time.
    bit_parallel_strings,
}
