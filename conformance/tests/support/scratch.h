/* What the tests of every folder share: a scratch folder, a shell, and catalogue cases. */
#ifndef TX_TEST_SCRATCH_H
#define TX_TEST_SCRATCH_H

#include "conformance/catalogue/catalogue.h"
#include "conformance/judge/judge.h"
#include "conformance/model/model.h"

#include <criterion/criterion.h>

#include <string.h>

/* Each test of the suite starts in an empty folder, with texact on its PATH and $SOURCE and $BUILD set. */
#define SCRATCH_SUITE(name) TestSuite(name, .init = scratch_enter, .fini = scratch_leave)
void scratch_enter(void);
void scratch_leave(void);

/* Runs a bash command, which must exit with `status`. It is for making and checking files: tests of the
 * program are in Python. */
void runs(int status, const char *format, ...) TX_PRINTF(2, 3);

/* A call that takes &problem as its error. */
#define SUCCEEDS(call) cr_assert((call) == TX_OK, "%s", problem.message)
#define REFUSES(call, text)                                                                             \
    cr_assert((call) == TX_INVALID && strstr(problem.message, text), "wanted \"%s\", got \"%s\"", text, \
              problem.message)
extern tx_error problem;

/* Writes text with ' for ", which keeps JSON readable in C. */
void write_quoted(const char *path, const char *text);

/* Skips the test if a shell condition fails; but where CI is set, that is a failure. */
void need(const char *condition);

/* For tests too long to repeat under the sanitisers, or of code that they cannot watch. */
void skip_if_sanitised(void);

const tx_catalogue *the_catalogue(void);
tx_case case_named(const char *name);

/* The judgement's classes are already freed. */
tx_judgement judge_model(const tx_model *model, const tx_case *test);

#endif
