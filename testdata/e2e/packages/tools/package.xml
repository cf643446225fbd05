<?xml version="1.0"?>
<package format="3">
  <name>tools</name>
  <version>1.0.0</version>
  <description>An official package, of which the tests make a fork.</description>
  <maintainer email="test@example.org">test</maintainer>
  <license>Apache-2.0</license>
  <buildtool_depend>cmake</buildtool_depend>
  <export>
    <build_type>cmake</build_type>
  </export>
</package>
