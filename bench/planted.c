/* How soon a hunt on a real driver finds faults that each need three settings. The settings are drawn at
 * random from other random cases, and the fault is planted between the driver and the judge. Usage:
 * texact_planted DEVICE SECONDS SEED */
#include "conformance/hunt/hunt.h"
#include "conformance/hunt/random_case.h"
#include "run/devices/worker_pool.h"
#include "util/os/libc.h"
#include "util/os/system.h"
#include "util/parallel.h"
#include "util/random.h"
#include "util/text/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <texact/feature.h>

/* The first half need only what every device has, and the rest may need anything that this one has. */
#define FAULTS 24
#define MOST_WORDS 64
#define TIMEOUT_SECONDS 4

typedef struct planted_fault {
    char needs[200];
    uint32_t found_at; /* a number of cases; 0 until then */
    double tracing_seconds;
} planted_fault;

typedef struct faulty_device {
    tx_runner real;
    planted_fault faults[FAULTS];
} faulty_device;

static tx_error problem;

static void require(const tx_status status)
{
    if (status == TX_OK)
        return;
    fprintf(stderr, "planted: %s\n", problem.message);
    exit(2);
}

/* A fault that has been found is mended, so that it hides no other. */
static planted_fault *fault_in(faulty_device *const device, const tx_case *const test)
{
    tx_traits traits;
    tx_traits_of(test, &traits);
    for (planted_fault *fault = device->faults; fault < device->faults + FAULTS; fault++)
        if (!fault->found_at && tx_traits_match(&traits, fault->needs))
            return fault;
    return NULL;
}

static tx_status run_with_faults(void *const context, const tx_case *const test, tx_outcome *const out,
                                 tx_error *const error)
{
    faulty_device *const device = context;
    TX_TRY(device->real.run(device->real.context, test, out, error));
    const size_t spoilt = fault_in(device, test) ? tx_image_pixel_count(&out->image) : 0;
    for (size_t i = 0; i < spoilt; i++)
        out->image.pixels[i][0] += 0.5f;
    return TX_OK;
}

/* Takes three settings of a case that the device gets right. False if the case will not do. */
static bool draw_needs(const tx_runner *const real, const tx_case *const test, tx_random *const random,
                       planted_fault *const out)
{
    tx_traits needs;
    const char *words[MOST_WORDS];
    int32_t count = 0;
    tx_verdict verdict;
    tx_needs_of(test, &needs);
    char *rest;
    for (const char *word = strtok_r(needs.words, " ", &rest); word && count < MOST_WORDS;
         word = strtok_r(NULL, " ", &rest))
        words[count++] = word;
    require(tx_verdict_on(real, test, &verdict, &problem));
    if (count < 3 || (verdict != TX_PASS && verdict != TX_WARN))
        return false;
    for (int i = 0; i < 3; i++) {
        const int32_t chosen = tx_random_below(random, count);
        tx_text_append(out->needs, sizeof out->needs, "%s ", words[chosen]);
        words[chosen] = words[--count];
    }
    return true;
}

static void plant_faults(faulty_device *const device, const uint32_t seed)
{
    tx_random random = {seed};
    for (size_t planted = 0; planted < FAULTS;) {
        tx_case test;
        require(tx_random_case(~seed, (uint32_t)tx_random_bits(&random), &test, &problem));
        if ((tx_case_features(&test) == 0) == (planted < FAULTS / 2))
            planted += draw_needs(&device->real, &test, &random, &device->faults[planted]);
        tx_case_destroy(&test);
    }
}

/* The time spent on tracing one planted fault must not count against the others, nor the cases that the
 * workers get through meanwhile in their favour. So cases are counted, and timed where no such tracing is
 * near. Returns the seconds that one takes. */
static double hunt_faults(faulty_device *const device, const tx_prefetcher *const prefetcher,
                          const uint32_t seed, const double seconds)
{
    const tx_runner runner = {run_with_faults, device, device->real.limits};
    tx_hunt hunt = {.device = &runner, .prefetcher = prefetcher, .seed = seed};
    double timed_seconds = 0, timed_cases = 0;
    for (uint32_t ahead_until = 0;
         timed_seconds < seconds / 2 || hunt.cases * timed_seconds < seconds * timed_cases;) {
        const double start = tx_now();
        const tx_cause *found;
        require(tx_hunt_step(&hunt, &found, &problem));
        planted_fault *const fault = found ? fault_in(device, &found->example) : NULL;
        if (found)
            fprintf(stderr, "case %u, traced in %.0f s: %s\n", hunt.cases, tx_now() - start, found->text);
        if (fault) {
            /* Its cause goes with it, or the next fault could be put down to that. */
            tx_case_destroy(&hunt.causes.items[--hunt.causes.count].example);
            fault->found_at = hunt.cases;
            fault->tracing_seconds = tx_now() - start;
            ahead_until = hunt.cases + TX_HUNT_LOOKAHEAD;
        } else if (hunt.cases > ahead_until) {
            timed_seconds += tx_now() - start;
            timed_cases++;
        }
    }
    printf("%u cases in %g s\n", hunt.cases, seconds);
    tx_hunt_destroy(&hunt);
    return timed_seconds / timed_cases;
}

int main(const int argc, char **const argv)
{
    if (argc > 1 && strcmp(argv[1], TX_WORKER_FLAG) == 0)
        return tx_worker_serve(argc - 2, argv + 2);
    require(argc == 4 ? TX_OK : TX_FAIL(&problem, TX_INVALID, "usage: texact_planted DEVICE SECONDS SEED"));
    const char *const id = argv[1];
    const uint32_t seed = (uint32_t)strtoul(argv[3], NULL, 10);
    tx_device_list list = {0};
    tx_device_search search = {.selector_count = 1, .timeout = 60};
    snprintf(search.selectors[0], TX_ID_SIZE, "%s", id);
    putenv("TEXACT_ADAPTER_PATH=" ADAPTER_FOLDER);
    require(tx_discover(&search, NULL, &list, &problem));
    static tx_tested_device tested = {.timeout = TIMEOUT_SECONDS};
    for (size_t i = 0; i < list.count; i++)
        if (strcmp(list.devices[i].id, id) == 0 && !list.devices[i].unusable.message[0])
            tested.found = list.devices[i];
    free(list.devices);
    require(tested.found.id[0] ? TX_OK : TX_FAIL(&problem, TX_UNSUPPORTED, "there is no device %s", id));
    static faulty_device device;
    tx_worker_pool *pool;
    require(tx_worker_pool_create(&tested, tx_processor_count(), &pool, &problem));
    const tx_prefetcher prefetcher = tx_worker_pool_prefetcher(pool);
    device.real = tx_worker_pool_runner(pool);
    plant_faults(&device, seed);
    const double case_seconds = hunt_faults(&device, &prefetcher, seed, strtod(argv[2], NULL));
    tx_worker_pool_destroy(pool);
    for (const planted_fault *fault = device.faults; fault < device.faults + FAULTS; fault++)
        printf(fault->found_at ? "%s%s: %.0f s\n" : "%s%s: not found\n",
               fault < device.faults + FAULTS / 2 ? "basic: " : "", fault->needs,
               fault->found_at * case_seconds + fault->tracing_seconds);
    require(tx_tested_device_close(&tested, &problem));
    return 0;
}
