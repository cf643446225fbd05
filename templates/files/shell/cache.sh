# A package that fails must not hold back the others: the build fails only
# after they are published.
rm -rf "$WORKSPACE/cache"
mkdir "$WORKSPACE/cache"
{{.Settings.Binary}} cache update {{.Settings.IndexURL}} {{.Args}} --keep-going \
  --out "$WORKSPACE/cache" --changed-file "$WORKSPACE/cache/changed" || touch "$WORKSPACE/cache/failed"
if [ ! -e "$WORKSPACE/cache/changed" ]; then rm -f "$WORKSPACE"/cache/*.gz; fi
