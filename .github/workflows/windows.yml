name: Windows

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    runs-on: windows-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: python packaging/run.py test

  bundle:
    runs-on: windows-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: choco install nsis --yes --no-progress
      - name: Build, and self-test the folder
        run: python packaging/run.py bundle
      - name: Install, self-test with no Python on the PATH, and uninstall
        shell: pwsh
        run: |
          function Invoke-Program($program, $arguments) {
            $process = Start-Process $program $arguments -Wait -PassThru
            if ($process.ExitCode) { throw "$program ended with code $($process.ExitCode)" }
          }
          $folder = Join-Path $env:RUNNER_TEMP "Équipe à Zürich"
          Invoke-Program (Get-Item dist\*-setup.exe).FullName "/S /D=$folder"
          $env:PATH = "$env:SystemRoot\System32"
          Invoke-Program "$folder\CallRoster.exe" "--self-test"
          Invoke-Program "$folder\Uninstall.exe" "/S"
          if (Test-Path "$folder\_internal") { throw "The uninstaller left the program behind" }
      - uses: actions/upload-artifact@v6
        with:
          name: callroster-windows
          path: |
            dist/*.zip
            dist/*-setup.exe
          if-no-files-found: error
