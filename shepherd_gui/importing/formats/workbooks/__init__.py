"""The sheets of xlsx, ods, xls and xlsb files, at a cost set by their filled cells alone."""
