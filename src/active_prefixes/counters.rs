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
    /// Strings looked up in the suffix array, to walk their occurrences.
    looked_up_strings,
    /// Walks that visited the occurrences of the strings.
    occurrence_walks,
    /// Walks that visited the active prefixes, as those were fewer.
    active_prefix_walks,
    /// Walks that `auto` broke off for the matrix engine, as they outgrew their estimate.
    abandoned_walks,
    /// Strings too short for anchors, which the matrix engine looked up.
    short_strings,
    /// Length classes that the matrix engine split into types.
    length_classes,
    /// Strings of type 1: no window is periodic.
    type_1_strings,
    /// Strings of type 2: some windows are periodic.
    type_2_strings,
    /// Strings of type 3: the whole string is periodic.
    type_3_strings,
    /// Anchors that Node Selection chose for strings of type 1.
    selected_anchors,
    /// Anchors at the edge of a periodic run, for strings of type 2.
    run_edge_anchors,
    /// Pairs of heavy paths that had both occurrences and strings.
    heavy_path_pairs,
    /// Times that the divide-and-conquer on dominance divided.
    dominance_splits,
    /// Boolean products made by visiting the ones of the matrix.
    sparse_products,
    /// Bit-packed Boolean products that added single rows.
    packed_products,
    /// Bit-packed Boolean products that added four rows at once, from tables.
    four_russians_products,
    /// Boolean products made in floating point.
    float_products,
    /// Floating-point products, real or complex, that took Strassen's step.
    strassen_products,
    /// Times that floating-point work was split to keep it exact.
    exactness_splits,
    /// Roots that both the pattern and strings of type 3 had.
    roots,
    /// Strings of type 3 with a large exponent, applied directly.
    large_exponent_strings,
    /// Strings of type 3 with a small exponent, applied directly as that was cheaper.
    shifted_strings,
    /// Products of polynomial matrices by Fourier transforms, for small exponents.
    polynomial_products,
}
