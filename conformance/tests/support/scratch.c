#include "conformance/tests/support/scratch.h"
#include "util/file.h"

#include <stdarg.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

tx_error problem;
static char *output;

static tx_path folder;

static tx_catalogue catalogue;

void scratch_enter(void)
{
    const char *const temporary = getenv("TMPDIR");
    folder = tx_path_format("%s/texact-test-XXXXXX", temporary ? temporary : "/tmp");
    cr_assert(mkdtemp(folder.text) && chdir(folder.text) == 0);
    setenv("PATH", tx_path_format(BUILD_DIR ":%s", getenv("PATH")).text, 1);
    setenv("SOURCE", SOURCE_DIR, 1);
    setenv("BUILD", BUILD_DIR, 1);
    setenv("XDG_RUNTIME_DIR", folder.text, 0);
    /* A sanitiser's own status must not pass for one of ours. */
    setenv("ASAN_OPTIONS", "exitcode=99", 1);
    setenv("UBSAN_OPTIONS", "exitcode=99", 1);
}

void scratch_leave(void)
{
    tx_folder_remove(folder.text, NULL);
    tx_catalogue_destroy(&catalogue);

    free(output);
}

static int shell(const char *const command)
{
    const pid_t child = fork();
    if (child == 0) {
        if (freopen(".output", "w", stdout) && dup2(STDOUT_FILENO, STDERR_FILENO) >= 0)
            execlp("bash", "bash", "-o", "pipefail", "-c", command, NULL);
        _exit(127);
    }
    int status = 0;
    cr_assert(child > 0 && waitpid(child, &status, 0) == child);
    tx_bytes text = {0};
    SUCCEEDS(tx_file_read(".output", TX_MAX_TEXT_BYTES, &text, &problem));
    free(output);
    output = (char *)text.data;
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

void runs(const int status, const char *const format, ...)
{
    char command[8192];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(command, sizeof command, format, arguments);
    va_end(arguments);
    const int actual = shell(command);
    const size_t length = strlen(output);
    cr_assert(actual == status, "%s\nexited %d, not %d:\n%s", command, actual, status,
              output + (length > 3000 ? length - 3000 : 0));
}

void write_quoted(const char *const path, const char *text)
{
    FILE *const file = fopen(path, "w");
    cr_assert(file);
    for (; *text; text++)
        fputc(*text == '\'' ? '"' : *text, file);
    cr_assert(fclose(file) == 0);
}

void need(const char *const condition)
{
    if (shell(condition) == 0)
        return;
    cr_assert(!getenv("CI"), "CI needs this to hold: %s\n%s", condition, output);
    cr_skip_test("this does not hold here: %s", condition);
}

void skip_if_sanitised(void)
{
    if (SANITIZED)
        cr_skip_test("left to the plain build");
}

const tx_catalogue *the_catalogue(void)
{
    if (!catalogue.count)
        SUCCEEDS(tx_catalogue_create(&catalogue, &problem));
    return &catalogue;
}

tx_case case_named(const char *const name)
{
    const tx_entry *const entry = tx_catalogue_find(the_catalogue(), name);
    tx_case test;
    cr_assert(entry, "there is no case %s", name);
    SUCCEEDS(tx_entry_build(entry, &test, &problem));
    return test;
}

tx_judgement judge_model(const tx_model *const model, const tx_case *const test)
{
    tx_image exact;
    tx_outcome outcome;
    tx_judgement judgement;
    SUCCEEDS(tx_case_exact(test, 1, &exact, &problem));
    SUCCEEDS(tx_model_run(model, test, &outcome, &problem));
    SUCCEEDS(tx_judge_evidence(
        &(const tx_evidence){.test = test, .exact = &exact, .outcome = &outcome, .limits = model->limits},
        &judgement, &problem));
    tx_judgement_destroy(&judgement);
    tx_image_destroy(&exact);
    tx_image_destroy(&outcome.image);
    return judgement;
}
