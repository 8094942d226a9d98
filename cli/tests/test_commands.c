#include "cli/tests/rogue.h"

#include <glob.h>
#include <stdio.h>

SCRATCH_SUITE(commands);

Test(commands, each_has_help_with_an_example)
{
    runs(0, "for c in run devices list show sample render judge report diff merge probe reduce pyramid "
            "golden selftest; do texact $c --help | grep -A1 Example: | grep \"texact $c\" || exit 1; done");
    runs(0, "texact --version");
    SAYS("texact " TX_VERSION);
}

Test(commands, a_mistake_exits_2_and_names_the_fix)
{
    static const char *const MISTAKES[][2] = {
        {"texact rnu", "\"run\""},
        {"texact run --devcie gl", "--device"},
        {"texact run --fraction 2 --fraction-start 3", "--fraction-start"},
        {"texact run --timeout soon", "soon"},
        {"texact run --profile stirct", "strict"},
        {"texact show texact.showcase.rom", "texact.showcase.room"},
        {"texact run 'texact.nothing.*'", "texact.nothing.*"},
        {"texact sample absent.json", "absent.json"},
        {"texact render " STRUCK " -o a.jpg", ".png"},
        {"texact report . -o r.html", "results.json"},
        {"TEXACT_TIER=mmx texact list", "avx2"},
    };
    for (size_t i = 0; i < TX_COUNT(MISTAKES); i++) {
        runs(2, "%s", MISTAKES[i][0]);
        SAYS(MISTAKES[i][1]);
    }
}

Test(commands, sample_prints_the_exact_values)
{
    runs(0, "texact sample \"$SOURCE/examples/two-texels.json\" > out.json");
    cr_assert_eq(number_at("out.json", "values.0.0"), 0.5);
    cr_assert_eq((float)number_at("out.json", "values.1.0"), (float)(2.0 * 0.3f - 0.5));
    runs(0, "texact render \"$SOURCE/examples/half-red.json\" -o half.json");
    for (int c = 0; c < 4; c++)
        cr_assert_eq(json_number_value(json_array_get(json_at("half.json", "values.0"), (size_t)c)),
                     c % 3 ? 0 : 0.75);
}

/* Each CASE.json there has a CASE.expected.json from the sampler of VK-GL-CTS. */
/* VK-GL-CTS divides signed BC4 and BC5 by 128, and widens signed EAC so that 1023 falls short of 1. The
 * specification has 127 and 1023. */
static double departure_of(const char *path)
{
    if (!strstr(path, "snorm"))
        return 0;
    return strstr(path, "bc4") || strstr(path, "bc5") ? 1 / 127.0 : strstr(path, "eac") ? 1 / 1023.0 : 0;
}

Test(commands, the_sampler_agrees_with_vk_gl_cts)
{
    glob_t found;
    if (glob(SOURCE_DIR "/../shared/*vectors/*.expected.json", 0, NULL, &found) != 0)
        cr_skip_test("there are no vectors beside the source");
    for (size_t i = 0; i < found.gl_pathc; i++) {
        const char *path = found.gl_pathv[i];
        runs(0, "texact sample '%.*s.json' > out.json", (int)(strlen(path) - strlen(".expected.json")), path);
        const json_t *ours = json_at("out.json", "values"), *theirs = json_at(path, "values"),
                     *tolerance = json_object_get(json_at(path, ""), "tolerance");
        cr_assert(json_array_size(ours) == json_array_size(theirs) && json_array_size(ours) > 0);
        double worst = 0;
        for (size_t k = 0; k < 4 * json_array_size(ours); k++) {
            const double expected = json_number_value(json_array_get(json_array_get(theirs, k / 4), k % 4));
            worst = fmax(worst, fabs(json_number_value(json_array_get(json_array_get(ours, k / 4), k % 4)) -
                                     expected) /
                                    fmax(1, fabs(expected)));
        }
        cr_expect_leq(worst, (tolerance ? json_number_value(tolerance) : 2e-5) + departure_of(path),
                      "%s is %g off", path, worst);
    }
    globfree(&found);
}

