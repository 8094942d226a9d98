/* Baselines, skips, flakes, shards and the dEQP protocol, as a CI job sees them. */
#include "cli/tests/rogue.h"

SCRATCH_SUITE(gating);

#define WRONG "ROGUE_WRONG=" STRUCK " "

Test(gating, a_written_baseline_turns_its_run_green_and_a_fix_turns_it_red)
{
    runs(1, WRONG RUN "--write-baseline known.txt -o out");
    runs(0, "grep -x " STRUCK
            ",Fail known.txt && ls out/{results.csv,failures.csv,junit.xml,summary.md,report.html}");
    runs(0, WRONG RUN "--baseline known.txt -o out && grep " STRUCK
                      ",ExpectedFail out/results.csv && [ ! -s out/failures.csv ]");
    runs(1, RUN "--baseline known.txt -o out");
    runs(0, "grep -Fx '" STRUCK ",UnexpectedImprovement(Pass)' out/failures.csv");
    runs(1, "ROGUE_CRASH=" STRUCK " " RUN "--baseline known.txt -o out");
}

Test(gating, a_folder_s_baseline_holds_only_for_its_driver)
{
    runs(0, "mkdir known; printf '# device: rogue:*\\n# driver: Rogue 1.*\\n# cause: bad luck\\n" STRUCK
            ",Fail\\n' > known/rogue.txt");
    runs(0, WRONG RUN "--baseline known -o out");
    SAYS("known/rogue.txt");
    SAYS("bad luck");
    runs(1, "sed -i 's/Rogue 1/Rogue 2/' known/rogue.txt; " WRONG RUN "--baseline known -o out");
}

Test(gating, skips_are_not_run_and_flakes_do_not_gate)
{
    write_quoted("list.txt", "# a comment\n\nmirrored_repeat.*npot\n");
    runs(0, "ROGUE_CRASH=" STRUCK " " RUN "--skips list.txt -o out && grep " STRUCK ",Skip out/results.csv");
    runs(0, WRONG RUN "--flakes list.txt -o out && grep " STRUCK ",KnownFlake out/results.csv");
    write_quoted("list.txt", "fine\n(broken\n");
    runs(2, RUN "--skips list.txt -o out");
    SAYS("list.txt:2");
}

Test(gating, a_warning_gates_only_in_the_strict_profile)
{
    runs(0, "texact run " STRUCK
            " --device model:weights-4-rounded --no-probe -o out && grep ,Warn out/results.csv");
    runs(1, "texact run " STRUCK " --device model:weights-4-rounded --no-probe -o out --profile strict");
}

Test(gating, nothing_judged_is_never_green)
{
    runs(3, "ROGUE_SKIP='*' " RUN "-o out");
    runs(3, "texact run --device vulkan:absent -o out");
    runs(3, RUN "--require-hardware -o out");
    runs(3, RUN "--expect-device RADV -o other");
    runs(0, "ls other/{results.csv,failures.csv,junit.xml,summary.md}");
    runs(0, RUN "--expect-device 'Rogue 1' -o out");
}

Test(gating, diff_sees_one_bit_of_a_passing_case)
{
    runs(0, RUN "-o before && ROGUE_BIT=" STRUCK " " RUN "-o after");
    runs(1, "texact diff before after");
    SAYS(STRUCK);
    runs(0, "texact diff before before");
}

Test(gating, four_shards_merge_into_the_plain_run)
{
    runs(1, WRONG RUN "-o plain");
    runs(0, "for k in 1 2 3 4; do " WRONG RUN
            "--fraction 4 --fraction-start $k -o shard$k; [ $? -le 1 ] || exit 9; done");
    runs(1, "texact merge shard[1-4] -o merged");
    runs(
        0,
        "texact diff plain merged && cmp plain/failures.csv merged/failures.csv && ls merged/images/*/" STRUCK
        "/outside.png");
    runs(2, "texact merge shard[1-3] -o bad");
    SAYS("missing");
    runs(2, "texact merge shard[1-4] shard2 -o bad");
    SAYS("shard2");
    runs(0, RUN "--fraction 4 --fraction-start 4 --profile strict -o shard4");
    runs(2, "texact merge shard[1-4] -o bad");
    SAYS("profile");
}

Test(gating, deqp_runner_s_protocol)
{
    runs(0, "texact list " CASES " > cases.txt");
    runs(1, WRONG "ROGUE_CRASH='*to_edge*npot' ROGUE_SKIP='*to_edge*.pot' TEXACT_DEVICE=rogue " ROGUE
                  "--deqp-caselist-file=cases.txt --deqp-log-filename=log.qpa --deqp-log-flush=disable "
                  "--deqp-shadercache-filename=cache --deqp-shadercache-truncate=disable");
    SAYS("Test case '" STRUCK "'..\n  Fail (");
    SAYS("'..\n  Pass (");
    SAYS("'..\n  Crash (");
    SAYS("'..\n  NotSupported (");
    runs(0, "TEXACT_DEVICE=rogue " ROGUE "--deqp-case=texact.info.renderer,texact.info.version,texact.info."
            "extensions --deqp-log-filename=log.qpa >/dev/null && cat log.qpa");
    SAYS("#beginTestCaseResult texact.info.extensions");
    SAYS("<Text>Rogue 1.0</Text>");
    runs(1, "TEXACT_DEVICE=absent texact --deqp-case=" STRUCK);
}

Test(gating, names_stay_text_and_steer_no_path)
{
    runs(0, "sed 's|\"two-texels\"|\"../../<b>a,\\\\\"\\&\"|' \"$SOURCE/examples/two-texels.json\" > "
            "odd.json; mkdir -p deep/er");
    runs(1, "ROGUE_WRONG='*' ROGUE_NAME=$'<x>&\\xff\\n|' " ROGUE
            "run odd.json --device rogue --no-probe -o deep/er/out");
    runs(0, "[ $(find deep -name outside.png -path 'deep/er/out/images/*' | wc -l) = 1 ] && [ $(ls deep/er | "
            "wc -l) = 1 ]");
    runs(0, "cd deep/er/out; python3 -c 'import csv, xml.etree.ElementTree as x; "
            "print(*next(csv.reader(open(\"failures.csv\"))), "
            "x.parse(\"junit.xml\").find(\".//testcase\").get(\"name\"))'");
    SAYS("../../<b>a,\"& Fail ../../<b>a,\"&");
    runs(1, "grep -F '<b>' deep/er/out/summary.md");
}
