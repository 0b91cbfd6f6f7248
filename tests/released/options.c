/* On the first release's header, oq_options is smaller than the library's. It ends where memory
 * does, so the library may neither read nor write past it. */
#define _GNU_SOURCE
#include <complex.h>
#include <math.h>
#include <oscquad.h>
#include <sys/mman.h>
#include <unistd.h>

static double box(double x, void *ctx) { return (void)ctx, x > 0.3 && x < 0.3001; }

int main(void) {
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    char *memory = mmap(NULL, 2 * page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED || mprotect(memory + page, page, PROT_NONE)) return 1;
    oq_options *options = (oq_options *)(memory + page) - 1;
    if (sizeof *options != offsetof(oq_options, progress_ctx) + sizeof(void *)) return 2;
    if (oq_options_init(options, sizeof *options) != OQ_OK) return 3;
    options->breaks = (double[]){0.3, 0.3001};
    options->n_breaks = 2;
    oq_result result;
    if (oq_fourier(&(oq_function){.real = box}, 0, 1, 0, OQ_COS, options, &result) != OQ_OK) return 4;
    return cabs(result.value - 1e-4) < 1e-13 ? 0 : 5;
}
