name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
        with:
          # A benchmark compares this code with the first release, and a test installs it by git URL.
          fetch-depth: 0
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          # The oldest Node that Hedgerow starts from. Its own Node arrives through npm.
          node-version: 20
          cache: npm
      - run: .ci/run
