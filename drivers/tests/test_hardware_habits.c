/* What drivers for real GPUs do, played by software ones under the libraries in mocks/. */
#include "conformance/tests/support/scratch.h"
#include "drivers/common/naming.h"
#include "drivers/host/device_id.h"

SCRATCH_SUITE(habits);

#define MOCK_GL "LD_PRELOAD=\"$BUILD/drivers/tests/mocks/libmock_gl.so\" "
#define MOCK_CL "LD_PRELOAD=\"$BUILD/drivers/tests/mocks/libmock_opencl.so\" "

static void need_mock(const char *id)
{
    skip_if_sanitised();
    need_device(id);
}

Test(habits, a_name_says_what_is_underneath)
{
    static const struct {
        const char *renderer, *name;
        bool software, virtual_gpu;
    } DEVICES[] = {
        {"llvmpipe (LLVM 15.0.6, 256 bits)", "llvmpipe", true, false},
        {"zink (llvmpipe (LLVM 15.0.6, 256 bits))", "zink", true, false},
        {"zink Vulkan 1.4(llvmpipe (LLVM 19.1.7, 256 bits) (MESA_LLVMPIPE))", "zink", true, false},
        {"zink Vulkan 1.3(AMD Radeon RX 6800 (RADV NAVI21) (MESA_RADV))", "zink-amd-radeon-rx-6800", false,
         false},
        {"ANGLE (Mesa, Vulkan 1.3.230 (llvmpipe (LLVM 15.0.6 256 bits) (0x00000000)), llvmpipe-0.0.1)",
         "angle-llvmpipe", true, false},
        {"ANGLE (NVIDIA, Vulkan 1.3.277 (NVIDIA GeForce RTX 4070 (0x00002786)), NVIDIA-550.54)",
         "angle-nvidia-geforce-rtx-4070", false, false},
        {"D3D12 (Microsoft Basic Render Driver)", "d3d12-microsoft-basic-render-driver", true, false},
        {"virgl", "virgl", false, true},
        {"virgl (LLVMPIPE (LLVM 15.0.7, 256 bits))", "virgl-llvmpipe", true, true},
        {"Virtio-GPU Venus (Intel(R) Graphics (ADL GT2))", "venus-intel-graphics", false, true},
        {"SVGA3D; build: RELEASE;  LLVM;", "svga3d-build-release-llvm", false, true},
        {"Mali-G610", "mali-g610", false, false},
    };
    for (size_t i = 0; i < TX_COUNT(DEVICES); i++) {
        tx_device_info info = {0};
        snprintf(info.renderer, sizeof info.renderer, "%s", DEVICES[i].renderer);
        tx_name_device(&info);
        cr_expect_str_eq(info.name, DEVICES[i].name);
        cr_expect(info.software == DEVICES[i].software && info.virtual_gpu == DEVICES[i].virtual_gpu, "%s",
                  info.renderer);
    }
}

Test(habits, twin_cards_keep_their_ids_in_either_order)
{
    for (size_t first = 0; first < 2; first++) {
        tx_found_device twins[2] = {{.id = "vulkan:card"}, {.id = "vulkan:card"}};
        snprintf(twins[first].info.pci_address, sizeof twins->info.pci_address, "0000:03:00.0");
        snprintf(twins[1 - first].info.pci_address, sizeof twins->info.pci_address, "0000:0a:00.0");
        tx_tell_twins_apart(&(tx_device_list){twins, 2});
        cr_assert_str_eq(twins[first].id, "vulkan:card-pci-0000-03-00-0");
        cr_assert_str_eq(twins[1 - first].id, "vulkan:card-pci-0000-0a-00-0");
    }
}

Test(habits, a_driver_that_gives_just_the_version_asked_for_runs_compute)
{
    need_mock("gl:llvmpipe");
    runs(0, MOCK_GL "MOCK_GL=exact-version texact run $(texact list '*.compute*' | head -1) --device "
                    "gl:llvmpipe --no-probe -o out");
    cr_assert_geq(strcmp(text_at("out/results.json", "devices.0.api_version"), "OpenGL 4.3"), 0);
}

Test(habits, egl_without_platforms_gives_its_default_display)
{
    need_mock("gles:llvmpipe");
    runs(0, MOCK_GL "MOCK_GL=no-platforms EGL_PLATFORM=surfaceless texact sample "
                    "\"$SOURCE/examples/two-texels.json\" --device gles:llvmpipe");
    runs(3, MOCK_GL "MOCK_GL=no-platforms TEXACT_EGL_PLATFORM=device texact sample "
                    "\"$SOURCE/examples/two-texels.json\" --device gles:llvmpipe");
}

