add_library(adapter_rogue MODULE rogue.c)
set_target_properties(adapter_rogue PROPERTIES PREFIX "" OUTPUT_NAME texact-rogue)
target_link_libraries(adapter_rogue PRIVATE texact_conformance)
target_include_directories(adapter_rogue PRIVATE "${PROJECT_SOURCE_DIR}/drivers/include")
