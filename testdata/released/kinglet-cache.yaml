distribution_file:
  - release_platforms:
      ubuntu:
        - noble
    repositories:
      lidar:
        release:
          packages:
            - lidar_driver
            - lidar_sdk
          tags:
            release: release/kinglet/{package}/{version}
          url: https://git.example.org/lidar-release.git
          version: 0.4.0-2
        status: maintained
      rover:
        doc:
          type: git
          url: https://git.example.org/rover.git
          version: main
        release:
          packages:
            - rover_bringup
            - rover_driver
            - rover_msgs
          tags:
            release: release/kinglet/{package}/{version}
          url: https://git.example.org/rover-release.git
          version: 1.2.0-1
        source:
          test_pull_requests: true
          type: git
          url: https://git.example.org/rover.git
          version: main
        status: developed
    type: distribution
    version: 2
distribution_hash: 1d73ebd2d7b16ad054214d4e61d38120f00fb30a8cf42aa6df271fcd40d5bcce
name: kinglet
release_package_xmls:
  lidar_driver: <?xml version="1.0" ?><package format="3"><name>lidar_driver</name><version>0.4.0</version><description>An example</description><maintainer email="lidar@example.org">The lidar team</maintainer><license>Apache-2.0</license><depend>lidar_sdk</depend></package>
  lidar_sdk: <?xml version="1.0" ?><package format="3"><name>lidar_sdk</name><version>0.4.0</version><description>An example</description><maintainer email="lidar@example.org">The lidar team</maintainer><license>Apache-2.0</license></package>
  rover_bringup: <?xml version="1.0" ?><package format="3"><name>rover_bringup</name><version>1.2.0</version><description>An example</description><maintainer email="rover@example.org">The rover team</maintainer><license>Apache-2.0</license><exec_depend>lidar_driver</exec_depend><exec_depend>rover_driver</exec_depend></package>
  rover_driver: <?xml version="1.0" ?><package format="3"><name>rover_driver</name><version>1.2.0</version><description>An example</description><maintainer email="rover@example.org">The rover team</maintainer><license>Apache-2.0</license><depend>rover_msgs</depend></package>
  rover_msgs: <?xml version="1.0" ?><package format="3"><name>rover_msgs</name><version>1.2.0</version><description>An example</description><maintainer email="rover@example.org">The rover team</maintainer><license>Apache-2.0</license></package>
source_repo_package_xmls: {}
type: cache
version: 2
