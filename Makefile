GOLANGCI_LINT := .tools/golangci-lint
NFPM := .tools/nfpm
STRIPE_MOCK := .tools/stripe-mock
MYSQL_VERSION := 5.7.20
MYSQL := .tools/mysql-$(MYSQL_VERSION)
PACKAGES := ./...
PLATFORMS := linux/amd64 linux/arm64 darwin/arm64 darwin/amd64 windows/amd64

.PHONY: help dev generate test test-mysql test-firefox lint api api-baseline bench faults cross package screenshots

help: ## List these targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "  %-13s %s\n", $$1, $$2 }' Makefile

dev: generate ## Run the demo shop
	go run . demo

generate: ## Turn the templ views into Go
	go tool templ generate

test: $(STRIPE_MOCK) ## Run the tests, on MariaDB too if it is installed, and list what was skipped
	scripts/list-skipped scripts/with-mariadb go test $(PACKAGES)

test-mysql: $(MYSQL)/bin/mysqld $(STRIPE_MOCK) ## Run the tests on MySQL 5.7.20, or on another with MYSQL_VERSION=8.4.2 (needs micromamba)
	scripts/list-skipped scripts/with-mysql $(MYSQL) go test -count 1 -timeout 30m $(PACKAGES)

test-firefox: ## Run a visitor's order and an editor's journey in Firefox
	scripts/list-skipped go test -count 1 -run 'TestBothBrowsers/Firefox' ./tests

lint: $(GOLANGCI_LINT) node_modules ## Check Go, JavaScript and shell, and that generated code is current
	go build ./...
	$(GOLANGCI_LINT) run
	npx eslint .
	npx tsc
	shellcheck .ci/run scripts/* packaging/*.sh
	go mod tidy -diff
	go tool templ fmt -fail views
	go tool templ generate -check

api: ## Fail if the exported Go API breaks that of any release, or has grown unasked
	go run ./internal/apicheck

api-baseline: ## Add HEAD to the releases that "make api" compares with, as in RELEASE=3
	@test -n "$(RELEASE)" || { echo "Give the release's number, as in: make api-baseline RELEASE=3" >&2; exit 1; }
	mkdir -p tests/testdata/release-$(RELEASE)
	git archive -9 -o tests/testdata/release-$(RELEASE)/source.tar.gz HEAD -- . ':!docs' ':!*_test.go' ':!*.templ' ':!*testdata*'
	sed -i.old '/^[^#]/d' internal/apicheck/additions.txt && rm internal/apicheck/additions.txt.old

bench: ## Measure speed beside net/http and nginx, a shop of ten times the usual size, and a whole stock (needs nginx and wrk)
	scripts/with-mariadb go test -run '^$$' -bench . -benchtime 1x -timeout 30m ./tests/load

faults: ## Break the supplier, the database, the server, an import and payments under load, five times over (needs MariaDB)
	FAULT_ROUNDS=5 scripts/with-mariadb go test -count 1 -v -run TestFaults -timeout 30m ./tests/load

cross: ## Compile for the other platforms, without cgo
	for p in $(PLATFORMS); do CGO_ENABLED=0 GOOS=$${p%/*} GOARCH=$${p#*/} go build -o /dev/null . || exit 1; done

package: $(NFPM) ## Build the archives and .deb files, with their checksums, into dist (needs zip)
	scripts/package $(NFPM) $(PLATFORMS)

screenshots: node_modules ## Photograph every page into storage/screenshots
	mkdir -p storage/screenshots
	SCREENSHOTS=$(CURDIR)/storage/screenshots go test -count 1 -run TestEveryPage ./tests

$(GOLANGCI_LINT):
	GOBIN=$(CURDIR)/.tools go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0

$(NFPM):
	GOBIN=$(CURDIR)/.tools go install github.com/goreleaser/nfpm/v2/cmd/nfpm@v2.48.0

$(STRIPE_MOCK):
	GOBIN=$(CURDIR)/.tools go install github.com/stripe/stripe-mock@v0.203.0

$(MYSQL)/bin/mysqld:
	@command -v micromamba >/dev/null || { echo "This installs MySQL from conda-forge, which needs micromamba on the PATH." >&2; exit 1; }
	micromamba create --quiet --yes --prefix $(CURDIR)/$(MYSQL) --override-channels --channel conda-forge mysql=$(MYSQL_VERSION)

node_modules: package.json
	npm install --no-audit --no-fund
	touch node_modules
