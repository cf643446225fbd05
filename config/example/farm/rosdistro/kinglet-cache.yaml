# The released manifests. A real farm builds this file with "rosfarm cache update".
type: cache
version: 2
name: kinglet
distribution_file:
- type: distribution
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
release_package_xmls:
  lidar_driver: |
    <package format="3">
      <name>lidar_driver</name>
      <version>0.4.0</version>
      <description>An example</description>
      <maintainer email="lidar@example.org">The lidar team</maintainer>
      <license>Apache-2.0</license>
      <depend>lidar_sdk</depend>
    </package>
  lidar_sdk: |
    <package format="3">
      <name>lidar_sdk</name>
      <version>0.4.0</version>
      <description>An example</description>
      <maintainer email="lidar@example.org">The lidar team</maintainer>
      <license>Apache-2.0</license>
    </package>
  rover_bringup: |
    <package format="3">
      <name>rover_bringup</name>
      <version>1.2.0</version>
      <description>An example</description>
      <maintainer email="rover@example.org">The rover team</maintainer>
      <license>Apache-2.0</license>
      <exec_depend>lidar_driver</exec_depend>
      <exec_depend>rover_driver</exec_depend>
    </package>
  rover_driver: |
    <package format="3">
      <name>rover_driver</name>
      <version>1.2.0</version>
      <description>An example</description>
      <maintainer email="rover@example.org">The rover team</maintainer>
      <license>Apache-2.0</license>
      <depend>rover_msgs</depend>
    </package>
  rover_msgs: |
    <package format="3">
      <name>rover_msgs</name>
      <version>1.2.0</version>
      <description>An example</description>
      <maintainer email="rover@example.org">The rover team</maintainer>
      <license>Apache-2.0</license>
    </package>
