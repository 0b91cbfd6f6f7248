/* Threads and processes: which calls start threads, equal bits for any number of them, handles
 * that many share, calls in a forked child, and the environment variables. bad_input.c calls
 * each export from inside its own callbacks. */
#define _POSIX_C_SOURCE 200809L
#include "jobs.h"
#include <dirent.h>
#include <pthread.h>
#include <stdbool.h>
#include <sys/wait.h>
#include <unistd.h>

#define CALLERS 6
#define MOST_SECONDS 300

static const struct {
    const char *name;
    oq_status (*run)(Job *);
    size_t n;
} JOBS[] = {
    {"even samples by FFT", even_samples_by_fft, (1 << 17) + 1},
    {"even samples on a grid", even_samples_on_a_grid, 100000},
    {"even samples anywhere", even_samples_anywhere, 100000},
    {"uneven samples", uneven_samples, 70000},
    {"a function's spectrum", function_spectrum, 20000},
    {"log_sum", log_sum, 20000},
    {"Laplace", laplace, 12000},
    {"Helmholtz", helmholtz, 600},
};

static int running_threads(void) {
    DIR *tasks = opendir("/proc/self/task");
    int count = 0;
    for (struct dirent *task; tasks && (task = readdir(tasks));) count += task->d_name[0] != '.';
    if (tasks) closedir(tasks);
    return count;
}

/* The child starts with one thread, and a hang ends it. */
static void in_child(void (*test)(size_t), size_t argument) {
    int status;
    pid_t child = fork();
    if (child == 0) {
        alarm(MOST_SECONDS);
        checks_failed = 0;
        test(argument);
        _exit(checks_failed > 0);
    }
    CHECK(waitpid(child, &status, 0) == child && WIFEXITED(status) && WEXITSTATUS(status) == 0);
}

static Job done(size_t index, size_t threads) {
    Job job = new_job(JOBS[index].n, threads);
    if (!CHECK_OK(JOBS[index].run(&job))) fprintf(stderr, "  in %s\n", JOBS[index].name);
    return job;
}

static void one_thread_and_two_agree(size_t index) {
    Job one = done(index, 1);
    CHECK(running_threads() == 1);
    Job two = done(index, 2);
    if (!CHECK(running_threads() == 2) | !CHECK(!memcmp(one.out, two.out, 3 * one.n * sizeof *one.out)))
        fprintf(stderr, "  in %s\n", JOBS[index].name);
    free_job(&one);
    free_job(&two);
}

static void small_calls_start_no_thread(size_t threads) {
    Job job = new_job(100, threads);
    CHECK_OK(even_samples_anywhere(&job));
    CHECK_OK(uneven_samples(&job));
    CHECK_OK(function_spectrum(&job));
    CHECK_OK(log_sum(&job));
    CHECK_OK(field_of_ellipses(&job, 1, 0));
    CHECK(running_threads() == 1);
    free_job(&job);
}

static const struct {
    const char *own, *open_mp;
    size_t option;
    int threads;
} SETTINGS[] = {{"1", "2", 0, 1}, {"2", "1", 0, 2}, {"", "1,4", 0, 1}, {"many", "2", 0, 2}, {"1", "1", 2, 2}};

static void variables_set_the_threads(size_t index) {
    setenv("OQ_NUM_THREADS", SETTINGS[index].own, 1);
    setenv("OMP_NUM_THREADS", SETTINGS[index].open_mp, 1);
    Job job = done(0, SETTINGS[index].option);
    CHECK(running_threads() == SETTINGS[index].threads);
    free_job(&job);
}

/* Vector code adds in another order, so a path that is really another gives other bits. */
static int results[2];
static void send_results(size_t is_scalar) {
    is_scalar ? setenv("OQ_SIMD", "scalar", 1) : unsetenv("OQ_SIMD");
    Job job = new_job(100, 1);
    CHECK_OK(log_sum(&job));
    bool runs_scalar = !strcmp(oq_instruction_set(), "scalar");
    CHECK(runs_scalar || !is_scalar);
    job.out[0] = runs_scalar;
    CHECK(write(results[1], job.out, job.n * sizeof *job.out) > 0);
    free_job(&job);
}

static void a_variable_selects_the_scalar_path(void) {
    oq_complex sums[2][100];
    CHECK(!pipe(results));
    for (size_t is_scalar = 0; is_scalar < 2; is_scalar++) {
        in_child(send_results, is_scalar);
        CHECK(read(results[0], sums[is_scalar], sizeof *sums) == sizeof *sums);
    }
    for (size_t j = 1; j < COUNT(*sums); j++) CHECK_CLOSE(sums[1][j], sums[0][j], 1e-4);
    bool best_is_scalar = sums[0][0] != 0;
    CHECK(best_is_scalar == !memcmp(sums[0], sums[1], sizeof *sums));
}

/* Handles that no call has evaluated yet, so that the callers race to fill their caches. */
static oq_spectrum *spectra[3];
static oq_solution *solutions[2];
static oq_layer *layer;

