/* Texture files, the smoke set, accuracy, experiments and hunts, as a user meets them. */
#include "conformance/tests/support/scratch.h"

SCRATCH_SUITE(exploring);

Test(exploring, the_smoke_set_touches_every_family)
{
    runs(0, "cmp <(texact list --smoke | cut -d. -f2 | uniq) <(texact list --all | cut -d. -f2 | uniq)");
    runs(0, "(( $(texact list --smoke | wc -l) < 125 ))");
}

Test(exploring, accuracy_survives_a_merge_and_fits_a_terminal)
{
    runs(0, "run() { texact run 'texact.wrap.2d.repeat.linear.*' --device model:weights-4-rounded --no-probe "
            "\"$@\"; }; "
            "run -o whole > table && for k in 1 2; do run --fraction 2 --fraction-start $k -o part$k; done "
            "&& texact merge part1 part2 -o merged");
    const double whole = number_at("whole/results.json", "devices.0.accuracy.filter_unorm8.p99");
    cr_assert(whole > 2 && whole < 16);
    cr_assert_eq(number_at("merged/results.json", "devices.0.accuracy.filter_unorm8.p99"), whole);
    runs(0, "grep -q filter8 table && (( $(sed '/^Legal/,$d' table | wc -L) <= 80 ))");
}

Test(exploring, a_hunt_finds_a_planted_fault_and_repeats_with_any_number_of_workers)
{
    runs(1, "texact hunt --device model:fault-lod-plus-eighth --cases 200 -j 1 -o first");
    runs(1, "texact hunt --device model:fault-lod-plus-eighth --cases 200 -j 3 -o second");
    runs(1, "texact hunt --device model:fault-lod-plus-eighth --cases 200 -j 3 -o second");
    runs(0, "diff -r first second && grep -q 'To reproduce it' first/findings/*.txt");
    runs(1, "texact run first/findings/*.json --device model:fault-lod-plus-eighth --no-probe -o out");
    NEVER_SAYS("Legal, but");
    runs(0, "texact run first/findings/*.json --device model:exact --no-probe -o out");
    runs(0, "texact hunt --device model:exact --cases 30 -o clean");
}
