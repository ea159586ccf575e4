#!/usr/bin/env bash
# Builds, serves, tests and measures Doseslope. Run "./build.sh help".
set -euo pipefail
cd "$(dirname "$0")"

toolchain=go1.27.3
linter_version=v2.15.0
linter=.cache/golangci-lint-$linter_version-$toolchain/golangci-lint

usage() {
  cat <<'END'
./build.sh                           build dist/: command, server, site, single file and archive
./build.sh serve [--addr HOST:PORT]  build the page and serve it
./build.sh test                      lint, and test natively, as WebAssembly and in three browsers
./build.sh lint                      only lint
./build.sh bench [--against COMMIT|FOLDER|none] [--jobs A,B] [--rounds N]
                                     compare speed, memory and size with release 1.0 or
                                     another build; see docs/performance.md
END
}

step() { printf '[%3ds] %s\n' "$SECONDS" "$*" >&2; }
fail() { printf 'build.sh: %s\n' "$*" >&2; exit 1; }
have() { command -v "$1" >/dev/null; }
as_wasm() { GOOS=js GOARCH=wasm "$@"; }

need_go_and_node() {
  have go || fail "Go is missing. Install Go 1.21 or later from https://go.dev/dl; it fetches $toolchain by itself."
  have node && have npm ||
    fail "Node.js is missing. Install Node.js 18 or later, with npm, from https://nodejs.org (Debian: apt install nodejs npm)."
  node -e 'process.exit(parseInt(process.versions.node) < 18 ? 1 : 0)' ||
    fail "Node.js $(node --version) is too old. Install 18 or later from https://nodejs.org."
}

# Exports a variable with the first of some programs that exists, unless the user has set it.
find_program() {
  local variable=$1 program
  shift
  if [ -n "${!variable:-}" ]; then
    have "${!variable}" || fail "$variable is set to ${!variable}, which is not a program."
    return
  fi
  for program; do
    have "$program" && export "$variable=$program" && return
  done
  return 1
}

# Its arguments are browsers to prefer.
find_chromium() {
  find_program CHROMIUM "$@" chromium chromium-browser google-chrome google-chrome-stable chromium-headless-shell \
    "/Applications/Chromium.app/Contents/MacOS/Chromium" "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"
}

# Sets missing to the browsers that were not found, and packages to what Debian would install for them.
find_browsers() {
  missing= packages=
  lacks() { missing="${missing:+$missing, }$1" packages="$packages $2"; }
  # The headless shell opens a tab in half the time that the whole browser takes.
  find_chromium chromium-headless-shell || lacks Chromium "chromium-headless-shell fonts-dejavu-core"
  find_program FIREFOX firefox-esr firefox /Applications/Firefox.app/Contents/MacOS/firefox || lacks Firefox firefox-esr
  find_program WEBKIT_DRIVER WebKitWebDriver && find_program XVFB Xvfb || lacks WebKit "webkit2gtk-driver xvfb"
}

# Only root may install them. What is still missing afterwards is for the caller to judge.
install_browsers() {
  find_browsers
  [ -n "$missing" ] && [ "$(id -u)" = 0 ] && have apt-get || return 0
  step "Installing $missing"
  local package known= apt=(apt-get -qq -o DPkg::Lock::Timeout=120)
  "${apt[@]}" update || true
  for package in $packages; do # one that this system lacks must not hold up the others
    apt-cache show "$package" >/dev/null 2>&1 && known="$known $package"
  done
  DEBIAN_FRONTEND=noninteractive "${apt[@]}" install -y --no-install-recommends $known >/dev/null || true
}

# Every step compiles with the same settings, so that none repeats another's work.
fetch_tools() {
  need_go_and_node
  local root
  unset GOROOT GOEXPERIMENT
  root=$(GOTOOLCHAIN=$toolchain go env GOROOT) && grep -qx "$toolchain" "$root/VERSION" ||
    fail "cannot fetch $toolchain. That takes Go 1.21 or later (https://go.dev/dl) and, the first time, a network."
  export PATH="$root/bin:$PATH" GOTOOLCHAIN=local GOEXPERIMENT=simd CGO_ENABLED=0
  export GOFLAGS="-trimpath -buildvcs=false -gcflags=all=-dwarf=false" # nothing is linked with debugging tables
  export GOGC=300 # the compiler and the linter otherwise spend much of their time collecting

  if ! cmp -s package-lock.json node_modules/.installed-lock.json; then
    step "Fetching npm packages"
    npm ci --include=dev --no-audit --no-fund --loglevel=error >&2
    cp package-lock.json node_modules/.installed-lock.json
  fi
}

