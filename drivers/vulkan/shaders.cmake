# Compiles shader.glsl into `binaries`. Each is PROGRAM_TYPE_SAMPLED_LOCATION_DUAL_SHAPE.spv, with the numbers of
# drivers/common/program.h, except that type 7 is a 2D rip-map.
set(binaries "")

function(texact_spirv program stage type sampled location dual shape)
    set(binary "${CMAKE_CURRENT_BINARY_DIR}/${program}_${type}_${sampled}_${location}_${dual}_${shape}.spv")
    string(TOUPPER ${program} macro)
    if(type EQUAL 7)
        set(defines -DTYPE=1 -DCAN_RIP=1)
    else()
        set(defines -DTYPE=${type} -DCAN_RIP=0)
    endif()
    add_custom_command(OUTPUT "${binary}"
        COMMAND "${GLSLANG}" --quiet -V --target-env vulkan1.1 -S ${stage} -DPROGRAM=${macro} ${defines}
                -DSAMPLED=${sampled} -DLOCATION=${location} -DDUAL_SOURCE=${dual} -DSHAPE=${shape}
                "${CMAKE_CURRENT_SOURCE_DIR}/vulkan/shader.glsl" -o "${binary}"
        DEPENDS vulkan/shader.glsl ${shaders} VERBATIM)
    set(binaries ${binaries} "${binary}" PARENT_SCOPE)
endfunction()

texact_spirv(cover vert 0 0 0 0 0)
texact_spirv(relay frag 0 0 0 0 0)
texact_spirv(scene_vertex vert 0 0 0 0 0)
texact_spirv(fill frag 0 0 0 0 0)
texact_spirv(fill frag 0 3 0 0 0)
texact_spirv(feed vert 0 0 0 0 0)

foreach(type RANGE 2)
    foreach(sampled RANGE 2)
        texact_spirv(store comp ${type} ${sampled} 0 0 0)
    endforeach()
endforeach()

foreach(type RANGE 7)
    foreach(sampled RANGE 4)
        # A rip-map is only sampled plainly, 3D is never compared, and only 1D and 2D are unnormalized.
        if((type EQUAL 7 AND sampled GREATER 0) OR (type EQUAL 2 AND sampled EQUAL 3)
           OR (type GREATER 1 AND sampled EQUAL 4))
            continue()
        endif()
        texact_spirv(lookup_fragment frag ${type} ${sampled} 0 0 0)
        texact_spirv(lookup_compute comp ${type} ${sampled} 0 0 0)
        texact_spirv(lookup_vertex vert ${type} ${sampled} 0 0 0)
        if(type EQUAL 7 OR sampled EQUAL 4)
            continue()
        endif()
        foreach(shape IN ITEMS 1 3)
            texact_spirv(lookup_fragment frag ${type} ${sampled} 0 0 ${shape})
            texact_spirv(lookup_compute comp ${type} ${sampled} 0 0 ${shape})
            texact_spirv(lookup_vertex vert ${type} ${sampled} 0 0 ${shape})
        endforeach()
        texact_spirv(lookup_fragment frag ${type} ${sampled} 0 0 2)
    endforeach()
endforeach()

foreach(type RANGE 6)
    texact_spirv(lookup_fragment frag ${type} 0 0 0 4)
    texact_spirv(lookup_fragment frag ${type} 0 0 0 5)
endforeach()

foreach(shape IN ITEMS 1 5)
    texact_spirv(scene_vertex vert 0 0 0 0 ${shape})
    foreach(type RANGE 4)
        texact_spirv(scene_fragment frag ${type} 0 0 0 ${shape})
    endforeach()
endforeach()

foreach(type IN ITEMS 0 1 2 3 4 7)
    foreach(location RANGE 4)
        texact_spirv(scene_fragment frag ${type} 0 ${location} 0 0)
        texact_spirv(scene_fragment frag ${type} 0 ${location} 1 0)
    endforeach()
endforeach()
