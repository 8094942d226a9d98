#include "cli/tests/rogue.h"

SCRATCH_SUITE(choosing);

#define ONE_CASE ROGUE "run " STRUCK " --no-probe -o out "

static void ran_only_on(const char *id)
{
    cr_assert_eq(json_array_size(json_at("out/results.json", "devices")), 1);
    cr_assert_str_eq(text_at("out/results.json", "devices.0.id"), id);
}

Test(choosing, the_two_guards_narrow_a_selector_and_say_who_was_left_out)
{
    static const char *const GUARDS[] = {"--expect-device RADV --require-hardware", "--expect-device RADV",
                                         "--require-hardware"};
    for (size_t i = 0; i < TX_COUNT(GUARDS); i++) {
        runs(0, "ROGUE_FLEET=svg " ONE_CASE "--device rogue %s", GUARDS[i]);
        SAYS("Leaving out rogue:soft");
        SAYS("Leaving out rogue:virgl");
        ran_only_on("rogue:radeon");
        runs(3, "ROGUE_FLEET=sv " ONE_CASE "--device rogue %s", GUARDS[i]);
        runs(3, "ROGUE_FLEET=sg " ONE_CASE "--device rogue:radeon --device rogue:soft %s", GUARDS[i]);
    }
}

Test(choosing, a_driver_s_name_alone_finds_its_device_and_a_typo_gets_a_suggestion)
{
    skip_if_sanitised();
    runs(0, "ROGUE_FLEET=sg " ONE_CASE "--device radv");
    ran_only_on("rogue:radeon");
    runs(3, "ROGUE_FLEET=sg " ONE_CASE "--device rogue:radoen");
    SAYS("did you mean rogue:radeon?");
    runs(3, ONE_CASE "--device model:exatc");
    SAYS("did you mean model:exact?");
    need_device("vulkan:llvmpipe");
    runs(0, ONE_CASE "--device lavapipe");
    ran_only_on("vulkan:llvmpipe");
}

Test(choosing, a_device_that_dies_on_opening_hides_no_other)
{
    runs(0, "ROGUE_FLEET=ddg " ONE_CASE "--device rogue");
    SAYS("signal 6");
    ran_only_on("rogue:radeon");
}

Test(choosing, nor_does_one_that_hangs)
{
    skip_if_sanitised();
    runs(0, "ROGUE_FLEET=hg " ONE_CASE "--device rogue --timeout 5");
    SAYS("no answer");
    ran_only_on("rogue:radeon");
}

Test(choosing, what_a_driver_prints_is_shown_only_with_a_crash_or_on_request)
{
    runs(0, "ROGUE_NOISE=grumble " RUN "-o out");
    NEVER_SAYS("grumble");
    runs(0, "grep -A1 " STRUCK " out/drivers.log | grep grumble");
    runs(0, "ROGUE_NOISE=grumble " RUN "-o out --driver-output");
    SAYS("grumble");
    runs(1, "ROGUE_NOISE=grumble ROGUE_CRASH=" STRUCK " " RUN "-o out");
    SAYS("grumble");
}
