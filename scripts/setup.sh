# shellcheck shell=bash
# Functions that install what is missing and say so, and one that runs a script beside another. The other scripts source
# this one, which moves to the project's root.

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit

readonly WASM_TARGET=wasm32-unknown-unknown
readonly TRUNK_VERSION=0.21.14
readonly BINARYEN_VERSION=132
readonly CARGO_BIN=${CARGO_HOME:-$HOME/.cargo}/bin
readonly TOOLS=${XDG_DATA_HOME:-$HOME/.local/share}/scope-garch
readonly VENV=$TOOLS/venv
# The browser driver needs this Node.
readonly LEAST_NODE=20
readonly RELEASES=${SCOPE_RELEASES:-https://github.com}
# scripts/with-node has the same folder.
readonly NODE_BIN=$TOOLS/node/node_modules/.bin
export PATH=$NODE_BIN:$CARGO_BIN:$PATH

say() { echo "==> $*" >&2; }
fail() { echo "error: $*" >&2; exit 1; }
has() { command -v "$1" >/dev/null; }
is_debian() { grep -qsx 'ID=debian' /etc/os-release; }
as_root() { if ((EUID == 0)); then "$@"; else sudo "$@"; fi; }

# alongside COMMAND...: runs it in the background, on the cores that the rest of the script leaves idle. When the script
# ends it waits for the command, shows its output, and fails if either has failed.
alongside() {
    ALONGSIDE_LOG=$(mktemp)
    nice -n 19 "$@" >"$ALONGSIDE_LOG" 2>&1 &
    ALONGSIDE_JOB=$!
    trap finish_alongside EXIT
}

finish_alongside() {
    local status=$?
    wait "$ALONGSIDE_JOB" || status=1
    cat "$ALONGSIDE_LOG"
    rm -f "$ALONGSIDE_LOG"
    exit "$status"
}

# install_packages WHAT PACKAGE...
install_packages() {
    local what=$1
    shift
    is_debian || fail "$what is missing. Install it, put it on PATH, and run this again."
    say "Installing $what (Debian packages: $*)"
    as_root apt-get update -qq
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

# These tools run for a few seconds, so a quick build beats a quick binary.
install_crate() {
    say "Installing $1 into $CARGO_BIN (compiles for a few minutes)"
    CARGO_PROFILE_RELEASE_LTO=off CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_PROFILE_RELEASE_CODEGEN_UNITS=16 \
        cargo install --quiet --force "$@"
}

# install_prebuilt TOOL PATH_OF_ARCHIVE: fails, and leaves nothing, unless it can be fetched and runs here.
install_prebuilt() {
    local tool=$1 folder status=1
    folder=$(mktemp -d)
    if curl --fail --silent --location --connect-timeout 5 --max-time 120 "$RELEASES/$2" | tar -xz -C "$folder" 2>/dev/null; then
        local binary
        binary=$(find "$folder" -type f -name "$tool")
        "$binary" --version >/dev/null 2>&1 && mkdir -p "$CARGO_BIN" && install "$binary" "$CARGO_BIN" && status=0
    fi
    rm -rf "$folder"
    ((status == 0)) && say "Installed a prebuilt $tool into $CARGO_BIN"
}

# As the tools' release archives name it.
platform() {
    local processor
    processor=$(uname -m | sed s/arm64/aarch64/)
    if [[ $(uname -s) == Darwin ]]; then echo "$processor-apple-darwin"; else echo "$processor-unknown-linux-musl"; fi
}

node_version() { node -p 'parseInt(process.versions.node)' 2>/dev/null || echo 0; }

need_npm() { { has node && has npm; } || install_packages "Node.js 18 or later" nodejs npm; }

need_node() {
    need_npm
    (($(node_version) >= LEAST_NODE)) && return
    say "Node $(node_version) is too old. Installing the npm package node@22 into $TOOLS/node"
    npm install --silent --prefix "$TOOLS/node" node@22
    hash -r
    (($(node_version) >= LEAST_NODE)) || fail "Node.js $LEAST_NODE or later is needed. Install it, and run this again."
}

need_c_compiler() { has cc || install_packages "a C compiler" gcc libc6-dev; }

need_wasm_target() {
    has rustup || fail "Rust is missing. Install it from https://rustup.rs and run this again."
    compgen -G "$(rustc --print target-libdir --target $WASM_TARGET)/libstd-*" >/dev/null && return
    say "Installing the $WASM_TARGET target with rustup"
    rustup target add $WASM_TARGET && return
    is_debian || fail "rustup could not install $WASM_TARGET."
    say "rustup could not. Installing Debian's Rust, with a wasm standard library, as the toolchain debian-wasm"
    as_root scripts/debian-wasm-toolchain
    rustup toolchain link debian-wasm /usr
    # An override, so that a plain `trunk serve` works in this folder from now on.
    rustup override set debian-wasm
}

need_wasm_opt() {
    local launcher=$CARGO_BIN/wasm-opt
    # A bare link would run under the system's Node, so it is replaced.
    [[ ! -L $launcher && $(wasm-opt --version 2>/dev/null) == *"version $BINARYEN_VERSION"* ]] && return
    say "Installing wasm-opt (npm package binaryen) into $TOOLS, with a launcher in $CARGO_BIN"
    npm install --silent --prefix "$TOOLS" "binaryen@$BINARYEN_VERSION.0.0"
    mkdir -p "$CARGO_BIN"
    rm -f "$launcher"
    # It is a Node program, and a plain `trunk serve` must find the same Node as these scripts.
    printf '#!/usr/bin/env bash\nPATH=%q:$%s exec %q "$@"\n' "$NODE_BIN" PATH "$TOOLS/node_modules/.bin/wasm-opt" >"$launcher"
    chmod +x "$launcher"
}

need_page_tools() {
    need_c_compiler
    need_node
    need_wasm_target
    has trunk ||
        install_prebuilt trunk "trunk-rs/trunk/releases/download/v$TRUNK_VERSION/trunk-$(platform).tar.gz" ||
        install_crate "trunk@$TRUNK_VERSION" --locked --no-default-features
    # The command must be the very version of the library.
    local bindgen
    bindgen=$(sed -n '/^name = "wasm-bindgen"$/{n;s/version = "\(.*\)"/\1/p;}' Cargo.lock)
    [[ $(wasm-bindgen --version 2>/dev/null) == *" $bindgen"* ]] ||
        install_prebuilt wasm-bindgen "wasm-bindgen/wasm-bindgen/releases/download/$bindgen/wasm-bindgen-$bindgen-$(platform).tar.gz" ||
        install_crate "wasm-bindgen-cli@$bindgen" --bin wasm-bindgen
    need_wasm_opt
}

need_npm_packages() {
    need_node
    [[ node_modules/.package-lock.json -nt package-lock.json ]] && return
    say "Installing the browser drivers and linters of package.json into node_modules"
    npm ci --silent
}

need_chromium() {
    need_npm_packages
    node tests/browser/support/locate.js chromium >/dev/null 2>&1 ||
        install_packages "Chromium or Chrome (or set CHROMIUM to its path)" chromium fonts-dejavu-core
}

# Off Debian the smoke test skips itself when there is no Firefox.
need_firefox() {
    node tests/browser/support/locate.js firefox >/dev/null 2>&1 || ! is_debian || install_packages Firefox firefox-esr
}

need_python() { python3 -c 'import ensurepip' 2>/dev/null || install_packages "Python 3 with venv" python3 python3-venv; }

need_python_packages() {
    local present package missing=()
    present=$("$VENV/bin/pip" list --disable-pip-version-check --format=freeze 2>/dev/null || true)
    for package; do grep -qi "^$package==" <<<"$present" || missing+=("$package"); done
    ((${#missing[@]} == 0)) && return
    need_python
    say "Installing Python packages into $VENV: ${missing[*]}"
    python3 -m venv "$VENV"
    "$VENV/bin/pip" install --quiet --disable-pip-version-check "${missing[@]}"
}

# All that builds, tests and lints the Python package.
need_python_tools() { need_python_packages maturin pytest ruff mypy numpy pandas pandas-stubs matplotlib arch; }

need_shellcheck() { has shellcheck || install_packages ShellCheck shellcheck; }

need_test_tools() {
    need_page_tools
    need_chromium
    need_firefox
    need_python_tools
}
