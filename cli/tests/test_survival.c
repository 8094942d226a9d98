/* Drivers die, runs are interrupted and disks fill up. */
#include "cli/tests/rogue.h"

SCRATCH_SUITE(survival);

static void only_the_struck_case_differs(const char *gate)
{
    runs(0, RUN "-o plain");
    runs(0, "diff <(grep -v " STRUCK " plain/results.csv | cut -d, -f1,2) <(grep -v " STRUCK
            " struck/results.csv | cut -d, -f1,2)");
    runs(0,
         "[ $(cat struck/failures.csv) = " STRUCK
         ",%s ] && [ $(wc -l < struck/results.csv) -gt 3 ] && ! tail -1 struck/results.csv | grep " STRUCK,
         gate);
}

Test(survival, a_killed_worker_costs_one_case)
{
    runs(1, "ROGUE_CRASH=" STRUCK " " RUN "-o struck");
    SAYS("Killed");
    only_the_struck_case_differs("Crash");
}

Test(survival, a_hung_worker_costs_one_case)
{
    runs(1, "ROGUE_HANG=" STRUCK " " RUN "--timeout 2 -o struck");
    runs(1, "kill -0 $(cat hanging)");
    only_the_struck_case_differs("Timeout");
}

Test(survival, a_worker_that_spins_has_hung_too)
{
    runs(1, "ROGUE_SPIN=" STRUCK " " RUN "--timeout 2 -o struck");
    only_the_struck_case_differs("Timeout");
}

/* With a tenth of one processor, the case's half second of work takes five. */
Test(survival, a_crowded_machine_is_no_hang)
{
    runs(0, "taskset -cp $(taskset -cp $$ | grep -o '[0-9]*$') $$; trap 'kill $(jobs -p)' EXIT; "
            "for _ in $(seq 9); do while :; do :; done & done; "
            "ROGUE_BUSY=" STRUCK " " ROGUE "run " STRUCK " --device rogue --no-probe --timeout 2 -o out");
}

Test(survival, a_lost_device_is_a_crash_and_no_skip)
{
    runs(1, "ROGUE_LOST=" STRUCK " " RUN "-o struck");
    SAYS("the device was lost");
    only_the_struck_case_differs("Crash");
}

Test(survival, a_driver_that_dies_in_discovery_is_reported_and_the_rest_run)
{
    runs(0, "ROGUE_DOOMED=1 " RUN "-o out");
    SAYS("rogue:doomed");
    cr_assert_str_eq(text_at("out/results.json", "unusable.0.id"), "rogue:doomed");
    cr_assert_eq(json_array_size(json_at("out/results.json", "devices")), 1);
}

static void stop_and_resume(const char *signal, int status)
{
    /* Job control keeps the background job from ignoring SIGINT. */
    runs(status,
         "set -m; ROGUE_HANG=" STRUCK " " RUN "-o out & until [ -s hanging ] && grep -q '\"case\"' "
         "out/journal.jsonl; do sleep 0.05; done; kill -%s $!; wait $!",
         signal);
    runs(0, "for _ in $(seq 100); do grep -qs '^State:.[^Z]' /proc/$(cat hanging)/status || exit 0; sleep "
            "0.1; done; exit 1");
    /* A case that was finished would crash if it ran again. */
    runs(0, "ROGUE_CRASH=$(texact list " CASES " | sed -n 1p) " RUN "-o out --resume");
    runs(0, RUN "-o plain && texact diff plain out");
}

Test(survival, an_interrupted_run_resumes)
{
    stop_and_resume("INT", 130);
}
Test(survival, a_killed_run_resumes_and_leaves_no_worker)
{
    stop_and_resume("KILL", 137);
}

Test(survival, a_different_run_is_not_resumed)
{
    runs(0, RUN "-o out");
    runs(2, ROGUE "run texact.blend.half_red.rgba32f --device rogue -o out --resume");
    cr_assert_gt(json_array_size(json_at("out/results.json", "results")), 1);
}

Test(survival, a_full_disk_is_an_error_and_leaves_no_half_file)
{
    runs(0, "texact render texact.showcase.room -o room.json && cp room.json whole.json");
    runs(2, "ulimit -f 8; texact render texact.showcase.room -o room.json");
    SAYS("room.json");
    runs(0, "cmp room.json whole.json && [ $(ls -A | wc -l) = 4 ]");
    runs(2, "ulimit -f 2; " RUN "-o out");
    runs(0, "[ ! -e out/results.json ] || python3 -m json.tool out/results.json");
    runs(2, "texact list > /dev/full");
}