Test(habits, es_3_1_is_validated_through_the_suffixed_functions)
{
    need_mock("gles:llvmpipe");
    runs(0, MOCK_GL "MOCK_GL=suffixed-debug MESA_GLES_VERSION_OVERRIDE=3.1 texact sample "
                    "\"$SOURCE/examples/two-texels.json\" --device gles:llvmpipe --validate");
}

Test(habits, a_sample_count_that_does_not_conform_is_skipped)
{
    need_mock("gl:llvmpipe");
    write_quoted("four.json", "{'format': 1, 'target': {'size': [4, 4], 'samples': 4}, 'draws': []}");
    runs(0, MOCK_GL "texact run four.json --device gl:llvmpipe --no-probe -o out");
    runs(3, MOCK_GL "MOCK_GL=nonconformant texact run four.json --device gl:llvmpipe --no-probe -o out");
    SAYS("GL_CONFORMANT_NV");
}

Test(habits, only_known_hardware_meets_require_hardware)
{
    static const char *const RENDERERS[] = {"D3D12 (Microsoft Basic Render Driver)", "virgl",
                                            "AMD Radeon RX 6800"};
    need_mock("gles:llvmpipe");
    for (size_t i = 0; i < TX_COUNT(RENDERERS); i++)
        runs(i == 2 ? 0 : 3,
             MOCK_GL "MOCK_GL_RENDERER='%s' texact run \"$SOURCE/examples/two-texels.json\" --device gles "
                     "--require-hardware --no-probe -o out",
             RENDERERS[i]);
}

Test(habits, no_software_baseline_holds_for_a_gpu)
{
    static const char *const RENDERERS[] = {"zink (AMD Radeon RX 6800 (RADV NAVI21))",
                                            "AMD Radeon RX 6800 (LLVM 15.0.6)"};
    need_mock("gl:llvmpipe");
    for (size_t i = 0; i < TX_COUNT(RENDERERS); i++) {
        runs(0,
             MOCK_GL "MOCK_GL_RENDERER='%s' texact run \"$SOURCE/examples/two-texels.json\" --device "
                     "'gl*radeon*' --baseline \"$SOURCE/baselines\" --no-probe -o out",
             RENDERERS[i]);
        NEVER_SAYS("Baseline for");
    }
}

Test(habits, thousands_of_draws_stay_inside_the_limit_on_allocations)
{
    need_device("vulkan:swiftshader");
    runs(0, "python3 -c 'import json; json.dump({\"format\": 1, \"target\": {\"size\": [4, 4]}, \"draws\": "
            "[{\"texture\": {\"size\": [1, 1], \"levels\": [[i %% 256, 0, 0, 255]]}, \"vertices\": "
            "[{\"position\": p} for p in ([-1, -1, 0, 1], [3, -1, 0, 1], [-1, 3, 0, 1])]} for i in "
            "range(2000)]}, open(\"many.json\", \"w\"))'");
    runs(0, "texact run many.json --device vulkan:swiftshader --no-probe -o out && grep -E ',(Pass|Warn)' "
            "out/results.csv");
}

Test(habits, the_embedded_profile_is_recorded)
{
    need_mock("opencl:pocl");
    runs(0, MOCK_CL "MOCK_CL=embedded texact run \"$SOURCE/examples/two-texels.json\" --device opencl:pocl "
                    "--no-probe -o out");
    cr_assert(json_is_true(json_at("out/results.json", "devices.0.limits.embedded_profile")));
}

#define MIP_RUN                                                                                              \
    "texact run 'texact.filter.[123]d.linear_mip_linear.*rgba8*' --core --device opencl:pocl --no-probe -o " \
    "out"

Test(habits, a_driver_s_own_mip_images_are_judged)
{
    need_mock("opencl:pocl");
    runs(0, MOCK_CL "MOCK_CL=mips " MIP_RUN);
    runs(0, "grep -c '\"driver\":\\[[^]]*\"lod\"' out/results.json");
    runs(1, MOCK_CL "MOCK_CL=mips MOCK_CL_LOD_ERROR=1 " MIP_RUN);
    runs(0, "grep -c '\"stage\":\"lod\"' out/results.json");
}

Test(habits, the_kernel_for_mip_images_compiles)
{
    need("command -v clang");
    runs(0, "for type in 0 1 2 3; do cat \"$SOURCE\"/drivers/opencl/{plan,read}.cl | clang -x cl "
            "-cl-std=CL2.0 -target spir64 -fsyntax-only -Werror -Wno-unused-function -DMIPMAPPED "
            "-DTYPE=$type -DMAX_LEVELS=16 - || exit 1; done");
}
