cmake_minimum_required(VERSION 3.20)
project(grey LANGUAGES C)

find_package(texact 0.1 REQUIRED)
add_executable(grey grey.c)
target_link_libraries(grey PRIVATE texact::texact)
