cmake_minimum_required(VERSION 3.16)
project(tested C)

find_path(BOTTOM_HEADERS bottom.h REQUIRED)
find_library(BOTTOM bottom REQUIRED)

add_executable(word_test word_test.c)
target_include_directories(word_test PRIVATE ${BOTTOM_HEADERS})
target_link_libraries(word_test ${BOTTOM})

enable_testing()
add_test(NAME word COMMAND word_test ${CMAKE_BINARY_DIR}/test_results/word.xunit.xml)
file(MAKE_DIRECTORY ${CMAKE_BINARY_DIR}/test_results)

install(FILES package.xml DESTINATION share/tested)
