/* One device on several threads. */
#include "cli/tests/rogue.h"

#define MANY "run 'texact.wrap.2d.*' --no-probe "

SCRATCH_SUITE(threads);

static void same_results(void)
{
    runs(0, "timeless() { sed -E '/^\"(seconds|started|command)\"/d; s/\"seconds\": ?[-0-9.e]+//g' "
            "$1/results.json; }; "
            "diff <(timeless one) <(timeless four) && diff -r one/images four/images");
}

static void run_fleet(char kind)
{
    const char *trouble =
        "ROGUE_WRONG='*.mirrored_repeat.*.rgba8.*' ROGUE_CRASH='*.repeat.nearest.rgba8.pot' ROGUE_CLOSE=1";
    runs(1, "ROGUE_FLEET=%c %s ROGUE_LOG=one.log " ROGUE MANY "--device rogue -j 1 -o one", kind, trouble);
    runs(1, "ROGUE_FLEET=%c %s ROGUE_LOG=four.log " ROGUE MANY "--device rogue -j 4 -o four", kind, trouble);
    same_results();
    runs(0, "grep -q Crash four/failures.csv && grep -q Fail four/failures.csv");
}

/* The crash costs one more process. */
Test(threads, a_software_driver_gets_several_workers_and_the_same_results)
{
    run_fleet('s');
    runs(0, "(( $(cut -d' ' -f1 one.log | sort -u | wc -l) == 2 && $(cut -d' ' -f1 four.log | sort -u | wc "
            "-l) > 2 ))");
}

Test(threads, a_gpu_gets_its_cases_in_order_in_one_worker)
{
    run_fleet('g');
    runs(0, "diff <(cut -d' ' -f2 one.log) <(cut -d' ' -f2 four.log)");
    runs(0, "(( $(cut -d' ' -f1 four.log | sort -u | wc -l) == 2 ))");
}

Test(threads, an_interrupt_stops_threads_that_wait_for_a_hung_one)
{
    runs(0, "ROGUE_FLEET=g ROGUE_HANG=" STRUCK " " ROGUE MANY "--device rogue -j 4 -o out & "
            "while [ ! -s hanging ]; do sleep 0.05; done; kill -TERM $!; wait $!; (( $? > 1 ))");
    runs(0, "ROGUE_FLEET=g " ROGUE MANY "--device rogue -j 4 -o out --resume");
}
