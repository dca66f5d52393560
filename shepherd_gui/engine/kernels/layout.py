"""Where each number stands in the arrays that describe a stock. This module needs no numba."""

# Rows of Stock.table.
BIRTHS, ADVANCE, STAY = range(3)
# Entries of Stock.law. The laws with a strategy are all r / (BASE + (SHIFT + X)^u).
FORM, NEWBORN_SURVIVAL, RATE, AMPLITUDE, PERIOD, BASE, SHIFT = range(7)
POWER, BEVERTON_HOLT, RICKER, SEGMENTED, LOGISTIC, EXPONENTIAL = range(6)
