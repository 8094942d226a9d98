#include "reports/text/bug_report.h"

#include "reports/reproducer/reproducer.h"
#include "util/text/shell.h"
#include "util/text/text.h"

void tx_bug_report_print(FILE *const stream, const void *const subject)
{
    const tx_bug_report *const report = subject;
    const tx_judgement *const judgement = &report->trial->judgement;
    const char *const name = report->name;
    /* A driver's own words must not break the paragraph, or add a command to it. */
    tx_path driver = tx_path_format("%s (%s)", report->info->renderer, report->info->driver);
    tx_text_sanitise(driver.text);
    fprintf(stream,
            "On %s, the attached case %s.json gives the verdict \"%s\". With one setting changed at a "
            "time, %s.\n",
            driver.text, name, tx_verdict_names[report->cause->verdict], report->cause->text);
    if (judgement->verdict != report->cause->verdict) {
        fprintf(stream,
                "In a new process it gives \"%s\", so it depends on what ran before it, or on chance. Repeat "
                "the hunt to see it.\n",
                tx_verdict_names[judgement->verdict]);
        return;
    }
    if (judgement->verdict == TX_FAIL) {
        const tx_worst_pixel *const worst = &judgement->worst;
        const tx_range permitted = worst->permitted.channel[worst->channel];
        char rule[160];
        tx_rule_name(report->info->limits.api, judgement->clauses, rule, sizeof rule);
        fprintf(stream,
                "In pixel %zu, channel %c is %.7g. The exact value is %.7g, and %.7g to %.7g is permitted, "
                "by %s. The rule is %s.\n",
                worst->index, "RGBA"[worst->channel], worst -> result[worst->channel],
                worst -> exact[worst->channel], permitted.low, permitted.high,
                judgement->against_spec ? "the specification"
                                        : "texact's policy, where the specification gives no bound",
                rule);
    }
    tx_path operands = tx_path_format("%s.json --device", name);
    tx_shell_append_word(TX_USERS_SHELL, operands.text, sizeof operands.text, report->device);
    fprintf(stream, "To reproduce it: texact run %s\n", operands.text);
    if (tx_reproducer_check(&report->cause->example, report->info->limits.api, NULL) == TX_OK)
        fprintf(stream, "For a C program that shows it without texact: texact reproduce %s -o bug.c\n",
                operands.text);
}
