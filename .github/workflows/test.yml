name: test

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      # The oldest Rust that we support on every system, and the newest on one.
      matrix:
        include:
          - { os: ubuntu-latest, rust: "1.95" }
          - { os: macos-latest, rust: "1.95" }
          - { os: windows-latest, rust: "1.95" }
          - { os: ubuntu-latest, rust: stable }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    env:
      RUSTUP_TOOLCHAIN: ${{ matrix.rust }}
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - run: rustup toolchain install ${{ matrix.rust }} --profile minimal --no-self-update
      - run: cargo test --locked --no-fail-fast

  python:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    env:
      RUSTUP_TOOLCHAIN: "1.95"
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --no-self-update
      - name: Build the command, which the tests compare with
        run: cargo build --locked
      - run: python3 -m venv .venv
      - run: .venv/bin/pip install . pytest --requirement scripts/requirements.txt
      - run: .venv/bin/pytest
