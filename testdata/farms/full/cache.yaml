type: cache
version: 2
name: full
distribution_file: !include distribution.yaml
release_package_xmls:
  arm: <package format="3"><name>arm</name><version>1.10</version><maintainer email="o'hara@example.org">O</maintainer><depend>arm_msgs</depend><depend>licensed</depend></package>
  arm_msgs: <package format="2"><name>arm_msgs</name><version>1.10</version><maintainer email="msgs@example.org">M</maintainer></package>
  licensed: <package><name>licensed</name><version>1.10</version><maintainer email="vendor@example.org">V</maintainer></package>
