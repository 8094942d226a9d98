cmake_minimum_required(VERSION 3.20)
project(toy_adapter LANGUAGES C)

find_package(texact 0.1 REQUIRED)
add_library(texact-toy MODULE toy.c)
set_target_properties(texact-toy PROPERTIES PREFIX "")
target_link_libraries(texact-toy PRIVATE texact::adapter)
