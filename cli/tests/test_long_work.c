#include "cli/tests/rogue.h"
#include "conformance/files/file.h"

SCRATCH_SUITE(long_work);

static void write_scene(const char *path, int side, int subsamples)
{
    write_quoted(path, tx_path_format("{'format': 1, 'target': {'size': [%d, %d], 'supersample': {'count': "
                                      "%d}}, 'draws': [{'vertices': [{'position': [-1, -1, 0, 1]}, "
                                      "{'position': [3, -1, 0, 1]}, {'position': [-1, 3, 0, 1]}]}]}",
                                      side, side, subsamples)
                           .text);
}

Test(long_work, a_case_past_the_limit_is_refused_and_the_limit_can_be_moved)
{
    write_scene("huge.json", 4096, 256);
    runs(2, "texact run huge.json --device model:exact -o out");
    SAYS("--work-limit");
    runs(0, "texact show huge.json --work-limit none");
    write_scene("small.json", 16, 1);
    runs(2, "texact sample small.json --work-limit 100");
}

/* The case would take many minutes, so a run that did not stop would meet the test's own time limit. */
Test(long_work, it_shows_progress_and_stops_on_a_signal, .timeout = 120)
{
    write_scene("long.json", 2048, 256);
    static const char *const COMMANDS[] = {"run long.json --device model:exact -o out",
                                           "render long.json -o long.png"};
    for (size_t i = 0; i < TX_COUNT(COMMANDS); i++)
        runs(143,
             "rm -f log; texact %s --work-limit none 2> log & until grep -qs '%%' log; do kill -0 $! || "
             "exit; sleep 0.05; done; "
             "kill $!; wait $!",
             COMMANDS[i]);
    runs(0, "grep 'Not finished' out/summary.md && grep long,Missing out/results.csv && [ ! -e long.png ]");
}

Test(long_work, a_case_that_runs_out_of_memory_costs_only_itself)
{
    skip_if_sanitised();
    write_scene("big.json", 8192, 1);
    write_quoted("texels.json", "{'format': 1, 'texture': {'size': [8192, 8192], 'format': 'rgba32f', "
                                "'pattern': 'noise'}, 'lookups': [{'coord': [0, 0]}]}");
    runs(2, "ulimit -v 900000; texact run big.json texels.json " CASES
            " --device model:exact --no-probe -j1 -o out");
    SAYS("big: out of memory");
    SAYS("texels: out of memory");
    runs(0, "[ $(grep -c ,Pass out/results.csv) = $(texact list " CASES
            " | wc -l) ] && [ $(grep -c ,Missing out/failures.csv) = 2 ]");
}

Test(long_work, a_caselist_takes_names_globs_and_files)
{
    runs(0, "printf '# mine\\r\\n" STRUCK
            "\\r\\n\\r\\ntexact.blend.half_red.rgba3*\\n%%s\\n' \"$SOURCE/examples/two-texels.json\" > "
            "list.txt; texact run --caselist list.txt --device model:exact --no-probe -o out && [ $(wc -l < "
            "out/results.csv) = 3 ]");
    runs(2, "echo texact.nothing >> list.txt; texact run --caselist list.txt -o out");
    SAYS("list.txt:6");
    runs(2, "texact run --caselist /dev/null -o out");
    SAYS("names no case");
}
