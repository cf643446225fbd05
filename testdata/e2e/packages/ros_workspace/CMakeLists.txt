cmake_minimum_required(VERSION 3.16)
project(ros_workspace NONE)

configure_file(setup.sh.in setup.sh @ONLY)

install(FILES ${CMAKE_BINARY_DIR}/setup.sh DESTINATION .)
install(FILES package.xml DESTINATION share/ros_workspace)
