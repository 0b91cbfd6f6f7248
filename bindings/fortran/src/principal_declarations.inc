! ---- Principal values ----
