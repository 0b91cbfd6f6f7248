/* When OpenMP binds the calling thread to one core, the library's threads still get all the
 * cores of the process, and no others. make/test.mk compiles this with -fopenmp. */
#define _GNU_SOURCE
#include "jobs.h"
#include <dirent.h>
#include <omp.h>
#include <sched.h>
#include <unistd.h>

static int cores_of(pid_t thread) {
    cpu_set_t cores;
    return sched_getaffinity(thread, sizeof cores, &cores) ? -1 : CPU_COUNT(&cores);
}

int main(int argc, char **argv) {
    /* The runtime reads its variables before main. */
    if (!getenv("OMP_PROC_BIND")) {
        setenv("OMP_PROC_BIND", "true", 1);
        setenv("OMP_PLACES", "threads", 1);
        return (void)argc, execv(argv[0], argv);
    }
    CHECK(cores_of(0) == 1);
    Job job = new_job(50000, 2);
    CHECK_OK(log_sum(&job));
    free_job(&job);
    CHECK(cores_of(0) == 1);

    int workers = 0;
    DIR *tasks = opendir("/proc/self/task");
    for (struct dirent *task; (task = readdir(tasks));) {
        pid_t thread = atoi(task->d_name);
        if (thread != 0 && thread != getpid()) workers += CHECK(cores_of(thread) == omp_get_num_places());
    }
    closedir(tasks);
    CHECK(workers == 1);
    return checks_done();
}
