#include "conformance/tests/support/scratch.h"

SCRATCH_SUITE(install);

static void works_from(const char *prefix)
{
    runs(0, "cd / && \"$OLDPWD/%s/bin/texact\" golden check", prefix);
    SAYS(prefix);
    runs(0,
         "%s/bin/texact run %s/share/doc/texact/examples/brick-wall.json texact.blend.half_red.rgba32f "
         "--device gl:softpipe --baseline %s/share/texact/baselines --no-probe",
         prefix, prefix, prefix);
    runs(0, "zgrep -F '\\-\\-fraction' %s/share/man/man1/texact.1*", prefix);
    runs(0,
         ". %s/share/bash-completion/completions/texact; COMP_WORDS=(texact run --res) COMP_CWORD=2; _texact "
         "texact --res run; [ \"${COMPREPLY[*]}\" = --resume ]",
         prefix);
    runs(0,
         "cmake -S \"$SOURCE/examples/library\" -B library -DCMAKE_PREFIX_PATH=\"$PWD/%s\" && cmake --build "
         "library && library/grey",
         prefix);
    SAYS("linear 0.5, sRGB code 188");
    runs(0,
         "cc \"$SOURCE/examples/library/grey.c\" $(PKG_CONFIG_PATH=$(dirname $(find %s -name texact.pc)) "
         "pkg-config --cflags --libs texact) -o grey && ./grey",
         prefix);
    SAYS("linear 0.5, sRGB code 188");
    runs(0,
         "cmake -S \"$SOURCE/examples/judge\" -B judge -DCMAKE_PREFIX_PATH=\"$PWD/%s\" && cmake --build "
         "judge && judge/judge && ldd judge/judge",
         prefix);
    SAYS("libtexact-conformance.so.");
    runs(1,
         "cc \"$SOURCE/examples/judge/judge.c\" $(PKG_CONFIG_PATH=$(dirname $(find %s -name texact.pc)) "
         "pkg-config --cflags --libs texact-conformance) -o judging && ./judging --wrong",
         prefix);
    SAYS("fail, off by up to");
    SAYS("every coordinate is 0.5 texel too high");
}

Test(install, a_moved_prefix_works_and_an_adapter_builds_against_it)
{
    skip_if_sanitised();
    need_device("gl:softpipe");
    runs(0, "cmake --install \"$BUILD\" --prefix first && mv first moved");
    works_from("moved");
    runs(0, "for h in moved/include/texact/*.h; do for language in c c++; do cc -x $language -Wall -Werror "
            "-fsyntax-only -Imoved/include $h || exit 1; done; done");
    runs(0, "for library in $(find moved -name 'libtexact*.so'); do for name in $(nm -D --defined-only "
            "$library | awk '$2 != \"A\" {sub(/@.*/, \"\", $3); print $3}'); do grep -qr \"[ *]$name(\" "
            "moved/include || exit 1; done; done");
    runs(1, "readelf -d $(find moved -name libtexact.so) | grep NEEDED | grep -v 'lib[cm].so'");
    runs(0, "cmake -S \"$SOURCE/examples/adapter\" -B toy -DCMAKE_PREFIX_PATH=\"$PWD/moved\" && cmake "
            "--build toy");
    runs(0, "TEXACT_ADAPTER_PATH=toy moved/bin/texact run 'texact.wrap.2d.*' --device toy --profile strict "
            "-o out && grep -c ,Pass out/results.csv && grep -c ,Skip out/results.csv");
}

Test(install, the_debian_package_works)
{
    skip_if_sanitised();
    need_device("gl:softpipe");
    need("command -v dpkg-shlibdeps");
    runs(0, "cpack --config \"$BUILD/CPackConfig.cmake\" -B package && dpkg-deb -x package/texact_*.deb root "
            "&& dpkg-deb -f package/texact_*.deb Depends");
    SAYS("libvulkan1");
    works_from("root/usr");
    need("command -v lintian");
    runs(0, "lintian --fail-on error package/texact_*.deb");
}
