test ! -e "$WORKSPACE/cache/failed"
