#include "conformance/files/cases/case_file.h"
#include "conformance/files/digest.h"
#include "conformance/tests/support/scratch.h"

#include <texact/catalogue.h>

SCRATCH_SUITE(case_files);

static tx_digest digest_of(tx_case test)
{
    tx_digest digest;
    SUCCEEDS(tx_digest_case(&test, &digest, &problem));
    tx_case_destroy(&test);
    return digest;
}

static tx_case read_case(const char *path)
{
    tx_case test;
    SUCCEEDS(tx_case_read(path, NULL, &test, &problem));
    return test;
}

Test(case_files, show_reproduces_a_case_bit_for_bit)
{
    const tx_catalogue *catalogue = the_catalogue();
    for (size_t i = 0; i < catalogue->count; i += SANITIZED ? 211 : 19) {
        const char *name = catalogue->entries[i].name;
        runs(0, "texact show %s > shown.json", name);
        cr_assert_str_eq(digest_of(read_case("shown.json")).hex, digest_of(case_named(name)).hex, "%s", name);
    }
}

Test(case_files, the_library_loads_a_case_by_its_path_or_its_name)
{
    tx_case test;
    SUCCEEDS(tx_case_load(SOURCE_DIR "/examples/brick-wall.json", &test, &problem));
    cr_assert_str_eq(test.name, "brick-wall");
    cr_assert_eq(tx_case_map(&test, 0)->texture->levels[0].size[0], 64);
    cr_assert_str_eq(digest_of(test).hex, digest_of(read_case(SOURCE_DIR "/examples/brick-wall.json")).hex);
    SUCCEEDS(tx_case_load("texact.showcase.room", &test, &problem));
    cr_assert_str_eq(digest_of(test).hex, digest_of(case_named("texact.showcase.room")).hex);
    REFUSES(tx_case_load("absent.json", &test, &problem), "absent.json");
}

#define TEXTURE "'texture': {'size': [1, 1], 'levels': [[0, 0, 0, 0]]}"
#define LOOKUPS "'lookups': [{'coord': [0, 0]}]"

Test(case_files, a_mistake_is_named_with_its_place_and_fix)
{
    static const char *const MISTAKES[][2] = {
        {"", "empty"},
        {"{'format': 1,\n 'name' 1}", "bad.json:2"},
        {"{'format': 2, 'novelty': 1}", "newer"},
        {"{" TEXTURE ", " LOOKUPS "}", "format"},
        {"{'format': 1, " TEXTURE ", 'samplr': {}, " LOOKUPS "}", "\"sampler\""},
        {"{'format': 1, " TEXTURE ", 'sampler': {'wrap': ['repeat', 'clamp']}, " LOOKUPS "}",
         "sampler.wrap[1]"},
        {"{'format': 1, " TEXTURE ", 'sampler': {'min_lod': 2, 'max_lod': 1}, " LOOKUPS "}", "min_lod"},
        {"{'format': 1, " TEXTURE ", 'lookups': [{'coord': [0, 0]}, {'coord': [0]}]}", "lookups[1].coord"},
        {"{'format': 1, " TEXTURE ", " LOOKUPS ", " LOOKUPS "}", "duplicate"},
        {"{'format': 1, 'texture': {'size': [1, 1], 'levels': [[0, 0, 256, 0]]}, " LOOKUPS "}", "0 to 255"},
        {"{'format': 1, 'texture': {'size': [2, 1], 'levels': [[0, 0, 0, 0]]}, " LOOKUPS "}", "need 8"},
        {"{'format': 1, 'texture': {'size': [65536, 65536], 'pattern': 'noise'}, " LOOKUPS "}", "texels"},
        {"{'format': 1, 'texture': {'file': 'absent.png'}, " LOOKUPS "}", "absent.png"},
        {"{'format': 1, 'target': {'size': [99999, 1]}, 'draws': []}", "99999"},
        {"{'format': 1, 'target': {'size': [1, 1]}, 'draws': [{'vertices': [{'position': [0, 0]}]}]}",
         "draws[0].vertices"},
    };
    tx_case test;
    for (size_t i = 0; i < TX_COUNT(MISTAKES); i++) {
        write_quoted("bad.json", MISTAKES[i][0]);
        REFUSES(tx_case_read("bad.json", NULL, &test, &problem), MISTAKES[i][1]);
        cr_assert(strstr(problem.message, "bad.json"));
    }
    runs(0, "head -c 100000 /dev/zero | tr '\\0' '[' > bad.json");
    REFUSES(tx_case_read("bad.json", NULL, &test, &problem), "64");
}

Test(case_files, a_texture_16384_wide_is_ordinary)
{
    write_quoted(
        "wide.json",
        "{'format': 1, 'texture': {'size': [16384, 4], 'pattern': 'noise', 'mipmaps': 'box'}, " LOOKUPS "}");
    tx_case test = read_case("wide.json");
    cr_assert_eq(test.map.texture->level_count, 15);
    tx_case_destroy(&test);
}
