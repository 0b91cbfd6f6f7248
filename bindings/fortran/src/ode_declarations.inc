! ---- Damped and complex differential equations ----

interface oq_ode_solve_complex
  procedure :: oq_ode_solve_complex, damped_real, damped_complex, damped_real_p, damped_real_q, damped_object
end interface
