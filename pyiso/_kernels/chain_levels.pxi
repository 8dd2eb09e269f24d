# Permutations and chain levels, and the arithmetic on them.
#
# Both are immutable once they are in a chain, and shared between a chain and those derived from it.

cdef cppclass Perm:
    vector[int] image
    vector[int] moved  # left empty if most points move
    int span           # how many points a loop over the support visits
    bint dense

ctypedef shared_ptr[Perm] PermPtr

cdef cppclass Level:
    # The group of this level is the union of (next group) * reps[k]; reps[0] is the identity.
    # An element g lies in coset position[g[base]]. All points of a block share one position.
    int base
    vector[int] position
    vector[PermPtr] reps

ctypedef shared_ptr[Level] LevelPtr
ctypedef vector[LevelPtr] Levels

cdef cppclass Product:
    # An element under construction, with its inverse, so that a sparse factor costs its support.
    vector[int] forward
    vector[int] backward
    vector[int] scratch


cdef inline int support_point(Perm *perm, int k) noexcept nogil:
    if perm.dense:
        return k
    return perm.moved[k]


cdef int find_support(Perm *perm) except -1 nogil:
    cdef int n = perm.image.size(), count = 0, x
    for x in range(n):
        count += perm.image[x] != x
    perm.dense = 2 * count > n
    perm.span = n if perm.dense else count
    if not perm.dense:
        perm.moved.reserve(count)
        for x in range(n):
            if perm.image[x] != x:
                perm.moved.push_back(x)
    return 0


# The next three return a new permutation, which the caller puts into a PermPtr.

cdef Perm *copy_perm(const int *image, int n) except NULL nogil:
    cdef Perm *result = new Perm()
    result.image.assign(image, image + n)
    find_support(result)
    return result


cdef Perm *identity_perm(int n) except NULL nogil:
    cdef vector[int] image
    count_up(image, n)
    return copy_perm(image.data(), n)


cdef Perm *compose(Perm *first, Perm *second) except NULL nogil:
    cdef Perm *result = new Perm()
    cdef int k, x
    result.image = second.image
    cdef int *image = result.image.data()
    for k in range(first.span):
        x = support_point(first, k)
        image[x] = second.image[first.image[x]]
    find_support(result)
    return result


cdef bint commute(Perm *a, Perm *b) noexcept nogil:
    cdef Perm *smaller = a if a.span < b.span else b
    cdef int k, x
    for k in range(smaller.span):
        x = support_point(smaller, k)
        if a.image[b.image[x]] != b.image[a.image[x]]:
            return False
    return True


cdef int start_product(Product *product, const int *image, int n) except -1 nogil:
    cdef int x
    product.forward.assign(image, image + n)
    product.backward.resize(n)
    product.scratch.resize(n)
    for x in range(n):
        product.backward[image[x]] = x
    return 0


cdef int start_identity(Product *product, int n) except -1 nogil:
    count_up(product.forward, n)
    count_up(product.backward, n)
    product.scratch.resize(n)
    return 0


cdef int start_sift(Product *product, const int *image, int n) except -1 nogil:
    """Start from the inverse: ``backward`` is then the element, and later its residue."""
    start_product(product, image, n)
    product.forward.swap(product.backward)
    return 0


cdef void premultiply(Product *product, Perm *factor) noexcept nogil:
    cdef int *forward = product.forward.data()
    cdef int *backward = product.backward.data()
    cdef int *scratch = product.scratch.data()
    cdef const int *image = factor.image.data()
    cdef const int *moved = factor.moved.data()
    cdef int span = factor.span, k, y
    if factor.dense:
        for k in range(span):
            y = forward[image[k]]
            scratch[k] = y
            backward[y] = k
        product.forward.swap(product.scratch)
        return
    for k in range(span):
        scratch[k] = forward[image[moved[k]]]
    for k in range(span):
        forward[moved[k]] = scratch[k]
        backward[scratch[k]] = moved[k]


cdef bint is_identity(vector[int] &image) noexcept nogil:
    cdef int difference = 0, x
    for x in range(<int>image.size()):
        difference |= image[x] ^ x
    return difference == 0


cdef int fix_bases(Product *product, Levels &levels, size_t start, int64_t *meter) except -1 nogil:
    """Premultiply by one representative of each level, to fix every base that can be fixed.

    A member of the group ends as the identity, and any other element with a small support.
    """
    cdef Level *level
    cdef int k
    cdef size_t depth
    for depth in range(start, levels.size()):
        level = levels[depth].get()
        if product.backward[level.base] == level.base:
            continue
        k = level.position[product.backward[level.base]]
        if k > 0:
            premultiply(product, level.reps[k].get())
            spend(meter, level.reps[k].get().span)
    return spend(meter, levels.size() + product.forward.size())


cdef int fill_level(
    Level *level, int base, const int *cells, int n, vector[PermPtr] &movers, int64_t room,
    int64_t *meter,
) except -1 nogil:
    """Give a level a coset for each further image of the base's block under the movers."""
    cdef vector[int] slot
    cdef size_t k = 0, j
    cdef int cell
    slot.assign(n, -1)
    level.base = base
    if level.reps.empty():
        level.reps.push_back(PermPtr(identity_perm(n)))
    for j in range(level.reps.size()):
        slot[cells[level.reps[j].get().image[base]]] = j
    while k < level.reps.size():
        for j in range(movers.size()):
            cell = cells[movers[j].get().image[level.reps[k].get().image[base]]]
            if cell >= 0 and slot[cell] < 0:
                slot[cell] = level.reps.size()
                level.reps.push_back(PermPtr(compose(level.reps[k].get(), movers[j].get())))
                check_room(<int64_t>level.reps.size() * n, room)
                spend(meter, n)
        spend(meter, movers.size())
        k += 1
    return place_blocks(level, cells, slot)


cdef int place_blocks(Level *level, const int *cells, vector[int] &slot) except -1 nogil:
    cdef int n = slot.size(), x
    level.position.assign(n, -1)
    for x in range(n):
        if cells[x] >= 0:
            level.position[x] = slot[cells[x]]
    return 0


cdef int check_room(int64_t entries, int64_t room) except -1 nogil:
    if entries > room:
        with gil:
            raise OverflowError(entries - room)
    return 0


cdef int add_level_generators(
    Level *level, vector[int] &roots, vector[PermPtr] &generators
) except -1 nogil:
    """Extend generators of the next group, whose orbits ``roots`` holds, to this level's group."""
    cdef Perm *rep
    cdef size_t j
    cdef int k, x
    for j in range(1, level.reps.size()):
        rep = level.reps[j].get()
        if find_root(roots.data(), rep.image[level.base]) != find_root(roots.data(), level.base):
            generators.push_back(level.reps[j])
            for k in range(rep.span):
                x = support_point(rep, k)
                join(roots.data(), x, rep.image[x])
    return 0
