GOLANGCI_LINT := github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0
NFPM := github.com/goreleaser/nfpm/v2/cmd/nfpm@v2.48.0
APIDIFF := golang.org/x/exp/cmd/apidiff@v0.0.0-20261121134650-e1094eeca1b5
# The releases, to each of which "make compat" holds this checkout.
RELEASES := 4b37911 8d0b83e
# ./... passes over testdata, which holds the tests' helpers.
PACKAGES := ./... ./testdata/farmtest ./testdata/api ./testdata/compat ./testdata/e2e/... ./testdata/farmloop ./testdata/machine
VERSION ?= $(shell git describe --tags --match 'v*' 2>/dev/null | sed 's/^v//' | grep . || echo 0.0.0+g$$(git rev-parse --short HEAD))
GO_BUILD = CGO_ENABLED=0 go build -trimpath -ldflags '-s -w -X main.version=$(VERSION)'
ARCHES ?= amd64 arm64
FUZZ_FLAGS ?= -fuzztime 3m -fuzzminimizetime 2s

.PHONY: build test test-all test-docker sequences e2e e2e-farm e2e-bench compat api lint conform golden fuzz bench dist dist-check

build:
	$(GO_BUILD) -o bin/rosfarm ./cmd/rosfarm

# -count=1, since the test cache does not notice changes to ../shared.
# -p 4, since many tests wait for other programs.
test:
	go test -race -count=1 -p 4 -short ./... ./testdata/api

# This adds the tests that take long, such as the random sequences and those in a browser.
test-all:
	go test -race -count=1 -timeout 30m ./... ./testdata/api

# These tests change the machine: they leave images, and as root a user in the group docker.
test-docker:
	go test -race -count=1 -timeout 30m ./testdata/e2e/machine ./testdata/e2e/ondocker

SEQUENCES ?= 10000
SEED ?= 1
KINDS ?= loop admins

sequences:
	sh testdata/machine/run.sh $(SEQUENCES) $(SEED) $(KINDS)

# These need ROS_BUILDFARM_DIR; see docs/e2e.md. With CI set, a test that lacks something fails.
E2E = CI=true ROS_BUILDFARM_DIR='$(abspath $(ROS_BUILDFARM_DIR))' go test -count=1 -timeout 3h

e2e:
	$(E2E) -v ./testdata/e2e/...

# This needs REPREPRO_UPDATER_DIR as well; see docs/architecture.md.
e2e-farm:
	REPREPRO_UPDATER_DIR='$(abspath $(REPREPRO_UPDATER_DIR))' $(E2E) -v ./testdata/farmloop

e2e-bench:
	$(E2E) -run '^$$' -bench . -benchtime 3x ./testdata/e2e

compat:
	set -e; for release in $(RELEASES); do sh testdata/compat/run.sh $$release $(APIDIFF); done

api:
	go test -count=1 ./testdata/api -update

lint:
	@files=$$(gofmt -l .); test -z "$$files" || { echo "gofmt would change: $$files"; exit 1; }
	go run $(GOLANGCI_LINT) run $(PACKAGES)
	go vet $(PACKAGES)

# JENKINS_SOURCES is a folder of checkouts; see docs/conformance.md.
conform:
	@test -n '$(JENKINS_SOURCES)' || { echo 'set JENKINS_SOURCES'; exit 1; }
	JENKINS_SOURCES='$(abspath $(JENKINS_SOURCES))' go test -count=1 ./jenkins/internal/xstream -run TestSources -update

golden:
	go test ./templates -run TestGolden -update

fuzz:
	go test ./config/manifest -run '^$$' -fuzz FuzzCondition $(FUZZ_FLAGS)
	go test ./config/manifest -run '^$$' -fuzz FuzzManifest $(FUZZ_FLAGS)
	go test ./config -run '^$$' -fuzz FuzzRules $(FUZZ_FLAGS)
	go test ./templates -run '^$$' -fuzz FuzzMarker $(FUZZ_FLAGS)
	go test ./sync/internal/index -run '^$$' -fuzz FuzzPackages $(FUZZ_FLAGS)
	go test ./sync/internal/index -run '^$$' -fuzz FuzzRelease $(FUZZ_FLAGS)
	go test ./sync/internal/index -run '^$$' -fuzz FuzzPrimary $(FUZZ_FLAGS)
	go test ./sync/internal/index -run '^$$' -fuzz FuzzRepomd $(FUZZ_FLAGS)

# PEER is a PYTHONPATH with ros_buildfarm; ONLY picks parts; FARM replaces Jazzy in the first. See docs/performance.md.
bench: build
	go run ./cmd/internal/bench -peer '$(PEER)' -only '$(ONLY)' $(if $(FARM),-farm '$(FARM)')

dist: build
	rm -rf dist
	set -e; for arch in $(ARCHES); do \
	  name=rosfarm_$(VERSION)_linux_$$arch; dir=dist/$$name; \
	  mkdir -p $$dir/man $$dir/completions; \
	  GOOS=linux GOARCH=$$arch $(GO_BUILD) -o $$dir/rosfarm ./cmd/rosfarm; \
	  bin/rosfarm man $$dir/man; gzip -9n $$dir/man/*; \
	  for shell in bash zsh fish; do bin/rosfarm completion $$shell >$$dir/completions/rosfarm.$$shell; done; \
	  cp -r README.md docs $$dir; \
	  tar -C dist --owner=0 --group=0 -czf $$dir.tar.gz $$name; \
	  (cd $$dir && ARCH=$$arch VERSION=$(VERSION) go run $(NFPM) package --config ../../cmd/rosfarm/packaging/nfpm.yaml --packager deb --target ..); \
	  rm -r $$dir; \
	done

# Runs the binary of this machine's .deb outside the checkout.
dist-check: dist
	set -e; dir=$$(mktemp -d); trap 'rm -rf "$$dir"' EXIT; \
	dpkg-deb --extract dist/*_$$(go env GOARCH).deb "$$dir"; cd "$$dir"; \
	test -f usr/share/man/man1/rosfarm.1.gz; test -f usr/share/doc/rosfarm/docs/systemd/rosfarm.timer; \
	usr/bin/rosfarm version; usr/bin/rosfarm init farm; usr/bin/rosfarm plan farm/index.yaml; usr/bin/rosfarm generate farm/index.yaml --out out
