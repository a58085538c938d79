ctypedef int Index
ctypedef int[::1] Indices
ctypedef const int[::1] ReadIndices
ctypedef short[::1] Shorts
ctypedef long long[::1] Longs
ctypedef const long long[::1] ReadLongs
ctypedef unsigned char[::1] Flags
ctypedef const unsigned char[::1] ReadFlags
ctypedef double[::1] Weights
ctypedef const double[::1] ReadWeights

cdef enum:
    NONE = -1  # no vertex, no edge, the end of a list

cdef Indices empty(Py_ssize_t size)
cdef Indices room(Py_ssize_t size)
cdef Indices filled(Py_ssize_t size, Index value)
cdef Indices identity(Py_ssize_t size)
cdef Flags flags(Py_ssize_t size)

cdef extern from *:
    """
    #if defined(__GNUC__)
    #define twinless_prefetch(element) __builtin_prefetch(&(element))
    #else
    #define twinless_prefetch(element) ((void) 0)
    #endif
    """
    # Start to load an array element that will be read soon.
    void prefetch "twinless_prefetch" (Index element) noexcept nogil
