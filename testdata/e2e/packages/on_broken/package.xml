<?xml version="1.0"?>
<package format="3">
  <name>on_broken</name>
  <version>1.0.0</version>
  <description>A sound package that depends on the broken one.</description>
  <maintainer email="test@example.org">test</maintainer>
  <license>Apache-2.0</license>
  <buildtool_depend>cmake</buildtool_depend>
  <depend>broken</depend>
  <export>
    <build_type>cmake</build_type>
  </export>
</package>
