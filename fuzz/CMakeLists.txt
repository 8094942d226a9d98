texact_library(texact_fuzz_readers FOLDERS fuzz/readers USES texact_run)

if(TEXACT_FUZZ)
    add_executable(texact_fuzz fuzzer.c)
    target_link_libraries(texact_fuzz PRIVATE texact_fuzz_readers)
    target_link_options(texact_fuzz PRIVATE -fsanitize=fuzzer)
endif()

texact_tests(fuzz texact_fuzz_readers texact_test_support)
