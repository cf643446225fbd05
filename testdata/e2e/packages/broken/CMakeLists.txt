cmake_minimum_required(VERSION 3.16)
project(broken C)

add_library(broken SHARED broken.c)

install(TARGETS broken DESTINATION lib)
install(FILES package.xml DESTINATION share/broken)
