#include "reports/text/deqp_log.h"

#include "conformance/files/images/image_file.h"
#include "reports/results/record_images.h"
#include "reports/text/escape.h"
#include "util/common.h"

#include <stdlib.h>
#include <string.h>

#define LOG_START "#sessionInfo "

bool tx_is_deqp_log(const char *const path)
{
    tx_bytes text;
    if (tx_file_kind_of(path) != TX_FILE_REGULAR ||
        tx_file_read(path, TX_MAX_PICTURE_BYTES, &text, NULL) != TX_OK)
        return false;
    const bool is_log = strncmp((const char *)text.data, LOG_START, strlen(LOG_START)) == 0;
    free(text.data);
    return is_log;
}

void tx_deqp_log_begin(FILE *const log)
{
    fputs(LOG_START "releaseName texact-" TX_VERSION "\n#beginSession\n", log);
}

void tx_deqp_log_end(FILE *const log)
{
    fputs("\n#endSession\n", log);
}

static void print_text(FILE *const log, const char *const label, const char *const text)
{
    fprintf(log, " <Text>%s", label);
    tx_print_xml(log, text);
    fputs("</Text>\n", log);
}

static tx_status print_image(FILE *const log, const char *const name, const tx_image *const image,
                             tx_error *const error)
{
    tx_bytes png;
    TX_TRY(tx_png_encode(image, TX_FORMAT_RGBA8, TX_PACK_QUICKLY, &png, error));
    char *const text = tx_base64(png.data, png.size);
    free(png.data);
    if (!text)
        return TX_OUT_OF_MEMORY(error);
    fprintf(log,
            "  <Image Name=\"%s\" Description=\"%s\" Width=\"%d\" Height=\"%d\" Format=\"RGBA8888\" "
            "CompressionMode=\"PNG\">\n%s\n  </Image>\n",
            name, name, image->width, image->height, text);
    free(text);
    return TX_OK;
}

static tx_status print_images(FILE *const log, const tx_deqp_entry *const entry, tx_error *const error)
{
    tx_image difference;
    TX_TRY(tx_image_create(&difference, entry->exact->width, entry->exact->height, error));
    tx_difference_image(entry->exact, entry->result, &difference);
    const char *const names[] = {"Result", "Reference", "ErrorMask"};
    const tx_image *const images[] = {entry->result, entry->exact, &difference};
    tx_status status = TX_OK;
    fputs(" <ImageSet Name=\"Comparison\" Description=\"The device's image, the exact one, and their "
          "difference\">\n",
          log);
    for (size_t i = 0; i < TX_COUNT(images) && status == TX_OK; i++)
        status = print_image(log, names[i], images[i], error);
    fputs(" </ImageSet>\n", log);
    tx_image_destroy(&difference);
    return status;
}

tx_status tx_deqp_log_add(FILE *const log, const tx_deqp_entry *const entry, tx_error *const error)
{
    fprintf(log,
            "\n#beginTestCaseResult %s\n<?xml version=\"1.0\"?>\n<TestCaseResult Version=\"0.3.4\" "
            "CaseType=\"SelfValidate\" CasePath=\"",
            entry->name);
    tx_print_xml(log, entry->name);
    fputs("\">\n", log);
    print_text(log, "", entry->text);
    if (entry->rerun && *entry->rerun)
        print_text(log, "rerun: ", entry->rerun);
    const tx_status status = entry->result ? print_images(log, entry, error) : TX_OK;
    fprintf(log, " <Result StatusCode=\"%s\">", entry->status);
    tx_print_xml(log, entry->detail);
    fputs("</Result>\n</TestCaseResult>\n\n#endTestCaseResult\n", log);
    fflush(log);
    return status;
}
