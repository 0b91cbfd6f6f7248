/* Checks an impedance table against the Kramers-Kronig relations. For a linear, causal and steady system,
 *     Re Z(f) = Re Z(inf) - 1 / pi * PV integral from 0 to inf of Im Z(x) (1 / (x - f) + 1 / (x + f)) dx,
 * with the sign of electrochemistry: Im Z is negative for a capacitor.
 *
 *     kramers_kronig FILE    three columns: frequency, Re Z, Im Z. Exits with 2 if rows disagree.
 *     kramers_kronig         two simulated cells, of which one drifts while it is measured. */
#include <complex.h>
#include <math.h>
#include <oscquad.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define PI 3.14159265358979323846

enum { MOST_ROWS = 4096 };
/* The customary allowance for the noise in Re Z, as a share of |Z|. */
static const double ALLOWANCE = 0.01;

static size_t rows;
static double frequency[MOST_ROWS], re[MOST_ROWS], im[MOST_ROWS];

static int by_value(const void *a, const void *b) {
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

/* The number of rows that disagree, or -1. */
static int check(const char *name) {
    static double poles[2 * MOST_ROWS], errors[2 * MOST_ROWS], offsets[MOST_ROWS], sorted[MOST_ROWS];
    static oq_complex values[2 * MOST_ROWS];
    for (size_t j = 0; j < rows; j++) poles[2 * j] = frequency[j], poles[2 * j + 1] = -frequency[j];

    oq_samples table = {.n = rows, .real = im, .x = frequency};
    oq_spectrum *spectrum;
    oq_status status = oq_spectrum_from_table(&table, NULL, OQ_EXTEND_TO_ZERO + OQ_EXTEND_TO_INFINITY, NULL, &spectrum);
    if (status == OQ_OK) status = oq_spectrum_principal_value(spectrum, 2 * rows, poles, values, errors);
    if (status != OQ_OK) fprintf(stderr, "%s: %s\n", name, oq_last_error());
    oq_spectrum_free(spectrum);
    if (status != OQ_OK) return -1;

    /* Each row gives its own Re Z(inf). They should all give the same. */
    size_t measured = 0;
    for (size_t j = 0; j < rows; j++) {
        offsets[j] = re[j] + creal(values[2 * j] + values[2 * j + 1]) / PI;
        if (!isnan(offsets[j])) sorted[measured++] = offsets[j];
    }
    qsort(sorted, measured, sizeof *sorted, by_value);
    double series = sorted[measured / 2];

    int failures = 0;
    printf("%s: Re Z(inf) = %.4g\n", name, series);
    for (size_t j = 0; j < rows; j++) {
        double allowed = ALLOWANCE * hypot(re[j], im[j]) + (errors[2 * j] + errors[2 * j + 1]) / PI;
        if (!(fabs(offsets[j] - series) > allowed)) continue;
        printf("  at %-10.4g Re Z is %.5g, but Im Z implies %.5g +- %.2g\n", frequency[j], re[j],
               re[j] - offsets[j] + series, allowed);
        failures++;
    }
    printf("  %d of %zu rows disagree\n", failures, rows);
    return failures;
}

/* A resistor in series with a depressed arc, swept downward with 0.1% of noise and one lost row. */
static void simulate(double drift) {
    unsigned long state = 1;
    for (rows = 0; rows < 71; rows++) {
        double f = 1e5 * pow(10, -0.1 * (double)rows), noise[2];
        double resistance = 1000 * (1 + drift * 0.01 / (f + 0.01)); /* the low frequencies take longest */
        double complex z = 50 + resistance / (1 + cpow(I * f / 30, 0.85));
        for (int part = 0; part < 2; part++) {
            state = (state * 1103515245 + 12345) % 2147483648;
            noise[part] = 0.0035 * cabs(z) * ((double)state / 2147483648.0 - 0.5);
        }
        frequency[rows] = f, re[rows] = creal(z) + noise[0], im[rows] = cimag(z) + noise[1];
    }
    im[30] = NAN;
}

/* Counts the numbers on a line, of which the first three are kept, and its other words. */
static int parse(char *line, double numbers[3], int *others) {
    int count = *others = 0;
    if (!strncmp(line, "\xEF\xBB\xBF", 3)) line += 3;
    line[strcspn(line, "#")] = 0;
    for (char *word, *end; (word = strtok(line, " \t\r\n,;\"")); line = NULL) {
        double number = strtod(word, &end);
        if (*end) ++*others;
        else if (count++ < 3) numbers[count - 1] = number;
    }
    return count;
}

/* Text is skipped only above the first row, and not if it holds two numbers: it may be a spoilt row. */
static int read_table(const char *path) {
    FILE *file = fopen(path, "r");
    if (!file) return perror(path), 0;
    char line[1024];
    const char *fault = NULL;
    int number = 0;
    while (!fault && fgets(line, sizeof line, file)) {
        double row[3];
        int others, count = parse(line, row, &others);
        number++;
        if (count + others == 0 || (others > 0 && count < 2 && rows == 0)) continue;
        if (count != 3 || others > 0) fault = "three numbers are needed, with decimal points and with nan for a lost value";
        else if (rows == MOST_ROWS) fault = "too many rows";
        else if (!isnan(row[0])) frequency[rows] = row[0], re[rows] = row[1], im[rows++] = row[2];
    }
    fclose(file);
    if (!fault && rows == 0) fault = "no rows of numbers were found: the file must be ASCII or UTF-8";
    if (fault) fprintf(stderr, "%s, line %d: %s\n", path, number, fault);
    return !fault;
}

int main(int argc, char **argv) {
    if (argc > 1) {
        int failures = read_table(argv[1]) ? check(argv[1]) : -1;
        return failures < 0 ? 1 : failures > 0 ? 2 : 0;
    }
    simulate(0);
    int steady = check("A steady cell");
    simulate(0.2);
    return !(check("A drifting cell") > 0 && steady == 0);
}
