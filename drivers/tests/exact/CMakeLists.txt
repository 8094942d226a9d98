add_library(adapter_exact MODULE exact.c)
set_target_properties(adapter_exact PROPERTIES PREFIX "" OUTPUT_NAME texact-exact)
target_link_libraries(adapter_exact PRIVATE texact_driver_support)
