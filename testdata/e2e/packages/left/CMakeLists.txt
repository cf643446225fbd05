cmake_minimum_required(VERSION 3.16)
project(left C)

find_path(BOTTOM_HEADERS bottom.h REQUIRED)
find_library(BOTTOM bottom REQUIRED)

add_library(left SHARED left.c)
target_include_directories(left PRIVATE ${BOTTOM_HEADERS})
target_link_libraries(left ${BOTTOM})

install(TARGETS left DESTINATION lib)
install(FILES package.xml DESTINATION share/left)
