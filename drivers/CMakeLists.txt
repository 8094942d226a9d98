texact_library(texact_driver_support FOLDERS common USES texact_case)
target_include_directories(texact_driver_support PUBLIC include)
texact_library(texact_host FOLDERS host USES texact_case ${CMAKE_DL_LIBS})
target_include_directories(texact_host PUBLIC include)

add_custom_target(texact_adapters)

function(texact_adapter name folder api)
    file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.c)
    add_library(adapter_${name} MODULE ${sources})
    set_target_properties(adapter_${name} PROPERTIES PREFIX "" OUTPUT_NAME texact-${name}
        LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/adapters" C_VISIBILITY_PRESET hidden)
    target_link_libraries(adapter_${name} PRIVATE texact_driver_support PkgConfig::${api})
    target_link_options(adapter_${name} PRIVATE LINKER:--exclude-libs,ALL)
    target_compile_options(adapter_${name} PRIVATE ${TEXACT_WARNINGS})
    add_dependencies(texact_adapters adapter_${name})
    install(TARGETS adapter_${name} DESTINATION "${CMAKE_INSTALL_LIBDIR}/texact")
endfunction()

file(GLOB shaders CONFIGURE_DEPENDS shaders/*.glsl)

if(epoxy_FOUND)
    foreach(name IN ITEMS gl gles)
        texact_adapter(${name} gl epoxy)
        target_compile_definitions(adapter_${name} PRIVATE TX_GLES=$<STREQUAL:${name},gles> EGL_NO_X11)
        texact_embed(adapter_${name} tx_gl_files ${shaders} "${CMAKE_CURRENT_SOURCE_DIR}/gl/preamble.glsl")
    endforeach()
else()
    message(WARNING "libepoxy is missing, so the GL adapters are left out.")
endif()

if(vulkan_FOUND AND GLSLANG)
    set(binaries "")
    # Each program has its shader stage and its last texture type.
    foreach(program IN ITEMS cover:vert:0 scene_vertex:vert:0 lookup_fragment:frag:4 lookup_compute:comp:4 scene_fragment:frag:4)
        string(REPLACE ":" ";" fields ${program})
        list(POP_FRONT fields name stage last_type)
        string(TOUPPER ${name} macro)
        foreach(type RANGE ${last_type})
            set(binary "${CMAKE_CURRENT_BINARY_DIR}/${name}_${type}.spv")
            add_custom_command(OUTPUT "${binary}"
                COMMAND "${GLSLANG}" --quiet -V --target-env vulkan1.1 -S ${stage} -DPROGRAM=${macro} -DTYPE=${type}
                        "${CMAKE_CURRENT_SOURCE_DIR}/vulkan/shader.glsl" -o "${binary}"
                DEPENDS vulkan/shader.glsl ${shaders} VERBATIM)
            list(APPEND binaries "${binary}")
        endforeach()
    endforeach()
    texact_adapter(vulkan vulkan vulkan)
    target_compile_definitions(adapter_vulkan PRIVATE VK_ENABLE_BETA_EXTENSIONS)
    texact_embed(adapter_vulkan tx_vulkan_files ${binaries})
else()
    message(WARNING "The Vulkan loader or glslangValidator is missing, so the Vulkan adapter is left out.")
endif()

if(OpenCL_FOUND)
    file(GLOB kernels CONFIGURE_DEPENDS opencl/*.cl)
    texact_adapter(opencl opencl OpenCL)
    texact_embed(adapter_opencl tx_opencl_files ${kernels})
else()
    message(WARNING "The OpenCL loader is missing, so the OpenCL adapter is left out.")
endif()

texact_tests(drivers texact_driver_support texact_host)
