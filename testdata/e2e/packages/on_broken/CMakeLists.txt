cmake_minimum_required(VERSION 3.16)
project(on_broken NONE)

install(FILES package.xml DESTINATION share/on_broken)
