GOLANGCI_LINT := github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0
# ./... passes over testdata, which holds the tests' helpers.
PACKAGES := ./... ./testdata/farmtest

.PHONY: build test lint golden

build:
	CGO_ENABLED=0 go build -trimpath -o bin/rosfarm ./cmd/rosfarm

test:
	go test -race ./...

lint:
	@files=$$(gofmt -l .); test -z "$$files" || { echo "gofmt would change: $$files"; exit 1; }
	go run $(GOLANGCI_LINT) run $(PACKAGES)
	go vet $(PACKAGES)

golden:
	go test ./templates -run TestGolden -update
