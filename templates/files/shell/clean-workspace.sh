rm -rf "$WORKSPACE/ws/build_isolated" "$WORKSPACE/ws/devel_isolated" "$WORKSPACE/ws/install_isolated"
