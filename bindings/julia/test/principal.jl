# Principal values.
