# A tag such as v0.2.0 makes a draft release, with the Debian package, the zip for Windows and the page.
name: Release

on:
  push:
    tags: ['v*']
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - name: Check that the tag is this version
        if: github.ref_type == 'tag'
        run: grep -F "project(texact VERSION ${GITHUB_REF_NAME#v} " CMakeLists.txt
      - name: Test and pack for Debian
        run: scripts/test && cpack --config build/CPackConfig.cmake -B build
      - name: Pack for Windows, and test under Wine
        run: scripts/test-windows
      - name: Build the page
        run: scripts/build-web
      - name: Gather the files
        run: |
          mkdir release
          cp build/texact_*.deb build-windows/texact-windows.zip build-web/texact.html release/
          cd release
          sha256sum -- * >../SHA256SUMS
          mv ../SHA256SUMS .
      - uses: actions/upload-artifact@v4
        with:
          name: release
          path: release
          if-no-files-found: error

  publish:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          name: release
      - run: gh release create "$GITHUB_REF_NAME" --draft --verify-tag --notes 'CHANGELOG.md says what has changed.' -- *
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
