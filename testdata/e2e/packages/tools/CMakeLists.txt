cmake_minimum_required(VERSION 3.16)
project(tools NONE)

install(DIRECTORY files/ DESTINATION share/tools)
