/* texact deletes or replaces only what it can show that it wrote. */
#include "cli/tests/rogue.h"

SCRATCH_SUITE(users_files);

#define WRONG "ROGUE_WRONG=" STRUCK " "

Test(users_files, a_run_or_merge_names_a_file_that_is_not_ours_and_leaves_it)
{
    static const char *const NAMES[] = {"summary.md",
                                        "report.html",
                                        "junit.xml",
                                        "results.json",
                                        "results.csv",
                                        "failures.csv",
                                        "journal.jsonl",
                                        "drivers.log",
                                        "texact-previous/summary.md",
                                        ("images/rogue.one/" STRUCK "/device.png")};
    runs(1, WRONG RUN "-o shard");
    for (size_t i = 0; i < 2 * TX_COUNT(NAMES); i++) {
        const char *name = NAMES[i / 2];
        runs(2, "rm -rf out; mkdir -p $(dirname out/%s); echo '{\"mine\": 1}' > out/%s; %s -o out", name,
             name, i % 2 ? "texact merge shard" : WRONG RUN);
        SAYS(name);
        runs(0, "grep mine out/%s", name);
    }
}

Test(users_files, a_user_s_file_beside_our_results_is_safe_too)
{
    runs(0, RUN "-o out && echo mine > out/summary.md && echo notes > out/notes.txt");
    runs(2, RUN "-o out");
    runs(0, "grep mine out/summary.md && grep '<error' out/junit.xml && grep " STRUCK " out/results.json");
    runs(0, "rm out/summary.md && " RUN "-o out && grep notes out/notes.txt");
}

Test(users_files, every_command_that_writes_asks_before_replacing)
{
    static const char *const COMMANDS[][2] = {
        {"render " STRUCK " -o a.png", "a.png"},
        {"render " STRUCK " -o a.exr", "a.exr"},
        {"render " STRUCK " -o a.json", "a.json"},
        {"report run -o a.html", "a.html"},
        {"report run -o a.md", "a.md"},
        {"report run -o a.csv", "a.csv"},
        {"reduce " STRUCK " --device model:fault-half-texel -o small.json", "small.json"},
        {"pyramid \"$SOURCE/examples/bricks.png\" -o levels", "levels/mip-02.png"},
        {"judge " STRUCK " a.exr -o maps", "maps/outside.png"},
        {"golden export " STRUCK " --format png -o goldens", "goldens/" STRUCK ".png"},
    };
    runs(0, RUN "-o run");
    for (size_t i = 0; i < TX_COUNT(COMMANDS); i++) {
        runs(0, "texact %s && texact %s", COMMANDS[i][0], COMMANDS[i][0]);
        runs(2, "echo mine > %s; texact %s", COMMANDS[i][1], COMMANDS[i][0]);
        SAYS(COMMANDS[i][1]);
        runs(0, "grep mine %s && texact %s --overwrite && ! grep mine %s", COMMANDS[i][1], COMMANDS[i][0],
             COMMANDS[i][1]);
    }
}

Test(users_files, regen_touches_nothing_in_a_folder_of_the_user_s)
{
    runs(2, "mkdir -p proj/images/sub proj.regen && echo a > proj/images/holiday.jpg && echo b > "
            "proj/images/sub/b && echo c > proj.regen/c && texact golden regen --dir proj");
    SAYS("proj/images/");
    runs(0, "cat proj/images/holiday.jpg proj/images/sub/b proj.regen/c");
}

Test(users_files, earlier_results_wait_until_a_new_run_has_some)
{
    runs(1, WRONG RUN "-o keep; cp -r keep copy; exit 1");
    runs(3, ROGUE "run --device rogue:oen -o keep");
    SAYS("keep/texact-previous");
    runs(2, RUN "--profile stict -o keep");
    runs(3, "ROGUE_SKIP='*' " RUN "-o keep");
    runs(0, "diff -r copy keep/texact-previous");
    runs(0, RUN "-o keep && [ ! -e keep/texact-previous ] && [ ! -e keep/images ]");
}

