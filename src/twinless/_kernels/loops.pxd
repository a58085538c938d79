from twinless._kernels.adjacency cimport Neighbourhoods
from twinless._kernels.arrays cimport Indices
from twinless._kernels.components cimport Core
from twinless._kernels.dominators cimport Dominators

cdef class FourTrees:
    cdef readonly Core core
    cdef readonly Neighbourhoods lists
    cdef readonly Dominators forward, reverse
    cdef readonly Indices forward_header, reverse_header
