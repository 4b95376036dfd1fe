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

  debian:
    name: Everything, on a fresh Debian
    runs-on: ubuntu-latest
    timeout-minutes: 45
    container: debian:bookworm
    steps:
      - uses: actions/checkout@v4
      - run: scripts/test
