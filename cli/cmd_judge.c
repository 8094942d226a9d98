#include "cli/options.h"
#include "conformance/case/names.h"
#include "conformance/diagnosis/mishandling.h"
#include "conformance/files/images/image_file.h"
#include "conformance/files/json/json_out.h"
#include "reports/results/record.h"
#include "reports/results/record_images.h"

typedef struct job {
    tx_case test;
    tx_image exact;
    tx_outcome outcome;
    tx_judgement judgement;
    json_t *record;
    bool gates;
} job;

static tx_status read_limits(const cli_arguments *const arguments, tx_limits *const limits,
                             tx_error *const error)
{
    *limits = (tx_limits){.api = TX_API_VULKAN, .subtexel_bits = 4, .mip_bits = 4, .subpixel_bits = 4};
    double bias_limit = 0;
    TX_TRY(cli_number(arguments, "bias-limit", 2, 1e6, &bias_limit, error));
    limits->max_lod_bias = (float)bias_limit;
    TX_TRY(cli_choice(arguments, "api", tx_api_names, &limits->api, error));
    TX_TRY(cli_integer(arguments, "subtexel-bits", 4, 32, &limits->subtexel_bits, error));
    TX_TRY(cli_integer(arguments, "mip-bits", 4, 32, &limits->mip_bits, error));
    return cli_integer(arguments, "subpixel-bits", 4, 32, &limits->subpixel_bits, error);
}

static tx_status judge(const cli_arguments *const arguments, job *const self, tx_error *const error)
{
    const char *const path = arguments->operands[1], *const folder = cli_value(arguments, "out");
    const tx_picture_options picture = {
        .layer = cli_value(arguments, "layer"), .part = cli_value(arguments, "part"), .warner = cli_warner};
    tx_evidence evidence = {.test = &self->test, .exact = &self->exact, .outcome = &self->outcome};
    bool strict;
    int32_t threads;
    TX_TRY(cli_profile(arguments, &strict, error));
    TX_TRY(cli_threads(arguments, &threads, error));
    TX_TRY(read_limits(arguments, &evidence.limits, error));
    if (tx_is_standard_input(path) && tx_is_standard_input(arguments->operands[0]))
        return TX_FAIL(error, TX_INVALID, "the case and the image cannot both come from standard input");
    TX_TRY(cli_load_case(arguments, &self->test, error));
    if (folder)
        TX_TRY(tx_record_images_check(arguments->guard, folder, error));
    tx_bytes bytes;
    TX_TRY(tx_file_read(path, TX_MAX_PICTURE_BYTES, &bytes, error));
    TX_TRY(tx_image_decode_for(&self->test, path, &bytes, &picture, &self->outcome.image,
                               &evidence.file_format, error));
    TX_TRY(tx_case_exact(&self->test, threads, &self->exact, error));
    tx_evidence_note_file(&evidence);
    const tx_status status = tx_judge_evidence(&evidence, &self->judgement, error);
    if (status != TX_OK)
        return TX_FAIL(error, status, status == TX_UNSUPPORTED ? "%s: no API's rules cover %s" : "%s: %s",
                       path, error->message);
    tx_diagnosis diagnosis;
    const bool deviates = self->judgement.verdict >= TX_WARN;
    if (deviates)
        TX_TRY(tx_diagnose_file(&evidence, &self->judgement, &diagnosis, error));
    tx_record record;
    TX_TRY(
        tx_record_judged("image", &evidence, &self->judgement, deviates ? &diagnosis : NULL, &record, error));
    self->record = tx_record_to_json(&record);
    if (!self->record)
        return TX_OUT_OF_MEMORY(error);
    if (folder)
        TX_TRY(tx_record_images(arguments->guard, folder, &evidence, &self->judgement, false, error));
    if (cli_value(arguments, "json"))
        tx_json_print(stdout, self->record);
    else
        tx_record_print(stdout, self->record);
    self->gates = self->judgement.verdict >= (strict ? TX_WARN : TX_FAIL);
    return self->judgement.verdict == TX_SKIP ? TX_FAIL(error, TX_UNSUPPORTED, "nothing could be judged")
                                              : TX_OK;
}

static int run(const cli_arguments *const arguments)
{
    job self = {0};
    tx_error error;
    const tx_status status = judge(arguments, &self, &error);
    json_decref(self.record);
    tx_judgement_destroy(&self.judgement);
    tx_image_destroy(&self.outcome.image);
    tx_image_destroy(&self.exact);
    tx_case_destroy(&self.test);
    return status == TX_OK && self.gates ? CLI_DEVIATION : cli_exit(status, &error);
}

const cli_command cli_judge = {
    .name = "judge",
    .operands = "CASE IMAGE",
    .summary = "Gives a verdict on an image that some other renderer made.",
    .example = "texact judge texact.showcase.room room.png --api gl",
    .least = 2,
    .most = 2,
    .run = run,
    .options = {{"api", "NAME", "whose rules apply: vulkan (the default), gl, gles or opencl", 0},
                {"subtexel-bits", "N", "the sub-texel precision that the renderer claims (4)", 0},
                {"mip-bits", "N", "the LOD precision that it claims (4)", 0},
                {"subpixel-bits", "N", "the sub-pixel precision that it claims (4)", 0},
                {"bias-limit", "X", "its limit on the LOD bias (any from 2 up)", 0},
                CLI_PROFILE_OPTION,
                CLI_EXR_OPTIONS,
                {"json", NULL, "print the result as JSON", 0},
                {"out", "DIR", "write the difference images here", 'o'},
                CLI_OVERWRITE_OPTION,
                CLI_WORK_OPTION,
                CLI_THREADS_OPTION},
};
