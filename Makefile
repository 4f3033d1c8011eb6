# The reference cases and check_plan.py, which conformance tests read.
PIPEPLAN_SHARED ?= $(abspath ../shared)
export PIPEPLAN_SHARED
export CGO_ENABLED = 0

VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo development)
PLATFORMS ?= linux-amd64 linux-arm64 darwin-amd64 darwin-arm64 windows-amd64 windows-arm64
DIST ?= dist

# Leaves out urfave/cli's man-page writer, which slows every start.
TAGS = -tags urfave_cli_no_docs
NODE_TOOLS = .ci/node_modules/.package-lock.json

.PHONY: build test lint conformance bench dist

build:
	go build $(TAGS) -o bin/ ./cmd/pipeplan

# Needs only Go.
test:
	go test ./...

# Needs Go and npm.
lint: $(NODE_TOOLS)
	@unformatted=$$(gofmt -l */) && test -z "$$unformatted" || { echo "gofmt would change: $$unformatted"; exit 1; }
	go vet -tags conformance ./...
	GOOS=windows go vet ./cmd/...
	go tool staticcheck -tags conformance ./...
	.ci/node_modules/.bin/eslint --config .ci/eslint.config.mjs reports cmd .ci/highs.mjs
	.ci/node_modules/.bin/tsc --project .ci

# Needs $(PIPEPLAN_SHARED) and the programs that .ci/run installs. One package at a time,
# since many of these tests give a solver a time limit.
conformance: $(NODE_TOOLS)
	go test -tags conformance -run '^TestConformance' -count 1 -p 1 -timeout 20m ./...

# Needs $(PIPEPLAN_SHARED), cbc, and highs or else node. BENCH passes flags, such as -only saopaulo.
bench: build $(NODE_TOOLS)
	go run ./cmd/pipeplan/internal/versus -cases "$(PIPEPLAN_SHARED)/cases" $(BENCH)

$(NODE_TOOLS): .ci/package-lock.json
	cd .ci && npm ci --ignore-scripts --no-audit --no-fund

# An archive for each platform, with a static binary, the example and the docs. Needs tar and zip.
dist:
	mkdir -p "$(DIST)"
	cd "$(DIST)" && rm -rf pipeplan-* SHA256SUMS
	set -e; for platform in $(PLATFORMS); do \
		name="pipeplan-$(VERSION)-$$platform"; \
		GOOS=$${platform%-*} GOARCH=$${platform#*-} go build $(TAGS) -trimpath -ldflags '-s -w -X main.release=$(VERSION)' -o "$(DIST)/$$name/" ./cmd/pipeplan; \
		cp -R $(wildcard README.md LICENSE*) docs examples "$(DIST)/$$name/"; \
		(cd "$(DIST)"; case $$platform in windows-*) zip -qr "$$name.zip" "$$name";; *) tar -czf "$$name.tar.gz" "$$name";; esac; rm -r "$$name"); \
	done
	cd "$(DIST)" && $$(command -v sha256sum || echo shasum -a 256) pipeplan-* > SHA256SUMS
