name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  x86:
    runs-on: ubuntu-24.04
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0 # The API check builds the released commit.
      - uses: actions/setup-java@v5
        with:
          distribution: temurin
          cache: maven
          # The last one becomes the default, and the analysers need 17.
          java-version: |
            25
            17
      - run: JDK25_HOME="$JAVA_HOME_25_X64" bash .ci/run

  # Debian has a package of herd7, so these tests run in its container.
  litmus:
    runs-on: ubuntu-24.04
    container: debian:forky
    timeout-minutes: 10
    steps:
      - run: apt-get update && apt-get install -y --no-install-recommends herdtools7
      - uses: actions/checkout@v5
      - run: bash stress-tests/litmus/run

  core:
    runs-on: ${{ matrix.system }}
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        system: [windows-2025, macos-15]
        java: [17, 25]
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-java@v5
        with:
          distribution: temurin
          cache: maven
          java-version: ${{ matrix.java }}
      - run: ./mvnw -B -ntp -pl core test

  # ARM reorders more than x86 does, so a missing release or acquire can show only here.
  arm:
    runs-on: ubuntu-24.04-arm
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        java: [17, 25]
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-java@v5
        with:
          distribution: temurin
          cache: maven
          java-version: ${{ matrix.java }}
      - run: ./mvnw -B -ntp verify
      - run: ./mvnw -B -ntp -Pstress test -pl stress-tests -am
      - run: java -jar stress-tests/target/stress.jar jcstress full
