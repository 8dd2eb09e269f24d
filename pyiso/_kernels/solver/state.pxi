# The state of one search.

cdef enum:
    MAX_NESTING = 70        # each nested search halves the vertices or the edges


cdef enum Aim:
    CANONICAL   # the least leaf
    ANY_LEAF    # the first leaf, which is enough to find the group


cdef enum Outcome:
    SEARCHING
    FINISHED
    STALLED         # the first path is too much like others to prune them
    MATCHED         # a leaf equals the goal's best leaf


cdef cppclass FirstNode:
    int cell
    Retry retry
    Peeling peeling
    vector[pair[uint64_t, int]] failed          # how a child left the trace, and its index
    unordered_map[uint64_t, int64_t] failures   # at most how many leave it in each way


cdef cppclass Sieve:
    # For sift.pxi.
    vector[size_t] done     # for each sift so far, the tokens that it took
    size_t tokens           # some two vertices differ within this many; 0 if none are known to
    int64_t start           # the meter when the search began, less a head start
    int64_t retry           # the meter when another attempt is due
    Trace trace
    vector[size_t] lengths  # for each child, the tokens up to its first difference
    vector[uint64_t] values


cdef cppclass Scout:
    # For scout.pxi.
    bint ready
    int64_t due             # the meter when the next one is sent
    int successes
    Partition part
    vector[vector[int]] paths
    unordered_map[uint64_t, int] leaves     # from a leaf's hash to the path that reached it


cdef cppclass Search:
    Graph graph
    Partition part
    Trace trace
    Meter *meter
    bint want_group
    # The current path.
    vector[Level] levels
    int depth
    size_t root_splits
    bint twins_ranked
    vector[char] on_path
    Group path_group        # of what was peeled on the way
    Group tower_group
    # The least leaf so far.
    vector[int] best
    vector[int] best_path
    vector[int] best_orbits
    vector[int] best_factors
    Group best_tower_group
    Group group             # the automorphisms found; complete once the search has finished
    int inherited           # generators that an earlier walk left in `group`
    Sieve sieve
    Scout scout
    uint64_t random
    vector[FirstNode] first_path    # kept with a fixed trace only
    int finished_from               # the depth from which its nodes have seen all their children
    int dead_ends                   # nodes that followed it for two levels or more, in vain
    bint patient                    # deep towers are put off,
    int64_t patience                # until the meter passes this
    Search *goal            # when testing isomorphism, the other graph's search
    # Working space.
    Reduction reduction
    vector[Piece] pieces
    vector[int] certificates
    Group piece_groups
    vector[int] scratch
    vector[int] images
    vector[int] zeros


cdef inline uint64_t draw(Search *search, uint64_t bound) noexcept nogil:
    """A pseudo-random number below a bound. The same graph always gets the same ones."""
    search.random = mix(search.random, 1)
    return (search.random >> 8) % bound
