//! The committed header is the one that the sources give.

use std::{env, fs, path::Path};

#[test]
fn the_header_is_current() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let config = cbindgen::Config::from_file(root.join("src/ffi/cbindgen.toml")).unwrap();
    let builder = cbindgen::Builder::new().with_config(config);
    let mut fresh = Vec::new();
    builder.with_src(root.join("src/ffi/mod.rs")).generate().unwrap().write(&mut fresh);

    let header = root.join("include/edsm.h");
    if env::var_os("EDSM_UPDATE").is_some() {
        fs::write(&header, &fresh).unwrap();
    }
    assert!(
        fs::read(header).unwrap() == fresh,
        "include/edsm.h is stale: run EDSM_UPDATE=1 cargo test --test abi"
    );
}
