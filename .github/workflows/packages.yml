# Builds, tests and keeps both packages on each system. actionlint checks this file, but it has not
# been run: see docs/installing.md.
name: packages

on: [push, pull_request, workflow_dispatch]

permissions:
  contents: read

jobs:
  packages:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: "21"
          cache: maven
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - uses: r-lib/actions/setup-pandoc@v2
      - uses: r-lib/actions/setup-r@v2
        with:
          use-public-rspm: true

      - name: Tell R of this Java
        if: runner.os == 'Linux'
        run: sudo R CMD javareconf JAVA_HOME="$JAVA_HOME"
      - name: Install OpenMP, for the boosters that the tests use
        if: runner.os == 'macOS'
        run: brew install libomp
      - uses: r-lib/actions/setup-r-dependencies@v2
        with:
          working-directory: r-wrapper
      - name: Install Python's tools
        run: python -m pip install build twine --requirement requirements-dev.txt

      - name: Test the engine
        run: mvn --batch-mode --no-transfer-progress test -DexcludedGroups=slow
      - name: Build the packages
        run: |
          python -m build --outdir dist python-wrapper
          Rscript scripts/dist.R
          twine check --strict dist/dosetrim-*
      - uses: actions/upload-artifact@v4
        with:
          name: packages-${{ matrix.os }}
          path: dist/
          if-no-files-found: error

      - name: Install the packages
        run: |
          python -m pip install dist/*.whl
          R CMD INSTALL dist/dosetrim_*.tar.gz
      - name: Test the Python package
        working-directory: python-wrapper
        run: python -m pytest -q -m 'not slow' --ignore tests/test_spark.py
      - name: Test the R package
        if: ${{ !cancelled() }}
        working-directory: r-wrapper/tests
        env:
          DOSETRIM_SUITE: quick
        run: Rscript testthat.R
