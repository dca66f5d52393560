"""One table read as a life table, a matrix, numbers at age or a series."""
