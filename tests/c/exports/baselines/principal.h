/* Principal values. */
{"oq_principal_value", "a=0? b=1? pole=0.4"},
{"oq_spectrum_principal_value", "spectrum=0 n=3 poles=5(n)"},
{"oq_spectrum_principal_value", "spectrum=1 n=3 poles=5(n)"},
{"oq_spectrum_principal_value", "spectrum=2 n=3 poles=5(n)"},
