# Read by "make dist", from the folder that it has filled for one architecture.
name: rosfarm
arch: ${ARCH}
version: ${VERSION}
version_schema: none
section: devel
priority: optional
maintainer: rosfarm maintainers
description: Job planner and generator for ROS build farms
recommends: [ca-certificates]
contents:
- {src: rosfarm, dst: /usr/bin/rosfarm}
- {src: man/*, dst: /usr/share/man/man1/}
- {src: completions/rosfarm.bash, dst: /usr/share/bash-completion/completions/rosfarm}
- {src: completions/rosfarm.zsh, dst: /usr/share/zsh/vendor-completions/_rosfarm}
- {src: completions/rosfarm.fish, dst: /usr/share/fish/vendor_completions.d/rosfarm.fish}
- {src: README.md, dst: /usr/share/doc/rosfarm/README.md}
- {src: docs, dst: /usr/share/doc/rosfarm/docs, type: tree}
