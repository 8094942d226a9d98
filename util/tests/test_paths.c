#include "util/common.h"
#include "util/path.h"

#include <criterion/criterion.h>
#include <fnmatch.h>
#include <string.h>

Test(paths, no_component_is_one_that_windows_reserves_or_changes)
{
    static const char *const NAMES[][2] = {
        {"nul", "_ul-*"},   {"CON.a.b", "_ON.a.b-*"}, {"com1", "_om1-*"}, {"ends.", "ends.-????????"},
        {"a:b", "a_b-*"},   {"a\\b", "a_b-*"},        {"..", "_.-*"},     {"console", "console"},
        {"com10", "com10"}, {"a.nul", "a.nul"},       {"Brick", "Brick"}};
    for (size_t i = 0; i < TX_COUNT(NAMES); i++)
        cr_expect(fnmatch(NAMES[i][1], tx_path_component(NAMES[i][0]).text, 0) == 0, "%s", NAMES[i][0]);
}

Test(paths, short_components_stay_distinct)
{
    const tx_path one = tx_path_short_component("0123456789abcdef-one", 16);
    const tx_path two = tx_path_short_component("0123456789abcdef-two", 16);
    cr_expect(strlen(one.text) == 16 && strlen(two.text) == 16);
    cr_expect_str_neq(one.text, two.text);
    cr_expect_str_eq(tx_path_short_component("0123456789abcdef", 16).text, "0123456789abcdef");
}
