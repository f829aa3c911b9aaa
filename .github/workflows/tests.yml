name: Tests
on: [push, pull_request, workflow_call]
permissions:
  contents: read
jobs:
  tests:
    runs-on: ubuntu-latest
    container:
      image: debian:bookworm
      options: --cap-add SYS_ADMIN --cap-add NET_ADMIN # for a network namespace with only loopback
    steps:
      - run: apt-get update && apt-get install -y git python3-venv build-essential
      - uses: actions/checkout@v5
      - run: git config --global --add safe.directory '*' && .ci/run
