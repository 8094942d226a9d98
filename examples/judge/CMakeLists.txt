cmake_minimum_required(VERSION 3.20)
project(judge LANGUAGES C)

find_package(texact 0.1 REQUIRED)
add_executable(judge judge.c)
target_link_libraries(judge PRIVATE texact::conformance)
