cmake_minimum_required(VERSION 3.16)
project(app NONE)

# The program shows which builds of its dependencies it was built with.
execute_process(COMMAND ${CMAKE_INSTALL_PREFIX}/bin/hello OUTPUT_VARIABLE GREETING OUTPUT_STRIP_TRAILING_WHITESPACE)
file(STRINGS ${CMAKE_INSTALL_PREFIX}/share/words/word WORD)
file(WRITE ${CMAKE_BINARY_DIR}/app "#!/bin/sh\necho 'built with: ${GREETING}, ${WORD}'\n")
install(PROGRAMS ${CMAKE_BINARY_DIR}/app DESTINATION bin)

enable_testing()
add_test(NAME passes COMMAND true)
add_test(NAME fails COMMAND false)
