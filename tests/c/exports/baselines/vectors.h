/* Many amplitudes from one computation. */
    {"oq_fourier_vector", "b=1? a=0? .m=3:1..1048576 results(m)"},
    {"oq_spectrum_from_vector", "b=1? a=0? .m=3:1..1048576 spectra(m)"},
