name: Test, build and release

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, windows-2025, macos-15, macos-15-intel]
        include:
          # An older system than the runner, as the bundle needs a C library as new as its builder's.
          # The check of the bundle makes namespaces, which needs the privilege.
          - os: ubuntu-24.04
            image: "ubuntu:22.04"
    runs-on: ${{ matrix.os }}
    container:
      image: ${{ matrix.image || '' }} # with no image, the job runs on the runner itself
      options: --privileged
    timeout-minutes: 120
    defaults:
      run:
        shell: bash
    env:
      HAS_CERTIFICATE: ${{ secrets.MACOS_CERTIFICATE != '' }}
    steps:
      - name: Fill the bare container
        if: runner.os == 'Linux'
        env:
          DEBIAN_FRONTEND: noninteractive
        run: |
          apt-get update
          apt-get install -y --no-install-recommends binutils ca-certificates git gpg-agent software-properties-common xauth xvfb
          # setup-python would take the host's Python, which needs a newer C library than this.
          add-apt-repository -y ppa:deadsnakes/ppa
          apt-get install -y --no-install-recommends python3.11 python3.11-venv libpython3.11
          printf '#!/bin/sh\nexec /usr/bin/python3.11 "$@"\n' >/usr/local/bin/python
          chmod +x /usr/local/bin/python
          echo LANG=C.UTF-8 >>"$GITHUB_ENV"
      - uses: actions/checkout@v6
      - if: runner.os != 'Linux'
        uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - if: runner.os == 'Linux'
        run: python packaging/dev.py lint
      - run: python packaging/dev.py test

      - name: Install NSIS
        if: runner.os == 'Windows'
        run: choco install nsis --yes --no-progress
      - name: Set up signing and notarising
        if: runner.os == 'macOS' && env.HAS_CERTIFICATE == 'true' && github.ref_type == 'tag'
        env:
          CERTIFICATE: ${{ secrets.MACOS_CERTIFICATE }}
          CERTIFICATE_PASSWORD: ${{ secrets.MACOS_CERTIFICATE_PASSWORD }}
          IDENTITY: ${{ secrets.MACOS_SIGNING_IDENTITY }}
          APPLE_ID: ${{ secrets.APPLE_ID }}
          APPLE_TEAM_ID: ${{ secrets.APPLE_TEAM_ID }}
          APPLE_APP_PASSWORD: ${{ secrets.APPLE_APP_PASSWORD }}
        run: |
          password=$(uuidgen)
          keychain=$RUNNER_TEMP/signing.keychain-db
          security create-keychain -p "$password" "$keychain"
          security set-keychain-settings -lut 7200 "$keychain"
          security unlock-keychain -p "$password" "$keychain"
          security list-keychains -d user -s "$keychain" login.keychain
          echo "$CERTIFICATE" | base64 --decode >"$RUNNER_TEMP/certificate.p12"
          security import "$RUNNER_TEMP/certificate.p12" -k "$keychain" -P "$CERTIFICATE_PASSWORD" -T /usr/bin/codesign
          security set-key-partition-list -S apple-tool:,apple: -s -k "$password" "$keychain"
          echo "MACOS_SIGNING_IDENTITY=$IDENTITY" >>"$GITHUB_ENV"
          if [ -n "$APPLE_ID" ]; then
            xcrun notarytool store-credentials shepherd --apple-id "$APPLE_ID" --team-id "$APPLE_TEAM_ID" --password "$APPLE_APP_PASSWORD"
            echo "MACOS_NOTARY_PROFILE=shepherd" >>"$GITHUB_ENV"
          fi
      - run: python packaging/dev.py build

      - name: Unpack and self-test
        if: runner.os == 'Linux'
        run: packaging/check_linux.sh
      - name: Install, self-test and uninstall
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          function Invoke-Checked($program, $argument) {
            $process = Start-Process $program -ArgumentList $argument -Wait -PassThru
            Get-Content "$env:LOCALAPPDATA\Shepherd\Logs\shepherd.log" -ErrorAction Ignore
            if ($process.ExitCode -ne 0) { throw "$program exited with $($process.ExitCode)" }
          }
          $folder = "$env:LOCALAPPDATA\Programs\Shepherd"
          Invoke-Checked (Get-Item dist\Shepherd-*-setup.exe).FullName /S
          Invoke-Checked "$folder\shepherd-gui.exe" --self-test
          Invoke-Checked "$folder\shepherd.exe" examples
          Invoke-Checked "$folder\uninstall.exe" /S
          if (Test-Path "$folder\shepherd-gui.exe") { throw "The uninstaller left the program" }
      - name: Install and self-test
        if: runner.os == 'macOS'
        run: |
          patiently() {
            for pause in 5 10 20 40; do "$@" && return; sleep "$pause"; done
            "$@"
          }
          patiently hdiutil attach dist/Shepherd-*.dmg -mountpoint "$RUNNER_TEMP/image" -nobrowse
          ditto "$RUNNER_TEMP/image/Shepherd.app" /Applications/Shepherd.app
          patiently hdiutil detach "$RUNNER_TEMP/image"
          /Applications/Shepherd.app/Contents/MacOS/shepherd-gui --self-test
          /Applications/Shepherd.app/Contents/MacOS/shepherd examples

      - name: Check that the tag is the version
        if: github.ref_type == 'tag'
        run: ls dist/Shepherd-"${GITHUB_REF_NAME#v}"-*
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.os }}
          path: dist/Shepherd-*
          if-no-files-found: error
          overwrite: true

  release:
    # Whichever systems passed are released, and running a failed one again adds its installer.
    if: ${{ !cancelled() && github.ref_type == 'tag' }}
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          path: installers
          merge-multiple: true
      - env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          ls installers/Shepherd-*
          gh release view "$GITHUB_REF_NAME" >/dev/null 2>&1 || gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes
          gh release upload "$GITHUB_REF_NAME" installers/Shepherd-* --clobber
