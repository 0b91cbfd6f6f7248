! ---- Damped and complex differential equations ----
