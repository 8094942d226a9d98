/* The adapters on the software drivers. */
#include "conformance/tests/support/scratch.h"

SCRATCH_SUITE(drivers);

/* Every failure must be a known bug. Where a baseline holds for the driver's version, the failures must be
 * just those. */
static void core_is_as_expected(const char *id, int fraction)
{
    skip_if_sanitised();
    need_device(id);
    runs(0,
         "texact run --device %s --baseline \"$SOURCE/baselines\" --fraction %d --no-retry --no-probe "
         "-o out | tee log; [ $? = 0 ] || ! grep -q 'Baseline for' log",
         id, fraction);
    runs(0,
         "[ $(grep -c ',Pass\\|,Warn' out/results.csv) -gt %d ] && ! grep -E "
         "'\"status\":\"(fail|crash|timeout)\"' out/results.json | grep -v '\"known_bug\"'",
         400 / fraction);
}

Test(drivers, core_on_llvmpipe)
{
    core_is_as_expected("gl:llvmpipe", 1);
}

Test(drivers, core_on_lavapipe)
{
    core_is_as_expected("vulkan:llvmpipe", 1);
}

/* These two share their adapter and sampler with llvmpipe, and compiling all their shaders is slow. */
Test(drivers, a_third_of_core_on_zink)
{
    core_is_as_expected("gl:zink", 3);
}

Test(drivers, a_third_of_core_on_gles)
{
    core_is_as_expected("gles:llvmpipe", 3);
}

Test(drivers, core_on_swiftshader)
{
    core_is_as_expected("vulkan:swiftshader", 1);
}

Test(drivers, core_on_rusticl)
{
    core_is_as_expected("opencl:rusticl", 1);
}

Test(drivers, core_on_pocl)
{
    core_is_as_expected("opencl:pocl", 1);
    runs(0, "grep -q '\"diagnosis\":{\"cause\":\"border alpha is 0, should be 1' out/results.json");
}

Test(drivers, core_on_softpipe)
{
    core_is_as_expected("gl:softpipe", 1);
    runs(0, "grep -q '\"diagnosis\":{\"cause\":\"repeat takes the texel index as unsigned' out/results.json");
    runs(0, "grep -q '\"diagnosis\":{\"cause\":\"[^\"]*one texel off[^\"]*mirrored' out/results.json");
}

Test(drivers, a_known_bug_is_labelled_without_a_baseline_and_still_gates)
{
    need_device("opencl:pocl");
    runs(1, "texact run 'texact.border.2d.opaque_black.*.r32f' --device opencl:pocl --no-probe -o out");
    SAYS("match known driver bugs");
    cr_assert_str_eq(text_at("out/results.json", "results.0.known_bug.cases.0"),
                     "examples/bugs/opencl-pocl/border-alpha.json");
    /* The same cases, failing in another way. */
    runs(1, "texact run 'texact.border.2d.opaque_black.*.r32f' --device model:fault-half-texel --no-probe -o "
            "out");
    NEVER_SAYS("known driver bugs");
}

Test(drivers, a_case_of_one_size_does_not_spoil_the_next)
{
    need_device("gl:softpipe");
    runs(0, "texact run 'texact.mipgen.2d_array.box.r32f.*' --device gl:softpipe --no-probe -o out");
}

Test(drivers, a_png_case_runs_on_all_three_apis)
{
    need_device("gl:llvmpipe");
    need_device("vulkan:llvmpipe");
    need_device("opencl:pocl");
    runs(0, "texact run \"$SOURCE/examples/brick-wall.json\" --device gl:llvmpipe --device vulkan:llvmpipe "
            "--device opencl:pocl --no-probe -o out && [ $(grep -c ',Pass\\|,Warn' out/results.csv) = 3 ]");
    runs(0, "grep '\"device\":\"opencl' out/results.json | grep '\"texact\":\\[[^]]*coverage'");
    runs(0, "grep '\"device\":\"vulkan' out/results.json | grep '\"texact\":\\[\\]'");
}

/* A driver may have mended a bug, but one that fails a bug's case must be seen to have that bug. */
/* An older driver may lack the feature that a bug is in. */
Test(drivers, each_bug_s_case_fails_as_the_index_says_or_not_at_all)
{
    skip_if_sanitised();
    need_device("vulkan:swiftshader");
    runs(0, "for f in \"$SOURCE\"/examples/bugs/*/*.json; do device=$(basename \"$(dirname \"$f\")\" | tr - "
            ":); grep -qF \"${f##*/bugs/}\" \"$SOURCE/examples/bugs/index.json\" || exit 1; texact run "
            "\"$f\" --device $device --no-probe -o out >log 2>&1 && continue; "
            "grep -q ',Skip' out/results.csv && continue; grep -qF "
            "\"examples/bugs/${f##*/bugs/}\" out/results.json || { cat log; exit 1; }; echo \"$f\"; done | "
            "tee failing; [ $? = 0 ] && [ $(wc -l < failing) -gt 15 ]");
}

/* These switches break llvmpipe. Without the first variable they would poison Mesa's cache. */
static void sabotage(const char *variable, const char *cases, const char *options)
{
    need_device("gl:llvmpipe");
    runs(0, "texact run %s --core --device gl:llvmpipe --no-probe -o out %s", cases, options);
    runs(1,
         "MESA_SHADER_CACHE_DISABLE=true %s texact run %s --core --device gl:llvmpipe --no-probe -o out %s",
         variable, cases, options);
    runs(0, "! grep -E 'Crash|Timeout' out/failures.csv && grep -F '\"%.*s\":' out/results.json",
         (int)strcspn(variable, "="), variable);
}

