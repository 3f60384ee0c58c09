name: Test and package

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  build:
    name: ${{ matrix.system }}
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        include:
          - { system: linux, runner: ubuntu-24.04, steps: "", targets: deb rpm tar }
          - { system: windows, runner: windows-latest, steps: go browser, targets: installer zip }
          - { system: macos, runner: macos-latest, steps: go race browser, targets: dmg }
    defaults:
      run:
        shell: bash
    steps:
      - name: Keep line endings as they are committed
        run: git config --global core.autocrlf false
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-go@v6
        with:
          go-version: "1.26.x"
      - uses: actions/setup-node@v5
        with:
          node-version: 22
          cache: npm
          cache-dependency-path: frontend/package-lock.json
      - name: Install NSIS
        if: matrix.system == 'windows'
        run: |
          choco install nsis --yes --no-progress
          echo 'C:\Program Files (x86)\NSIS' >> "$GITHUB_PATH"
      - name: Test
        run: go run ./build test ${{ matrix.steps }}
      - name: Package
        run: go run ./build package ${{ matrix.targets }}
        env:
          SATCHEL_VERSION: ${{ github.ref_type == 'tag' && github.ref_name || '' }}
      - name: Install, and run a command
        run: |
          go run ./build install
          case "$RUNNER_OS" in
            Linux) ~/.local/bin/satchel version ;;
            macOS) ~/Applications/Satchel.app/Contents/MacOS/satchel version ;;
            Windows) "$LOCALAPPDATA/Programs/Satchel/bin/satchel.exe" version ;;
          esac
      - uses: actions/upload-artifact@v4
        with:
          name: satchel-${{ matrix.system }}
          path: build/bin/packages
          if-no-files-found: error
