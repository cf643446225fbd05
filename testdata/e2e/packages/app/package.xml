<?xml version="1.0"?>
<package format="3">
  <name>app</name>
  <version>1.0.0</version>
  <description>Needs a private package, an official one and a fork.</description>
  <maintainer email="test@example.org">test</maintainer>
  <license>Apache-2.0</license>
  <buildtool_depend>cmake</buildtool_depend>
  <depend>hello</depend>
  <depend>words</depend>
  <exec_depend>tools</exec_depend>
  <export>
    <build_type>cmake</build_type>
  </export>
</package>
