#!/bin/sh
# Holds this checkout to the promises of a release. "make compat" calls it as
#   run.sh COMMIT APIDIFF_PACKAGE [FLAGS OF go test]
set -eu
release=$1
apidiff=$2
shift 2
module=$(go list -m)

if ! git cat-file -e "$release^{commit}" 2>/dev/null; then
  echo "The release $release is not in this clone; fetch the history with: git fetch --unshallow" >&2
  exit 1
fi

dir=$(mktemp -d)
trap 'rm -rf "$dir"' EXIT
mkdir "$dir/source"
git archive "$release" | tar -x -C "$dir/source"
go build -C "$dir/source" -o "$dir/old" ./cmd/rosfarm
go build -o "$dir/new" ./cmd/rosfarm

# Nobody can import a package that has only tests, but apidiff would miss it.
find "$dir/source" -name '*_test.go' -delete

# apidiff exits with 0 whatever it finds.
GOBIN=$dir go install "$apidiff"
(cd "$dir/source" && "$dir/apidiff" -m -w "$dir/api" "$module")
"$dir/apidiff" -m -incompatible "$dir/api" "$module" >"$dir/changes" 2>"$dir/log" || { cat "$dir/log" >&2; exit 1; }
if [ -s "$dir/changes" ]; then
  echo "The Go API is incompatible with that of $release:" >&2
  cat "$dir/changes" >&2
  exit 1
fi

ROSFARM_COMPAT=$dir go test -race -count=1 ./testdata/compat "$@"
