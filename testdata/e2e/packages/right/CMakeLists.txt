cmake_minimum_required(VERSION 3.16)
project(right C)

find_path(BOTTOM_HEADERS bottom.h REQUIRED)
find_library(BOTTOM bottom REQUIRED)

add_library(right SHARED right.c)
target_include_directories(right PRIVATE ${BOTTOM_HEADERS})
target_link_libraries(right ${BOTTOM})

install(TARGETS right DESTINATION lib)
install(FILES package.xml DESTINATION share/right)
