#!/usr/bin/env bash
# Installs what changing the Rust sources needs: the wasm32 target, clippy, rustfmt, wasm-pack and
# wasm-bindgen. Safe to run again. It prints a PATH to use, so call it as
#
#   PATH=$(scripts/setup-rust.sh)
set -euo pipefail
exec 3>&1 1>&2

target=wasm32-unknown-unknown
wasm_pack=0.15.1
wasm_bindgen=$(sed -n 's/^wasm-bindgen = "=\(.*\)"/\1/p' "$(dirname "$0")/../Cargo.toml")
export PATH=$PATH:${CARGO_HOME:-$HOME/.cargo}/bin

# For Debian 12 where rustup has nothing to download from: Debian's compiler, with the target's
# standard library built from Debian's sources. Needs root.
build_target_on_debian() {
  export PATH=/usr/bin:$PATH
  if [ ! -d /usr/lib/rustlib/src/rust/library/vendor ] || [ ! -e /usr/bin/rust-lld ]; then
    apt-get update -q
    apt-get install -y -q rustc-web cargo-web rust-web-src rust-web-llvm rust-web-clippy rustfmt-web lld-22
  fi
  local sysroot libdir probe
  sysroot=$(rustc --print sysroot)
  libdir=$sysroot/lib/rustlib/$target/lib
  [ "$(cat "$libdir/built-by" 2>/dev/null)" = "$(rustc -V)" ] && return

  probe=$(mktemp -d)
  cargo init -q --lib --vcs none --name std_probe "$probe"
  # Bitcode is embedded so that release builds can use link-time optimisation.
  (cd "$probe" && RUSTC_BOOTSTRAP=1 CARGO_TARGET_DIR=target RUSTFLAGS="-Ctarget-feature=+simd128 -Cembed-bitcode=yes" \
    cargo build --offline --release --target $target -Zbuild-std=std,panic_abort \
    --config 'source.crates-io.replace-with="debian"' \
    --config "source.debian.directory=\"$sysroot/lib/rustlib/src/rust/library/vendor\"")
  rm -rf "$libdir"
  mkdir -p "$libdir"
  find "$probe/target/$target/release/deps" -name '*.rlib' ! -name 'libstd_probe*' -exec cp {} "$libdir" \;
  rustc -V > "$libdir/built-by"
  rm -rf "$probe"
}

# Unoptimised builds install several times faster and run quickly enough. A tool's own lock file can
# name a version that has been withdrawn, hence the second try.
install_tool() {
  local binary=$1 crate=$2 version=$3
  [ "$("$binary" --version 2>/dev/null)" = "$binary $version" ] && return
  local install=(cargo install --force --debug "$crate" --version "$version" --bin "$binary")
  "${install[@]}" --locked || "${install[@]}"
}

if [ ! -d "$(rustc --target $target --print target-libdir 2>/dev/null)" ]; then
  rustup target add $target || build_target_on_debian
fi
{ cargo clippy --version && cargo fmt --version; } > /dev/null || rustup component add clippy rustfmt
install_tool wasm-pack wasm-pack "$wasm_pack"
install_tool wasm-bindgen wasm-bindgen-cli "$wasm_bindgen"
echo "$PATH" >&3
