<?xml version="1.0"?>
<package format="3">
  <name>bottom</name>
  <version>1.0.0</version>
  <description>The library at the bottom of the diamond.</description>
  <maintainer email="test@example.org">test</maintainer>
  <license>Apache-2.0</license>
  <buildtool_depend>cmake</buildtool_depend>
  <export>
    <build_type>cmake</build_type>
  </export>
</package>
