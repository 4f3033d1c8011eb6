# The reference cases and check_plan.py, which conformance tests read.
PIPEPLAN_SHARED ?= $(abspath ../shared)
export PIPEPLAN_SHARED
export CGO_ENABLED = 0

.PHONY: build test lint conformance

build:
	go build -o bin/ ./cmd/pipeplan

# Needs only Go.
test:
	go test ./...

lint:
	@unformatted=$$(gofmt -l $$(go list -tags conformance -f '{{.Dir}}/*.go' ./...)) && test -z "$$unformatted" || { echo "not gofmt-ed: $$unformatted"; exit 1; }
	go vet -tags conformance ./...
	go tool staticcheck -tags conformance ./...

# Needs $(PIPEPLAN_SHARED) and the programs that .ci/run installs. One package at a time,
# since many of these tests give a solver a time limit.
conformance:
	go test -tags conformance -run '^TestConformance' -count 1 -p 1 -timeout 20m ./...
