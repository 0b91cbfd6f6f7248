# Measured tables.
