#!/usr/bin/env bash
# Installs the package outside the checkout, from `npm pack` and from a git URL, and uses it with the machine's own Node.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'kill ${server:-} 2>/dev/null || true; rm -rf "$scratch"' EXIT

use_install() {
  mkdir "$scratch/$1" && cd "$scratch/$1"
  echo '{ "private": true, "type": "module" }' >package.json
  npm install --prefer-offline --loglevel=error "$2" >/dev/null
  pipescope=(node_modules/.bin/pipescope --store store.sqlite)

  # The kernel of the manual, so that the manual is tested too.
  awk '/^```ts/ { on = 1; next } on && /^```/ { exit } on' "$checkout/docs/kernels.md" >scale.ts
  "${pipescope[@]}" profile scale.ts --chip ascend-910b2 --check | grep 'No hazards' >/dev/null
  "$checkout/node_modules/.bin/tsc" --noEmit --strict --skipLibCheck --target esnext --module preserve scale.ts

  echo '[{"ph":"X","name":"op","pid":1,"tid":1,"ts":0,"dur":1}]' >trace.json
  "${pipescope[@]}" import trace.json --json | grep '"slices": 1' >/dev/null

  "${pipescope[@]}" serve >serve.log &
  server=$!
  for _ in $(seq 300); do grep -q token serve.log && break || sleep 0.1; done
  node -e 'fetch(process.argv[1]).then((page) => page.text()).then((html) => process.exit(html.includes("<title>Pipescope") ? 0 : 1))' "$(grep -o 'http.*' serve.log)"
  kill "$server"
  echo "Installed from $1: profile, import, serve and the types work, started by Node $(node --version)."
}

(cd "$checkout" && npm pack --loglevel=error --pack-destination "$scratch" >/dev/null)
use_install pack "$scratch"/pipescope-*.tgz
use_install git "git+file://$checkout#$(git -C "$checkout" rev-parse HEAD)"
