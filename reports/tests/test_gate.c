#include "conformance/tests/support/scratch.h"
#include "reports/gating/gate.h"

SCRATCH_SUITE(gate);

Test(gate, baselines_mean_what_they_do_to_deqp_runner)
{
    static const struct {
        tx_verdict actual;
        tx_gate expected, reported;
    } ROWS[] = {
        {TX_FAIL, TX_GATE_FAIL, TX_GATE_EXPECTED_FAIL},
        {TX_FAIL, TX_GATE_EXPECTED_FAIL, TX_GATE_EXPECTED_FAIL},
        {TX_FAIL, TX_GATE_CRASH, TX_GATE_IMPROVED_TO_FAIL},
        {TX_FAIL, TX_GATE_TIMEOUT, TX_GATE_IMPROVED_TO_FAIL},
        {TX_PASS, TX_GATE_FAIL, TX_GATE_IMPROVED_TO_PASS},
        {TX_PASS, TX_GATE_MISSING, TX_GATE_IMPROVED_TO_PASS},
        {TX_SKIP, TX_GATE_TIMEOUT, TX_GATE_IMPROVED_TO_SKIP},
        {TX_CRASH, TX_GATE_CRASH, TX_GATE_EXPECTED_FAIL},
        {TX_CRASH, TX_GATE_EXPECTED_FAIL, TX_GATE_EXPECTED_FAIL},
        {TX_CRASH, TX_GATE_FAIL, TX_GATE_CRASH},
        {TX_TIMED_OUT, TX_GATE_TIMEOUT, TX_GATE_EXPECTED_FAIL},
        {TX_TIMED_OUT, TX_GATE_CRASH, TX_GATE_TIMEOUT},
        {TX_WARN, TX_GATE_WARN, TX_GATE_EXPECTED_FAIL},
        {TX_WARN, TX_GATE_CRASH, TX_GATE_IMPROVED_TO_WARN},
        {TX_FAIL, TX_GATE_WARN, TX_GATE_FAIL},
        {TX_PASS, TX_GATE_WARN, TX_GATE_PASS},
        {TX_FAIL, TX_GATE_SKIP, TX_GATE_FAIL},
        {TX_PASS, TX_GATE_SKIP, TX_GATE_PASS},
        /* deqp-runner lets these four be green. */
        {TX_SKIP, TX_GATE_PASS, TX_GATE_FAIL},
        {TX_SKIP, TX_GATE_WARN, TX_GATE_FAIL},
        {TX_SKIP, TX_GATE_EXPECTED_FAIL, TX_GATE_FAIL},
        {TX_WARN, TX_GATE_PASS, TX_GATE_FAIL},
    };
    for (size_t i = 0; i < TX_COUNT(ROWS); i++)
        cr_assert_eq(
            tx_gate_decide(ROWS[i].actual, &(const tx_expectation){.status = ROWS[i].expected}, false),
            ROWS[i].reported, "row %zu", i);
}

Test(gate, a_baseline_reads_the_same_however_it_was_saved)
{
    static const char *const SAVED_AS[] = {"cat",
                                           "sed 's/$/\\r/'",
                                           "sed '1s/^/\\xef\\xbb\\xbf/'",
                                           "iconv -t UTF-16",
                                           "(printf '\\xfe\\xff'; iconv -t UTF-16BE)",
                                           "tr '\\n' '\\r'",
                                           "sed 's/Crash/ CRASH /'"};
    write_quoted("plain.txt", "a.b,Fail,0.25\n\n# cause: late\nc.d,Crash\n");
    for (size_t i = 0; i < TX_COUNT(SAVED_AS); i++) {
        tx_gating gating = {0};
        runs(0, "%s < plain.txt > 'd\xc3\xa9j\xc3\xa0 vu.txt'", SAVED_AS[i]);
        SUCCEEDS(tx_gating_add_baseline(&gating, "d\xc3\xa9j\xc3\xa0 vu.txt", &problem));
        const tx_expectation *first = tx_baseline_entry(gating.baselines, "a.b"),
                             *second = tx_baseline_entry(gating.baselines, "c.d");
        cr_assert(first && second && first->status == TX_GATE_FAIL && second->status == TX_GATE_CRASH &&
                      strcmp(second->cause, "late") == 0,
                  "%s", SAVED_AS[i]);
        cr_assert_null(tx_baseline_entry(gating.baselines, "a"));
        tx_gating_destroy(&gating);
    }
}

Test(gate, a_bad_baseline_names_its_line)
{
    static const char *const MISTAKES[][2] = {
        {"a,Fail\na,Crash\n", "known.txt:2"},
        {"\n\na,Fial\n", "known.txt:3"},
        {"a,Fial\n", "use one of"},
        {"a\n", "known.txt:1"},
        {"a,Fail\n# size: wrong=3 worst=1 rms=1 pattern=short a\n", "known.txt:2"}};
    for (size_t i = 0; i < TX_COUNT(MISTAKES); i++) {
        tx_gating gating = {0};
        write_quoted("known.txt", MISTAKES[i][0]);
        REFUSES(tx_gating_add_baseline(&gating, "known.txt", &problem), MISTAKES[i][1]);
        tx_gating_destroy(&gating);
    }
}

Test(gate, each_shipped_entry_names_a_case_and_its_cause)
{
    tx_gating gating = {0};
    SUCCEEDS(tx_gating_add_baseline(&gating, SOURCE_DIR "/baselines", &problem));
    cr_assert_gt(gating.baseline_count, 0);
    for (const tx_baseline *file = gating.baselines; file < gating.baselines + gating.baseline_count; file++)
        for (const tx_expectation *entry = file->entries; entry < file->entries + file->count; entry++)
            if (!tx_catalogue_find(the_catalogue(), entry->name) || !entry->cause ||
                strstr(entry->cause, "unexplained"))
                cr_assert_fail("%s:%d", file->path, entry->line);
    tx_gating_destroy(&gating);
}
