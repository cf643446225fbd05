<?xml version="1.0"?>
<package format="3">
  <name>tested</name>
  <version>1.0.0</version>
  <description>A package with a test of the bottom library.</description>
  <maintainer email="test@example.org">test</maintainer>
  <license>Apache-2.0</license>
  <buildtool_depend>cmake</buildtool_depend>
  <depend>bottom</depend>
  <export>
    <build_type>cmake</build_type>
  </export>
</package>
