cmake_minimum_required(VERSION 3.16)
project(top C)

find_library(LEFT left REQUIRED)
find_library(RIGHT right REQUIRED)

add_executable(diamond top.c)
target_link_libraries(diamond ${LEFT} ${RIGHT})

install(TARGETS diamond DESTINATION bin)
install(FILES package.xml DESTINATION share/top)
