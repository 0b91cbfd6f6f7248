/* A frequency sweep split over MPI ranks: the spectrum of a pulse with a cusp,
 * exp(-x) / sqrt(x) on [0, inf), which is sqrt(pi / (1 - i omega)).
 *
 *     mpicc sweep.c $(pkg-config --cflags --libs oscquad) -lm && mpiexec -n 2 ./a.out
 *
 * No call depends on an earlier one, so the output is the same to the last bit
 * for any number of ranks. */
#include <complex.h>
#include <math.h>
#include <mpi.h>
#include <oscquad.h>
#include <stdio.h>

enum { FREQUENCIES = 1001 };

static double pulse(double x, void *ctx) {
    (void)ctx;
    return exp(-x) / sqrt(x);
}

static double frequency(int j) { return pow(10, -2 + 8.0 * j / (FREQUENCIES - 1)); }

int main(int argc, char **argv) {
    int rank, ranks;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);

    oq_function f = {.real = pulse};
    oq_options options;
    oq_options_init(&options, sizeof options);
    options.threads = 1; /* the ranks already fill the cores */

    /* Ranks take the frequencies in turn, which evens out their cost. The entries
     * of the others stay zero, so the sum below only gathers. */
    static oq_complex mine[FREQUENCIES], all[FREQUENCIES];
    for (int j = rank; j < FREQUENCIES; j += ranks) {
        oq_result result;
        if (oq_fourier(&f, 0, INFINITY, frequency(j), OQ_EXP, &options, &result) != OQ_OK) {
            fprintf(stderr, "omega = %g: %s\n", frequency(j), oq_last_error());
            MPI_Abort(MPI_COMM_WORLD, 1);
        }
        mine[j] = result.value;
    }
    MPI_Reduce(mine, all, FREQUENCIES, MPI_C_DOUBLE_COMPLEX, MPI_SUM, 0, MPI_COMM_WORLD);

    int wrong = 0;
    for (int j = 0; rank == 0 && j < FREQUENCIES; j++) {
        oq_complex exact = csqrt(acos(-1) / (1 - I * frequency(j)));
        wrong += !(cabs(all[j] - exact) <= 1e-9 * cabs(exact));
        printf("%.17g %.17g %.17g\n", frequency(j), creal(all[j]), cimag(all[j]));
    }
    MPI_Finalize();
    return wrong > 0;
}
