/* Damped and complex equations. */
    {"oq_ode_solve_complex", "p? initial=1(2) n=2:0..100000000 t=0.5(n)"},