static void make_handles(const Job *job) {
    CHECK_OK(oq_spectrum_from_function(&ROOT, -1, 1, &job->options, &spectra[0]));
    CHECK_OK(oq_spectrum_from_samples(&(oq_samples){.n = job->n, .values = job->z, .b = 1}, 0, &job->options, &spectra[1]));
    CHECK_OK(oq_spectrum_from_samples(&(oq_samples){.n = job->n, .values = job->z, .x = job->x}, 0, &job->options, &spectra[2]));
    for (int k = 0; k < 2; k++) CHECK_OK(solve_on_ellipses(1, k, &job->options, &solutions[k]));
    CHECK_OK(oq_bialecki_yan_solve(&ELLIPSE, wave, NULL, 16, &layer));
}

static void free_handles(void) {
    for (size_t j = 0; j < COUNT(spectra); j++) oq_spectrum_free(spectra[j]);
    for (size_t j = 0; j < COUNT(solutions); j++) oq_solution_free(solutions[j]);
    oq_layer_free(layer);
}

typedef struct {
    Job job;
    uint64_t digest;
    int failures;
} Caller;

static void record(Caller *caller, oq_status status) {
    caller->failures += status != OQ_OK || *oq_last_error();
    for (size_t j = 0; j < 2 * caller->job.n * sizeof(oq_complex); j++)
        caller->digest = caller->digest * 257 + ((unsigned char *)caller->job.out)[j];
    /* No other thread may see this message. */
    caller->failures += oq_options_init(NULL, 0) == OQ_OK || !*oq_last_error();
}

static void *use_handles(void *argument) {
    Caller *caller = argument;
    Job *job = &caller->job;
    for (size_t j = 0; j < COUNT(spectra); j++)
        record(caller, oq_spectrum_grid(spectra[j], 0, 1.5, job->n, job->out, (double *)(job->out + job->n)));
    for (size_t j = 0; j < COUNT(solutions); j++)
        record(caller, oq_solution_at(solutions[j], job->n, job->z, job->out, job->out + job->n, NULL));
    record(caller, oq_layer_potential(layer, job->n, job->z, job->out));
    return NULL;
}

static Caller alone;

static void gives_what_it_gave_alone(size_t count) {
    Caller callers[CALLERS];
    pthread_t threads[CALLERS];
    for (size_t j = 0; j < count; j++) callers[j] = (Caller){.job = new_job(alone.job.n, 2)};
    for (size_t j = 0; j < count; j++) CHECK(!pthread_create(&threads[j], NULL, use_handles, &callers[j]));
    for (size_t j = 0; j < count; j++) {
        CHECK(!pthread_join(threads[j], NULL) && callers[j].failures == 0 && callers[j].digest == alone.digest);
        free_job(&callers[j].job);
    }
}

static void handles_are_shared_and_inherited(void) {
    alone.job = new_job(6000, 2);
    make_handles(&alone.job);
    use_handles(&alone);
    free_handles();
    make_handles(&alone.job);
    gives_what_it_gave_alone(CALLERS);
    CHECK(running_threads() > 1);
    in_child(gives_what_it_gave_alone, 1);
    in_child(one_thread_and_two_agree, 0);

    /* Forks that catch the pool at work. */
    pthread_t busy;
    Caller caller = {.job = new_job(alone.job.n, 2)};
    CHECK(!pthread_create(&busy, NULL, use_handles, &caller));
    for (int j = 0; j < 2; j++) in_child(gives_what_it_gave_alone, 1);
    CHECK(!pthread_join(busy, NULL) && caller.digest == alone.digest);
    free_job(&caller.job);
    free_job(&alone.job);
    free_handles();
}

static pthread_t main_thread;
static oq_boundary *boundary;

static void *intrude(void *unused) {
    double capacity;
    CHECK_FAILS(oq_boundary_capacity(boundary, &capacity), OQ_INVALID_ARGUMENT, "boundary is in use");
    CHECK(isnan(capacity));
    return unused;
}

static int32_t busy_wave(size_t curve, size_t n, const double *t, const oq_complex *z, oq_complex *u, void *calls) {
    CHECK(pthread_equal(pthread_self(), main_thread));
    if ((*(int *)calls)++ == 0) {
        pthread_t other;
        intrude(NULL);
        CHECK(!pthread_create(&other, NULL, intrude, NULL) && !pthread_join(other, NULL));
        Job job = done(0, 2);
        free_job(&job);
    }
    return wave(curve, n, t, z, u, NULL);
}

static void a_boundary_in_use_refuses_other_calls(void) {
    oq_solution *solution;
    double capacity;
    int calls = 0;
    main_thread = pthread_self();
    CHECK_OK(oq_boundary_new(&ELLIPSE, 1, 0, 0, NULL, &boundary));
    CHECK_OK(oq_boundary_solve(boundary, busy_wave, &calls, &solution));
    CHECK_OK(oq_boundary_capacity(boundary, &capacity));
    CHECK_CLOSE(capacity, (0.4 + 0.3) / 2, 1e-10);
    oq_solution_free(solution);
    oq_boundary_free(boundary);
}

int main(void) {
    alarm(MOST_SECONDS);
    /* First, while this process has not chosen its instruction set. */
    a_variable_selects_the_scalar_path();
    in_child(small_calls_start_no_thread, 2);
    for (size_t j = 0; j < COUNT(SETTINGS); j++) in_child(variables_set_the_threads, j);
    for (size_t j = 0; j < COUNT(JOBS); j++) in_child(one_thread_and_two_agree, j);
    handles_are_shared_and_inherited();
    a_boundary_in_use_refuses_other_calls();
    return checks_done();
}
