<?xml version="1.0"?>
<package format="3">
  <name>ros_workspace</name>
  <version>1.0.0</version>
  <description>The setup file that every ROS 2 package depends on.</description>
  <maintainer email="test@example.org">test</maintainer>
  <license>Apache-2.0</license>
  <buildtool_depend>cmake</buildtool_depend>
  <export>
    <build_type>cmake</build_type>
  </export>
</package>
