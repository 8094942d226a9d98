#include "conformance/tests/support/scratch.h"
#include "conformance/files/file.h"

#include <stdarg.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

char *output;
tx_error problem;

static tx_path folder;
static json_t *loaded;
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
    loaded = json_array();
}

void scratch_leave(void)
{
    tx_folder_remove(folder.text, NULL);
    tx_catalogue_destroy(&catalogue);
    json_decref(loaded);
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

json_t *json_at(const char *const file, const char *const path)
{
    json_error_t error;
    json_t *value = json_load_file(file, 0, &error);
    cr_assert(value, "%s: %s", file, error.text);
    json_array_append_new(loaded, value);
    tx_path steps = tx_path_format("%s", path);
    char *rest = NULL;
    for (char *step = strtok_r(steps.text, ".", &rest); step; step = strtok_r(NULL, ".", &rest))
        value = json_is_array(value) ? json_array_get(value, strtoul(step, NULL, 10))
                                     : json_object_get(value, step);
    cr_assert(value, "%s has no %s", file, path);
    return value;
}

const char *text_at(const char *const file, const char *const path)
{
    const json_t *const value = json_at(file, path);
    cr_assert(json_is_string(value), "%s is not text", path);
    return json_string_value(value);
}

double number_at(const char *const file, const char *const path)
{
    const json_t *const value = json_at(file, path);
    cr_assert(json_is_number(value), "%s is not a number", path);
    return json_number_value(value);
}

void need(const char *const condition)
{
    if (shell(condition) == 0)
        return;
    cr_assert(!getenv("CI"), "CI needs this to hold: %s\n%s", condition, output);
    cr_skip_test("this does not hold here: %s", condition);
}

void need_device(const char *const id)
{
    need(tx_path_format("texact sample \"$SOURCE/examples/two-texels.json\" --device %s; [ $? != 3 ]", id)
             .text);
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
