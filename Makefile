SHELL := bash
.SHELLFLAGS := -euo pipefail -c
.PHONY: demo test test-slow test-all test-java test-python test-r test-spark lint lint-java format dist \
	check-dist check-stacks lint-shell javadoc study bench bench-spark fuzz clean system system-dev

PYTHON := $(CURDIR)/.venv/bin/python
# Maven's own JVM is too short-lived to repay the optimising compiler.
export MAVEN_OPTS += -XX:TieredStopAtLevel=1
MAVEN := mvn --batch-mode --no-transfer-progress
# A JVM that fails to start can hang R.
LIMIT := $(shell command -v timeout >/dev/null && echo timeout --foreground 1200)
RSCRIPT := $(LIMIT) Rscript
JAR := py4j-gateway/target/dosetrim.jar
PYTHON_JAR := python-wrapper/src/dosetrim/dosetrim.jar
R_JAR := r-wrapper/inst/java/dosetrim.jar
R_PACKAGE := build/r-library/dosetrim/DESCRIPTION
export R_LIBS := $(CURDIR)/build/r-library$(if $(R_LIBS),:$(R_LIBS))

# Analyse in Python, estimate again in R from the same file, and write a report.
demo: .venv/package $(R_PACKAGE)
	mkdir -p build/demo
	MPLBACKEND=agg $(PYTHON) examples/demo.py build/demo
	$(RSCRIPT) examples/demo.R build/demo

test:
	$(MAKE) SUITE=quick test-all

test-slow:
	$(MAKE) SUITE=slow test-all

test-all: test-java test-python test-r test-spark

SUITE := all
JUNIT_quick := -DexcludedGroups=slow
JUNIT_slow := -Dgroups=slow
PYTEST_quick := -m 'not slow'
PYTEST_slow := -m slow

# Python's tests, the slowest, run beside the rest. Two Maven builds must never overlap.
ifeq ($(MAKECMDGOALS),test-all)
MAKEFLAGS += --jobs=2
test-java: | $(JAR)
test-r: | test-java
test-spark: | test-r
else
.NOTPARALLEL:
endif

# The engine's tests run again on a newer JDK, or on the java that DOSETRIM_TEST_JAVA names.
test-java: system
	$(MAVEN) test $(JUNIT_$(SUITE))
ifneq ($(SUITE),quick)
	java=$$(scripts/other-java.sh); [[ -z $$java ]] || \
		$(MAVEN) test -Djvm="$$java" --projects java-core --also-make -Dtest='!FuzzTest,!ArchitectureTest'
endif

test-python: .venv/tools $(R_PACKAGE)
	cd python-wrapper && $(PYTHON) -m pytest -q $(PYTEST_$(SUITE)) --ignore tests/test_spark.py

test-spark: .venv/tools
	cd python-wrapper && $(PYTHON) -m pytest -q $(PYTEST_$(SUITE)) tests/test_spark.py

test-r: system-dev $(R_PACKAGE)
	cd r-wrapper/tests && DOSETRIM_SUITE=$(SUITE) $(RSCRIPT) testthat.R

lint: lint-java .venv/tools $(R_PACKAGE)
	$(PYTHON) -m ruff check .
	$(PYTHON) -m ruff format --check .
	cd python-wrapper && $(PYTHON) -m mypy
	$(RSCRIPT) scripts/lint.R

