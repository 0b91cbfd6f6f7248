/* Bessel kernels. */
    {"oq_hankel", "a=0? b=1? kind=0:0..1 order=1"},
    {"oq_spectrum_hankel", "spectrum=0 kind=0:0..1 order=1 n=3 omega=1(n)"},
    {"oq_spectrum_hankel", "spectrum=1 kind=0:0..1 order=1 n=3 omega=1(n)"},
    {"oq_spectrum_hankel", "spectrum=2 kind=1:0..1 order=1 n=3 omega=1(n)"},
