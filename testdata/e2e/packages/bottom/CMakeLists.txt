cmake_minimum_required(VERSION 3.16)
project(bottom C)

add_library(bottom SHARED bottom.c)

install(TARGETS bottom DESTINATION lib)
install(FILES bottom.h DESTINATION include)
install(FILES package.xml DESTINATION share/bottom)