# Error Prone's warnings count as failures; -Werror would trip on the notice about the Vector API.
lint-java: system
	rm -rf ./*/target/lint && mkdir -p build
	$(MAVEN) -Plint spotless:check test-compile | tee build/lint.log
	! grep -E '^\[WARNING\] .*\.java:' build/lint.log

# The workflow and the shell scripts. The linters come from conda-forge, through micromamba.
lint-shell: build/shell-linters
	PATH="$</bin:$$PATH" actionlint .github/workflows/*.yml
	$</bin/shellcheck .ci/run scripts/*.sh r-wrapper/configure r-wrapper/configure.win

build/shell-linters:
	micromamba create --quiet --yes --prefix "$(CURDIR)/$@" --channel conda-forge actionlint=1.7 shellcheck

# Format Java and Python, and write R's help pages and NAMESPACE from its comments.
format: .venv/tools $(R_JAR)
	$(MAVEN) spotless:apply
	$(PYTHON) -m ruff format .
	$(RSCRIPT) -e 'roxygen2::roxygenise("r-wrapper")'

# Both packages. The README has the commands for one language, which need no make.
dist:
	@scripts/setup.sh --build
	rm -rf dist && python3 -m venv build/dist-venv
	build/dist-venv/bin/python -m pip install --quiet build
	build/dist-venv/bin/python -m build --outdir dist python-wrapper
	$(RSCRIPT) scripts/dist.R

# Install both packages outside the checkout in every documented way, and check them as PyPI and CRAN do.
# That and check-stacks need micromamba.
check-dist: system-dev dist
	scripts/check-dist.sh

# Test the packages on the oldest and the newest Java, Python and R.
check-stacks: dist
	scripts/check-stack.sh oldest
	scripts/check-stack.sh newest

javadoc: system
	$(MAVEN) --projects java-core --also-make -Dmaven.test.skip=true package javadoc:javadoc

# The figures of docs/validation.md and benchmarks/README.md. It takes about three hours, and resumes.
# Remove build/study to fit afresh.
study: .venv/tools system-dev $(R_PACKAGE)
	$(PYTHON) benchmarks/study/real.py 9
	$(PYTHON) benchmarks/study/hard.py 50 hard fresh
	$(PYTHON) benchmarks/study/hard.py 30 kinds
	$(PYTHON) benchmarks/study/hard.py 20 rough
	$(PYTHON) benchmarks/study/hard.py 1 large
	$(PYTHON) benchmarks/study/spline.py 1000 100
	$(PYTHON) benchmarks/study/paper.py 1000 docs/images/simulation.png
	$(PYTHON) benchmarks/study/inference.py 1000
	$(PYTHON) benchmarks/study/learners.py 150
	$(PYTHON) benchmarks/study/published.py steps 100
	$(PYTHON) benchmarks/study/published.py analysis 50
	$(PYTHON) benchmarks/study/checks.py 100
	$(PYTHON) benchmarks/study/claims.py 500
	$(PYTHON) benchmarks/study/incomplete.py 200
	$(PYTHON) benchmarks/study/panels.py 100
	$(PYTHON) benchmarks/study/censored.py 100
	$(PYTHON) benchmarks/study/censored.py 300 plain:default
	$(PYTHON) -m pip install --quiet doubleml
	$(PYTHON) benchmarks/study/surveys.py 300
	$(PYTHON) benchmarks/study/reviewer.py 500
	$(if $(NMES),MPLBACKEND=agg $(PYTHON) examples/nmes.py $(NMES) build/study)

# The figures of docs/performance.md. NMES=path/to/nmesdata.txt adds that study.
bench: .venv/tools $(R_PACKAGE)
	$(PYTHON) benchmarks/analysis.py $(NMES)
	$(PYTHON) benchmarks/follow_up.py
	$(PYTHON) benchmarks/speed.py

bench-spark: .venv/tools
	$(PYTHON) benchmarks/spark_scaling.py
	mkdir -p build && $(PYTHON) benchmarks/spark_scaling.py analysis

docs/images/effect.png: README.md .venv/tools
	$(PYTHON) scripts/readme_picture.py $< $@

fuzz: system
	$(MAVEN) --projects arrow-schemas test -Dtest=FuzzTest -Dfuzz.runs=2000000

clean:
	rm -rf build dist ./*/target $(PYTHON_JAR) $(dir $(R_JAR))

system:
	@scripts/setup.sh

system-dev: system
	@scripts/setup.sh --dev

$(JAR): LICENSE NOTICE $(wildcard pom.xml */pom.xml) $(shell find */src/main -type f) | system
	$(MAVEN) --quiet -Dmaven.test.skip=true package

$(PYTHON_JAR) $(R_JAR): $(JAR)
	mkdir -p $(@D) && cp $< $@

.venv/package: python-wrapper/pyproject.toml | system $(PYTHON_JAR)
	python3 -m venv .venv
	$(PYTHON) -m pip install --quiet --editable python-wrapper
	touch $@

.venv/tools: requirements-dev.txt .venv/package | system-dev
	$(PYTHON) -m pip install --quiet --requirement $<
	touch $@

$(R_PACKAGE): $(R_JAR) $(wildcard r-wrapper/R/*) r-wrapper/DESCRIPTION r-wrapper/NAMESPACE
	mkdir -p build/r-library
	$(LIMIT) R CMD INSTALL --library=build/r-library r-wrapper
