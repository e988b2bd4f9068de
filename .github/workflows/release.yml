# Builds the command and the native library on six platforms, packs the libraries into the jars,
# tries the plain jar on each platform, and attaches everything to a draft release.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  native:
    strategy:
      matrix:
        include: &platforms
          - { platform: linux-x86_64, runner: ubuntu-22.04 }
          - { platform: linux-aarch64, runner: ubuntu-22.04-arm }
          - { platform: macos-x86_64, runner: macos-15-intel }
          - { platform: macos-aarch64, runner: macos-15 }
          - { platform: windows-x86_64, runner: windows-2022 }
          - { platform: windows-aarch64, runner: windows-11-arm }
    runs-on: ${{ matrix.runner }}
    env:
      PLATFORM: ${{ matrix.platform }}
      MACOSX_DEPLOYMENT_TARGET: "11.0"
    steps:
      - uses: actions/checkout@v4
      - name: Link the C runtime statically
        if: runner.os == 'Windows'
        run: echo "RUSTFLAGS=-C target-feature=+crt-static" >> "$GITHUB_ENV"
      - run: cargo build --release --locked
      - name: Collect the library and the command
        run: |
          mkdir -p "native/$PLATFORM" command
          find target/release -maxdepth 1 \( -name '*finowl_jni.so' -o -name '*finowl_jni.dylib' -o -name 'finowl_jni.dll' \) \
            -exec cp {} "native/$PLATFORM/" \;
          tar -czf "command/finowl-$PLATFORM.tar.gz" COPYING COPYING.LESSER \
            -C target/release "finowl$([[ $PLATFORM == windows-* ]] && echo .exe)"
      - uses: actions/upload-artifact@v4
        with:
          name: native-${{ matrix.platform }}
          path: native
          if-no-files-found: error
      - uses: actions/upload-artifact@v4
        with:
          name: release-${{ matrix.platform }}
          path: command

  jars:
    needs: native
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with: { distribution: temurin, java-version: 17 }
      - uses: gradle/actions/setup-gradle@v4
        with: { gradle-version: "8.14" }
      - uses: actions/download-artifact@v4
        with: { pattern: native-*, path: native, merge-multiple: true }
      - run: |
          gradle -PnativeDir=native jar :finowl:trial
          mkdir jars
          cp {java,protege-plugin,robot-plugin}/build/libs/*.jar jars/
      - uses: actions/upload-artifact@v4
        with: { name: release-jars, path: jars }
      - uses: actions/upload-artifact@v4
        with: { name: trial, path: java/build/trial }

  trial:
    needs: jars
    strategy:
      fail-fast: false
      matrix:
        include: *platforms
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/setup-java@v4
        with: { distribution: microsoft, java-version: 21 }
      - uses: actions/download-artifact@v4
        with: { name: trial }
      - run: java -cp '*' Example.java mentors.ofn | grep 'Employee is a Mentor'

  draft:
    if: github.ref_type == 'tag'
    needs: trial
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with: { pattern: release-*, path: files, merge-multiple: true }
      - run: gh release create "$GITHUB_REF_NAME" files/* --draft --repo "$GITHUB_REPOSITORY"
        env:
          GH_TOKEN: ${{ github.token }}
