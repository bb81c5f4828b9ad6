#!/usr/bin/env bash
# Installs wflow in each way that docs/install.md gives, outside the checkout and with the machine's own Node, and uses
# each copy. It needs `npm run build` first, and ends with "N passed, N failed".
set -uo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# npm's scripts put the pinned Node first, which a new user does not have.
PATH=$(tr : '\n' <<<"$PATH" | grep -v node_modules | paste -sd :)
export WFLOW_HOME=$scratch/state npm_config_prefer_offline=true npm_config_audit=false npm_config_fund=false
echo "starting from Node $(node --version)"

passed=0
failed=0

expect() {
  local name=$1 wanted=$2 got
  got=$("${@:3}" 2>&1)
  if [[ $got == *"$wanted"* ]]; then
    passed=$((passed + 1))
  else
    failed=$((failed + 1))
    printf 'FAIL %s: wanted %s, got:\n%s\n' "$name" "$wanted" "$(tail -n 20 <<<"$got")"
  fi
}

# Uses the `wflow` that a PATH leads to.
use() {
  local way=$1 wflow=(env "PATH=$2" wflow)
  expect "$way: version" "$version" "${wflow[@]}" --version
  expect "$way: check" "no problems" "${wflow[@]}" check kdl tracecat
  expect "$way: KDL" "Hello, Ada" "${wflow[@]}" run kdl/hello.kdl --var name=Ada
  expect "$way: NDJSON" '{"user":"svc-backup","risk":70,' "${wflow[@]}" run tracecat/logins.yaml <tracecat/logins.ndjson
  expect "$way: plugin" '"WF-4711-3"' "${wflow[@]}" run integrations/label.yaml --input '{"serial": 4711}'
  expect "$way: Python" '"cents":1770' "${wflow[@]}" run integrations/quote.yaml --input '{"kilos": 2.4}'
  expect "$way: licences" "Node.js is licensed for use" "${wflow[@]}" licences
  echo "$way: done at ${SECONDS}s"
}

install() { npm install --global --prefix "$scratch/$1" "${@:2}" && echo installed; }
install_in_project() { mkdir "$scratch/$1" && (cd "$scratch/$1" && npm init --yes && npm install "$2") && echo installed; }

# The files as they are now, committed or not, and with nothing built.
mkdir "$scratch/repository"
git -C "$checkout" ls-files -z --cached --others --exclude-standard |
  tar -C "$checkout" --null --ignore-failed-read -T - -c | tar -C "$scratch/repository" -x
git -C "$scratch/repository" init --quiet
git -C "$scratch/repository" add --all
git -C "$scratch/repository" -c user.name=wflow -c user.email=wflow@example.com commit --quiet --message "Install me"
url=git+file://$scratch/repository

# The slowest way goes on beside the others.
install global --install-links "$url" >"$scratch/global.log" 2>&1 &

cp -R "$checkout/fixtures" "$scratch/my workflows"
cd "$scratch/my workflows" || exit 1
version=$(node -p 'require(process.argv[1]).version' "$checkout/package.json")

mkdir "$scratch/bare"
cp "$checkout/dist/wflow" "$scratch/bare"
ln -s "$(command -v uname)" "$(python3 -c 'import sys; print(sys.executable)')" "$scratch/bare"
use executable "$scratch/bare"

(cd "$checkout" && npm pack --silent --pack-destination "$scratch" >/dev/null)
expect "tarball: install" installed install tarball "$scratch/wflow-$version.tgz"
use tarball "$scratch/tarball/bin:$PATH"

expect "git, in a project: install" installed install_in_project project "$url"
use "git, in a project" "$scratch/project/node_modules/.bin:$PATH"

expect "git, global: a link is refused" "needs \`npm install --global --install-links" install linked "$url"
wait
expect "git, global: install" installed cat "$scratch/global.log"
use "git, global" "$scratch/global/bin:$PATH"

echo "$passed passed, $failed failed"
exit $((failed > 0))
