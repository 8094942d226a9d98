/* What the threads of a run share. */
#ifndef TX_EXECUTION_H
#define TX_EXECUTION_H

#include "run/scheduling/case_queue.h"
#include "run/scheduling/case_window.h"
#include "run/scheduling/scheduler.h"
#include "run/scheduling/tracing.h"
#include "util/os/threads.h"
#include "util/semaphore.h"

#include <stdatomic.h>

#define TX_MOST_DEVICE_THREADS 8

/* The cases that one worker has been given, in order. It has room for the whole plan. */
typedef struct tx_case_log {
    size_t *cases;
    size_t count;
} tx_case_log;

/* What the threads of one device share. */
typedef struct tx_device_job {
    tx_case_queue *queue;
    /* Unless a device can have copies, its threads take turns with one worker, in the order of the cases, and
     * do only our own work side by side. */
    bool shares_worker;
    tx_mutex worker_lock;
    tx_case_log log;    /* of a shared worker */
    size_t sent_ahead;  /* the cases before this one, to a remote device */
    tx_tracing tracing; /* for a thread whose case is the first that is not finished */
    /* A worker dies with the thread that started it, so all threads stay until the last has closed a shared
     * one. */
    atomic_size_t running;
    tx_semaphore closed;
} tx_device_job;

typedef struct tx_execution {
    const tx_plan *plan;
    tx_device_job *jobs;
    size_t threads_per_device;
    tx_case_window *window;
    tx_image_budget images;
    tx_semaphore finished;
    tx_semaphore processors; /* drivers that may work at once, so that none times out for want of a CPU */
    tx_status status;
    tx_error error;
    tx_mutex lock; /* for all below */
    tx_results *results;
    tx_costs costs;
    char out_of_memory[900]; /* the cases, and why */
} tx_execution;

/* Gates a record, and adds it to the results and the journal. */
tx_status tx_execution_publish(tx_execution *run, const tx_tested_device *device, tx_record *record,
                               tx_error *error);

/* A tx_task: one of a device's threads. The numbers of each device's are consecutive. */
tx_status tx_run_device_thread(void *execution, size_t number, tx_error *error);

#endif
