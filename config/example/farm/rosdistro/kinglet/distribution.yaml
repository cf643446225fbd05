%YAML 1.1
# The repositories and their releases.
---
type: distribution
version: 2
release_platforms:
  ubuntu: [noble]
repositories:
  lidar:
    release:
      url: https://git.example.org/lidar-release.git
      version: 0.4.0-2
      packages: [lidar_driver, lidar_sdk]
      tags: {release: 'release/kinglet/{package}/{version}'}
    status: maintained
  rover:
    release:
      url: https://git.example.org/rover-release.git
      version: 1.2.0-1
      packages: [rover_bringup, rover_driver, rover_msgs]
      tags: {release: 'release/kinglet/{package}/{version}'}
    source:
      type: git
      url: https://github.com/example/rover.git
      version: main
      test_pull_requests: true
    doc:
      type: git
      url: https://github.com/example/rover.git
      version: main
    status: developed
