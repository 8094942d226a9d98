/* Options that several commands share, and their meaning. */
#ifndef TX_OPTIONS_H
#define TX_OPTIONS_H

#include "cli/command.h"
#include "run/devices/device_set.h"
#include "run/selection.h"

/* clang-format off */
#define CLI_DEVICE_OPTION {"device", "ID", "the device to use, as 'texact devices' lists it, or model:NAME or replay:PATH", 0}
#define CLI_DRIVER_OPTIONS \
    {"worker", "COMMAND", "use the devices of the worker that this starts, as in 'ssh pi texact-worker'", 0}, \
    {"timeout", "S", "seconds that a driver gets for one case (60)", 0}, \
    {"driver-output", NULL, "show what the drivers print", 0}
#define CLI_NARROWING_OPTIONS \
    {"expect-device", "REGEX", "use only devices whose id, renderer and driver match; exit 3 if a --device is left with none", 0}, \
    {"require-hardware", NULL, "the same for devices that are known to be hardware", 0}
#define CLI_VALIDATE_OPTION \
    {"validate", NULL, "turn on the Vulkan validation layer and KHR_debug; a complaint is a crash", 0}
#define CLI_SET_OPTIONS \
    {"all", NULL, "with no case named, take the whole catalogue", 0}, \
    {"core", NULL, "keep only core cases among those that the globs match", 0}, \
    {"smoke", NULL, "keep only the smoke set: about a hundred core cases, from every family", 0}, \
    {"caselist", "FILE", "names, globs or case files, one a line", 0}, \
    {"uses", "WORDS", "keep only cases that use all of these, as in 'type=3d mip=linear !compressed'", 0}, \
    {"supports", "WORDS", "keep only cases that need nothing beyond these and a plain 2D lookup, as in 'filter=linear format=* npot'", 0}
#define CLI_PROFILE_OPTION {"profile", "NAME", "legal (the default), or strict, where a warning gates too", 0}
#define CLI_THREADS_OPTION {"threads", "N", "threads to use (one a processor)", 'j'}
#define CLI_WORK_OPTION {"work-limit", "N", "the most samples that a case file may cost (1e9), or none", 0}
#define CLI_OVERWRITE_OPTION {"overwrite", NULL, "replace any file but an input, even if it is not as texact wrote it", 0}
#define CLI_EXR_OPTIONS \
    {"layer", "NAME", "the layer of an EXR to read", 0}, \
    {"part", "NAME", "the part of an EXR to read, by name or by number from 0", 0}
/* clang-format on */

/* Prints to standard error. */
extern const tx_warner cli_warner;

tx_status cli_profile(const cli_arguments *arguments, bool *strict, tx_error *error);
tx_status cli_threads(const cli_arguments *arguments, int32_t *out, tx_error *error);

/* From the operands after the first `skipped`, CLI_SET_OPTIONS and --work-limit. */
tx_status cli_selection_request(const cli_arguments *arguments, size_t skipped, tx_selection_request *out,
                                tx_error *error);
/* Destroy the selection whatever this returns. */
tx_status cli_select(const cli_arguments *arguments, size_t skipped, tx_selection *out, tx_error *error);
/* The case that the first operand names. */
tx_status cli_load_case(const cli_arguments *arguments, tx_case *out, tx_error *error);

tx_status cli_device_request(const cli_arguments *arguments, tx_device_request *out, tx_error *error);
/* For commands that need exactly one. Destroy the set whatever this returns. */
tx_status cli_one_device(const cli_arguments *arguments, tx_device_set *out, tx_error *error);

/* The image of the case that a command names: exact, or from its --device. The caller destroys both. */
tx_status cli_image_of(const cli_arguments *arguments, tx_case *test, tx_image *out, tx_error *error);

#endif
