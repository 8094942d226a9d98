#include "conformance/tests/support/scratch.h"
#include "golden/golden.h"

#include <signal.h>
#include <sys/resource.h>

SCRATCH_SUITE(golden);

#define SCENE "texact.blend.half_red.rgba32f"

static char told[4096];

static void note(void *context, const char *name, const char *difference)
{
    (void)context;
    snprintf(told + strlen(told), sizeof told - strlen(told), "%s: %s\n", name, difference);
}

/* Three cases, of which the first two are core. */
static tx_golden_request request(void)
{
    static const char *const NAMES[] = {SCENE, "texact.showcase.room",
                                        "texact.wrap.2d.repeat.linear.rgba8.npot"};
    static tx_entry entries[3];
    static const tx_catalogue SMALL = {.entries = entries, .count = 3};
    for (size_t i = 0; i < 3; i++) {
        entries[i] = *tx_catalogue_find(the_catalogue(), NAMES[i]);
        entries[i].core = i < 2;
    }
    told[0] = '\0';
    return (tx_golden_request){&SMALL, "data", 2, note, NULL};
}

static size_t differences(tx_status (*action)(const tx_golden_request *, size_t *, tx_error *))
{
    const tx_golden_request asked = request();
    size_t count = 0;
    SUCCEEDS(action(&asked, &count, &problem));
    return count;
}

Test(golden, check_catches_each_kind_of_damage_and_regen_mends_it)
{
    static const char *const DAMAGE[][2] = {
        {"rm data/images/" SCENE ".exr", "is missing"},
        {"cp data/images/" SCENE ".exr data/images/texact.old.exr", "texact.old"},
        {"texact render texact.showcase.room --device model:weights-8-truncated -o "
         "data/images/texact.showcase.room.png --overwrite",
         "pixels differ"},
        {"truncate -s 100 data/images/texact.showcase.room.png", "cannot be read"},
        {"sed -i '$s/[0-9a-f]\\{8\\}$/00000000/' data/manifest.txt", "pixels differ"},
        {"sed -i '$d' data/manifest.txt", "texact.wrap"},
    };
    cr_assert_gt(differences(tx_golden_regen), 0);
    runs(0, "cp -r data good");
    for (size_t i = 0; i < TX_COUNT(DAMAGE); i++) {
        runs(0, "%s", DAMAGE[i][0]);
        cr_assert_eq(differences(tx_golden_check), 1, "%s", told);
        cr_assert(strstr(told, DAMAGE[i][1]), "%s", told);
        cr_assert_eq(differences(tx_golden_regen), 1);
        runs(0, "diff -r data good");
    }
}

Test(golden, regen_touches_nothing_when_all_is_right)
{
    differences(tx_golden_regen);
    runs(0, "ls -liR --full-time data > before");
    cr_assert_eq(differences(tx_golden_regen), 0);
    runs(0, "ls -liR --full-time data | cmp - before");
}

Test(golden, a_regen_that_cannot_write_changes_nothing)
{
    differences(tx_golden_regen);
    runs(0, "rm data/images/*; cp -r data before");
    const tx_golden_request asked = request();
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(const struct rlimit){2000, RLIM_INFINITY});
    const tx_status status = tx_golden_regen(&asked, &(size_t){0}, &problem);
    setrlimit(RLIMIT_FSIZE, &(const struct rlimit){RLIM_INFINITY, RLIM_INFINITY});
    cr_assert_eq(status, TX_IO);
    runs(0, "diff -r data before && [ $(ls | wc -l) = 2 ]");
}
