# Everything is built and installed under out/, except by `make install`.
JAR := inst/java/gkwjava.jar
LIBRARY := $(CURDIR)/out/library
INSTALLED := out/library/gkwjava/DESCRIPTION
TARBALL := gkwjava_$(shell sed -n 's/^Version: //p' DESCRIPTION).tar.gz
CONDA_ENV ?= $(CURDIR)/out/conda
MAVEN := mvn -B -f java/pom.xml
RSCRIPT := R_LIBS="$(LIBRARY)$${R_LIBS:+:$$R_LIBS}" Rscript

# Otherwise callr hides the end of a test's forked child from parallel, which waits for it at exit.
export PROCESSX_NOTIFY_OLD_SIGCHLD := true

.PHONY: demo test install dist check lint format docs bench bench-jmh coverage test-spark jar clean
.PHONY: holdout maven-install test-consumer conda-env test-conda
.PHONY: test-rjava test-javas cross-windows
.NOTPARALLEL:
.DELETE_ON_ERROR:

demo: need-run $(INSTALLED)
	$(RSCRIPT) tools/demo.R out/demo.png

test: need-test $(INSTALLED)
	$(MAVEN) test
	cd tests && NOT_CRAN=true $(RSCRIPT) testthat.R

test-rjava: need-test $(JAR)
	sh tools/test-without-jni.sh

test-javas: need-run $(INSTALLED)
	R_LIBS="$(LIBRARY)$${R_LIBS:+:$$R_LIBS}" sh tools/test-javas.sh /usr/lib/jvm/* "$(CONDA_ENV)/lib/jvm"

cross-windows: need-windows
	sh tools/cross-windows.sh

conda-env:
	sh tools/conda.sh build "$(CONDA_ENV)"

test-conda: need-java conda-env $(JAR)
	sh tools/conda.sh test "$(CONDA_ENV)"

install: need-run $(JAR)
	Rscript tools/install.R

dist: need-dist $(JAR)
	R CMD build .

check: need-check dist
	sh tools/check.sh $(TARBALL)

lint: need-lint $(INSTALLED)
	$(MAVEN) -Plint spotless:check compile
	$(RSCRIPT) tools/lint.R
	sh tools/lint-scripts.sh
	sh tools/lint-c.sh

format: need-java
	$(MAVEN) -q spotless:apply

docs: need-lint
	Rscript -e 'roxygen2::roxygenise()'

bench: need-test $(INSTALLED) bench-jmh
	$(RSCRIPT) bench/run.R

bench-jmh: need-java
	$(MAVEN) -q -Pjmh test-compile exec:exec

coverage: need-test $(INSTALLED)
	$(RSCRIPT) bench/coverage.R
	$(RSCRIPT) bench/regression-coverage.R
	$(RSCRIPT) bench/small-coverage.R
	$(RSCRIPT) bench/group-coverage.R
	$(RSCRIPT) bench/smooth-coverage.R
	$(RSCRIPT) bench/misfit.R

holdout: need-test $(INSTALLED)
	$(RSCRIPT) bench/holdout.R
	$(RSCRIPT) bench/average-holdout.R

test-spark: need-java
	$(MAVEN) -Pspark test

maven-install: need-java
	$(MAVEN) -q -Pinstall -Dmaven.test.skip=true install

test-consumer: maven-install
	mvn -B -f java/consumer/pom.xml test

jar: need-java $(JAR)

clean:
	sh cleanup
	rm -rf out inst/java java/target gkwjava_*.tar.gz

need-%:
	@sh tools/setup.sh $*

# Directories are prerequisites too, so that deleting a file counts as a change.
$(JAR): java/pom.xml $(shell find java/src/main)
	sh tools/build-jar.sh

$(INSTALLED): $(JAR) DESCRIPTION NAMESPACE configure $(wildcard src/*.[ch]) $(shell find R man)
	mkdir -p "$(LIBRARY)"
	R CMD INSTALL --clean --library="$(LIBRARY)" .
