#include "conformance/tests/support/scratch.h"

SCRATCH_SUITE(page);

#define CASE "texact.wrap.2d.repeat.linear.rgba8.npot"
#define HOSTILE "</script><script>injected=1</script>"

static void make_runs(void)
{
    runs(0, "sed 's|two-texels|" HOSTILE "|' \"$SOURCE/examples/two-texels.json\" > odd.json");
    runs(1, "texact run odd.json " CASE " texact.showcase.glass* --device model:fault-half-texel -o first");
    runs(0, "texact run odd.json " CASE " texact.blend.half_red.rgba32f --device model:binary32 -o second");
    runs(0, "sed -i 's|a simulated legal device|" HOSTILE "|' second/results.json");
}

Test(page, works_in_a_browser_without_the_runs)
{
    skip_if_sanitised();
    /* Debian's Selenium is for Debian's Python, which may not be the first on the PATH. */
    need("command -v chromium chromedriver && /usr/bin/python3 -c 'import selenium'");
    make_runs();
    runs(0, "texact report first second -o report.html && rm -r first second");
    runs(0, "timeout 300 /usr/bin/python3 -B \"$SOURCE/reports/tests/drive_page.py\" " CASE " '" HOSTILE "'");
}

Test(page, tables_show_what_each_device_ran_and_say_when_goldens_differ)
{
    make_runs();
    runs(0, "texact report first second -o report.csv && cat report.csv");
    SAYS("model:binary32");
    runs(0, "texact report first second -o report.md && cat report.md");
    SAYS("| wrap | 1 |");
    SAYS("| blend | 1 | skipped | pass of 1");
    SAYS("| model:binary32 | `filter_unorm8` | codes |");
    NEVER_SAYS("<script>");
    NEVER_SAYS("different goldens");
    runs(0, "sed -i 's/\"manifest\": \"/&0/' second/results.json; texact report first second -o report.md && "
            "cat report.md");
    SAYS("different goldens");
}
