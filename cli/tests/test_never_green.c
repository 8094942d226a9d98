/* No mistake may leave a job green. */
#include "cli/tests/rogue.h"

SCRATCH_SUITE(never_green);

#define DEQP "TEXACT_DEVICE=rogue " ROGUE

static void folder_is_red(const char *cause)
{
    runs(0, "python3 -c 'import xml.etree.ElementTree as x; "
            "print(x.parse(\"out/junit.xml\").find(\".//error\").get(\"message\"))' && ! grep Passed "
            "out/summary.md && grep 'Not finished' out/summary.md");
    SAYS(cause);
}

Test(never_green, every_outcome_leaves_a_true_summary_and_junit_file)
{
    static const char *const MISTAKES[][2] = {
        {RUN "--basline x", "--basline"},
        {RUN "--baseline absent.txt", "absent.txt"},
        {RUN "--timeout soon", "soon"},
        {RUN "--expect-device '('", "regular expression"},
        {RUN "--profile strict --resume", "cannot resume"},
        {RUN "--write-baseline /dev/full/x", "/dev/full"},
        {"texact run texact.nothing", "texact.nothing"},
        {"texact merge half", "missing"},
        {"texact merge absent", "absent"},
        {"texact merge", "too few"},
    };
    runs(0, RUN "--fraction 2 -o half");
    for (size_t i = 0; i < TX_COUNT(MISTAKES); i++) {
        runs(0, RUN "-o out");
        runs(2, "%s -o out", MISTAKES[i][0]);
        folder_is_red(MISTAKES[i][1]);
    }
    runs(2, "rm -r out; texact merge half -o out");
    folder_is_red("missing");
}

Test(never_green, a_killed_run_does_not_keep_the_last_one_s_verdict)
{
    runs(0, RUN "-o out");
    runs(137, "ROGUE_HANG=" STRUCK " " RUN
              "-o out & until [ -s hanging ]; do sleep 0.05; done; kill -KILL $!; wait $!");
    folder_is_red("killed");
}

Test(never_green, a_driver_that_aborts_while_closing_has_crashed)
{
    runs(1, "ROGUE_CLOSE=1 " RUN "-o out --write-baseline known.txt");
    runs(0, "grep -x texact.device.close,Crash out/failures.csv");
    runs(0, "ROGUE_CLOSE=1 " RUN "-o out --baseline known.txt");
    runs(1, "for k in 1 2; do ROGUE_CLOSE=1 " RUN
            "--fraction 2 --fraction-start $k -o shard$k; done; texact merge shard? -o out");
    runs(1, "ROGUE_CLOSE=1 " ROGUE "sample " STRUCK " --device rogue");
    runs(1, "ROGUE_CLOSE=1 " DEQP "--deqp-case=" STRUCK);
    SAYS("  Crash (while the device was being closed");
}

Test(never_green, lines_that_can_have_no_effect_get_a_warning)
{
    write_quoted("known.txt", "texact.showcase.room,Fail\ntexact.showcase.rom,Fail\n");
    runs(0, RUN "--baseline known.txt -o out");
    SAYS("known.txt:2: \"texact.showcase.rom\" matches no case");
    NEVER_SAYS("known.txt:1");
    runs(0, RUN "--skips known.txt -o out");
    SAYS("known.txt:1: \"texact.showcase.room,Fail\" looks like a line of a baseline");
}

Test(never_green, deqp_options_are_honoured_or_refused)
{
    static const struct {
        const char *options;
        int status;
        const char *says;
    } LINES[] = {
        {"--deqp-surface-width 256 --deqp-surface-type=pbuffer --deqp-watchdog=enable", 0, "  Pass ("},
        {"--require-hardware", 1, "not hardware"},
        {"--expect-device RADV", 1, "RADV"},
        {"--deqp-vk-device-id=2", 1, "--deqp-vk-device-id"},
        {"--deqp-runmode=xml-caselist", 2, "stdout-caselist"},
        {"--deqp-runmode=stdout-caselist", 0, "TEST: " STRUCK},
        {"--profile stict", 2, "strict"},
        {"--timeout soon", 2, "soon"},
        {"--deqp-exclude-case=x", 2, "--deqp-exclude-case"},
        {"--baseline x", 2, "--baseline"},
        {"--deqp-stdin-caselist", 2, "only one"},
    };
    for (size_t i = 0; i < TX_COUNT(LINES); i++) {
        runs(LINES[i].status, DEQP "--deqp-case=" STRUCK " %s", LINES[i].options);
        SAYS(LINES[i].says);
    }
    runs(0, "echo " STRUCK " | " DEQP "--deqp-stdin-caselist | grep -c 'Test case' | grep -x 1");
    runs(1, DEQP "--deqp-case='texact.nothing.*'");
    runs(0, "ROGUE_FLEET=svg " DEQP "--deqp-case=" STRUCK " | grep 'on rogue:radeon'");
    need_device("gl:softpipe");
    runs(0, ROGUE
         "--deqp-case=texact.info.renderer --device rogue --device gl:softpipe | grep 'on gl:softpipe'");
}

Test(never_green, a_deqp_failure_s_log_has_its_images_and_its_rerun_command)
{
    runs(1, "ROGUE_WRONG='*' " DEQP "--deqp-case=" STRUCK " --deqp-log-filename=log.qpa");
    runs(0, "sed -n '/<?xml/,/<.TestCaseResult>/p' log.qpa | python3 -c 'import sys, base64, "
            "xml.etree.ElementTree as x; r = x.parse(sys.stdin); print([base64.b64decode(i.text)[1:4] for i "
            "in r.iter(\"Image\")], r.findall(\"Text\")[1].text)'");
    SAYS("[b'PNG', b'PNG', b'PNG'] rerun: texact run " STRUCK " --device rogue:one");
}

Test(never_green, a_strict_baseline_has_the_status_that_deqp_mode_gives)
{
    runs(1,
         "texact run " STRUCK
         " --device model:weights-4-rounded --no-probe --profile strict --write-baseline known.txt -o out");
    runs(0, "grep -x " STRUCK ",Fail known.txt");
    runs(0, "texact run " STRUCK
            " --device model:weights-4-rounded --no-probe --profile strict --baseline known.txt -o out");
    runs(1, "texact --deqp-case=" STRUCK " --device model:weights-4-rounded --profile strict");
    SAYS("  Fail (");
}

Test(never_green, the_steps_of_the_manual_run_as_written)
{
    skip_if_sanitised();
    need_device("vulkan:llvmpipe");
    runs(0, "sed '/^## Baselines/,$d' \"$SOURCE/docs/ci.md\" | sed -n '/^```sh/,/^```$/p' | grep -v '^```' > "
            "steps.sh && grep -c '^texact' steps.sh && bash -e steps.sh");
    SAYS("No change");
}
