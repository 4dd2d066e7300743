//! Feature hashing. Trained models depend on these exact values, so they cannot come from a crate
//! that is free to change its algorithm.

pub const fn mix(seed: u64, value: u64) -> u64 {
    let mixed = (seed.rotate_left(23) ^ value).wrapping_add(0x2545_f491_4f6c_dd1d).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    mixed ^ (mixed >> 32)
}

pub fn hash_text(text: &str) -> u64 {
    hash_bytes(text.as_bytes())
}

pub fn hash_bytes(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0x51, |seed, &byte| mix(seed, byte.into()))
}

/// An array of feature hashes, one for each bracketed template; a template's place is part of its hash.
#[macro_export]
macro_rules! features {
    ($([$($atom:expr),*]),* $(,)?) => {{
        let mut template = 0u64;
        [$({
            template += 1;
            let hash = $crate::hashing::mix(0, template);
            $(let hash = $crate::hashing::mix(hash, $atom as u64);)*
            hash
        }),*]
    }};
}
pub use features;
