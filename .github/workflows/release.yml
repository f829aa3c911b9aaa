name: Release
on:
  push:
    tags: ["v*"]
permissions:
  contents: write
jobs:
  tests:
    uses: ./.github/workflows/tests.yml
  release:
    needs: tests
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - name: The tag is the manifest's version
        run: test "v$(jq -r .version custom_components/lg_serial/manifest.json)" = "$GITHUB_REF_NAME"
      - run: scripts/package
      - run: gh release create "$GITHUB_REF_NAME" dist/lg_serial.zip --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
