/* Large jobs under a cap on the address space, which rises until they succeed. Until then each
 * must give OQ_TOO_LARGE, leave no output that looks valid, and give back its memory.
 *
 * `memory_cap SCALE STEP` multiplies the sizes by SCALE, and raises the cap by STEP percent. */
#define _POSIX_C_SOURCE 200809L
#include "jobs.h"
#include <malloc.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define MEGABYTE ((size_t)1 << 20)

static oq_status ode(Job *job) {
    double *y = (double *)job->out;
    return oq_ode_solve(&ROOT, 0, 1, 0, job->n, job->x, &job->options, y, y + job->n);
}

static oq_status magnus(Job *job) { return oq_ode_magnus(&ROOT, 0, 1, 0, 1e-6, 4, job->n, (double *)job->out, NULL); }

static oq_status simpson_rule(Job *job) {
    return oq_simpson_rule(0, 1, 20, OQ_EXP, 0, 0, job->n | 1, NULL, (double *)(job->out + job->n + 1), job->out);
}

static oq_status many_breaks(Job *job) {
    oq_result result;
    job->options.breaks = job->x;
    job->options.n_breaks = job->n;
    job->options.max_evals = 100 * job->n;
    return oq_fourier(&ROOT, 0, 1, 20, OQ_EXP, &job->options, &result);
}

static oq_status dense_method(Job *job) {
    oq_layer *layer;
    oq_status status = oq_bialecki_yan_solve(&ELLIPSE, wave, NULL, (size_t)sqrt((double)job->n), &layer);
    CHECK(!layer == (status < 0));
    oq_layer_free(layer);
    return status;
}

static const struct {
    const char *name;
    oq_status (*run)(Job *);
    size_t n;
} JOBS[] = {
    {"even samples by FFT", even_samples_by_fft, (1 << 19) + 1},
    {"even samples by an FFT of prime length", even_samples_by_fft, 262148},
    {"even samples on a grid", even_samples_on_a_grid, 400000},
    {"even samples anywhere", even_samples_anywhere, 400000},
    {"uneven samples", uneven_samples, 200000},
    {"integrals of many components", vector_integrals, 20000},
    {"spectra of many components", vector_spectra, 8000},
    {"log_sum", log_sum, 150000},
    {"Laplace", laplace, 40000},
    {"Helmholtz", helmholtz, 500},
    {"a dense method", dense_method, 1000000},
    {"the ODE", ode, 300000},
    {"Magnus", magnus, 300000},
    {"a long rule", simpson_rule, 300000},
    {"many breaks", many_breaks, 60000},
};

static size_t mapped_bytes(void) {
    size_t pages = 0;
    FILE *file = fopen("/proc/self/statm", "r");
    CHECK(file && fscanf(file, "%zu", &pages) == 1 && !fclose(file));
    return pages * (size_t)sysconf(_SC_PAGESIZE);
}

static size_t allocated_bytes(void) { return mallinfo2().uordblks + mallinfo2().hblkhd; }

static void cap_at(rlim_t bytes) {
    struct rlimit limit;
    CHECK(!getrlimit(RLIMIT_AS, &limit));
    limit.rlim_cur = bytes < limit.rlim_max ? bytes : limit.rlim_max;
    CHECK(!setrlimit(RLIMIT_AS, &limit));
}

/* An output that a finished step of the job wrote is valid. One that is partly NaN is not. */
static void check_refusal(const Job *job) {
    size_t blanks = 0;
    for (size_t j = 0; j < job->n; j++) blanks += isnan(((double *)job->out)[j]) != 0;
    CHECK(blanks == 0 || blanks == job->n);
    CHECK(strstr(oq_last_error(), "out of memory"));
}

enum { SUCCEEDED, REFUSED, FAULTY };

static int attempt(size_t index, Job *job, size_t room) {
    cap_at(mapped_bytes() + room);
    oq_status status = JOBS[index].run(job);
    if (CHECK(status == OQ_OK || status == OQ_TOO_LARGE) && status != OQ_OK) {
        check_refusal(job);
        /* The first call may leave tables behind. A second leaves nothing more. */
        size_t before = allocated_bytes();
        if (room < 40 * MEGABYTE && JOBS[index].run(job) != OQ_OK) CHECK(allocated_bytes() < before + MEGABYTE / 4);
    }
    return checks_failed ? FAULTY : status == OQ_OK ? SUCCEEDED : REFUSED;
}

/* Each attempt has a process of its own, in which the library has allocated nothing yet. */
static void sweep(size_t index, size_t scale, size_t step, size_t threads) {
    Job job = new_job(JOBS[index].n * scale, threads);
    size_t refusals = 0;
    int ending = REFUSED;
    for (size_t room = 8 * MEGABYTE; ending == REFUSED; room += room * step / 100) {
        pid_t child = fork();
        if (child == 0) {
            checks_failed = 0;
            _exit(attempt(index, &job, room));
        }
        CHECK(waitpid(child, &ending, 0) == child);
        ending = WIFEXITED(ending) ? WEXITSTATUS(ending) : FAULTY;
        refusals += ending == REFUSED;
        if (!CHECK(ending != FAULTY && refusals > 0 && room < 65536 * MEGABYTE)) {
            fprintf(stderr, "  %s, on %zu threads, with room for %zu MB\n", JOBS[index].name, threads, room / MEGABYTE);
            break;
        }
    }
    free_job(&job);
}

int main(int argc, char **argv) {
    size_t scale = argc > 2 ? (size_t)atoi(argv[1]) : 1, step = argc > 2 ? (size_t)atoi(argv[2]) : 30;
    /* Otherwise malloc keeps what earlier jobs freed, and the cap does not bite. */
    mallopt(M_MMAP_THRESHOLD, 128 << 10);
    for (size_t j = 0; j < COUNT(JOBS); j++) sweep(j, scale, step, 2);
    return checks_done();
}
