<?xml version="1.0"?>
<package format="3">
  <name>top</name>
  <version>1.0.0</version>
  <description>The program at the top of the diamond.</description>
  <maintainer email="test@example.org">test</maintainer>
  <license>Apache-2.0</license>
  <buildtool_depend>cmake</buildtool_depend>
  <depend>left</depend>
  <depend>right</depend>
  <export>
    <build_type>cmake</build_type>
  </export>
</package>
