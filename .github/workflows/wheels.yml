# Builds the Python package for each system and tries it there. The files are kept as the run's artifacts, and nothing
# is published.
name: Wheels

on:
  push:
    tags: ["v*"]
  pull_request:
    paths: [python/**, Cargo.toml, .github/workflows/wheels.yml]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  wheel:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-latest, target: x86_64 }
          - { os: ubuntu-24.04-arm, target: aarch64 }
          - { os: macos-latest, target: universal2-apple-darwin }
          - { os: windows-latest, target: x64 }
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.target }}
          manylinux: auto
          args: --release --manifest-path python/Cargo.toml --out wheels
      - name: Try the wheel
        shell: bash
        run: |
          python -m venv environment
          python=$(ls environment/bin/python environment/Scripts/python.exe 2>/dev/null || true)
          "$python" -m pip install wheels/*.whl
          "$python" -I python/tests/bare_install.py www/samples/sp500-2014.csv
      - uses: actions/upload-artifact@v7
        with:
          name: wheel-${{ matrix.os }}
          path: wheels

  sdist:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: PyO3/maturin-action@v1
        with:
          command: sdist
          args: --manifest-path python/Cargo.toml --out wheels
      - uses: actions/upload-artifact@v7
        with:
          name: sdist
          path: wheels
