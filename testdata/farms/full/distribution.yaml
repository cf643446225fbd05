type: distribution
version: 2
release_platforms: {ubuntu: [noble], rhel: [9]}
repositories:
  Robot:
    release:
      url: https://github.com/example/robot-release.git
      version: 1.10-1
      packages: [arm, arm_msgs, licensed]
      tags: {release: 'release/full/{package}/{version}'}
    source: {type: git, url: 'https://github.com/example/robot.git', version: main, test_pull_requests: yes, test_abi: on}
    doc:
      type: git
      url: https://github.com/example/robot.git
      version: it's&$x
      blacklist_packages: [licensed]
      depends: [quick, old]
  old:
    source: {type: svn, url: 'https://svn.example.org/old/trunk', tests_require_gpu: true}
  quick:
    source: {type: hg, url: 'https://hg.example.org/quick?a=1&b=2', version: default}
    doc: {type: hg, url: 'https://hg.example.org/quick?a=1&b=2', version: default}
