export CGO_ENABLED = 0

.PHONY: build test lint clean

build:
	go build -trimpath -o bin/loopw ./cmd/loopw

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

clean:
	rm -rf bin dist