Test(commands, judge_passes_the_exact_image_and_explains_mishandled_ones)
{
    runs(0,
         "cp \"$SOURCE\"/examples/{bricks.png,brick-wall.json} .; texact render brick-wall.json -o wall.png "
         "&& texact judge brick-wall.json wall.png && texact render brick-wall.json -o wall.json");
    static const char *const MISHANDLINGS[][2] = {
        {"[p for y in reversed(range(h)) for p in v[y * w:y * w + w]]", "flipped"},
        {"[[b, g, r, a] for r, g, b, a in v]", "swapped"},
        {"[[c * 12.92 if c < 0.0031308 else 1.055 * c ** (1 / 2.4) - 0.055 for c in p[:3]] + p[3:] for p in "
         "v]",
         "gamma"},
    };
    for (size_t i = 0; i < TX_COUNT(MISHANDLINGS); i++) {
        runs(0,
             "python3 -c 'import json; d = json.load(open(\"wall.json\")); (w, h), v = d[\"size\"], "
             "d[\"values\"]; d[\"values\"] = %s; json.dump(d, open(\"bad.json\", \"w\"))'",
             MISHANDLINGS[i][0]);
        runs(1, "texact judge brick-wall.json bad.json");
        SAYS(MISHANDLINGS[i][1]);
    }
    runs(2, "texact judge brick-wall.json bricks.png");
    SAYS("64 x 64");
}

Test(commands, reduce_leaves_one_lookup_that_still_fails)
{
    runs(0, "texact reduce " STRUCK " --device model:fault-half-texel -o small.json");
    cr_assert_eq(json_array_size(json_at("small.json", "lookups")), 1);
    runs(1, "texact run small.json --device model:fault-half-texel --no-probe -o out");
    runs(0, "texact run small.json --device model:exact --no-probe -o out");
}

Test(commands, pyramid_averages_srgb_in_linear_light)
{
    write_quoted("pair.json",
                 "{'format': 1, 'texture': {'size': [2, 1], 'levels': [[0,0,0,255, 255,255,255,255]]}, "
                 "'lookups': [{'coord': [0.25, 0.5]}, {'coord': [0.75, 0.5]}]}");
    runs(0, "texact render pair.json -o pair.png && texact pyramid pair.png -o plain && texact pyramid "
            "pair.png --srgb -o light");
    static const struct {
        const char *folder;
        double code;
    } LEVELS[] = {{"plain", 128}, {"light", 188}};
    for (size_t i = 0; i < TX_COUNT(LEVELS); i++) {
        write_quoted("read.json",
                     "{'format': 1, 'texture': {'file': 'last.png'}, 'lookups': [{'coord': [0.5, 0.5]}]}");
        runs(0, "cp $(ls %s/*.png | tail -1) last.png && texact sample read.json > out.json",
             LEVELS[i].folder);
        cr_assert_eq(rint(255 * number_at("out.json", "values.0.0")), LEVELS[i].code);
    }
    runs(0, "texact pyramid \"$SOURCE/examples/bricks.png\" --rip -o rip && [ $(ls rip | wc -l) = 49 ]");
}

Test(commands, the_committed_goldens_are_the_reference_s)
{
    skip_if_sanitised();
    runs(0, "texact golden check");
}

Test(commands, run_refuses_a_reference_that_the_manifest_disputes)
{
    runs(0, "mkdir -p bin share/texact/golden && cp \"$BUILD/texact\" bin && sed '/^" STRUCK
            " /s/[0-9a-f]\\{8\\}$/00000000/' \"$SOURCE/golden/data/manifest.txt\" > "
            "share/texact/golden/manifest.txt");
    runs(2, "bin/texact run " STRUCK " --device model:exact -o out");
    SAYS("manifest");
}
