name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
        with:
          # `cargo xtask released` takes the releases from the history.
          fetch-depth: 0
      - run: bash .ci/run

  schemas:
    if: github.event_name == 'pull_request'
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - run: cargo run -p xsdbind -- generate --check --format github
      - run: cargo run -p xsdbind -- diff --against "origin/$GITHUB_BASE_REF" --fail-on rust --format github
