# The case type stands alone, since it is all of this folder that adapters may see.
texact_library(texact_case FOLDERS conformance/case USES texact_reference SEES ${TEXACT_STAGES})
target_sources(texact_case PRIVATE $<TARGET_OBJECTS:texact_util>)
add_dependencies(texact_case texact_util)
target_include_directories(texact_case PUBLIC "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/case/include>")
texact_library(texact_catalogue FOLDERS conformance/catalogue USES texact_case SEES ${TEXACT_STAGES})
target_include_directories(texact_catalogue PUBLIC api/include)
if(TEXACT_CORE_ONLY)
    return()
endif()

set(folders files envelope judge model diagnosis probe selftest hunt api)
list(TRANSFORM folders PREPEND conformance/)
set(subfolders files/json files/cases files/images files/textures
    envelope/rules envelope/lookup envelope/scene envelope/output envelope/quick)
list(TRANSFORM subfolders PREPEND conformance/)
set(packages PkgConfig::jansson PkgConfig::libpng PkgConfig::nettle PkgConfig::libzstd
    PkgConfig::libutf8proc Iconv::Iconv "${OPENEXR_CORE}" PkgConfig::zlib)
texact_library(texact_conformance FOLDERS ${folders} SUBFOLDERS ${subfolders}
    USES texact_catalogue texact_text ${packages} SEES ${TEXACT_STAGES})
texact_shared_library(texact_conformance_shared texact-conformance
    OF texact_conformance texact_catalogue texact_case texact_reference texact_text texact_util
    HEADER_FOLDERS reference/include conformance/case/include conformance/api/include USES ${packages} pthread)
add_library(texact_conformance_static STATIC $<TARGET_OBJECTS:texact_conformance> $<TARGET_OBJECTS:texact_catalogue>
    $<TARGET_OBJECTS:texact_case> $<TARGET_OBJECTS:texact_reference>
    $<TARGET_OBJECTS:texact_text> $<TARGET_OBJECTS:texact_util>)
add_dependencies(texact_conformance_static texact_conformance)
set_target_properties(texact_conformance_static PROPERTIES OUTPUT_NAME texact-conformance LINKER_LANGUAGE C)
file(GLOB_RECURSE bugs CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/examples/bugs/*.json")
texact_embed(texact_conformance tx_bug_files ${bugs})
# The entry and the set-up run on any processor.
file(GLOB quick CONFIGURE_DEPENDS envelope/quick/*.c)
list(FILTER quick EXCLUDE REGEX "/(quick|image)[.]c$")
if(TEXACT_X86_64)
    set_source_files_properties(${quick} PROPERTIES COMPILE_OPTIONS "-mavx2;-mfma;-mf16c")
endif()
texact_vector_code(${quick})
target_include_directories(texact_conformance SYSTEM PRIVATE ${OpenEXR_INCLUDE_DIRS})

if(TEXACT_TESTS)
    texact_library(texact_test_support FOLDERS conformance/tests/support USES texact_conformance PkgConfig::criterion)
    target_compile_definitions(texact_test_support PUBLIC ${TEXACT_TEST_DEFINITIONS})
endif()
texact_tests(conformance texact_test_support)
if(TEXACT_TESTS)
    enable_language(CXX)
    add_executable(exr_writer tests/exr_writer/exr_writer.cpp)
    target_link_libraries(exr_writer PRIVATE PkgConfig::OpenEXR)
    add_dependencies(test_conformance exr_writer)
    find_library(ASTCENC NAMES astcenc astcenc-shared)
    find_library(SQUISH squish)
    if(ASTCENC AND SQUISH)
        add_executable(other_decoders tests/other_decoders/other_decoders.cpp)
        target_link_libraries(other_decoders PRIVATE ${ASTCENC} ${SQUISH})
        add_dependencies(test_conformance other_decoders)
    endif()
endif()
