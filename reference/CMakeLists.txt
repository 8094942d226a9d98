file(GLOB sources CONFIGURE_DEPENDS *.c texture/*.c sampling/*.c raster/*.c batch/*.c math/*.c formats/*.c)
list(FILTER sources EXCLUDE REGEX "/avx[0-9]+[.]c$")
add_library(texact_reference STATIC ${sources})
if(TEXACT_X86_64)
    target_sources(texact_reference PRIVATE batch/avx2.c batch/avx512.c)
    target_compile_definitions(texact_reference PRIVATE TX_X86_TIERS)
    # A tier keeps only results that its own rounding cannot have changed, so it is free to fuse.
    # Every processor with AVX2 and FMA converts halves too.
    set(fused -mfma -mf16c -ffp-contract=fast)
    set_source_files_properties(batch/avx2.c PROPERTIES COMPILE_OPTIONS "-mavx2;${fused}")
    set_source_files_properties(batch/avx512.c PROPERTIES COMPILE_OPTIONS "-mavx512f;-mavx512dq;-mavx512vl;${fused}")
endif()
texact_vector_code(batch/vector.c batch/avx2.c batch/avx512.c)
set_target_properties(texact_reference PROPERTIES OUTPUT_NAME texact EXPORT_NAME texact)
target_include_directories(texact_reference PUBLIC
    "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>"
    "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
texact_may_include(texact_reference PUBLIC util)
texact_may_include(texact_reference PRIVATE reference/raster reference/batch reference/formats ${TEXACT_STAGES})
target_link_libraries(texact_reference PUBLIC m pthread)
target_compile_options(texact_reference PRIVATE ${TEXACT_WARNINGS})

if(NOT TEXACT_CORE_ONLY)
    texact_shared_library(texact_reference_shared texact OF texact_reference HEADER_FOLDERS reference/include USES pthread)
endif()

texact_tests(reference texact_reference PkgConfig::mpfr)
if(TEXACT_TESTS)
    texact_may_include(test_reference PRIVATE reference/batch)
endif()