#define MIP_CASES "'texact.filter.2d.linear_mip_linear.*'"

Test(drivers, no_linear_fails)
{
    sabotage("LP_PERF=no_linear", "'texact.wrap.2d.repeat.linear.*'", "");
}
Test(drivers, no_mip_linear_fails)
{
    sabotage("LP_PERF=no_mip_linear", MIP_CASES, "");
}
Test(drivers, no_blend_fails)
{
    sabotage("LP_PERF=no_blend", "'texact.blend.half_red.*'", "");
}
Test(drivers, no_depth_fails)
{
    sabotage("LP_PERF=no_depth", "'texact.depth.*less*'", "");
}

static double error_of(const char *variable, const char *cases, const char *figure)
{
    runs(
        0,
        "MESA_SHADER_CACHE_DISABLE=true %s texact run '%s' --core --device vulkan:llvmpipe --no-probe -o out",
        variable, cases);
    return number_at("out/results.json", figure);
}

/* Its logarithm is a straight line between powers of two of the squared scale, which is 0.043 off at most. */
Test(drivers, brilinear_fails_and_rho_approx_shows_in_the_accuracy_of_lod)
{
    skip_if_sanitised();
    need_device("vulkan:llvmpipe");
    cr_assert_float_eq(error_of("", "texact.lod.2d.implicit.*", "devices.0.accuracy.lod.max"), 0.043, 0.005);
    runs(1, "MESA_SHADER_CACHE_DISABLE=true GALLIVM_PERF=brilinear texact run "
            "'texact.lod.2d.implicit.plain.*' --core --device vulkan:llvmpipe --no-probe -o out");
    SAYS("brilinear");
    cr_assert_gt(
        error_of("GALLIVM_PERF=rho_approx", "texact.lod.2d.implicit.*", "devices.0.accuracy.lod.max"), 0.2);
}

Test(drivers, filtering_in_floats_shows_in_the_accuracy_of_the_filter)
{
    static const char CASES[] = "texact.wrap.2d.repeat.linear.*",
                      FIGURE[] = "devices.0.accuracy.filter_unorm8.p99";
    need_device("vulkan:llvmpipe");
    cr_assert_float_eq(error_of("", CASES, FIGURE), 1, 0.5);
    cr_assert_lt(error_of("GALLIVM_PERF=no_aos_sampling", CASES, FIGURE), 0.05);
}

/* Under --validate any complaint is a crash. Validators are slow, and speed is not what is tested. */
static void validates(const char *environment, const char *id, int fraction)
{
    runs(0,
         "%s texact run --device %s --validate --fraction %d --timeout 600 --no-probe -o out; [ $? -le 1 ] "
         "&& grep -q "
         ",Pass out/results.csv && ! grep -E ',Crash|,Timeout' out/results.csv",
         environment, id, fraction * (SANITIZED ? 7 : 1));
}

Test(drivers, vulkan_is_clean_under_the_validation_layer)
{
    need_device("vulkan:llvmpipe");
    validates("VK_LOADER_DEBUG=layer", "vulkan:llvmpipe", 3);
    runs(0, "grep -c VK_LAYER_KHRONOS_validation out/drivers.log");
}

Test(drivers, gl_is_clean_under_khr_debug)
{
    need_device("gl:softpipe");
    validates("", "gl:softpipe", 1);
    validates("", "gles:llvmpipe", 5);
}

Test(drivers, opencl_is_clean_under_oclgrind)
{
    skip_if_sanitised();
    need("[ -f /usr/lib/oclgrind/liboclgrind-rt-icd.so ]");
    validates("OCL_ICD_VENDORS=/usr/lib/oclgrind/liboclgrind-rt-icd.so OCLGRIND_CHECK_API=1 "
              "OCLGRIND_DATA_RACES=1 OCLGRIND_LOG=$PWD/oclgrind.log",
              "opencl", 29);
    runs(0, "grep Oclgrind out/results.json >/dev/null && cat oclgrind.log && [ ! -s oclgrind.log ]");
}

Test(drivers, discovery_adds_nothing_to_a_restricted_api)
{
    need_device("gl:softpipe");
    runs(0, "GALLIUM_DRIVER=llvmpipe texact devices");
    SAYS("gl:llvmpipe");
    NEVER_SAYS("softpipe");
    NEVER_SAYS("model:");
}

static void probe(const char *id)
{
    skip_if_sanitised();
    need_device(id);
    runs(0, "texact probe --device %s --json > probe.json", id);
}

Test(drivers, the_probe_measures_llvmpipe)
{
    probe("gl:llvmpipe");
    cr_assert_str_eq(text_at("probe.json", "lod.formula"), "longer_gradient");
    cr_assert_eq(number_at("probe.json", "lod.log_power"), 2);
    runs(0, "python3 -c 'import json; p = json.load(open(\"probe.json\")); print([f[\"subtexel_bits\"] for f "
            "in p[\"filters\"] if f[\"format\"] == \"rgba8\"][0], [g[\"share\"] >= 0.99 for g in "
            "p[\"predicted\"] if g[\"group\"] == \"rgba8_bilinear\"])'");
    SAYS("8 [True]");
}

Test(drivers, the_probe_measures_softpipe)
{
    probe("gl:softpipe");
    cr_assert_str_eq(text_at("probe.json", "lod.formula"), "largest_component");
    cr_assert_lt(number_at("probe.json", "srgb.max_error"), 1e-7);
}

Test(drivers, the_probe_measures_swiftshader)
{
    probe("vulkan:swiftshader");
    cr_assert_eq(number_at("probe.json", "lod.log_power"), 4);
    cr_assert_eq(number_at("probe.json", "raster.subpixel_bits"), 4);
}
