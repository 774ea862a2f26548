export CGO_ENABLED = 0

PREFIX ?= /usr/local
PLATFORMS = linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64
VERSION = $(patsubst v%,%,$(shell git describe --tags --match 'v[0-9]*' --dirty 2>/dev/null || \
	git log -1 --format=devel-%h 2>/dev/null || echo devel))
STAMP = -s -X github.com/loopw/loopw/internal/system/version.stamped=$(VERSION)
# playground/wasm/preempt.go explains the compiler's flag. The linters get it too, to share the build's cache.
WASM = GOOS=js GOARCH=wasm GOFLAGS='$(shell go env GOFLAGS) -trimpath -gcflags=github.com/loopw/loopw/...=-d=maymorestack=main.preempt'

.PHONY: build install uninstall dist playground test-playground test lint api test-coq bench bench-speed bench-solvers bench-inference solver-table clean

build:
	go build -trimpath -ldflags '$(STAMP)' -o bin/loopw ./cmd/loopw

# Under sudo there is often no go on PATH: then this installs what "make build" left.
install: $(if $(shell command -v go),build)
	@packaging/install add "$(DESTDIR)$(PREFIX)"

uninstall:
	@packaging/install remove "$(DESTDIR)$(PREFIX)"

dist: build
	@packaging/dist '$(VERSION)' '$(STAMP)' $(PLATFORMS)

# A static site in dist/playground/. It needs Node.js and npm.
playground: playground/node_modules
	$(WASM) go build -ldflags '$(STAMP)' -o bin/loopw.wasm ./playground/wasm
	cd playground && npm run --silent build

# Lints the TypeScript, and tries the site in Chromium.
test-playground: playground
	cd playground && npm run --silent lint && npm test --silent

playground/node_modules: playground/package-lock.json
	cd playground && npm ci
	@touch $@

# As "go test ./...", and it lists the tests that were skipped for want of an outside program.
test:
	@mkdir -p bin
	@go test -v ./... >bin/test.log; status=$$?; \
	if [ $$status = 0 ]; then grep -E '^ok|--- SKIP' bin/test.log; else grep -Ev '^=== |--- PASS' bin/test.log; fi; \
	exit $$status

lint:
	test -z "$$(gofmt -l . | tee /dev/stderr)"
	go vet ./...
	golangci-lint run
	$(WASM) go vet ./playground/wasm
	$(WASM) golangci-lint run ./playground/wasm

api:
	@bash .ci/api

# Fails unless Coq accepts the export of each file that is certified.
test-coq:
	go run ./benchmarks/coq examples std
	go run ./benchmarks/coq --sample 3 testdata/suite/certified benchmarks/problems $(wildcard ../shared/lemmas ../shared/problems)

bench: bench-speed bench-solvers

# Whole runs beside Why3 and Z3, growth with size, and extreme inputs: the tables of docs/speed.md.
bench-speed: build
	go run ./benchmarks/speed

# The built-in prover against the SMT solvers that are installed, on our own problems.
PEERS = $(shell command -v z3 >/dev/null && echo ,z3)$(shell command -v cvc5 >/dev/null && echo ,cvc5,cvc5-ind)
bench-solvers: build
	go run ./benchmarks/generate bin/families
	bin/loopw bench benchmarks/problems bin/families --solver builtin$(PEERS) --timeout 1s --html bin/solvers.html

# Programs without invariants, beside Spacer, and their mutants: the tables of docs/inference.md.
bench-inference: build
	go run ./benchmarks/inference

# Rewrites the table and the cactus plot of docs/solver-benchmarks.md.
# Of oeis it takes every fifth problem, unless OEIS names the folder: nearly each costs the SMT solvers a time-out.
OEIS = $(shell LC_ALL=C ls ../shared/problems/oeis/*.loop | awk 'NR % 5 == 0')
solver-table: build
	@bin/loopw bench ../shared/lemmas $(addprefix ../shared/problems/,division false functions reports) $(OEIS) \
		--solver builtin,z3,cvc5,cvc5-ind --timeout 1s --jobs 2 --json >bin/lemmas.json
	go run ./benchmarks/publish bin/lemmas.json docs/solver-benchmarks.md

clean:
	rm -rf bin dist playground/node_modules