# Its arguments go to tools/pack.
build_server() {
  step "Building the page"
  go run ./tools/site -out dist
  go run ./tools/licences >dist/site/licences.txt
  step "Compressing it into the server"
  go run ./tools/pack "$@" dist/site web/packed
  go build -ldflags='-s -w' -o "dist/doseslope-server$(go env GOEXE)" .
}

build_all() {
  build_server "$@"
  step "Building the command and the archive"
  local name stage exe
  exe=$(go env GOEXE)
  go build -ldflags='-s -w' -o "dist/doseslope$exe" ./cmd/doseslope
  name=doseslope-$(sed -n 's/^const Version = "\(.*\)"$/\1/p' internal/product/product.go)-$(go env GOOS)-$(go env GOARCH)
  stage=.cache/archive
  rm -rf "$stage" dist/doseslope-*.tar.gz
  mkdir -p "$stage/$name"
  cp -R "dist/doseslope$exe" "dist/doseslope-server$exe" dist/doseslope.html dist/site README.md LICENSE docs "$stage/$name"
  cp dist/site/licences.txt "$stage/$name/THIRD-PARTY-LICENCES.txt"
  tar -czf "dist/$name.tar.gz" -C "$stage" "$name"
  rm -rf "$stage"
  step "Built dist/: doseslope, doseslope-server, site/, doseslope.html and $name.tar.gz"
}

build_runner() { go build -o .cache/runwasm ./tools/runwasm; }

lint() {
  if [ ! -x "$linter" ]; then
    step "Fetching and building golangci-lint $linter_version"
    # Optimising it would take longer than it would save.
    GOBIN=$PWD/${linter%/*} go install -gcflags='all=-N -l -dwarf=false' -gcflags=std=-dwarf=false -ldflags='-s -w' \
      "github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$linter_version"
  fi
  step "Checking the JavaScript"
  npm run --silent check
  step "Compiling, vetting and linting native code"
  go build ./...
  go vet ./...
  "$linter" run ./...
  "$linter" run --build-tags purego ./internal/vec
  step "Compiling, vetting and linting WebAssembly code"
  as_wasm go build ./wasm/...
  as_wasm go vet ./wasm/...
  as_wasm "$linter" run ./wasm/...
}

test_engine() {
  step "Testing natively"
  go list ./... | grep -v '/e2e$' | xargs go test -vet=off
  step "Testing the scalar twin of the SIMD loops"
  go test -vet=off -short -tags purego ./internal/{vec,chol,lsq,spline} ./nuisance/...
  step "Testing the engine as WebAssembly"
  build_runner
  as_wasm go test -vet=off -short -exec "'$PWD/.cache/runwasm'" \
    ./internal/{vec,chol,lsq,spline} ./table ./core ./structure ./nuisance/... ./analysis
}

test_page() {
  step "Testing in the browsers"
  DOSESLOPE_DIST=$PWD/dist go test -vet=off -count=1 -timeout 30m ./e2e
}

# Fetching leaves the processors idle, and so do the browsers' tests, so other work runs beside them.
test_all() {
  local installing linting testing failed=
  need_go_and_node
  trap wait EXIT # a failure leaves no job behind
  install_browsers &
  installing=$!
  fetch_tools
  step "Compiling"
  go list -export -deps -test ./... >/dev/null # once, and not again in each of the jobs that follow
  lint &
  linting=$!
  build_all -quick
  wait $installing
  find_browsers
  [ -z "$missing" ] || [ -z "${CI:-}" ] || fail "CI skips no browser, and this machine lacks $missing."
  test_page &
  testing=$!
  wait $linting || failed="$failed lint"
  test_engine &
  wait $! || failed="$failed engine"
  wait $testing || failed="$failed page"
  [ -z "$missing" ] || step "Skipped the tests in $missing, which are not installed (Debian: apt install$packages)"
  [ -z "$failed" ] || fail "these checks failed:$failed. See above."
  step "All${missing:+ the others} passed"
}

task=${1:-build}
[ $# -eq 0 ] || shift
case $task/$# in
  build/0) fetch_tools; build_all ;;
  serve/*) fetch_tools; build_server -quick; exec env -u GOGC dist/doseslope-server "$@" ;;
  lint/0) fetch_tools; lint ;;
  test/0) test_all ;;
  bench/*)
    find_chromium || fail "Chromium is missing. Install it or Chrome (Debian: apt install chromium), or set CHROMIUM to its path."
    fetch_tools; build_all; build_runner; exec env -u GOGC go run ./tools/bench "$@" ;;
  help/* | --help/* | -h/*) usage ;;
  *) usage >&2; exit 2 ;;
esac
