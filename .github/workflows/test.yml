name: test

on: [push, pull_request]

permissions:
  contents: read

jobs:
  # The postgres images are Debian with the PostgreSQL project's package repository, from which
  # scripts/test installs the headers, PostGIS and pg_cron that match the server.
  server:
    name: PostgreSQL ${{ matrix.postgres }}
    runs-on: ubuntu-latest
    timeout-minutes: 30
    container: postgres:${{ matrix.postgres }}-bookworm
    strategy:
      fail-fast: false
      matrix:
        postgres: [14, 15, 16, 17, 18]
    steps:
      - uses: actions/checkout@v4
      - run: scripts/test regress postgis server recipes

  # The release tests build each release from git's history. Without git in the container, the
  # checkout would be an archive. GitHub sets CI, so a skipped test fails the job.
  debian:
    name: Everything, on a fresh Debian for ${{ matrix.processor }}
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 45
    container: debian:bookworm
    strategy:
      fail-fast: false
      matrix:
        include:
          - {processor: x86-64, runner: ubuntu-latest}
          - {processor: ARM, runner: ubuntu-24.04-arm}
    steps:
      - run: apt-get update && apt-get install -y --no-install-recommends git ca-certificates
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: scripts/test
