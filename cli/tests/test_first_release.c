/* What was written for the first release, or by it, keeps working. */
#include "cli/tests/rogue.h"

SCRATCH_SUITE(first_release);

#define OLD "\"$SOURCE\"/cli/tests/release-1"

Test(first_release, its_results_merge_compare_and_report)
{
    runs(1, "texact merge " OLD "/shard-?.json -o merged");
    runs(0, "texact report merged " OLD
            "/shard-1.json -o old.html && texact report merged -o old.csv && texact diff merged merged");
    runs(1, "texact run " CASES
            " --device model:fault-mirror-one-off --device model:weights-4-rounded --no-probe -o new");
    runs(0, "texact diff merged new");
}

Test(first_release, its_baseline_still_gates)
{
    runs(0, "texact run " CASES " --device model:fault-mirror-one-off --no-probe --baseline " OLD
            "/baseline.txt -o out && grep -c ExpectedFail out/results.csv");
}

Test(first_release, its_cases_keep_their_inputs_and_their_pixels)
{
    runs(1, "grep -vxFf \"$SOURCE/golden/data/manifest.txt\" " OLD "/manifest.txt");
    runs(0, "mkdir -p bin share/texact/golden && cp \"$BUILD/texact\" bin && cp " OLD
            "/manifest.txt share/texact/golden && bin/texact run $(awk 'NR %% 20 == 3 {print $1}' " OLD
            "/manifest.txt) --device model:exact --no-probe -o out");
}

static void toy_passes_what_it_knows(void)
{
    runs(0, "TEXACT_ADAPTER_PATH=toy texact run 'texact.wrap.2d.*' --core --device toy --profile strict -o "
            "out && grep -c ,Pass out/results.csv");
}

Test(first_release, its_examples_build_against_today_s_tree)
{
    skip_if_sanitised();
    runs(0,
         "cmake --install \"$BUILD\" --prefix tree && for e in library:library adapter:toy; do cmake -S " OLD
         "/${e%%:*} -B ${e#*:} -DCMAKE_PREFIX_PATH=\"$PWD/tree\" && cmake --build ${e#*:} || exit 1; done; "
         "library/grey");
    SAYS("linear 0.5, sRGB code 188");
    toy_passes_what_it_knows();
}

Test(first_release, an_adapter_that_was_built_then_loads_as_it_is)
{
    runs(0, "mkdir toy && cc -shared -fPIC -I" OLD "/include " OLD "/adapter/toy.c -lm -o toy/texact-toy.so");
    toy_passes_what_it_knows();
}