Test(users_files, resume_finds_results_that_were_moved_aside)
{
    runs(0, RUN "-o out");
    runs(2, RUN "--tiemout 3 -o out");
    runs(0, "ROGUE_CRASH='*' " RUN "-o out --resume");
}

Test(users_files, a_live_run_s_folder_is_left_alone)
{
    runs(0, RUN "-o shard && " RUN "-o out");
    runs(2, "flock out texact merge shard -o out");
    SAYS("another run");
    runs(2, "flock out env " RUN "-o out");
    runs(0, "grep Passed out/summary.md");
}

Test(users_files, a_merge_may_go_into_one_of_its_shards)
{
    runs(0, "for k in 1 2; do " WRONG RUN "--fraction 2 --fraction-start $k -o shard$k; done; true");
    runs(2, "texact merge shard1 -o shard1");
    runs(1, "texact merge shard1 shard2 -o shard1");
    runs(0, "ls shard1/images/*/" STRUCK "/device.png");
}

Test(users_files, writing_a_baseline_keeps_what_the_run_says_nothing_of)
{
    write_quoted("known.txt",
                 "# device: rogue:*\n# Ask before editing.\n\n# cause: old\ntexact.showcase.room,Crash\n\n# "
                 "cause: mended\ntexact.wrap.2d.mirrored_repeat.linear.rgba8.pot,Fail\n");
    runs(1, WRONG RUN "--write-baseline known.txt -o out");
    SAYS("removed texact.wrap.2d.mirrored_repeat.linear.rgba8.pot,Fail");
    SAYS("added " STRUCK ",Fail");
    runs(0, "cat known.txt");
    SAYS("# device: rogue:*\n# Ask before editing.\n\n# cause: old\ntexact.showcase.room,Crash\n\n# cause: ");
    NEVER_SAYS("mended");
    runs(0, "cp known.txt before.txt; echo npot > skips.txt; " RUN
            "--skips skips.txt --write-baseline known.txt -o out && cmp known.txt before.txt");
    runs(2, "echo 'Dear diary' > diary.txt; " RUN "--write-baseline diary.txt -o out");
    runs(0, "grep Dear diary.txt");
}

Test(users_files, a_merge_writes_a_baseline_too)
{
    runs(1, "for k in 1 2; do " WRONG RUN "--fraction 2 --fraction-start $k -o shard$k; done; texact merge "
            "shard? -o out --write-baseline known.txt");
    runs(0, WRONG RUN "--baseline known.txt -o out");
}

Test(users_files, any_name_matches_its_own_baseline_and_reruns)
{
    static const char *const NAMES[] = {" spaces around ", "# hash, and comma", "#x",  "-dash",
                                        "a:b/c",           "\\\"quoted\\\"",    "=1+1"};
    for (size_t i = 0; i < TX_COUNT(NAMES); i++) {
        FILE *file = fopen("-my case.json", "w");
        fprintf(file,
                "{\"format\": 1, \"name\": \"%s\", \"texture\": {\"size\": [1, 1], \"levels\": [[9, 9, 9, "
                "9]]}, \"lookups\": [{\"coord\": [0, 0]}]}",
                NAMES[i]);
        fclose(file);
        runs(1, "rm -f known.txt; ROGUE_WRONG='*' " ROGUE
                "run --device rogue --no-probe --write-baseline known.txt -o out -- '-my case.json'");
        runs(1, "export ROGUE_WRONG='*' TEXACT_ADAPTER_PATH=\"$BUILD/cli/tests/rogue\"; %s --no-probe",
             text_at("out/results.json", "results.0.rerun"));
        runs(0, "ROGUE_WRONG='*' " ROGUE
                "run --device rogue --no-probe --baseline known.txt -o out './-my case.json'");
        NEVER_SAYS("warning");
    }
}
