! ---- Measured tables ----

interface oq_spectrum_from_table
  procedure :: oq_spectrum_from_table, table_real, table_complex
end interface
