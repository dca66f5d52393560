"""How kernels are compiled: settings, the vector type, the cache and its warm-up."""
