add_executable(texact_bits_writer portability/bits_writer.c)
target_link_libraries(texact_bits_writer PRIVATE texact_catalogue)
target_compile_options(texact_bits_writer PRIVATE ${TEXACT_WARNINGS})
if(TEXACT_CORE_ONLY)
    return()
endif()

texact_library(texact_golden FOLDERS golden USES texact_conformance)

add_executable(texact_bits_checker portability/bits_checker.c)
target_link_libraries(texact_bits_checker PRIVATE texact_golden)
target_compile_options(texact_bits_checker PRIVATE ${TEXACT_WARNINGS})

texact_tests(golden texact_golden texact_test_support)
